"""Excel workbooks, read as a stream. A cell's format and its errors matter here, and calamine gives neither."""

import datetime
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from lxml import etree

from inventory.spreadsheets.files.grid import (
    BUILT_IN_FORMATS,
    MB,
    MOST_COLUMNS,
    MOST_ROWS,
    TOO_MANY_ROWS,
    TOO_WIDE,
    UNCALCULATED,
    Allowance,
    Grid,
    Value,
    error_cell,
    fill_merged,
    formatted_number,
)
from inventory.spreadsheets.issues import UnreadableFileError

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


def elements(archive: zipfile.ZipFile, part: str, *names: str) -> Iterator[Any]:
    """The elements with these names as each one ends. Those before it are let go, to keep memory flat."""
    with archive.open(part) as stream:
        for _, element in etree.iterparse(
            stream, tag=[f"{{*}}{name}" for name in names], resolve_entities=False, remove_comments=True
        ):
            yield element
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.parts: dict[str, str] = {}
        by_type = {}
        for link in elements(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
            path = posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/")
            self.parts[link.get("Id")] = by_type[link.get("Type").rpartition("/")[2]] = path
        self.sheets: list[tuple[str, str, bool]] = []
        self.from_1904 = self.is_uncalculated = False
        for element in elements(archive, "xl/workbook.xml", "sheet", "workbookPr", "calcPr"):
            self.from_1904 |= element.get("date1904") in ("1", "true")
            self.is_uncalculated |= element.get("fullCalcOnLoad") in ("1", "true")
            if link := next((value for name, value in element.items() if name.endswith("}id")), None):
                self.sheets.append(
                    (element.get("name"), self.parts[link], element.get("state", "visible") != "visible")
                )
        self._refuse_too_many_rows()
        strings = elements(archive, by_type["sharedStrings"], "si") if "sharedStrings" in by_type else ()
        self.strings = [_text(item) for item in strings]
        self.formats = self._formats(by_type["styles"]) if "styles" in by_type else {}

    def _refuse_too_many_rows(self) -> None:
        """Counting row ends takes a second, where parsing that many rows would take a minute."""
        count = 0
        for _, part, _ in self.sheets:
            with self.archive.open(part) as stream:
                while chunk := stream.read(4 * MB):
                    count += chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
                    if count > MOST_ROWS:
                        raise UnreadableFileError(TOO_MANY_ROWS)

    def _formats(self, part: str) -> dict[str, str]:
        """The number format of each cell style, by the style's number as cells write it."""
        codes, formats = dict(BUILT_IN_FORMATS), {}
        for group in elements(self.archive, part, "numFmts", "cellXfs"):
            for number, item in enumerate(group):
                if item.get("formatCode") is not None:
                    codes[int(item.get("numFmtId"))] = item.get("formatCode")
                else:
                    formats[str(number)] = codes.get(int(item.get("numFmtId", 0)), "")
        return formats

    def grid(self, name: str, part: str, allowance: Allowance) -> Grid:
        grid, number, merged, hidden = Grid(name), 0, [], 0
        for element in elements(self.archive, part, "row", "mergeCell"):
            if span := re.fullmatch(r"([A-Z]+)([0-9]+):[A-Z]+([0-9]+)", element.get("ref", "")):
                merged.append((int(span[2]), int(span[3]), _column(span[1])))
            elif element.tag.endswith("row"):
                number, cells = int(element.get("r") or number + 1), self._cells(element)
                allowance.add_row(grid, number, cells)
                hidden += bool(cells) and element.get("hidden") in ("1", "true")
        fill_merged(grid, merged)
        if hidden:
            grid.notices.append(f"Rows that are hidden or filtered out are read too: {hidden:,} of them.")
        return grid

    def _cells(self, row: Any) -> list[Value]:
        cells: list[Value] = []
        column = -1
        for cell in row:
            address = cell.get("r")
            column = _column(address.rstrip("0123456789")) if address else column + 1
            if len(cell) and (value := self._value(cell)) != "":
                if column >= MOST_COLUMNS:
                    raise UnreadableFileError(TOO_WIDE)
                if column >= len(cells):
                    cells += [""] * (column + 1 - len(cells))
                cells[column] = value
        return cells

    def _value(self, cell: Any) -> Value:
        kind, stored, is_formula = cell.get("t", "n"), None, False
        for child in cell:
            tag = child.tag[-2:]
            if tag == "}v":
                stored = child.text or ""
            elif tag == "}f":
                is_formula = True
            elif tag == "is":
                return _text(child)
        if kind == "str" and stored is not None:
            return _unescaped(stored)
        # A program that cannot calculate stores 0 for each formula, and asks for a recalculation on opening.
        if not stored or (is_formula and stored == "0" and self.is_uncalculated):
            return UNCALCULATED if is_formula else ""
        if kind == "n":
            return formatted_number(float(stored), self.formats.get(cell.get("s", "0"), ""), from_1904=self.from_1904)
        if kind == "s":
            return self.strings[int(stored)]
        if kind == "d":
            return datetime.date.fromisoformat(stored[:10])
        return stored in ("1", "true") if kind == "b" else error_cell(stored)


def read_xlsx(archive: zipfile.ZipFile, allowance: Allowance) -> list[Grid]:
    workbook, grids = _Workbook(archive), []
    for name, part, is_hidden in workbook.sheets:
        grids.append(workbook.grid(name, part, allowance))
        if is_hidden:
            grids[-1].notices.append("This sheet is hidden, and is read all the same.")
    return grids


@lru_cache(maxsize=2048)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _text(item: Any) -> str:
    """All the runs of a string, without the phonetic guide that Japanese text may carry."""
    runs = (run for run in item.iter("{*}t") if not run.getparent().tag.endswith("rPh"))
    return _unescaped("".join(run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
