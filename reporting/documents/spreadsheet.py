"""Tables as CSV."""

import csv
import io

from estimation.numbers import format_number
from reporting.documents.blocks import Cell, Table

FILE_DIGITS = 10
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def to_csv(table: Table) -> str:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(_as_text(column.title) for column in table.columns)
    writer.writerows(map(_written, row) for row in table.cells)
    return output.getvalue()


def _written(cell: Cell) -> str:
    return _as_text(cell.text) if cell.value is None else format_number(cell.value, FILE_DIGITS, grouped=False)


def _as_text(text: str) -> str:
    """A spreadsheet would run text that starts like a formula. An apostrophe before it stops that."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
