"""OpenDocument spreadsheets, read as a stream. A run of blank rows or cells is skipped, never expanded."""

import datetime
import zipfile
from typing import Any

from inventory.spreadsheets.files.grid import (
    MOST_COLUMNS,
    MOST_ROWS,
    TOO_MANY_ROWS,
    TOO_WIDE,
    UNCALCULATED,
    Allowance,
    Fault,
    Grid,
    Percentage,
    Value,
    as_shown,
    error_cell,
    fill_merged,
)
from inventory.spreadsheets.files.xlsx import elements
from inventory.spreadsheets.issues import UnreadableFileError

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(archive: zipfile.ZipFile, allowance: Allowance) -> list[Grid]:
    grids, grid, number = [], Grid(""), 1
    merged: list[tuple[int, int, int]] = []
    for element in elements(archive, "content.xml", "table-row", "table"):
        if element.tag == f"{_TABLE}table":
            grid.name = element.get(f"{_TABLE}name", "")
            fill_merged(grid, merged)
            grids.append(grid)
            grid, number, merged = Grid(""), 1, []
            continue
        repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
        if cells := _cells(element, number, merged):
            if repeats > MOST_ROWS:
                raise UnreadableFileError(TOO_MANY_ROWS)
            for offset in range(repeats):
                allowance.add_row(grid, number + offset, list(cells))
        number += repeats
    return grids


def _cells(row: Any, number: int, merged: list[tuple[int, int, int]]) -> list[Value]:
    cells: list[Value] = []
    column = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != "":
            if column + repeats > MOST_COLUMNS:
                raise UnreadableFileError(TOO_WIDE)
            cells += [""] * (column - len(cells)) + [value] * repeats
            if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                merged += [(number, number + span - 1, column + offset) for offset in range(repeats)]
        column += repeats
    return cells


def _value(cell: Any) -> Value:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(_text(paragraph) for paragraph in cell.iterchildren(f"{_TEXT}p"))
    if cell.get(_CALC_TYPE) == "error":
        return error_cell(shown)
    match kind:
        case "float" | "currency":
            return as_shown(float(cell.get(f"{_OFFICE}value")), shown)
        case "percentage":
            return Percentage(float(cell.get(f"{_OFFICE}value")))
        case "date":
            return datetime.date.fromisoformat(cell.get(f"{_OFFICE}date-value")[:10])
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case "time":
            return Fault(shown, "This cell is formatted as a time. Format it as General, and type the value again.")
        case None if cell.get(f"{_TABLE}formula") and not len(cell):
            return UNCALCULATED
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Any) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 2000)
    own = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag) or element.text or ""
    return own + "".join(_text(child) + (child.tail or "") for child in element)
