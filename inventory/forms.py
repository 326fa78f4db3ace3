"""Browser forms, made from field declarations. Validation is the services' job, not theirs."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from typing import Any, NamedTuple

from django.http import QueryDict
from django.urls import reverse

from estimation import fields as declared
from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Field
from inventory.errors import ConflictError, EditedMeanwhileError
from inventory.models import Inventory
from inventory.next_year.last_year import NOTHING, LastYear

_LOOKUPS: dict[type[Field], str] = {
    declared.Scc: "sccs",
    declared.ControlCode: "control_measures",
    declared.SubstanceName: "substances",
    declared.PeriodField: "periods",
}
_INHERITED_FROM = {"source": "the source", "material": "the material", "substance": "the substance table"}
_BLANK_TABLE_ROWS = 2


@dataclass
class Widget:
    field: Field
    name: str
    id: str
    value: Any
    errors: list[str]
    unit: str
    placeholder: str
    lookup_url: str
    choices: list[tuple[str, str]] | None
    rows: "list[list[Widget]] | None"
    is_required: bool
    autofocus: bool = False
    last_year: str = ""


class Group(NamedTuple):
    title: str
    widgets: list[Widget]

    @property
    def is_used(self) -> bool:
        return any(
            widget.value not in ("", widget.field.default) or widget.errors or widget.last_year
            for widget in self.widgets
        )

    @property
    def is_seldom_used(self) -> bool:
        return all(widget.field.advanced for widget in self.widgets)


@dataclass
class Form:
    """What was typed, exactly as typed, with the errors to show beside it."""

    values: dict[str, Any] = dataclass_field(default_factory=dict)
    inventory: Inventory | None = None
    id: str = "field"
    errors: dict[str, list[str]] = dataclass_field(default_factory=dict)
    # Whether someone else saved the record first.
    is_clash: bool = False
    last_year: LastYear = NOTHING
    _shown: set[str] = dataclass_field(default_factory=set)

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Around a call to a service: a refusal becomes errors on this form, and the block is left early."""
        try:
            yield
        except InvalidInputsError as invalid:
            self.errors = invalid.errors
        except ConflictError as conflict:
            self.errors, self.is_clash = {"": [str(conflict)]}, isinstance(conflict, EditedMeanwhileError)

    @property
    def status(self) -> int:
        return 422 if self.errors else 200

    @property
    def other_errors(self) -> list[str]:
        """Those that have no widget to stand beside. Read it after making the widgets."""
        return [message for name, messages in self.errors.items() if name not in self._shown for message in messages]

    def groups(self, fields: Iterable[Field], prefix: str = "") -> list[Group]:
        grouped: dict[str, list[Widget]] = {}
        for widget in self.widgets(fields, prefix):
            grouped.setdefault(widget.field.group, []).append(widget)
        return [Group(title, widgets) for title, widgets in grouped.items()]

    def widgets(self, fields: Iterable[Field], prefix: str = "") -> list[Widget]:
        """With a `prefix`, the fields are those of the nested form of that name."""
        values = (self.values.get(prefix) or {}) if prefix else self.values
        context = self.inventory.context if self.inventory else CALCULATOR
        return [
            self._widget(field, f"{prefix}.{field.name}" if prefix else field.name, values.get(field.name, ""))
            for field in fields
            if field.applies_to(context) or values.get(field.name)
        ]

    def _widget(self, field: Field, name: str, value: Any) -> Widget:
        self._shown.add(name)
        inherits = bool(self.inventory and field.inherits)
        if inherits:
            placeholder = f"from {_INHERITED_FROM.get(field.inherits.partition('.')[0], 'other records')}"
        else:
            placeholder = field.default or (f"e.g. {field.example}" if field.example else "")
            if isinstance(field, declared.PeriodField) and self.inventory:
                placeholder = str(self.inventory.year)
        choices = _choices(field)
        if choices and not value and "" not in dict(choices):
            value = field.default
        if isinstance(field, declared.Scc) and not self.errors:
            value = field.display(value)
        return Widget(
            field=field,
            name=name,
            id=f"{self.id}-{name.replace('.', '-')}",
            value=value,
            errors=self.errors.get(name, []),
            unit=field.unit_hint(self.inventory.context if self.inventory else CALCULATOR),
            placeholder=placeholder,
            lookup_url=self._lookup_url(field),
            choices=choices,
            rows=self._rows(field, name, value or []) if isinstance(field, declared.Table) else None,
            is_required=field.required and not inherits,
            last_year=self.last_year.beside(name),
        )

    def _rows(self, table: declared.Table, name: str, rows: list[Mapping[str, Any]]) -> list[list[Widget]]:
        return [
            [
                self._widget(column, f"{name}.{number}.{column.name}", row.get(column.name, ""))
                for column in table.columns
            ]
            for number, row in enumerate([*rows, *[{}] * _BLANK_TABLE_ROWS])
        ]

    def _lookup_url(self, field: Field) -> str:
        name = _LOOKUPS.get(type(field), "") or getattr(field, "sheet", "") or getattr(field, "lookup", "")
        if isinstance(field, declared.UnitName) and "gal" in field.units:
            name = "units"
        if not name:
            return ""
        if self.inventory:
            return reverse("api:inventory-lookup", args=[self.inventory.pk, name])
        return reverse("api:lookup", args=[name])


def _choices(field: Field) -> list[tuple[str, str]] | None:
    if not isinstance(field, declared.Choice | declared.Flag):
        return None
    choices = list(field.choices.items())
    if field.default_source:  # Left blank, so that the trace can say that a default was used.
        return [("", f"Default: {field.display(field.default)}"), *choices]
    return choices if field.default and isinstance(field, declared.Choice) else [("", ""), *choices]


def posted(fields: Iterable[Field], data: QueryDict, prefix: str = "") -> dict[str, Any]:
    """The values of those fields that the request holds, and of no others."""
    values: dict[str, Any] = {}
    for field in fields:
        name = f"{prefix}.{field.name}" if prefix else field.name
        if isinstance(field, declared.Table):
            pattern = re.compile(rf"{re.escape(name)}\.([0-9]{{1,5}})\.")
            numbers = sorted({int(match[1]) for match in map(pattern.match, data) if match})
            rows = [posted(field.columns, data, f"{name}.{number}") for number in numbers]
            if rows:
                values[field.name] = [row for row in rows if _is_filled(field, row)]
        elif name in data:
            values[field.name] = data[name]
    return values


def _is_filled(table: declared.Table, row: Mapping[str, str]) -> bool:
    """A drop-down that still shows its default does not make a spare row a real one."""
    return any(row.get(column.name, "").strip() not in ("", column.default) for column in table.columns)
