"""The sections of a document as items of a kept list."""

from dataclasses import fields
from operator import attrgetter
from typing import Any, get_args

from reporting.documents.blocks import Block, Cell, Column, Section

_PARTS = {part.__name__: part for part in (Section, Cell, Column, *get_args(Block))}
_VALUES_OF = {part: attrgetter(*(field.name for field in fields(part))) for part in _PARTS.values()}


def as_json(part: Any) -> Any:
    kind = type(part)
    if kind in _VALUES_OF:
        # A cell holds only plain values, and a long form has hundreds of thousands of cells.
        values = _VALUES_OF[kind](part)
        return {kind.__name__: values if kind is Cell else as_json(values)}
    return [as_json(item) for item in part] if isinstance(part, list | tuple) else part


def from_json(stored: Any) -> Any:
    if isinstance(stored, dict):
        ((name, values),) = stored.items()
        return Cell(*values) if name == "Cell" else _PARTS[name](*map(from_json, values))
    return [from_json(item) for item in stored] if isinstance(stored, list) else stored
