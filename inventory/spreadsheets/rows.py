"""Turns laid-out sheets into raw records: what a form would have been given for each row."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from estimation import fields
from estimation.errors import InputError, UnitError, quoted
from estimation.fields import Field
from estimation.records.declaration import RecordType
from estimation.records.estimates import METHOD, estimate_methods
from estimation.units import parse_unit
from inventory.spreadsheets.cells import NUMERIC, CellReader, is_dated, own_unit
from inventory.spreadsheets.conventions import Clues, Convention, convention_of, date_clues, decimal_clues
from inventory.spreadsheets.files.grid import Percentage, Value, text_of
from inventory.spreadsheets.issues import AmbiguousError, Issues
from inventory.spreadsheets.layout import Column, Layout, is_bare_total, row_text, total_label
from inventory.spreadsheets.options import Options

TOTALS_SKIPPED = "This is a totals row, so it is not read."


class RawRow(NamedTuple):
    """`values` is by path, with "" for a blank in a column that is there. `unread` paths already have an error."""

    number: int
    values: dict[str, Any]
    unread: dict[str, object]
    # The row as the file has it, to quote in an error.
    source: list[Value] | None = None


@dataclass
class RawSheet:
    """`columns` is by path. It is empty where the records did not come from a grid."""

    name: str
    kind: RecordType
    rows: list[RawRow] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    # Whether a cell that a row leaves out is blank, as in a snapshot, and not just missing from the file.
    is_whole: bool = False

    def place(self, row: RawRow, path: str) -> tuple[str, str]:
        """The header and the value that an error about `path` should show."""
        column = self.columns.get(path)
        if column and row.source is not None:
            return column.header, text_of(cell_at(row.source, column.index))
        return path, str(row.values.get(path) or "")


def cell_at(cells: list[Value], index: int | None) -> Value:
    return cells[index] if index is not None and index < len(cells) else ""


def clues_in(rows: list[tuple[int, list[Value]]], index: int, kind: Field) -> Clues:
    if not (isinstance(kind, NUMERIC) or is_dated(kind)):
        return Clues()
    texts = [cell.strip() for _, cells in rows if isinstance(cell := cell_at(cells, index), str)]
    return Clues(orders=date_clues(texts)) if is_dated(kind) else Clues(marks=decimal_clues(texts, kind))


def conventions_for(layouts: list[Layout], options: Options) -> list[list[Convention]]:
    """One for each column. Sheets share their clues only where they share a delimiter, and so likely an origin."""
    own = [[clues_in(one.rows, column.index, column.slot.field) for column in one.columns] for one in layouts]
    shared: dict[str, Clues] = {}
    for layout, columns in zip(layouts, own, strict=True):
        for clues in columns:
            shared.setdefault(layout.grid.delimiter, Clues()).add(clues)
    return [
        [
            convention_of(clues, shared[one.grid.delimiter], one.grid.delimiter, options.decimal, options.dates)
            for clues in columns
        ]
        for one, columns in zip(layouts, own, strict=True)
    ]


def report_reading(
    reader: CellReader, convention: Convention, issues: Issues, place: tuple[str, int, str, Value]
) -> None:
    """Pass on what reading one cell had to say. `place` is its sheet, row, column and value."""
    sheet, number, header, value = place
    for question, message in (*convention.settled, *(("", message) for message in reader.notices)):
        issues.notice(sheet, message, number, header, text_of(value), question)
    convention.settled.clear()
    reader.notices.clear()


def report_error(error: InputError, issues: Issues, place: tuple[str, int, str, Value]) -> None:
    sheet, number, header, value = place
    question = error.question if isinstance(error, AmbiguousError) else ""
    issues.error(sheet, error.message, number, header, text_of(value), question)


def _stands_alone(column: Column) -> bool:
    """Whether a cell reads the same whatever else its row holds."""
    slot = column.slot
    return not (column.parts or column.unit_index is not None or "." in slot.path or isinstance(slot.field, fields.Cas))


class SheetReader:
    def __init__(self, layout: Layout, conventions: list[Convention], reader: CellReader, issues: Issues) -> None:
        self.layout, self.reader, self.issues = layout, reader, issues
        self.name, self.kind = layout.grid.name, layout.kind
        self.columns = list(zip(layout.columns, conventions, strict=True))
        self.by_path = {column.slot.path: column for column in layout.columns}
        names = (one for one in layout.columns if isinstance(one.slot.field, fields.SubstanceName))
        self.name_column = next(names, None) or self.by_path.get("substance")
        self._read_before: dict[tuple[int, type, Value], str] = {}
        has_unit = isinstance(self.kind.by_name.get("unit"), fields.UnitName)
        self.amounts = [one for one in layout.columns if has_unit and isinstance(one.slot.field, fields.Amount)]

    def read(self, known_ids: set[str]) -> RawSheet:
        """`known_ids` are in lower case. A row that starts with one is a record, even if that ID is Total."""
        sheet = RawSheet(self.name, self.kind, columns=self.by_path)
        sheet.rows = [self._row(number, cells) for number, cells in self._records(known_ids)]
        if not self.reader.is_export:
            for column, _ in self.columns:
                self._check_column(column)
        return sheet

    def _records(self, known_ids: set[str]) -> Iterator[tuple[int, list[Value]]]:
        rows = self.layout.rows
        bare_total = rows[-1][0] if is_bare_total(rows) else None
        is_loose = not self.kind.keyed and any(item.required for item in self.kind.references)
        for number, cells in rows:
            label = total_label(cells, loosely=is_loose) if is_loose or not self.reader.is_export else ""
            words = {text_of(cell).lower() for cell in cells} if label else set()
            if number == bare_total or (label and not words & known_ids):
                self.issues.notice(self.name, TOTALS_SKIPPED, number, value=row_text(cells))
            elif any(cell_at(cells, column.index) != "" for column, _ in self.columns):
                yield number, cells

    def _row(self, number: int, cells: list[Value]) -> RawRow:
        values: dict[str, Any] = {}
        unread: dict[str, object] = {}
        reader, inputs = self.reader, self._inputs(cells)

        def name() -> str:
            return text_of(cell_at(cells, self.name_column.index)) if self.name_column else ""

        for column, convention in self.columns:
            path, value = column.slot.path, cell_at(cells, column.index)
            values[path] = ""
            if value == "":
                continue
            key = column.index, type(value), value
            if key in self._read_before:
                values[path] = self._read_before[key]
                continue
            if column.parts:
                value = "".join(str(cell_at(cells, index)) for index in (column.index, *column.parts))
            declared = inputs.get(path.partition(".")[2], column.slot.field) if inputs else column.slot.field
            try:
                values[path] = reader.read(value, declared, convention, self._unit_of(column, cells), name)
            except InputError as error:
                unread[path] = None
                report_error(error, self.issues, (self.name, number, column.header, value))
            if reader.notices or convention.settled:
                report_reading(reader, convention, self.issues, (self.name, number, column.header, value))
            elif path not in unread and _stands_alone(column):
                self._read_before[key] = values[path]
        if any(column.unit for column in self.amounts):
            self._apply_header_units(number, cells, values, unread)
        return RawRow(number, values, unread, cells)

    def _unit_of(self, column: Column, cells: list[Value]) -> str:
        """From its column of units, or else its header. That of an amount is left for `_apply_header_units`."""
        stated = text_of(cell_at(cells, column.unit_index))
        if stated and column.unit:
            self._check_agree(self.reader.unit(column.unit), self.reader.unit(stated))
        return stated or ("" if column in self.amounts else column.unit)

    def _inputs(self, cells: list[Value]) -> Mapping[str, Field]:
        """The inputs of the row's method: two methods may each declare an input of one name differently."""
        if self.kind.by_name.get("method") is not METHOD or "method" not in self.by_path:
            return {}
        try:
            method = METHOD.parse(text_of(cell_at(cells, self.by_path["method"].index)), self.reader.context)
        except InputError:
            return {}
        return estimate_methods()[method].fields

    def _apply_header_units(
        self, number: int, cells: list[Value], values: dict[str, Any], unread: dict[str, object]
    ) -> None:
        """A unit that the headers of all the amounts share is the row's. One that contradicts the row's is refused."""
        is_shared = len({column.unit.lower() for column in self.amounts}) == 1
        for column in self.amounts:
            path = column.slot.path
            if not column.unit or own_unit(values[path]) != "":
                continue
            try:
                unit, stated = self.reader.unit(column.unit), values.get("unit")
                if stated:
                    self._check_agree(unit, stated)
                if not stated and is_shared:
                    values["unit"] = unit
                elif not stated:
                    values[path] += f" {unit}"
            except InputError as error:
                unread[path] = unread["unit"] = None
                report_error(error, self.issues, (self.name, number, column.header, cell_at(cells, column.index)))

    def _check_agree(self, in_header: str, in_row: str) -> None:
        def meaning(text: str) -> object:
            try:
                unit = parse_unit(text, self.reader.context.programme)
            except UnitError:
                return text.lower()
            return unit.dimension, unit.scale, unit.offset, unit.basis

        if meaning(in_header) != meaning(in_row):
            raise InputError(f"The header says {in_header}, but the row's unit is {quoted(in_row)}. Keep one.")

    def _check_column(self, column: Column) -> None:
        """Slips that no one cell shows."""
        if not (isinstance(column.slot.field, fields.Percent) or is_dated(column.slot.field)):
            return
        values = [cell for _, cells in self.layout.rows if (cell := cell_at(cells, column.index)) != ""]
        message = ""
        if is_dated(column.slot.field):
            days = [value.day for value in values if isinstance(value, datetime.date)]
            if days and max(days) <= 12 and date_clues(value for value in values if isinstance(value, str)):
                message = (
                    "Some of these are date cells and some are text, so the spreadsheet may have swapped the day "
                    "and the month of the date cells. Check them."
                )
        elif "fraction" not in column.unit.lower():
            plain = [text_of(value).replace(",", ".") for value in values if not isinstance(value, Percentage)]
            shares = [text for text in plain if text.startswith(("0.", ".")) and "%" not in text]
            if shares and set(plain) <= {"0", "1", *shares}:
                message = (
                    f"These are read as percentages, so {shares[0]} is less than 1 %. "
                    f"If they are fractions, head the column “{column.slot.heading} (fraction)”."
                )
        if message:
            self.issues.notice(self.name, message, column=column.header)
