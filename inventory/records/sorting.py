"""Records in order of one field. Cells are text as typed, so only reading them tells that 2 kg is more than 3 lb."""

import datetime
import re
from collections import defaultdict
from typing import Any, NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Case, F, Q, QuerySet, TextField, Value, When

from estimation import fields as declared
from estimation.context import Context
from estimation.errors import InputError
from estimation.fields import NA, UNKNOWN, Field
from estimation.periods import Period
from estimation.records.declaration import RecordType
from estimation.records.estimates import MethodInputs
from estimation.substances import find_listed
from estimation.units import Measure, parse_unit
from inventory.records.storage import cell_path

_DIGITS = re.compile("[0-9]+")
_WITHOUT_SIZE = (UNKNOWN, NA, "")
_BARE = "1"

# Cells that compare with one another: numbers of one dimension, then words, then those with no size.
Group = tuple[int, tuple[tuple[str, int], ...]]
_PLAIN: Group = (0, ())
_WORDS: Group = (1, ())
_LAST: Group = (2, ())


class Order(NamedTuple):
    field: Field
    is_descending: bool

    def __str__(self) -> str:
        return f"-{self.field.name}" if self.is_descending else self.field.name


def is_sortable(field: Field) -> bool:
    return not isinstance(field, declared.Table | MethodInputs)


def parse_order(kind: RecordType, text: str) -> Order | None:
    """`used` or `-used`. None for what is no sortable field of the kind."""
    field = kind.by_name.get(text.removeprefix("-"))
    return Order(field, text.startswith("-")) if field and is_sortable(field) else None


def sorted_ids(records: QuerySet[Any], kind: RecordType, order: Order, context: Context) -> list[int]:
    """Equal cells stay in the order of entry. "Unknown", "NA" and blanks have no size, so they come last both ways."""
    groups: dict[Group, dict[int, Any]] = defaultdict(dict)
    for cell, unit, ids, multipliers in _by_cell(records, kind, order.field):
        group, size = _place(order.field, str(cell or order.field.default), unit, context)
        if multipliers and cell == _BARE and isinstance(size, float):
            groups[group].update(zip(ids, [size * float(times) for times in multipliers], strict=True))
        else:
            groups[group].update(dict.fromkeys(ids, size))
    last = groups.pop(_LAST, {})
    in_order = (groups[group] for group in sorted(groups, reverse=order.is_descending))
    return [pk for sizes in in_order for pk in _by_size(sizes, order.is_descending)] + _by_size(last, False)


def _by_size(sizes: dict[int, Any], is_descending: bool) -> list[int]:
    return sorted(sorted(sizes), key=sizes.__getitem__, reverse=is_descending)


def _by_cell(records: QuerySet[Any], kind: RecordType, field: Field) -> QuerySet[Any]:
    """Each distinct cell and unit, with the ids that hold it.

    A bare amount comes as the cell 1 with a multiplier for each id, which leaves few cells to parse.
    """
    cell: Any = F(cell_path(field))
    unit: Any = Value("")
    multipliers: Any = Value(None, TextField())
    if isinstance(field, declared.Amount) and "unit" in kind.by_name:
        is_bare = Q(**{f"{field.name}__regex": "^[0-9.]+$"})
        cell, unit = Case(When(is_bare, then=Value(_BARE)), default=cell, output_field=TextField()), F("unit")
        multipliers = ArrayAgg(field.name)
    by_cell = records.order_by().annotate(sorted_cell=cell, sorted_unit=unit).values("sorted_cell", "sorted_unit")
    return by_cell.annotate(ids=ArrayAgg("pk"), times=multipliers).values_list(
        "sorted_cell", "sorted_unit", "ids", "times"
    )


def _place(field: Field, cell: str, unit: str, context: Context) -> tuple[Group, Any]:
    """Masses stand together and so do volumes, since nothing here says which of the two is more."""
    if cell in _WITHOUT_SIZE:
        return _LAST, _WITHOUT_SIZE.index(cell)
    try:
        value = field.parse(cell, context)
        if unit and not isinstance(value, Measure):
            value = Measure(value, parse_unit(unit, context.programme))
    except InputError:
        value = cell
    if isinstance(value, list):
        value = value[0]
    if isinstance(value, Measure):
        return (0, tuple(sorted(value.unit.dimension))), value.si
    if isinstance(value, Period):
        return _PLAIN, value.start * 100 - value.months
    if isinstance(value, declared.Span):
        return _PLAIN, (value.low + value.high) / 2
    if isinstance(value, datetime.date):
        return _PLAIN, value.toordinal()
    if isinstance(value, int | float):
        return _PLAIN, value
    if isinstance(field, declared.SubstanceName) and (listed := find_listed(cell)) and listed.cas == cell:
        cell = listed.name
    # Digits count as numbers, so that ETCH-2 comes before ETCH-10.
    return _WORDS, _DIGITS.sub(lambda digits: digits[0].zfill(30), field.display(cell).casefold())
