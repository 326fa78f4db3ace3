"""Excel 97-2003 workbooks. calamine gives the values; their formats and errors come from the records themselves.

The layouts are those of Microsoft's [MS-CFB] and [MS-XLS].
"""

import datetime
import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from python_calamine import CalamineWorkbook

from inventory.spreadsheets.files.delimited import NOT_A_SPREADSHEET
from inventory.spreadsheets.files.grid import (
    BUILT_IN_FORMATS,
    PROTECTED,
    Allowance,
    Fault,
    Grid,
    Value,
    error_cell,
    fill_merged,
    formatted_number,
)
from inventory.spreadsheets.issues import UnreadableFileError

SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
_BOF, _EOF, _FILE_PASS, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_NUMBER, _RK, _MANY_RK, _FORMULA, _BOOL_OR_ERROR, _LABEL, _SHARED_LABEL = 0x203, 0x27E, 0xBD, 0x06, 0x205, 0x204, 0xFD
_DIMENSIONS = 0x200
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_LAST_SECTOR = 0xFFFFFFFA
# calamine sets aside the whole rectangle that a sheet's cells span.
_LARGEST_RECTANGLE = 4_000_000


@dataclass
class _Marks:
    """By row and column: the number format of each number that has one, and each error."""

    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    errors: dict[tuple[int, int], Fault] = field(default_factory=dict)


def read_xls(content: bytes, allowance: Allowance) -> list[Grid]:
    marks, grids = _marks_of_sheets(_workbook_stream(content)), []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
        for index, name in enumerate(workbook.sheet_names):
            sheet, grid = workbook.get_sheet_by_index(index), Grid(name)
            for row, cells in enumerate(sheet.to_python(skip_empty_area=False)):
                values = [_value(cell, (row, column), marks[index]) for column, cell in enumerate(cells)]
                allowance.add_row(grid, row + 1, values)
            fill_merged(grid, [(top[0] + 1, end[0] + 1, top[1]) for top, end in sheet.merged_cell_ranges or ()])
            grids.append(grid)
    return grids


def _value(cell: object, place: tuple[int, int], marks: _Marks) -> Value:
    if place in marks.errors:
        return marks.errors[place]
    if isinstance(cell, datetime.datetime):
        return cell.date()
    if isinstance(cell, datetime.time | datetime.timedelta):
        return Fault(str(cell), "This cell is formatted as a time. Format it as General, and type the value again.")
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return formatted_number(float(cell), marks.formats.get(place, ""))
    return cell


def _workbook_stream(content: bytes) -> bytes:
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    directory_start, _, small_below, small_table_start, _, more_tables = struct.unpack_from("<6I", content, 48)
    if size not in (512, 4096):
        raise ValueError("sector size")

    def numbers(data: bytes) -> list[int]:
        return list(struct.unpack(f"<{len(data) // 4}I", data))

    def chain(start: int, table: list[int], data: bytes, step: int) -> bytes:
        sectors: dict[int, bytes] = {}
        while start < _LAST_SECTOR:
            if start in sectors:
                raise ValueError("sectors in a ring")
            sectors[start], start = data[start * step : (start + 1) * step], table[start]
        return b"".join(sectors.values())

    body, tables = content[size:], numbers(content[76:512])
    while more_tables < _LAST_SECTOR and len(tables) < len(body) // size:
        *listed, more_tables = numbers(body[more_tables * size : (more_tables + 1) * size])
        tables += listed
    table = numbers(b"".join(body[at * size : (at + 1) * size] for at in dict.fromkeys(tables) if at < _LAST_SECTOR))
    directory = chain(directory_start, table, body, size)
    streams = {
        directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]: struct.unpack_from(
            "<2I", directory, at + 116
        )
        for at in reversed(range(0, len(directory), 128))
    }
    if len(directory) < size:
        raise ValueError("cut short")
    if "EncryptedPackage" in streams:
        raise UnreadableFileError(PROTECTED)
    if "Workbook" not in streams:
        too_old = "This workbook is from Excel 95 or earlier. Save it as .xlsx."
        raise UnreadableFileError(too_old if "Book" in streams else NOT_A_SPREADSHEET)
    start, length = streams["Workbook"]
    if length >= small_below:
        stream = chain(start, table, body, size)
    else:
        small_body = chain(struct.unpack_from("<I", directory, 116)[0], table, body, size)
        stream = chain(start, numbers(chain(small_table_start, table, body, size)), small_body, 64)
    if len(stream) < length:
        raise ValueError("cut short")
    return stream[:length]


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of one sheet, without the charts that are nested in it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<2H", stream, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + length]
        at += 4 + length


def _marks_of_sheets(stream: bytes) -> list[_Marks]:
    codes, styles, starts = dict(BUILT_IN_FORMATS), [], []
    for kind, data in _records(stream, 0):
        if kind == _FILE_PASS:
            raise UnreadableFileError(PROTECTED)
        if kind == _SHEET:
            starts.append(struct.unpack_from("<I", data)[0])
        elif kind == _FORMAT:
            codes[struct.unpack_from("<H", data)[0]] = data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1")
        elif kind == _STYLE:
            styles.append(codes.get(struct.unpack_from("<H", data, 2)[0], ""))
    return [_marks(_records(stream, start), styles) for start in starts]


def _marks(records: Iterator[tuple[int, bytes]], styles: list[str]) -> _Marks:
    marks, height, width = _Marks(), 0, 0
    for kind, data in records:
        if kind == _DIMENSIONS:
            first_row, rows, first_column, columns = struct.unpack_from("<2I2H", data)
            if first_row > rows or first_column > columns or rows > 2**16 or columns > 2**10:
                raise ValueError("dimensions")
        if kind not in (_NUMBER, _RK, _MANY_RK, _FORMULA, _BOOL_OR_ERROR, _LABEL, _SHARED_LABEL):
            continue
        row, column = struct.unpack_from("<2H", data)
        for offset in range((len(data) - 6) // 6 if kind == _MANY_RK else 1):
            if code := styles[struct.unpack_from("<H", data, 4 + 6 * offset)[0]]:
                marks.formats[row, column + offset] = code
            height, width = max(height, row + 1), max(width, column + offset + 1)
        if kind == _BOOL_OR_ERROR and data[7]:
            marks.errors[row, column] = error_cell(_ERRORS.get(data[6], "an error"))
        elif kind == _FORMULA and data[12:14] == b"\xff\xff" and data[6] == 2:
            marks.errors[row, column] = error_cell(_ERRORS.get(data[8], "an error"))
    if height * width > _LARGEST_RECTANGLE:
        raise UnreadableFileError(f"A sheet spans more than {_LARGEST_RECTANGLE:,} cells. Save it as .xlsx.")
    return marks
