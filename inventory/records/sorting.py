"""Records in order of one field. Cells are text as typed, so only reading them tells that 2 kg is more than 3 lb."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import QuerySet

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

_DIGITS = re.compile(r"([0-9]+)")
_SIZE, _WORDS = 0, 1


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


@dataclass
class SortedRecords(Sequence[Any]):
    """For a paginator: only the records of the slice that it takes are loaded."""

    records: QuerySet[Any]
    ids: list[int]

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, at: Any) -> Any:
        if not isinstance(at, slice):
            return self.records.get(pk=self.ids[at])
        found = self.records.in_bulk(self.ids[at])
        return [found[pk] for pk in self.ids[at] if pk in found]


def sort_records(records: QuerySet[Any], kind: RecordType, order: Order, context: Context) -> SortedRecords:
    """Equal cells stay in the order of entry. "Unknown", "NA" and blanks have no size, so they come last both ways."""
    field = order.field
    has_unit = isinstance(field, declared.Amount) and "unit" in kind.by_name
    holders: dict[tuple[str, ...], list[int]] = {}
    for pk, cell, *unit in records.order_by("pk").values_list("pk", cell_path(field), *["unit"] * has_unit):
        cell = str(cell or field.default)
        holders.setdefault((cell,) if cell in (UNKNOWN, NA, "") else (cell, *unit), []).append(pk)
    last = [pk for cell in (UNKNOWN, NA, "") for pk in holders.pop((cell,), [])]
    keyed = [(_key(field, context, *cells), ids) for cells, ids in holders.items()]
    keyed.sort(key=lambda pair: pair[0], reverse=order.is_descending)
    return SortedRecords(records, [pk for _, ids in keyed for pk in ids] + last)


def _key(field: Field, context: Context, cell: str, unit: str = "") -> tuple[Any, ...]:
    """Masses stand together and so do volumes, since nothing here says which of the two is more."""
    try:
        value = field.parse(cell, context)
        if unit and not isinstance(value, Measure):
            value = Measure(value, parse_unit(unit, context.programme))
    except InputError:
        value = cell
    if isinstance(value, list):
        value = value[0]
    if isinstance(value, Measure):
        return _SIZE, sorted(value.unit.dimension), value.si
    if isinstance(value, Period):
        return _SIZE, [], value.start, -value.months
    if isinstance(value, declared.Span):
        return _SIZE, [], (value.low + value.high) / 2
    if isinstance(value, datetime.date):
        return _SIZE, [], value.toordinal()
    if isinstance(value, int | float):
        return _SIZE, [], value
    if isinstance(field, declared.SubstanceName) and (listed := find_listed(cell)) and listed.cas == cell:
        cell = listed.name
    # Digits count as numbers, so that ETCH-2 comes before ETCH-10.
    parts = _DIGITS.split(field.display(cell).casefold())
    return _WORDS, [int(part) if index % 2 else part for index, part in enumerate(parts)]
