"""Last year's quantities for this year's records. Records pair up by identity, however either year was entered."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from estimation.context import Context
from estimation.fields import Amount, Cells, Field, PeriodField, Reference, Table
from estimation.periods import parse_period, reporting_year
from estimation.records.declaration import RecordType
from estimation.records.estimates import MethodInputs
from estimation.values import Values
from inventory.models import Inventory
from inventory.next_year.rollover import inputs_of
from inventory.records.storage import Record, cell_path, model_of


class LastYear(NamedTuple):
    """`values` is by field name, such as `used` or `inputs.activity`. An amount has its unit."""

    year: str
    values: dict[str, str]

    def beside(self, name: str) -> str:
        """The words for one field. For `inputs`, those of every input."""
        inputs = (
            f"{path.partition('.')[2].replace('_', ' ')} {value}"
            for path, value in self.values.items()
            if path.startswith(f"{name}.")
        )
        text = self.values.get(name) or ", ".join(inputs)
        return f"{self.year}: {text}" if text else ""


NOTHING = LastYear("", {})


def has_yearly_fields(kind: RecordType) -> bool:
    return any(_holds_yearly(field) or isinstance(field, MethodInputs) for field in kind.fields)


def last_year_of(inventory: Inventory, kind: RecordType, records: Collection[Record]) -> dict[int, LastYear]:
    """By record id, for those that have a counterpart with a quantity. At most three queries."""
    if not records or not has_yearly_fields(kind):
        return {}
    siblings = Inventory.objects.filter(facility_id=inventory.facility_id, programme=inventory.programme)
    previous = siblings.filter(year=inventory.year - 1).first()
    if previous is None:
        return {}
    then = {identity: cells for identity, _, cells in _identified(previous, kind, records)}
    wanted = {record.pk for record in records}
    return {
        pk: LastYear(previous.year_label, values)
        for identity, pk, _ in _identified(inventory, kind, records)
        if pk in wanted and (values := dict(_quantities(kind.fields, then.get(identity, {}), previous.context)))
    }


def _identified(
    inventory: Inventory, kind: RecordType, like: Collection[Record]
) -> Iterator[tuple[Hashable, int, Cells]]:
    """The records that could share an identity with one of `like`. Twins are told apart by their order."""
    identity = [kind.by_name[name] for name in kind.identity if not kind.by_name[name].yearly]
    owners = [field for field in identity if isinstance(field, Reference) and field.required]
    narrowing = {f"{cell_path(field)}__in": {getattr(record, field.name).key for record in like} for field in owners}
    fields = [field for field in kind.fields if field in identity or not isinstance(field, Reference)]
    rows = model_of(kind.sheet).objects.filter(inventory=inventory, **narrowing).order_by()
    names, context = [field.name for field in fields], inventory.context
    seen: Counter[Hashable] = Counter()
    for pk, *columns in sorted(rows.values_list("id", *map(cell_path, fields))):
        cells = dict(zip(names, columns, strict=True))
        key = tuple(_timeless(field, cells[field.name], context) for field in identity)
        seen[key] += 1
        yield (key, seen[key]), pk, cells


@lru_cache(maxsize=4096)
def _timeless(field: Field, cell: str | None, context: Context) -> Hashable:
    if isinstance(field, PeriodField):
        year = reporting_year(context)
        period = parse_period(cell, context) if cell else year
        return period.start - year.start, period.months
    return str(cell or field.default).casefold()


def _holds_yearly(field: Field) -> bool:
    return field.yearly or (isinstance(field, Table) and any(column.yearly for column in field.columns))


def _quantities(fields: Iterable[Field], cells: Cells, context: Context, prefix: str = "") -> Iterator[tuple[str, str]]:
    for field in fields:
        if not (cell := cells.get(field.name)):
            continue
        if isinstance(field, MethodInputs):
            yield from _quantities(inputs_of(cells), cell, context, f"{field.name}.")
        elif _holds_yearly(field):
            is_bare = isinstance(field, Amount) and isinstance(
                Values({field.name: field}, cells, context).get(field.name), float
            )
            yield prefix + field.name, f"{cell} {cells.get('unit', '')}".strip() if is_bare else field.display(cell)
