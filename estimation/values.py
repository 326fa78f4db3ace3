"""Reading the values behind a set of cells, without ever taking a blank for a zero."""

from collections.abc import Mapping
from typing import Any

from estimation.context import Context
from estimation.errors import InputError, MissingInputError
from estimation.fields import NA, UNKNOWN, Cell, Cells, Field


class Values:
    """The cells of one record or one calculation, parsed when first asked for."""

    __slots__ = ("_parsed", "cells", "context", "fields")

    def __init__(self, fields: Mapping[str, Field], cells: Cells, context: Context) -> None:
        self.fields = fields
        self.cells = cells
        self.context = context
        self._parsed: dict[str, Any] = {}

    def text(self, name: str) -> Cell:
        """The cell as typed, or its declared default."""
        return self.cells.get(name) or self.fields[name].default

    def has(self, name: str) -> bool:
        """Whether a real value was typed: not a blank, a default, "unknown" or "NA"."""
        cell = self.cells.get(name)
        return bool(cell) and not (self.fields[name].takes_answers and cell in (UNKNOWN, NA))

    def is_filled(self, name: str) -> bool:
        """Unlike `has`, this counts "unknown", so that reading it fails and no default takes its place."""
        return bool(self.cells.get(name, NA) != NA)

    def get(self, name: str) -> Any:
        """The value, or None where there is none for whatever reason. For labels and checks, not for arithmetic."""
        try:
            return self.optional(name)
        except MissingInputError:
            return None

    def optional(self, name: str) -> Any:
        """The value or its default, or None where it is blank or "NA". "unknown" is an error."""
        parsed = self._parsed
        if name in parsed:
            return parsed[name]
        value = parsed[name] = self._read(self.fields[name])
        return value

    def need(self, name: str) -> Any:
        value = self._parsed.get(name) or self.optional(name)
        if value is None:
            field = self.fields[name]
            state = "is NA, but is needed" if self.cells.get(name) == NA else "is blank"
            example = f", as in {field.example}" if field.example else ""
            raise MissingInputError(f"{field.label} {state}. Fill it in{example}.", name)
        return value

    def _read(self, field: Field) -> Any:
        cell = self.cells.get(field.name)
        if field.takes_answers and cell == UNKNOWN:
            raise MissingInputError(f"{field.label} is unknown. Fill it in when you have it.", field.name)
        if not cell or (field.takes_answers and cell == NA):
            cell = field.default
        try:
            return field.parse(cell, self.context) if cell else None
        except InputError as error:
            error.field = field.name
            raise
