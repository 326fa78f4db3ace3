"""A sheet as a file holds it, and the limits on what is read."""

import datetime
import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from inventory.spreadsheets.issues import UnreadableFileError

MB = 2**20
LARGEST_FILE_MB = 50
LARGEST_UNPACKED_MB = 300
MOST_ROWS = 500_000
MOST_COLUMNS = 1000
MOST_CELLS = 15_000_000
MOST_PARTS = 2000

DAMAGED = "This file is damaged or incomplete. Open it in a spreadsheet program, save it again and use that copy."
PROTECTED = "This file is protected by a password. Save a copy without the password and use that."
TOO_LARGE = f"This is larger than {LARGEST_FILE_MB} MB. Split it, and import one part at a time."
TOO_MANY_ROWS = f"This has more than {MOST_ROWS:,} rows. Split it, and import one part at a time."
TOO_WIDE = f"A sheet has more than {MOST_COLUMNS:,} columns. Delete those that are not needed."


class Percentage(NamedTuple):
    """A cell formatted as a percentage: 0.25 for 25 %."""

    share: float


class Formatted(NamedTuple):
    """A number whose format shows all of it, with zeros or commas added: 0042, 33.2950 or 1,250.

    `unit` is the text that a format such as 0.0 "kg" puts after it.
    """

    value: float
    shown: str
    unit: str = ""


class Fault(NamedTuple):
    """A cell with no value that can be trusted, such as #REF!."""

    shown: str
    message: str


class Merged(NamedTuple):
    """A cell covered by one above it, which holds `value`."""

    value: object


# Text, a float, a bool, a date or one of the above. A blank is "".
Value = object


@dataclass
class Grid:
    """The rows that hold anything, by their number from 1. Only a text file has a `delimiter`."""

    name: str
    rows: list[tuple[int, list[Value]]] = field(default_factory=list)
    delimiter: str = ""
    notices: list[str] = field(default_factory=list)


class Allowance:
    """Counts what one upload holds, across its sheets, and refuses it as soon as it passes a limit."""

    def __init__(self) -> None:
        self.rows = self.cells = 0

    def add_row(self, grid: Grid, number: int, cells: list[Value]) -> None:
        while cells and is_blank(cells[-1]):
            cells.pop()
        if not cells:
            return
        self.rows += 1
        self.cells += len(cells)
        if self.rows > MOST_ROWS:
            raise UnreadableFileError(TOO_MANY_ROWS)
        if len(cells) > MOST_COLUMNS:
            raise UnreadableFileError(TOO_WIDE)
        if self.cells > MOST_CELLS:
            raise UnreadableFileError(f"This has more than {MOST_CELLS:,} cells. Import one part at a time.")
        grid.rows.append((number, cells))


def is_blank(value: Value) -> bool:
    return isinstance(value, str) and not value.strip()


def text_of(value: Value) -> str:
    """A cell as its user would see it. A spreadsheet keeps 15 digits, so 0.1 + 0.2 is 0.3."""
    match value:
        case str():
            return value.strip()
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.15g}"
        case Percentage():
            return f"{value.share * 100:.15g} %"
        case Formatted() | Fault():
            return value.shown
        case Merged():
            return text_of(value.value)
    return str(value)


def error_cell(shown: str) -> Fault:
    return Fault(shown, f"The spreadsheet shows {shown} here. Mend the formula, or type the value.")


UNCALCULATED = Fault(
    "",
    "This formula has no stored value. Open the file in a spreadsheet program, recalculate and save it, "
    "or type the value.",
)


def column_letters(index: int) -> str:
    """A for 0."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def fill_merged(grid: Grid, ranges: list[tuple[int, int, int]]) -> None:
    """Mark the cells below the top of each merged range, which is its first row, last row and first column."""
    by_number = dict(grid.rows)
    budget = MOST_CELLS
    for first, last, column in ranges:
        top = by_number.get(first, [])
        if column < len(top) and not is_blank(top[column]):
            budget -= last - first
            if budget < 0:
                raise UnreadableFileError("This has too many merged cells. Unmerge them.")
            for cells in filter(None, map(by_number.get, range(first + 1, last + 1))):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = Merged(top[column])


# ECMA-376 Part 1, 18.8.30. One code stands for every date or time format: only its kind matters here.
BUILT_IN_FORMATS = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"} | dict.fromkeys(
    (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)), "yyyy-mm-dd"
)


@lru_cache(maxsize=512)
def _bare_format(code: str) -> str:
    """Without its literal text, colors and padding: the sign in 0"%" does not multiply by 100."""
    return re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", code.lower()).partition(";")[0]


@lru_cache(maxsize=512)
def _text_after(code: str) -> str:
    """The literal text that follows the digits of a format. None counts where it shows 12,000 as 12 t, or only some."""
    if re.search(r"[0#],(?![0#])", _bare_format(code)) or re.search(r"\[[<>=]", code):
        return ""
    parts = re.findall(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', code, flags=re.IGNORECASE)
    text = ""
    for part in takewhile(lambda part: part != ";", parts):
        if part.lower() in ("0", "#", "?", "general"):
            text = ""
        elif part[0] not in "_*[@":
            text += part.strip('"').removeprefix("\\")
    return text.strip(" .,")


def formatted_number(value: float, code: str, *, from_1904: bool = False) -> Value:
    """What a stored number is, given its Excel number format."""
    if not code:
        return value
    bare = _bare_format(code)
    if "%" in bare:
        return Percentage(value)
    if re.search("[ymdhs]", bare):
        is_day = re.search("[yd]", bare) or not re.search("[hs]", bare)
        return (is_day and day_of_serial(value, from_1904=from_1904)) or Fault(
            text_of(value), "This cell is formatted as a date or a time, but is no date. Format it as General."
        )
    if unit := _text_after(code):
        return Formatted(value, text_of(value), unit)
    if plain := re.fullmatch(r"(#,##)?(0{1,20})(?:\.(0{1,20}))?", bare):
        decimals = len(plain[3] or "")
        shown = f"{value:,.{decimals}f}" if plain[1] else f"{value:0{len(plain[2])}.{decimals}f}"
        return as_shown(value, shown)
    return value


def as_shown(value: float, shown: str) -> Value:
    if with_unit := re.fullmatch(r"-?([0-9][0-9.,\s]*)([^-+0-9.,\s][^+]*)", shown):
        # Either mark may be the decimal one. A figure that is shown in thousands has another unit than its value.
        readings = (re.sub(rf"[^0-9{mark}]", "", with_unit[1]).replace(",", ".") for mark in ".,")
        if any(text.count(".") < 2 and abs(float(text) - abs(value)) <= 0.5 for text in readings):
            return Formatted(value, text_of(value), with_unit[2].strip(" .,"))
    is_whole = re.fullmatch(r"-?[0-9][0-9,]*(\.[0-9]+)?", shown) and float(shown.replace(",", "")) == value
    is_plain = is_whole and re.fullmatch(r"-?([0-9]+|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]+)?", shown)
    return Formatted(value, shown) if is_plain and shown != text_of(value) else value


def day_of_serial(serial: float, *, from_1904: bool = False) -> datetime.date | None:
    if not 1 <= serial < 2_957_000:
        return None
    start = datetime.date(1904, 1, 1) if from_1904 else datetime.date(1899, 12, 30)
    return start + datetime.timedelta(days=int(serial))
