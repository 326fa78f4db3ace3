"""What a kind of record declares, and one record with its values."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

from estimation.context import Context
from estimation.errors import ErrorCollector, MissingInputError
from estimation.fields import Cells, Field, Reference, Text, clean_cells
from estimation.units import Measure
from estimation.values import Values

DATA_ENTRY = "Data entry"
CORE_SUBJECT = "inventory"


@dataclass(frozen=True, eq=False)
class RecordType:
    sheet: str
    title: str
    plural: str
    _: KW_ONLY
    help: str
    fields: tuple[Field, ...]
    # The fields that tell one record from another across imports, versions and years.
    identity: tuple[str, ...]
    # Whether the one identity field is an ID that other records refer to.
    keyed: bool = False
    # The fields shown in tables, and typed in an inline row.
    columns: tuple[str, ...] = ()
    # The reference to the record that owns this one: it is listed there, copied with it and deleted with it.
    parent: str = ""
    # Checks across the fields of one record. They raise `InputError`, or `MissingInputError` for a gap.
    rules: tuple[Callable[["Row"], None], ...] = ()
    # Whether a record is too wide for an inline row and always opens as a page.
    full_page: bool = False
    # Whether a record belongs to one year, so that next year's inventory does not copy it.
    yearly: bool = False
    # The printed form that shows it, and the heading that it stands under in the menu.
    form: str = ""
    section: str = DATA_ENTRY
    # The report that it feeds. Errors in another subject than the core do not hold up the rest of the inventory.
    subject: str = CORE_SUBJECT
    programmes: tuple[str, ...] = ()
    position: int = 100

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {field.name: field for field in self.fields}

    @cached_property
    def references(self) -> tuple[Reference, ...]:
        return tuple(field for field in self.fields if isinstance(field, Reference))

    @property
    def key(self) -> str:
        return self.identity[0] if self.keyed else ""

    def applies_to(self, context: Context) -> bool:
        return not self.programmes or context.programme in self.programmes

    def label(self, cells: Cells) -> str:
        return " / ".join(str(cells[name]) for name in self.identity if cells.get(name)) or self.title

    def labels(self, records: Iterable[Cells]) -> Iterator[str]:
        """A name for each record that is unique on its sheet and the same in every copy of the inventory."""
        seen: dict[str, int] = {}
        for cells in records:
            label = self.label(cells)
            count = seen[label] = seen.get(label, 0) + 1
            yield label if count == 1 else f"{label} #{count}"

    def clean(self, raw: Mapping[str, object], context: Context) -> Cells:
        """Check each field by itself. Raises `InvalidInputsError`."""
        return clean_cells(self.fields, raw, context)

    def check(self, cells: Cells, context: Context, *, allow_gaps: bool = False) -> None:
        """Check the fields against one another. Raises `InvalidInputsError`."""
        collector, row = ErrorCollector(), Row(self, cells, context)
        for rule in self.rules:
            with collector.at():
                try:
                    rule(row)
                except MissingInputError:
                    if not allow_gaps:
                        raise
        collector.raise_any()


class Row(Values):
    """One record. `label` names it in findings and traces."""

    __slots__ = ("kind", "label")

    def __init__(self, kind: RecordType, cells: Cells, context: Context, label: str = "") -> None:
        super().__init__(kind.by_name, cells, context)
        self.kind = kind
        self.label = label or kind.label(cells)

    @property
    def derived(self) -> dict[str, Any]:
        """For remembering what is worked out from this record alone, under a key that is no field's name."""
        return self._parsed

    def display(self, name: str) -> str:
        return self.fields[name].display(self.cells.get(name, ""))

    def amount(self, name: str) -> Measure | None:
        """An `Amount` field, in its own unit or else the record's."""
        value = self.optional(name)
        if value is None or isinstance(value, Measure):
            return value
        return Measure(value, self.need("unit"))


def key_field(name: str, label: str, example: str) -> Text:
    return Text(name, label, required=True, max_length=60, example=example, help="A short name of your choice.")
