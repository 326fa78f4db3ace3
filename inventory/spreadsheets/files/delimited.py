"""CSV files and pasted rows, in any of the usual encodings and with any of the usual delimiters."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from inventory.spreadsheets.files.grid import Allowance, Grid, Value
from inventory.spreadsheets.issues import UnreadableFileError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;,|"
# An export puts an apostrophe before text that a spreadsheet would run, and ="007" keeps a code's zeros.
GUARDED = re.compile(r"'*[=+\-@]")
_AS_TEXT = re.compile(r'="([^"]*)"')
NOT_A_SPREADSHEET = "This is not a spreadsheet. Use .xlsx, .xls, .ods, .csv, a zip of CSV files or a snapshot (.json)."


def decode(content: bytes, encoding: str, notices: list[str]) -> str:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), "") or _unmarked_utf_16(content)
    try:
        text = content.decode(marked or encoding or "utf-8")
    except UnicodeError:
        if marked or encoding:
            raise UnreadableFileError(
                f"This is not valid {marked or encoding} text. Save it again as CSV UTF-8.", "encoding"
            ) from None
        text = _as_windows_1252(content, notices)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.count("\x00") > 2 or len(re.findall("[\x00-\x08]", text[:1000])) > 2:
        raise UnreadableFileError(NOT_A_SPREADSHEET)
    return text


def _unmarked_utf_16(content: bytes) -> str:
    start = content[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _as_windows_1252(content: bytes, notices: list[str]) -> str:
    if b"\x00" in content:
        raise UnreadableFileError(NOT_A_SPREADSHEET)
    text = content.decode("cp1252", errors="replace")
    # Western text has its accents one or two at a time. A run is another script, and Ã© is stray UTF-8.
    if odd := re.search(r"\ufffd|[^\x00-\x7f\xa0]{4}|[ÂÃ][\xa0-\xbf]", text):
        line = len(text[: odd.end()].splitlines())
        raise UnreadableFileError(
            f"Line {line} is neither UTF-8 nor Windows-1252. Save the file as CSV UTF-8, or state its encoding.",
            "encoding",
        )
    word = re.search(r"[^\s,;]{0,20}[^\x00-\x7f][^\s,;]{0,20}", text[max(_first_accent(text) - 20, 0) :])
    notices.append(f"This is not UTF-8, so it is read as Windows-1252. Check that “{word and word[0]}” looks right.")
    return text


def _first_accent(text: str) -> int:
    found = re.search(r"[^\x00-\x7f]", text)
    return found.start() if found else 0


def read_delimited(grid: Grid, text: str, allowance: Allowance) -> Grid:
    """Row numbers are those that a spreadsheet shows, which leave out a `sep=` line."""
    if stated := re.match(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)', text, flags=re.IGNORECASE):
        grid.delimiter, text = stated[1], text[stated.end() :]
    else:
        grid.delimiter = _delimiter_of(text)
    # Spaces before a quote are padding, and "\r\r\n" is one line end that was converted twice.
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline="")
    reader = csv.reader(lines, delimiter=grid.delimiter, skipinitialspace=grid.delimiter != " ")
    number = line = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if reader.line_num > line + 1:
                _check_quotes(cells, grid, number, is_last=lines.tell() >= len(text), text=text)
            line = reader.line_num
            if cells:
                allowance.add_row(grid, number, [_unguarded(cell) if cell[:1] in "'=" else cell for cell in cells])
    except csv.Error:
        raise UnreadableFileError(_unclosed(number + 1)) from None
    return grid


def _check_quotes(cells: list[str], grid: Grid, number: int, *, is_last: bool, text: str) -> None:
    """A quote that is never closed takes the rows after it into one cell, where they would be lost unseen."""
    width = max((len(row) for _, row in grid.rows[:30]), default=0)
    later_lines = (line for cell in cells for line in cell.splitlines()[1:])
    holds_a_row = width > 3 and any(line.count(grid.delimiter) >= width - 1 for line in later_lines)
    if holds_a_row or (is_last and text.count('"') % 2 and cells[-1].endswith(("\n", "\r"))):
        raise UnreadableFileError(_unclosed(number))


def _unclosed(number: int) -> str:
    return f'Row {number} opens a quotation mark (") that is not closed in that row. Close it, or take it out.'


def _unguarded(cell: str) -> Value:
    if cell.startswith("'") and GUARDED.match(cell):
        return cell[1:]
    return found[1] if (found := _AS_TEXT.fullmatch(cell)) else cell


def _delimiter_of(text: str) -> str:
    """The one that splits the most rows into the same number of cells, and then into the most cells."""
    sample = text[:65_536].lstrip("\r\n")

    def widths_by(delimiter: str) -> list[int]:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 200)
        return [len(row) for row in rows if row]

    even = [one for one in _DELIMITERS if len(widths := set(widths_by(one))) == 1 and widths != {1}]
    if len(even) == 1:
        return even[0]

    def fit(delimiter: str) -> tuple[int, int]:
        widths = Counter(width for width in widths_by(delimiter) if width > 1)
        # Decimal commas can split rows evenly too, but never the header, so the real delimiter splits more rows.
        return widths.total(), max(widths, key=lambda width: (widths[width], width), default=0)

    fits = {delimiter: fit(delimiter) for delimiter in _DELIMITERS}
    most = max(rows for rows, _ in fits.values())
    if not most:
        return ","
    # A title may hold a comma and nothing else, so a few rows fewer do not rule a delimiter out.
    likely = [name for name, (rows, _) in fits.items() if rows >= max(min(most, 2), most - 5, most / 2)]
    return max(likely, key=lambda name: fits[name][1] + (name in "\t;"))
