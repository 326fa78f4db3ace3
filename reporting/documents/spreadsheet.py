"""Tables as CSV, and documents as workbooks."""

import csv
import io
import re
from itertools import chain, count, groupby
from typing import Any

import xlsxwriter

from estimation.numbers import format_number
from inventory.spreadsheets.writer import as_plain_string
from reporting.documents.blocks import Block, Cell, Checklist, Document, Fields, Paragraph, Table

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


def to_xlsx(document: Document) -> bytes:
    """A sheet for each run of sections with one title. Figures are left out; their tables are not."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        bold, taken = workbook.add_format({"bold": True}), set[str]()
        for title, sections in groupby(document.sections, key=lambda section: section.title):
            sheet = workbook.add_worksheet(_sheet_name(title, taken))
            heading = [[Cell(text, strong=True)] for text in (title, document.header, document.stamp) if text]
            blocks = (block for section in sections for block in section.blocks)
            rows = [*heading, *(row for block in blocks for row in _rows_of(block))]
            for row_number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    _write(sheet, row_number, column, cell, bold if cell.strong else None)
            sheet.set_column(0, 0, 34)
            sheet.set_column(1, 30, 18)
    return output.getvalue()


def _rows_of(block: Block) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[], *([[Cell(block.title, strong=True)]] if block.title else [])]
    if isinstance(block, Table):
        return [*rows, [Cell(column.title, strong=True) for column in block.columns], *block.cells]
    if isinstance(block, Fields):
        return rows + [[Cell(label), Cell(value)] for label, value in block.pairs]
    if isinstance(block, Checklist):
        return rows + [[Cell(label), Cell("yes" if ticked else "no")] for label, ticked in block.items]
    return [*rows, [Cell(block.text)]] if isinstance(block, Paragraph) else []


def _write(sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    # A bound ("≥ 12") or a flagged figure stays text: as a bare number it would lose its caution.
    if cell.value is not None and not cell.alert and cell.text[:1] not in ("≥", "≤", "<", ">"):
        sheet.write_number(row, column, cell.value, style)
        if cell.detail:
            sheet.write_comment(row, column, cell.detail)
    elif cell.text or cell.detail:
        # write_string, unlike write, never takes text for a formula or a link.
        text = f"{cell.text} ({cell.detail})" if cell.detail else cell.text
        sheet.write_string(row, column, as_plain_string(text), style)


def _sheet_name(title: str, taken: set[str]) -> str:
    """Excel allows 31 characters, none of them []:*?/\\, and no two names alike."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\']", " ", title).split()) or "Sheet"
    names = chain([stem[:31].strip()], (f"{stem[:26]} {number}" for number in count(2)))
    name = next(name for name in names if name.lower() not in taken)
    taken.add(name.lower())
    return name
