"""Fields that hold several values."""

import json
import re
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from estimation.context import Context
from estimation.errors import InputError, InvalidInputsError, quoted
from estimation.fields.base import Cell, Cells, Field, as_text, clean_cells
from estimation.fields.measures import Quantity
from estimation.numbers import split_number
from estimation.units import Measure

MOST_ROWS = 1000


@dataclass(frozen=True, eq=False)
class Series(Quantity):
    """One quantity, or one for each run of a test: `1.2; 1.4; <0.5 ppmvd`. A unit at the end serves all."""

    _: KW_ONLY
    max_length: int = 2000

    def clean(self, raw: object, context: Context) -> Cell:
        return super().clean("; ".join(map(as_text, raw)) if isinstance(raw, list) else raw, context)

    def canonical(self, text: str, context: Context) -> str:
        return "; ".join(Quantity.canonical(self._single, part, context) for part in self._parts(text))

    def parse(self, cell: str, context: Context) -> list[Measure]:  # type: ignore[override]
        return [self._single.parse(part, context) for part in self._parts(cell)]

    @property
    def _single(self) -> Quantity:
        return Quantity(**vars(self))

    def _parts(self, text: str) -> list[str]:
        parts = [part.strip() for part in text.split(";")]
        if not all(parts):
            raise InputError(f"{quoted(text)} has an empty run. Put one figure between each pair of semicolons.")
        units = [_unit_of(part) for part in parts]
        if None in units:  # Only that run, so that the error is about it and not about a missing unit.
            return [parts[units.index(None)]]
        if any(units[:-1]):
            return parts
        return [*(f"{part} {units[-1]}".strip() for part in parts[:-1]), parts[-1]]


def _unit_of(part: str) -> str | None:
    """None where the run holds no number."""
    try:
        return split_number(re.sub(r"^(?:ND\s*)?<", "", part, flags=re.IGNORECASE))[1]
    except InputError:
        return None


@dataclass(frozen=True, eq=False)
class Keyed(Field):
    """A value for each of several names: `C2F6: 0.97; CF4: 0.75`, or a JSON object."""

    each: Field
    _: KW_ONLY
    max_length: int = 2000

    def clean(self, raw: object, context: Context) -> Cell:
        if isinstance(raw, dict):
            raw = "; ".join(f"{as_text(name)}: {as_text(value)}" for name, value in raw.items())
        return super().clean(raw, context)

    def parse(self, cell: str, context: Context) -> dict[str, Any]:
        values = {}
        for pair in filter(str.strip, cell.split(";")):
            name, _, text = (part.strip() for part in pair.rpartition(":"))
            if not (name and text) or name in values:
                raise InputError(f"{quoted(pair.strip())} needs a name of its own and a value, as in {self.example}.")
            values[name] = self.each.parse(text, context)
        return values


@dataclass(frozen=True, eq=False)
class Table(Field):
    """Rows of inputs, such as the runs of a tool test: a list of objects, or that list as JSON text."""

    columns: tuple[Field, ...]

    takes_answers: ClassVar[bool] = False

    def clean(self, raw: object, context: Context) -> Cell:
        if isinstance(raw, str) and raw.strip():
            try:
                raw = json.loads(raw)
            except (ValueError, RecursionError):
                raise InputError(self._advice()) from None
        if not raw:
            return ""
        if not isinstance(raw, list) or not all(isinstance(row, dict) for row in raw):
            raise InputError(self._advice())
        if len(raw) > MOST_ROWS:
            raise InputError(f"There are {len(raw):,} rows. Give at most {MOST_ROWS:,}.")
        rows, problems = [], []
        for number, row in enumerate(raw, start=1):
            try:
                rows.append(clean_cells(self.columns, row, context))
            except InvalidInputsError as invalid:
                problems += [f"Row {number}, {name}: {' '.join(texts)}" for name, texts in invalid.errors.items()]
        if problems:
            raise InputError(" ".join(problems))
        return rows

    def parse(self, cell: list[Cells], context: Context) -> list[Cells]:
        return cell

    def display(self, cell: list[Cells]) -> str:
        return "; ".join(", ".join(f"{name} {value}" for name, value in row.items()) for row in cell)

    def _advice(self) -> str:
        return f"Give a list of rows, each with {', '.join(column.name for column in self.columns)}."
