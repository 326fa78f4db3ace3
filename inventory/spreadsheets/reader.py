"""Reads a file into a plan: what it would add to an inventory and change in it, or why it cannot.

Nothing here touches the database, so the command line and the worker read alike.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from estimation import fields
from estimation.context import PROGRAMMES, US, Context
from estimation.errors import InputError, InvalidInputsError, quoted
from estimation.fields.plain import squash
from estimation.plant import Plant
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY, PROGRAMME, context_of
from estimation.snapshot import FORMAT, VERSION, Snapshot
from inventory.spreadsheets.cells import CellReader
from inventory.spreadsheets.files.grid import MOST_ROWS, TOO_MANY_ROWS, Grid, text_of
from inventory.spreadsheets.files.opening import File, Opener, load_path
from inventory.spreadsheets.issues import Issues, UnreadableFileError
from inventory.spreadsheets.layout import all_kinds, kind_by_headers, kind_named, lay_out
from inventory.spreadsheets.matching import Matcher, SheetPlan, flattened
from inventory.spreadsheets.options import DATE_ORDERS, DECIMAL_MARKS, PURCHASES, Options
from inventory.spreadsheets.purchasing import PurchaseMap, PurchaseReader, Purchases, header_row, survey
from inventory.spreadsheets.rows import RawRow, RawSheet, SheetReader, conventions_for

logger = logging.getLogger(__name__)

READ_ME = "read_me"
# The template's own sheets, which hold no records.
GUIDE, LISTS = "column_guide", "dropdown_lists"
DECIMAL_SETTING, DATES_SETTING, EXPORT_SETTING = "Decimal mark", "Date order", "Exported by"
PASTED = "Pasted rows"


class UnreadableInventoryError(ValueError):
    """Each message names the sheet, the row and the column."""

    def __init__(self, messages: list[str]) -> None:
        self.messages = messages
        super().__init__("\n".join(messages))


@dataclass
class Plan:
    """`sheets` has Form A too. With errors in `issues`, it holds only the rows that have none."""

    issues: Issues
    sheets: dict[str, SheetPlan] = field(default_factory=dict)
    purchases: Purchases | None = None

    def new_snapshot(self) -> Snapshot:
        """For a file with no errors that was read into no inventory."""
        added = {sheet: [cells for _, cells in plan.added] for sheet, plan in self.sheets.items() if plan.added}
        return Snapshot(added.pop(FACILITY.sheet)[0], added)


def read_inventory(path: Path, options: Options | None = None) -> Snapshot:
    """A whole inventory. Notices are logged as warnings. Checks across fields are left to the engine."""
    try:
        plan = plan_import(load_path(path), options or Options())
    except UnreadableFileError as error:
        raise UnreadableInventoryError([f"{path}: {error}"]) from None
    for notice in plan.issues.notices:
        logger.warning("notice: %s", notice)
    if plan.issues.errors:
        raise UnreadableInventoryError([str(error) for error in plan.issues.errors])
    return plan.new_snapshot()


def plan_import(
    file: File,
    options: Options,
    existing: Snapshot | None = None,
    *,
    checks_rules: bool = False,
    mappings: Sequence[PurchaseMap] = (),
    progress: Callable[[float], None] = lambda share: None,
) -> Plan:
    """Without `existing`, the file must be a whole inventory. `mappings` are tried in turn on a purchasing export."""
    reading = _Reading(options, existing, checks_rules, mappings, progress)
    try:
        reading.read(file)
    except UnreadableFileError as error:
        reading.issues.error(file.name, str(error), question=error.question)
    order = {name: position for position, name in enumerate(dict.fromkeys(one.sheet for one in reading.issues.errors))}
    reading.issues.errors.sort(key=lambda error: (order[error.sheet], error.row))
    return reading.plan


class _Reading:
    def __init__(
        self,
        options: Options,
        existing: Snapshot | None,
        checks_rules: bool,
        mappings: Sequence[PurchaseMap],
        progress: Callable[[float], None],
    ) -> None:
        self.options, self.existing, self.mappings, self.progress = options, existing, mappings, progress
        self.issues = Issues()
        self.plan = Plan(self.issues)
        context = existing.context if existing else Context()
        self.matcher = Matcher(context, existing, self.issues, checks_rules=checks_rules)
        self.known_cas: set[str] = set()
        meanings = {typed.lower(): meant for typed, meant in options.units.items()}
        self.cells = CellReader(context, meanings, is_export=False, known_cas=self.known_cas, notices=[])
        self.rows_done, self.row_count = 0, 1

    def read(self, file: File) -> None:
        contents = Opener(self.options.encoding, self.issues).open(file)
        self.progress(0.3)
        if contents.document is not None:
            self._read_snapshot(file.name, contents.document)
        elif grids := self._without_own_sheets(contents.grids):
            self.row_count = sum(len(grid.rows) for grid in grids)
            if purchases := self._purchasing_export(grids):
                self._read_purchases(purchases, grids)
            else:
                self._read_grids(grids, is_pasted=file.name == PASTED)
        if self.issues.errors:
            return
        if self.existing is None and FACILITY.sheet not in self.plan.sheets and self.plan.sheets:
            self._lacks_facility(file.name)
        elif not self.plan.sheets:
            raise UnreadableFileError(
                "This has no rows to import. Name its sheets or files as the template does: facility, sources, usage "
                "and so on."
            )

    def _lacks_facility(self, name: str) -> None:
        self.issues.error(name, "A whole inventory needs a facility sheet, with a row that gives its name and year.")

    def _without_own_sheets(self, grids: list[Grid]) -> list[Grid]:
        """Takes the settings of a read_me sheet. What the user states for this import comes first."""
        for grid in grids:
            if squash(grid.name) == squash(READ_ME):
                stated = {squash(text_of(cells[0])): text_of(cells[1]) for _, cells in grid.rows if len(cells) > 1}
                self.cells.is_export = squash(EXPORT_SETTING) in stated
                # We write commas between cells. A program that saved semicolons may have changed the decimal mark too.
                if self.cells.is_export and any(one.delimiter == ";" for one in grids):
                    stated.pop(squash(DECIMAL_SETTING), None)
                self.options = replace(
                    self.options,
                    decimal=self.options.decimal or self._setting(stated, DECIMAL_SETTING, DECIMAL_MARKS),
                    dates=self.options.dates or self._setting(stated, DATES_SETTING, DATE_ORDERS),
                )
        own = {squash(name) for name in (READ_ME, GUIDE, LISTS)}
        return [grid for grid in grids if grid.rows and squash(grid.name) not in own]

    def _setting(self, stated: dict[str, str], name: str, choices: dict[str, str]) -> str:
        try:
            return str(fields.Choice(name, name, choices).clean(stated.get(squash(name)), self.cells.context))
        except InputError as error:
            self.issues.error(READ_ME, error.message, column=name)
            return ""

    def _purchasing_export(self, grids: list[Grid]) -> Grid | None:
        """A file is one if the user says so, or if it is not one of our sheets and a remembered mapping fits it."""
        if self.options.sheet not in ("", PURCHASES):
            return None
        mapped = (grid for one in self.mappings for grid in grids if header_row(grid, one) is not None)
        if self.options.sheet == PURCHASES:
            return next(mapped, None) or max(grids, key=lambda grid: len(grid.rows))
        return None if any(kind_named(grid.name) for grid in grids) else next(mapped, None)

    def _read_purchases(self, grid: Grid, grids: list[Grid]) -> None:
        if self.existing is None:
            raise UnreadableFileError("A purchasing export goes into an inventory that has its sources and materials.")
        for other in grids:
            for message in other.notices if other is grid else ["Only one sheet of a purchasing export is read."]:
                self.issues.notice(other.name, message)
        at, self.plan.purchases = survey(grid, self.mappings)
        for number, cells in grid.rows[:at]:
            self.issues.notice(grid.name, "This is above the header, so it is not read.", number, "", text_of(cells[0]))
        reader = PurchaseReader(grid, at, self.plan.purchases, self.cells, Plant(self.existing), self.issues)
        self._match(reader.read(self.options))

    def _sheets_among(self, grids: list[Grid]) -> dict[str, Grid]:
        asked, found = all_kinds().get(self.options.sheet), dict[str, Grid]()
        for grid in grids:
            kind: RecordType | None = kind_named(grid.name)
            if len(grids) == 1:
                kind = asked or kind or kind_by_headers(grid)
            if kind is None and len(grids) == 1:
                message = (
                    "Its name and headers match no sheet. Say which sheet it is, or that it is a purchasing export."
                )
                self.issues.error(grid.name, message, question="sheet")
            elif kind is None:
                guess = kind_by_headers(grid)
                hint = f" If it holds {guess.plural.lower()}, name it {guess.sheet}." if guess else ""
                self.issues.notice(grid.name, f"This sheet is not recognized, so it is not read.{hint}")
            elif asked and kind is not asked:
                self.issues.notice(grid.name, f"Only {asked.sheet} was asked for, so this sheet is not read.")
            elif (first := found.setdefault(kind.sheet, grid)) is not grid:
                self.issues.error(
                    grid.name, f"This and {quoted(first.name)} are both the sheet {kind.sheet}. Keep one."
                )
        return {sheet: found[sheet] for sheet in all_kinds() if sheet in found}

    def _read_grids(self, grids: list[Grid], *, is_pasted: bool) -> None:
        layouts = []
        for sheet, grid in self._sheets_among(grids).items():
            for message in grid.notices:
                self.issues.notice(grid.name, message, question="encoding" if grid.delimiter else "")
            if layout := lay_out(grid, all_kinds()[sheet], self.issues, self.cells.context, is_pasted=is_pasted):
                layouts.append(layout)
        for records in self.existing.records.values() if self.existing else ():
            self.known_cas.update(cells["cas"] for cells in records if "cas" in cells)
        for layout, conventions in zip(layouts, conventions_for(layouts, self.options), strict=True):
            reader = SheetReader(layout, conventions, self.cells, self.issues)
            if layout.kind is FACILITY and self.existing is None:
                # The program says how long a postal code is, so it is looked for first.
                quiet = SheetReader(layout, conventions, self.cells, Issues()).read(set())
                self._take_context(quiet.rows[0].values if quiet.rows else {})
            kinds = [all_kinds()[item.sheet] for item in layout.kind.references] + [layout.kind] * layout.kind.keyed
            self._match(reader.read({key for kind in kinds for key in self.matcher.ids_of(kind).exact}))

    def _read_snapshot(self, name: str, document: dict[str, Any]) -> None:
        facility, records = document.get("facility"), document.get("records")
        if (document.get("format"), document.get("version")) != (FORMAT, VERSION):
            raise UnreadableFileError(f"This JSON is not a Fabledger snapshot of version {VERSION}.")
        sheets = {**records, FACILITY.sheet: [facility]} if isinstance(records, dict) else {"": None}
        if not all(isinstance(rows, list) and all(isinstance(row, dict) for row in rows) for rows in sheets.values()):
            raise UnreadableFileError("This snapshot is damaged: it needs a facility, and a list of records by sheet.")
        self.row_count = sum(len(rows or ()) for rows in sheets.values())
        if self.row_count > MOST_ROWS:
            raise UnreadableFileError(TOO_MANY_ROWS)
        for sheet in sheets.keys() - all_kinds().keys():
            self.issues.error(name, f"There is no sheet {quoted(sheet)}. Take it out of the snapshot.")
        if self.existing is None:
            self._take_context(facility or {})
        for sheet, kind in all_kinds().items():
            if self.options.sheet in ("", sheet):
                rows = [RawRow(at, flattened(cells), {}) for at, cells in enumerate(sheets.get(sheet) or (), start=1)]
                self._match(RawSheet(sheet, kind, rows, is_whole=True))

    def _take_context(self, facility: dict[str, Any]) -> None:
        """A bad year or program is reported with the rest of Form A. The other sheets are still checked."""
        try:
            context = context_of(facility)
        except InvalidInputsError:
            programme = facility.get(PROGRAMME.name)
            context = Context(programme if isinstance(programme, str) and programme in PROGRAMMES else US)
        self.cells.context = self.matcher.context = context

    def _match(self, sheet: RawSheet) -> None:
        if not sheet.rows:
            return
        if sheet.kind is FACILITY:
            self._check_facility(sheet)
        elif not self.matcher.context.year and FACILITY.sheet not in self.plan.sheets and not self.issues.errors:
            self._lacks_facility(sheet.name)
        plan = self.plan.sheets[sheet.kind.sheet] = self.matcher.plan(sheet, all_kinds(), self._step)
        if "cas" in sheet.kind.by_name:
            records = (*(cells for _, cells in plan.added), *(change.after for change in plan.changed))
            self.known_cas.update(cells["cas"] for cells in records if "cas" in cells)

    def _check_facility(self, sheet: RawSheet) -> None:
        for extra in sheet.rows[1:]:
            self.issues.error(sheet.name, "An inventory has one facility. Delete this row.", extra.number)
        del sheet.rows[1:]
        row, context = sheet.rows[0], self.matcher.context
        if self.existing:
            row.values["year"] = row.values.get("year") or str(context.year)
            row.values["programme"] = row.values.get("programme") or context.programme
        try:
            stated = context_of(row.values)
        except InvalidInputsError as invalid:
            wrong = {name: " ".join(messages) for name, messages in invalid.errors.items()}
        else:
            wrong = {
                name: f"This inventory has {getattr(context, name)} here. Import the file as a new inventory instead."
                for name in ("year", "programme")
                if getattr(stated, name) != getattr(context, name)
            }
        for name, message in wrong.items():
            if name not in row.unread and (name in row.values or sheet.is_whole):
                self.issues.error(sheet.name, message, row.number, *sheet.place(row, name))
                row.unread[name] = None

    def _step(self) -> None:
        self.rows_done += 1
        if self.rows_done % 500 == 0:
            self.progress(0.3 + 0.65 * min(self.rows_done / self.row_count, 1))
