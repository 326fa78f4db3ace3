"""The sections of a document as items of a kept list."""

from dataclasses import fields, is_dataclass
from typing import Any, get_args

from reporting.documents.blocks import Block, Cell, Column, Section

_PARTS = {part.__name__: part for part in (Section, Cell, Column, *get_args(Block))}


def as_json(part: Any) -> Any:
    if is_dataclass(part):
        return {type(part).__name__: [as_json(getattr(part, field.name)) for field in fields(part)]}
    return [as_json(item) for item in part] if isinstance(part, list | tuple) else part


def from_json(stored: Any) -> Any:
    if isinstance(stored, dict):
        ((name, values),) = stored.items()
        return _PARTS[name](*map(from_json, values))
    return [from_json(item) for item in stored] if isinstance(stored, list) else stored
