"""Purchasing exports: lines with a part, a quantity and a date, added up into usage rows."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from estimation import fields
from estimation.errors import InputError, quoted
from estimation.fields.plain import squash
from estimation.numbers import split_number
from estimation.periods import Period, reporting_year, year_label
from estimation.plant import Plant
from estimation.records.usage import USAGE
from estimation.snapshot import no_such_record
from estimation.units import Measure, Unit, parse_unit
from inventory.spreadsheets.cells import CellReader
from inventory.spreadsheets.conventions import Convention, convention_of
from inventory.spreadsheets.coverage import Days, covered_periods, days_of
from inventory.spreadsheets.files.grid import Grid, Value, text_of
from inventory.spreadsheets.issues import AmbiguousError, Issues, printable
from inventory.spreadsheets.layout import HEADER_WITHIN_ROWS, body_rows, is_bare_total, row_text, total_label
from inventory.spreadsheets.matching import Ids
from inventory.spreadsheets.options import Options
from inventory.spreadsheets.purchase_sums import Purchase, Sums
from inventory.spreadsheets.rows import (
    TOTALS_SKIPPED,
    RawSheet,
    cell_at,
    clues_in,
    report_error,
    report_reading,
)

# What a column can be, with the headers that suggest it, the likeliest first.
ROLES = {
    "part": ("Part number", "part|item|sku|materialn|product|article|material"),
    "quantity": ("Quantity", "qty|quantity"),
    "unit": ("Unit", "uom|^um$|^units?$|^unitof|^orderunit$|^baseunit$"),
    "date": ("Date", "date|period|month|posted|received"),
    "source": ("Source, tool or cost center", "source|tool|costcent|area|dep"),
    "description": ("Description", "desc|text|name"),
}
PERIODS = {"month": 1, "quarter": 3, "year": 12}
# As many as the mapping form lists at once.
MOST_PARTS, MOST_PLACES = 2000, 1500
SIZE = fields.Quantity("size", "Contents of one", ("gal", "lb"), positive=True, example="55 gal")
_QUANTITY = fields.Amount("quantity", "Quantity", ())
_DAY, _PERIOD, _CODE = fields.Date("date", "Date"), fields.PeriodField("date", "Date"), fields.Reference("id", "ID", "")


@dataclass
class PurchaseMap:
    """How one supplier's or system's export is read.

    `columns` has a header for each role. `parts` has, for each part number, its `material`, the `size` of one
    and its `source`, or `skip`. `places` has the source for each value of the source column. `source` and `unit`
    serve the lines that have none.
    """

    columns: dict[str, str] = field(default_factory=dict)
    parts: dict[str, dict[str, Any]] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    source: str = ""
    unit: str = ""
    period: str = "month"


@dataclass
class Purchases:
    """What a file holds, for the user to map. `parts` has each one's description; `is_mapped` is false for a guess."""

    mapping: PurchaseMap
    headers: list[str]
    is_mapped: bool
    parts: dict[str, str] = field(default_factory=dict)
    places: list[str] = field(default_factory=list)


def header_row(grid: Grid, mapping: PurchaseMap) -> int | None:
    wanted = {squash(header) for header in mapping.columns.values()}
    rows = enumerate(grid.rows[:HEADER_WITHIN_ROWS])
    return next((at for at, (_, cells) in rows if wanted and wanted <= {squash(text_of(one)) for one in cells}), None)


def survey(grid: Grid, mappings: Sequence[PurchaseMap]) -> tuple[int, Purchases]:
    """The header's position, with the first of `mappings` that fits the file, or else with a guess."""
    for mapping in mappings:
        if (at := header_row(grid, mapping)) is not None:
            return at, Purchases(mapping, _headers(grid, at), is_mapped=True)
    widths = [
        sum(isinstance(cell, str) and bool(cell) for cell in cells) for _, cells in grid.rows[:HEADER_WITHIN_ROWS]
    ]
    at = next(at for at, width in enumerate(widths) if width >= max(widths) * 0.75)
    headers, columns = _headers(grid, at), dict[str, str]()
    for role in ("date", "quantity", "unit", "description", "part", "source"):
        free = [header for header in headers if header not in columns.values()]
        fitting = (one for pattern in ROLES[role][1].split("|") for one in free if re.search(pattern, squash(one)))
        if header := next(fitting, ""):
            columns[role] = header
    return at, Purchases(PurchaseMap(columns), headers, is_mapped=False)


def _headers(grid: Grid, at: int) -> list[str]:
    return [printable(" ".join(text_of(cell).split())) for cell in grid.rows[at][1]]


class PurchaseReader:
    def __init__(self, grid: Grid, at: int, found: Purchases, reader: CellReader, plant: Plant, issues: Issues) -> None:
        self.grid, self.found, self.mapping = grid, found, found.mapping
        self.reader, self.plant, self.issues = reader, plant, issues
        self.ids = {sheet: Ids(row.label for row in plant.rows(sheet)) for sheet in ("materials", "sources")}
        self.header_number, self.rows = grid.rows[at][0], list(body_rows(grid, at, issues))
        squashed = [squash(header) for header in found.headers]
        self.index = {role: squashed.index(squash(header)) for role, header in self.mapping.columns.items()}
        self.part_ids, self.place_ids = Ids(self.mapping.parts), Ids(self.mapping.places)
        self.conventions: dict[str, Convention] = {}
        self.packages: dict[str, str] = {}
        self.told: set[tuple[str, str]] = set()
        self.dated: dict[Period, Days] = {}

    def read(self, options: Options) -> RawSheet:
        sheet = RawSheet(self.grid.name, USAGE)
        if not self.found.is_mapped or not {"part", "quantity"} <= self.index.keys():
            message = "Say which columns hold the part number, the quantity and the date. That is asked only once."
            self.issues.error(sheet.name, message, self.header_number, question="mapping")
            if "part" not in self.index:
                return sheet
        self._settle_conventions(options)
        purchases = []
        bare_total = self.rows[-1][0] if is_bare_total(self.rows) else None
        for number, cells in self.rows:
            is_part = self._part(text_of(cell_at(cells, self.index["part"])))[1]
            if number == bare_total or (not is_part and total_label(cells, loosely=True)):
                self.issues.notice(sheet.name, TOTALS_SKIPPED, number, value=row_text(cells))
            elif line := self._line(number, cells):
                purchases.append(line)
        covered = list(filter(reporting_year(self.reader.context).covers, covered_periods(self.dated)))
        sums = Sums(self.plant, self.issues, sheet.name, self.mapping.columns.get("quantity", ""))
        sheet.rows = sums.usage_rows(purchases, covered)
        return sheet

    def _settle_conventions(self, options: Options) -> None:
        """A price column is not read, but it often shows the decimal mark where the quantities do not."""
        whole = clues_in(self.rows, self.index.get("date", 10**6), _DAY)
        for index, header in enumerate(self.found.headers):
            if index == self.index.get("quantity") or re.search("price|cost$|amount|value|total", squash(header)):
                whole.add(clues_in(self.rows, index, _QUANTITY))
            if header and index not in self.index.values() and self.found.is_mapped:
                message = "This column is not mapped, so it is not read."
                self.issues.notice(self.grid.name, message, self.header_number, header)
        for role, index in self.index.items():
            own = clues_in(self.rows, index, _DAY if role == "date" else _QUANTITY)
            self.conventions[role] = convention_of(own, whole, self.grid.delimiter, options.decimal, options.dates)

    def _part(self, typed: str) -> tuple[str, dict[str, Any]]:
        """A part's number as the mapping has it, and its entry. One that is a material's code needs no entry."""
        key = self.part_ids.find(typed) or typed
        if key:
            self.part_ids.add(key)
        material = self.ids["materials"].find(typed)
        return key, self.mapping.parts.get(key) or ({"material": material} if material else {})

    def _line(self, number: int, cells: list[Value]) -> Purchase | None:
        def attempt(role: str, read: Any, *arguments: object) -> Any:
            column = role if role in self.index else "part"
            place = self.grid.name, number, self.mapping.columns[column], cell_at(cells, self.index[column])
            try:
                return read(cells, *arguments)
            except InputError as error:
                # A part or a place that is not mapped is one error, however many lines it has.
                if getattr(error, "question", "") != "mapping" or (role, error.message) not in self.told:
                    self.told.add((role, error.message))
                    report_error(error, self.issues, place)
                return None
            finally:
                report_reading(self.reader, self.conventions[column], self.issues, place)

        part = attempt("part", self._mapped_part)
        self._note_place(cells, part[1] if part else {})
        if not self.found.is_mapped or "quantity" not in self.index:
            return None
        if part and part[1].get("skip"):
            self.issues.notice(self.grid.name, f"Part {quoted(part[0])} is mapped to be left out.", number)
            return None
        period = attempt("date", self._period)
        if period and not reporting_year(self.reader.context).covers(period):
            message = f"This is outside {year_label(self.reader.context)}, so the line is left out."
            date = text_of(cell_at(cells, self.index["date"]))
            self.issues.notice(self.grid.name, message, number, self.mapping.columns["date"], date)
            return None
        quantity = attempt("quantity", self._quantity)
        source = part and attempt("source", self._source, *part)
        amount = part and quantity and attempt("unit", self._amount, *part, *quantity)
        return Purchase(number, source, part[1]["material"], period, amount) if source and period and amount else None

    def _text(self, cells: list[Value], role: str, kind: fields.Field = _CODE) -> str:
        if role not in self.index:
            return ""
        return self.reader.read(cell_at(cells, self.index[role]), kind, self.conventions[role], "", str)

    def _mapped_part(self, cells: list[Value]) -> tuple[str, dict[str, Any]]:
        key, entry = self._part(printable(self._text(cells, "part")))
        if not key:
            raise InputError("This line has no part number. Type one, or delete the line.")
        if len(self.found.parts) < MOST_PARTS and (entry or self._is_in_year(cells)):
            self.found.parts.setdefault(key, printable(text_of(cell_at(cells, self.index.get("description")))))
        if entry.get("skip"):
            return key, entry
        if not entry.get("material"):
            if not self._is_in_year(cells):
                return key, {}
            raise AmbiguousError(f"Part {quoted(key)} is not mapped. Choose its material, or leave it out.", "mapping")
        if not (material := self.ids["materials"].find(entry["material"])):
            raise AmbiguousError(f"Part {quoted(key)}: {no_such_record('materials', entry['material'])}", "mapping")
        return key, entry | {"material": material}

    def _is_in_year(self, cells: list[Value]) -> bool:
        try:
            return reporting_year(self.reader.context).covers(self._period(cells))
        except InputError:
            return True

    def _period(self, cells: list[Value]) -> Period:
        context, months = self.reader.context, PERIODS[self.mapping.period]
        year = reporting_year(context)
        if "date" not in self.index:
            return year
        text = self._text(cells, "date", _DAY)
        if not text:
            raise InputError("This line has no date. Type one, as in 2025-03-15.")
        try:
            day = datetime.date.fromisoformat(text)
            own, days = Period(day.year * 12 + day.month - 1, 1), (day, day)
        except ValueError:
            own = _PERIOD.parse(self._text(cells, "date", _PERIOD), context)
            days = days_of(own)
        if own.months > months:
            raise InputError(f"{quoted(text)} is longer than a {self.mapping.period}. Add up by a longer period.")
        period = Period(own.start - (own.start - year.start) % months, months)
        # Dates far from the year say nothing of it, and 9999-12-31 has no day after it.
        if period.overlaps(Period(year.start - 1, 14)):
            first, last = self.dated.get(period, days)
            self.dated[period] = min(first, days[0]), max(last, days[1])
        return period

    def _quantity(self, cells: list[Value]) -> tuple[float, str]:
        text = self._text(cells, "quantity", _QUANTITY)
        if not text:
            raise InputError("This line has no quantity. Type one, or delete the line.")
        return split_number(text)

    def _note_place(self, cells: list[Value], entry: dict[str, Any]) -> None:
        """Also for a part that is not mapped yet, so that one visit to the form is enough."""
        place, places = printable(text_of(cell_at(cells, self.index.get("source")))), self.found.places
        place = self.place_ids.find(place) or place
        is_wanted = place and not (entry.get("source") or entry.get("skip"))
        if is_wanted and len(places) < MOST_PLACES and place not in places:
            places.append(place)

    def _source(self, cells: list[Value], key: str, entry: dict[str, Any]) -> str:
        place = printable(self._text(cells, "source"))
        place = self.place_ids.find(place) or place
        named = entry.get("source") or self.mapping.places.get(place) or place or self.mapping.source
        if not named:
            raise AmbiguousError(f"Part {quoted(key)} has no source. Choose the one that uses it.", "mapping")
        if not (source := self.ids["sources"].find(named)):
            raise AmbiguousError(f"{quoted(named)} is not a source. Choose the source that it stands for.", "mapping")
        return source

    def _amount(self, cells: list[Value], key: str, entry: dict[str, Any], quantity: float, own: str) -> Measure:
        """A line that is in a mass or a volume is taken as it is. Any other counts packages of the part's size."""
        typed = own or self._text(cells, "unit")
        if not entry.get("size"):
            typed = typed or self.mapping.unit
        try:
            if typed and (unit := self._mass_or_volume(self.reader.unit(typed))):
                if entry.get("size"):
                    self.reader.notices.append(f"Part {quoted(key)} is in {unit.name} here, so its size is not used.")
                return Measure(quantity, unit)
        except AmbiguousError:
            # A drum is often bought as a barrel, and then the part's size says how much that is.
            if not (entry.get("size") and squash(typed).removesuffix("s") in ("bbl", "barrel")):
                raise
        if not entry.get("size"):
            raise AmbiguousError(f"Part {quoted(key)} {self._why_no_amount(typed)}, as in 55 gal or 200 L.", "mapping")
        if (first := self.packages.setdefault(key, typed)).lower() != typed.lower():
            raise InputError(
                f"Part {quoted(key)} is bought by both {quoted(first)} and {quoted(typed)}, and one size cannot "
                "serve both. Give them two part numbers, or convert these lines."
            )
        size = SIZE.parse(entry["size"], self.reader.context)
        return Measure(quantity * size.value, size.unit)

    def _why_no_amount(self, unit: str) -> str:
        """A size given to a part whose lines are in pounds would count each pound as a drum, so that advice is last."""
        if unit:
            return f"is bought by {quoted(unit)}. Give the contents of one"
        first = "Type it on this line" if "unit" in self.index else "Choose the column that holds the unit"
        return f"has no unit. {first}. Only if the quantity counts packages, give the contents of one"

    def _mass_or_volume(self, text: str) -> Unit | None:
        try:
            unit = parse_unit(text, self.reader.context.programme)
        except InputError:
            return None
        return unit if unit.is_like("lb") or unit.is_like("gal") else None
