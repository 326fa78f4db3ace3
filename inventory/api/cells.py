"""Serializers made from field declarations. They describe and write out cells; the services validate them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from rest_framework import serializers

from estimation import catalog
from estimation import fields as declared
from estimation.context import CALCULATOR
from estimation.errors import InputError
from estimation.fields import Cell, Field
from estimation.records.estimates import MethodInputs

_TYPED = [{"type": "string"}, {"type": "number"}, {"type": "boolean"}]


def describe(field: Field) -> str:
    unit, units = field.unit_hint(CALCULATOR), getattr(field, "units", ())
    parts = [
        f"{field.label}.",
        field.help,
        f"The ID of one of this inventory's {field.sheet}." if isinstance(field, declared.Reference) else "",
        f"In a unit like {' or '.join(units)}." if units else "",
        f"A number alone is in {unit}." if unit else "",
        f"One of: {', '.join(field.choices)}." if isinstance(field, declared.Choice | declared.Flag) else "",
        f"Default: {field.default}." if field.default else "",
        f"Example: {field.example}" if field.example else "",
    ]
    return " ".join(filter(None, parts))


class CellField(serializers.Field[Any, Any, Any, Any]):
    def __init__(self, declaration: Field) -> None:
        self.declaration = declaration
        super().__init__(required=declaration.required and not declaration.programmes, help_text=describe(declaration))

    def __deepcopy__(self, memo: object) -> "CellField":
        return CellField(self.declaration)

    def get_attribute(self, cells: Mapping[str, Any]) -> Any:
        field = self.declaration
        return cells.get(field.name) or (
            {} if isinstance(field, MethodInputs) else [] if isinstance(field, declared.Table) else ""
        )

    def to_representation(self, value: Any) -> Any:
        return value


class _CellSchema(OpenApiSerializerFieldExtension):
    target_class = CellField

    def map_serializer_field(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        field = self.target.declaration
        schema = _schema(field, is_request=direction == "request")
        return schema | {"example": _example(field)} if direction == "request" else schema


def _example(field: Field) -> Cell:
    """One that the field takes, or else a blank. The reference page would otherwise offer the word "string"."""
    if isinstance(field, MethodInputs):
        return {}
    if isinstance(field, declared.Table):
        return []
    offered = [field.example.partition(" or ")[0]]
    if field.required and isinstance(field, declared.Reference):
        kind = catalog.record_types()[field.sheet]
        offered.append(kind.by_name[kind.key].example)
    elif field.required and isinstance(field, declared.Choice):
        offered += field.choices
    for text in filter(None, offered):
        with suppress(InputError):
            field.clean(text, CALCULATOR)
            return text
    return ""


def _schema(field: Field, *, is_request: bool) -> dict[str, Any]:
    if isinstance(field, MethodInputs):
        return {"type": "object", "additionalProperties": {}}
    if isinstance(field, declared.Table):
        columns = {column.name: _schema(column, is_request=is_request) for column in field.columns}
        return {"type": "array", "items": {"type": "object", "properties": columns}}
    if not is_request:
        return {"type": "string"}
    if isinstance(field, declared.Series):
        return {"oneOf": [*_TYPED, {"type": "array", "items": {"oneOf": _TYPED}}]}
    if isinstance(field, declared.Keyed):
        return {"oneOf": [{"type": "string"}, {"type": "object", "additionalProperties": {"oneOf": _TYPED}}]}
    return {"oneOf": _TYPED}


def cells_serializer(name: str, fields: Iterable[Field], **others: Any) -> type[serializers.Serializer[Any]]:
    """For a dict of cells. `others` are ordinary serializer fields, which come first."""
    declarations = others | {field.name: CellField(field) for field in fields}
    return type(f"{name}Serializer", (serializers.Serializer,), declarations)


def version_field() -> serializers.IntegerField:
    return serializers.IntegerField(
        required=False, help_text="Send back the version that you read, and a record changed since is refused with 409."
    )
