"""An inventory, or one sheet of it, as files that import again to the same records."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import xlsxwriter

from estimation import fields
from estimation.context import Context
from estimation.fields import Cell, Cells
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot
from inventory.spreadsheets.cells import NUMERIC
from inventory.spreadsheets.files.delimited import GUARDED
from inventory.spreadsheets.files.grid import formatted_number, text_of
from inventory.spreadsheets.files.opening import File, zipped
from inventory.spreadsheets.layout import Slot, all_kinds, slots_of
from inventory.spreadsheets.matching import flattened
from inventory.spreadsheets.options import POINT
from inventory.spreadsheets.reader import DECIMAL_SETTING, EXPORT_SETTING, READ_ME

# Excel holds 32,767 characters in a cell. A longer table goes on in further columns.
_LONGEST_CELL = 32_000
_PLAIN_NUMBER = re.compile(r"-?[0-9][0-9,]*(?:\.([0-9]+))?")
_FIGURE = re.compile(r"[-+]?[0-9.][0-9.eE+-]*")
_SETTINGS = ((EXPORT_SETTING, "Fabledger"), (DECIMAL_SETTING, POINT))
_ABOUT = "Keep this sheet: with it, importing the file again gives exactly the same records."


class Sheet(NamedTuple):
    kind: RecordType
    columns: list[Slot]
    rows: list[list[str]]


def columns_for(kind: RecordType, context: Context | None, used: Iterable[str] = ()) -> list[Slot]:
    """Those of the program, or of any with no context, and any other that is `used`. Inputs come last."""
    paths = set(used)
    slots = [
        slot for slot in slots_of(kind).values() if not context or slot.field.applies_to(context) or slot.path in paths
    ]
    return sorted(slots, key=lambda slot: "." in slot.path)


def sheet_of(kind: RecordType, records: Sequence[Cells], context: Context) -> Sheet:
    flat = [{path: _cell_text(cell) for path, cell in flattened(cells).items()} for cells in records]
    longest: dict[str, int] = {}
    for cells in flat:
        for path, text in cells.items():
            longest[path] = max(longest.get(path, 0), len(text))
    # Of the many inputs that methods have, only those in use get a column.
    parts = [
        (slot, start)
        for slot in columns_for(kind, context, longest)
        if slot.path in longest or "." not in slot.path
        for start in range(0, longest.get(slot.path, 1), _LONGEST_CELL)
    ]
    columns = [
        slot._replace(heading=f"{slot.heading} (part {start // _LONGEST_CELL + 1})") if start else slot
        for slot, start in parts
    ]
    rows = [[cells.get(slot.path, "")[start : start + _LONGEST_CELL] for slot, start in parts] for cells in flat]
    return Sheet(kind, columns, rows)


def _cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    text = json.dumps(cell, ensure_ascii=False)
    if len(text) <= _LONGEST_CELL:
        return text
    # Where it is cut, a space would be trimmed off and a leading sign would be guarded.
    return json.dumps(cell, separators=(",", ":")).replace(" ", "\\u0020")


def sheets_of(snapshot: Snapshot) -> list[Sheet]:
    records, context = {FACILITY.sheet: [snapshot.facility], **snapshot.records}, snapshot.context
    return [sheet_of(kind, records[sheet], context) for sheet, kind in all_kinds().items() if records.get(sheet)]


def as_plain_string(text: str) -> str:
    """`write_string` never makes a formula or a link, but it takes text within <r> tags for markup of its own."""
    return f" {text}" if text.startswith("<r>") else text


class Book:
    """A workbook in memory whose text is always text."""

    def __init__(self) -> None:
        self._output = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._output, {"in_memory": True})
        self._formats: dict[str, Any] = {}

    def style(self, **properties: object) -> Any:
        key = repr(properties)
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

    @property
    def heading(self) -> Any:
        return self.style(bold=True, bg_color="#E3F3F3", bottom=1, num_format="@")

    def text(self, sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
        if text:
            sheet.write_string(row, column, as_plain_string(text), style)

    def lines(self, sheet: Any, rows: Iterable[Sequence[str]], start: int = 0, style: Any = None) -> None:
        for row, cells in enumerate(rows, start=start):
            for column, text in enumerate(cells):
                self.text(sheet, row, column, text, style)

    def data_sheet(self, kind: RecordType, columns: Sequence[Slot]) -> Any:
        """With its header. Any column that is not of figures is formatted as text, so that codes stay as typed."""
        sheet = self.workbook.add_worksheet(kind.sheet)
        self.lines(sheet, [[slot.heading for slot in columns]], style=self.heading)
        for index, slot in enumerate(columns):
            is_wide = isinstance(slot.field, fields.Text | fields.SubstanceName | fields.Choice) and not (
                slot.path == kind.key or getattr(slot.field, "pattern", None)
            )
            is_figure = isinstance(slot.field, NUMERIC) and not isinstance(slot.field, fields.Range | fields.Keyed)
            width = max(len(slot.heading) + 3, 26 if is_wide else 13)
            sheet.set_column(index, index, width, None if is_figure else self.style(num_format="@"))
        sheet.freeze_panes(1, 0)
        return sheet

    def finish(self) -> bytes:
        self.workbook.close()
        return self._output.getvalue()


def to_workbook(sheets: Iterable[Sheet]) -> bytes:
    book = Book()
    for kind, columns, rows in sheets:
        sheet = book.data_sheet(kind, columns)
        are_figures = [isinstance(slot.field, NUMERIC) for slot in columns]
        for row, cells in enumerate(rows, start=1):
            for column, text in enumerate(cells):
                if text and are_figures[column] and (number := _as_number(text)):
                    sheet.write_number(row, column, number[0], book.style(num_format=number[1]))
                else:
                    book.text(sheet, row, column, text)
    about = book.workbook.add_worksheet(READ_ME)
    about.set_column(0, 1, 20)
    book.lines(about, [*_SETTINGS, (), (_ABOUT,)])
    return book.finish()


def _as_number(text: str) -> tuple[float, str] | None:
    """The value, and a number format that shows it exactly as it was typed."""
    if plain := _PLAIN_NUMBER.fullmatch(text):
        value, decimals = float(text.replace(",", "")), f".{'0' * len(plain[1])}" if plain[1] else ""
        for code in ("General", f"0{decimals}", f"#,##0{decimals}"):
            if text_of(formatted_number(value, code)) == text and float(text_of(value)) == value:
                return value, code
    elif text.startswith("-") and _FIGURE.fullmatch(text) and text_of(float(text)) == text:
        return float(text), "General"
    return None


def to_csv(sheet: Sheet, *, is_alone: bool = True) -> bytes:
    """With a byte-order mark, which tells Excel that it is UTF-8.

    A file that `is_alone` has no read_me to state its decimal mark, so its figures lose their thousands commas.
    """
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(slot.heading for slot in sheet.columns)
    are_figures = [isinstance(slot.field, NUMERIC) for slot in sheet.columns]
    for cells in sheet.rows:
        writer.writerow(
            _csv_figure(text, is_alone) if is_figure else _guarded(text)
            for text, is_figure in zip(cells, are_figures, strict=True)
        )
    return output.getvalue().encode("utf-8-sig")


def _csv_figure(text: str, is_alone: bool) -> str:
    if is_alone:
        text = re.sub(r"(?<![0-9,.])([1-9][0-9]{0,2}),([0-9]{3})(?![0-9,])", r"\1\2", text)
    return text if _FIGURE.fullmatch(text) or _PLAIN_NUMBER.fullmatch(text) else _guarded(text)


def _guarded(text: str) -> str:
    """A spreadsheet would run text that starts like a formula. An apostrophe stops that, and import takes it off."""
    return f"'{text}" if GUARDED.match(text) else text


def to_zip(snapshot: Snapshot) -> bytes:
    about = "".join(f"{name},{value}\r\n" for name, value in _SETTINGS).encode()
    files = [File(f"{sheet.kind.sheet}.csv", to_csv(sheet, is_alone=False)) for sheet in sheets_of(snapshot)]
    return zipped("", [*files, File(f"{READ_ME}.csv", about)]).content


def to_json(snapshot: Snapshot) -> bytes:
    return json.dumps(snapshot.as_json(), ensure_ascii=False, indent=1).encode()


INVENTORY_FORMATS = {"xlsx": lambda snapshot: to_workbook(sheets_of(snapshot)), "json": to_json, "zip": to_zip}
SHEET_FORMATS = ("csv", "xlsx")


def export_file(snapshot: Snapshot, extension: str, sheet: str = "") -> bytes:
    """The whole inventory in one of `INVENTORY_FORMATS`, or one sheet as `csv` or `xlsx`."""
    if not sheet:
        return INVENTORY_FORMATS[extension](snapshot)
    records = [snapshot.facility] if sheet == FACILITY.sheet else snapshot.records.get(sheet, [])
    one = sheet_of(all_kinds()[sheet], records, snapshot.context)
    return to_csv(one) if extension == "csv" else to_workbook([one])
