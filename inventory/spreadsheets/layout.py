"""Which sheet a grid is, where its header stands, what each column holds, and which rows are records."""

import difflib
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from estimation import catalog
from estimation.context import Context
from estimation.errors import UnitError, quoted
from estimation.fields import Field, Fraction, Percent, Quantity, Table
from estimation.fields.measures import Bounded
from estimation.fields.plain import squash
from estimation.records.declaration import RecordType
from estimation.records.estimates import MethodInputs, estimate_methods
from estimation.records.facility import FACILITY
from estimation.units import parse_unit
from inventory.spreadsheets.files.grid import Fault, Grid, Merged, Value, column_letters, is_blank, text_of
from inventory.spreadsheets.issues import Issues

HEADER_WITHIN_ROWS = 50
_BRACKETS = re.compile(r"(.*?)\s*[(\[（]\s*(.*?)\s*[)\]）][\s*:]*", flags=re.DOTALL)
_TOTAL = re.compile(r"(grand|sub)?[- ]?(totals?|sum)\W*", flags=re.IGNORECASE)
_TOTAL_OF = re.compile(r"(sub-?)?totals?\b.*|.* (sub-?)?total\W*", flags=re.IGNORECASE)
_FIGURE = re.compile(r"[-+(]?[$€£]?[0-9][0-9.,\s']*(e[-+]?[0-9]+)?\s*[%)]?", flags=re.IGNORECASE)


class Slot(NamedTuple):
    """Where a column's cells go. `path` is a field's name, or `inputs.flow` for an input of the row's method."""

    path: str
    heading: str
    field: Field


@dataclass(eq=False)
class Column:
    """`unit` is from the header's brackets. `unit_index` is a column of units, and `parts` continue a long table."""

    index: int
    header: str
    slot: Slot
    unit: str = ""
    unit_index: int | None = None
    parts: list[int] = field(default_factory=list)


@dataclass
class Layout:
    grid: Grid
    kind: RecordType
    columns: list[Column]
    rows: list[tuple[int, list[Value]]]


def all_kinds() -> dict[str, RecordType]:
    return {FACILITY.sheet: FACILITY, **catalog.record_types()}


@cache
def slots_of(kind: RecordType) -> dict[str, Slot]:
    """By path. An input that shares its name with a field of the record keeps its path as its heading."""
    slots = {}
    for own in kind.fields:
        if not isinstance(own, MethodInputs):
            slots[own.name] = Slot(own.name, own.name, own)
            continue
        taken = {squash(name) for name in kind.by_name}
        for method in estimate_methods().values():
            for item in method.estimate_inputs:
                path = f"{own.name}.{item.name}"
                slots.setdefault(path, Slot(path, path if squash(item.name) in taken else item.name, item))
    return slots


@cache
def _slots_by_spelling(kind: RecordType) -> dict[str, Slot]:
    """Names come before labels, and a label that two columns share names neither."""
    slots = slots_of(kind).values()
    labelled: dict[str, list[Slot]] = {}
    for slot in slots:
        labelled.setdefault(squash(slot.field.label), []).append(slot)
    loose = {
        squash(slot.heading) + ending: slot for slot in slots for ending in ("id", "s", "no", "number", "code", "name")
    }
    by_label = {label: found[0] for label, found in labelled.items() if len(found) == 1}
    return loose | by_label | {squash(name): slot for slot in slots for name in (slot.path, slot.heading)}


def read_header(kind: RecordType, header: str) -> tuple[Slot | None, str]:
    """A header's slot, and its unit: `Height (ft)`, `height [ft]`, `height_ft` or `Weight %`."""
    slots, header = _slots_by_spelling(kind), header[:200]
    if (parts := _BRACKETS.fullmatch(header)) and (slot := slots.get(squash(parts[1]))):
        return slot, "" if squash(slot.field.label) == squash(header) != squash(parts[1]) else parts[2]
    if slot := slots.get(squash(header)):
        return slot, "%" if "%" in header else ""
    for gap in re.finditer(r"[\s,_]+(?:in\s+)?", header):
        slot, unit = slots.get(squash(header[: gap.start()])), header[gap.end() :]
        if slot and _is_unit_of(slot.field, unit):
            return slot, unit
    return None, ""


def _is_unit_of(item: Field, text: str) -> bool:
    try:
        return isinstance(item, Quantity) and bool(item.units and item.working_unit(parse_unit(text)))
    except UnitError:
        return False


def kind_named(name: str) -> RecordType | None:
    """Also `Fab 2025 - usage` and `usage (1)`, as downloads are named."""
    key = squash(re.sub(r"\s*\([0-9]+\)$", "", name.rpartition(" - ")[2]))
    kinds = all_kinds().values()
    named = [kind for kind in kinds if squash(kind.sheet) == key]
    titled = [kind for kind in kinds if key in (squash(kind.plural), squash(kind.title))]
    return next(iter(named or (titled if len(titled) == 1 else [])), None)


def kind_by_headers(grid: Grid) -> RecordType | None:
    """The one sheet whose required columns are all there and that knows the most of the others."""
    fits = []
    for kind in all_kinds().values():
        found = _header_of(grid, kind)[1]
        if len(found) > 1 and all(item.name in found for item in kind.fields if item.required):
            fits.append((len(found), kind))
    fits.sort(key=lambda fit: -fit[0])
    return fits[0][1] if fits and (len(fits) == 1 or fits[0][0] > fits[1][0]) else None


def _paths_in(kind: RecordType, cells: list[Value]) -> set[str]:
    slots = (read_header(kind, cell.strip())[0] for cell in cells if isinstance(cell, str))
    return {slot.path for slot in slots if slot}


def _header_of(grid: Grid, kind: RecordType) -> tuple[int, set[str]]:
    """The first row that names the most columns, and their paths."""
    found = [_paths_in(kind, cells) for _, cells in grid.rows[:HEADER_WITHIN_ROWS]]
    return max(enumerate(found), key=lambda pair: len(pair[1]), default=(0, set()))


def lay_out(grid: Grid, kind: RecordType, issues: Issues, context: Context, *, is_pasted: bool) -> Layout | None:
    if kind is FACILITY:
        _turn_upright_form(grid)
    at, found = _header_of(grid, kind)
    if is_pasted and len(found) < 2 and _add_header_of_list(grid, kind, issues, context):
        at, found = _header_of(grid, kind)
    if not found:
        names = ", ".join(kind.columns or list(kind.by_name)[:6])
        issues.error(grid.name, f"No header row was found. Start with a row of column names, such as {names}.")
        return None
    for number, cells in grid.rows[:at]:
        issues.notice(grid.name, "This is above the header, so it is not read.", number, value=row_text(cells))
    number, cells = grid.rows[at]
    headers = [" ".join(text_of(cell).split()) for cell in cells]
    rows = list(body_rows(grid, at, issues))
    columns = _columns(grid, kind, number, headers, rows, issues)
    if rows and _take_units_row(rows[0][1], columns):
        issues.notice(grid.name, "This row is read as the units of the columns.", rows.pop(0)[0])
    return Layout(grid, kind, columns, rows)


def _take_units_row(cells: list[Value], columns: list[Column]) -> bool:
    """A row under the header may hold only units, and only in the columns of figures."""
    by_index = {column.index: column for column in columns if isinstance(column.slot.field, Bounded | Fraction)}
    units = {index: text_of(cell).strip("()[] ") for index, cell in enumerate(cells)}
    units = {index: unit for index, unit in units.items() if unit.strip("-–—")}
    try:
        for index, unit in units.items():
            if index not in by_index or by_index[index].unit not in ("", unit):
                return False
            parse_unit(unit)
    except UnitError:
        return False
    for index, unit in units.items():
        by_index[index].unit = unit
    return True


def _turn_upright_form(grid: Grid) -> None:
    """Form A may have its names down the first column and their values beside them."""
    pairs = [(number, cells) for number, cells in grid.rows if len(cells) > 1]
    if len(_paths_in(FACILITY, [cells[0] for _, cells in pairs])) > max(len(_header_of(grid, FACILITY)[1]), 1):
        grid.rows = [(0, [cells[column] for _, cells in pairs]) for column in (0, 1)]


def _add_header_of_list(grid: Grid, kind: RecordType, issues: Issues, context: Context) -> bool:
    names = [name for name in kind.columns or kind.by_name if kind.by_name[name].applies_to(context)]
    if not all(name in slots_of(kind) for name in names):
        return False
    issues.notice(grid.name, f"There is no header row, so the columns are taken as: {', '.join(names)}.")
    grid.rows.insert(0, (0, list(names)))
    return True


def body_rows(grid: Grid, at: int, issues: Issues) -> Iterator[tuple[int, list[Value]]]:
    """The rows under the header, without its repeats. In a text file, a row that is wider has lost its alignment."""
    header = grid.rows[at][1]
    for number, cells in grid.rows[at + 1 :]:
        if cells == header or all(isinstance(cell, Merged) or is_blank(cell) for cell in cells):
            continue
        if len(cells) > len(header) and grid.delimiter:
            message = (
                "This row has more cells than the header has names. Name the column, "
                f"or put quotation marks around a value that holds {quoted(grid.delimiter)}."
            )
            issues.error(grid.name, message, number, column_letters(len(cells) - 1), text_of(cells[-1]))
        else:
            yield number, cells


def _columns(
    grid: Grid, kind: RecordType, number: int, headers: list[str], rows: list[tuple[int, list[Value]]], issues: Issues
) -> list[Column]:
    columns: dict[str, Column] = {}
    unknown = []
    for index, header in enumerate(headers):
        slot, unit = read_header(kind, header)
        if slot is None:
            unknown.append(index)
        elif slot.path not in columns:
            columns[slot.path] = Column(index, header, slot, unit)
        elif unit.startswith("part ") and _may_be_table(slot):
            columns[slot.path].parts.append(index)
        else:
            message = f"This and {quoted(columns[slot.path].header)} both hold {slot.heading}. Keep one, or rename one."
            issues.error(grid.name, message, number, header)
    for index in (*unknown, *range(len(headers), max((len(cells) for _, cells in rows), default=0))):
        header = headers[index] if index < len(headers) else ""
        if owner := _owner_of_units(kind, header, index, columns):
            owner.unit_index = index
        elif header:
            absent = [slot.heading for slot in slots_of(kind).values() if slot.path not in columns]
            close = difflib.get_close_matches(header.lower(), absent, n=1)
            hint = f" If it is {close[0]}, rename it." if close else ""
            issues.notice(grid.name, f"This column is not recognized, so it is not read.{hint}", number, header)
        elif any(index < len(cells) and not is_blank(cells[index]) for _, cells in rows):
            issues.notice(grid.name, "This column has no name, so it is not read.", number, column_letters(index))
    return list(columns.values())


def _may_be_table(slot: Slot) -> bool:
    return isinstance(slot.field, Table) or "." in slot.path


def _owner_of_units(kind: RecordType, header: str, index: int, columns: dict[str, Column]) -> Column | None:
    """`density unit` serves the density, and `unit` alone the column before it."""
    named = re.fullmatch(r"(.*?)(units?|uom)", squash(header))
    if not named:
        return None
    slot = _slots_by_spelling(kind).get(named[1])
    owners = (one for one in columns.values() if (one.slot is slot if named[1] else one.index == index - 1))
    return next((one for one in owners if isinstance(one.slot.field, Quantity | Percent)), None)


def row_text(cells: list[Value]) -> str:
    return " | ".join(filter(None, map(text_of, cells)))


def total_label(cells: list[Value], *, loosely: bool) -> str:
    """The label of a row that holds only that and figures. `loosely` also takes `SOLV-1 total`."""
    label = next((cell.strip() for cell in cells if isinstance(cell, str) and not _is_figure(cell)), "")
    if len(label) > 100 or not (_TOTAL.fullmatch(label) or (loosely and _TOTAL_OF.fullmatch(label))):
        return ""
    words = [cell for cell in cells if isinstance(cell, str) and not _is_figure(cell)]
    return label if len(words) == 1 or (loosely and len(words) == 2 and _TOTAL.fullmatch(label)) else ""


def _is_figure(cell: str) -> bool:
    return not cell.strip() or _FIGURE.fullmatch(cell.strip()) is not None


def is_bare_total(rows: list[tuple[int, list[Value]]]) -> bool:
    """Whether the last row starts with a blank and holds only the sums of the columns above it."""

    def number(cells: list[Value], index: int) -> float:
        cell = cells[index] if index < len(cells) else ""
        return math.nan if isinstance(cell, Fault) else float(text_of(cell).replace(",", "") or 0)

    if len(rows) < 3 or not is_blank((last := rows[-1][1])[0]):
        return False
    try:
        return all(
            math.isclose(number(last, index), math.fsum(number(cells, index) for _, cells in rows[:-1]), rel_tol=1e-6)
            for index, cell in enumerate(last)
            if not is_blank(cell)
        )
    except (ValueError, OverflowError):
        return False
