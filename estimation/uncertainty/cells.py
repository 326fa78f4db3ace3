"""A cell whose number is drawn, and the snapshot with such cells rewritten."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from estimation.errors import InputError
from estimation.fields import NA, UNKNOWN, Cells, Field, Range
from estimation.ghg.records.fabs import LEDGERS
from estimation.ghg.rule import PROCESSES
from estimation.numbers import SMALLEST, number_text, split_number
from estimation.records.declaration import Row
from estimation.records.estimates import ESTIMATES, method_of
from estimation.snapshot import Snapshot
from estimation.uncertainty.records import numeric
from estimation.uncertainty.sampling import Floats

_BELOW_DETECTION = re.compile(r"\s*(?:ND\s*)?<", flags=re.IGNORECASE)
_BISECTIONS = 40


@dataclass(eq=False)
class Drawn:
    """`scales` multiply `text`, one for each draw. Cells with the same `name` are one input and share its draw."""

    row: Row
    position: int
    field: Field
    text: str
    name: str
    basis: str
    scales: Floats
    # The range record behind it. A span or a spread of runs has none.
    given_by: Row | None = None

    @property
    def value(self) -> float:
        return _parts(self.text)[0][1]

    @property
    def is_whole(self) -> bool:
        return bool(getattr(self.field, "whole", False))

    @property
    def is_apportioning(self) -> bool:
        return self.row.kind is LEDGERS and self.field.name in PROCESSES

    def keep_within_bounds(self) -> bool:
        """Hold the draws that the field would refuse at its bound. Says whether there were any."""
        least, most = float(self.scales.min()), float(self.scales.max())
        bounds = self._furthest(max(least, 0.0)), self._furthest(most)
        self.scales = np.clip(self.scales, *bounds)
        if self.is_whole:
            self.scales = np.round(self.scales * self.value) / self.value
        return bounds != (least, most)

    def scaled(self, text: str, scale: float) -> str:
        figures = []
        for prefix, value, unit in _parts(text):
            figure = round(value * scale) if self.is_whole else value * scale
            figures.append(f"{prefix}{number_text(figure if abs(figure) >= SMALLEST else 0)} {unit}".strip())
        return "; ".join(figures)

    def _furthest(self, scale: float) -> float:
        """The field's own parser is asked, since only it knows its bounds in the unit that was typed."""
        if self._is_taken(scale):
            return scale
        taken = 1.0
        for _ in range(_BISECTIONS):
            middle = (taken + scale) / 2
            taken, scale = (middle, scale) if self._is_taken(middle) else (taken, middle)
        return taken

    def _is_taken(self, scale: float) -> bool:
        try:
            self.field.parse(self.scaled(self.text, scale), self.row.context)
        except InputError:
            return False
        return True


def inputs_of(row: Row) -> Cells:
    """The cells that hold a record's numbers."""
    return row.cells.get("inputs", {}) if row.kind is ESTIMATES else row.cells


def number_in(row: Row, name: str) -> tuple[Field, str] | None:
    """An input's field and its text or default, unless it has no number other than zero. A span gives its midpoint."""
    field = numeric(method_of(row).estimate_inputs).get(name) if row.kind is ESTIMATES else row.fields[name]
    if field is None:
        return None
    typed = inputs_of(row).get(name, NA)
    text = field.default if typed == NA else typed
    if text in ("", UNKNOWN):
        return None
    if isinstance(field, Range):
        text = number_text(sum(field.parse(text, row.context)) / 2)
    return (field, text) if any(value for _, value, _ in _parts(text)) else None


def with_scales(snapshot: Snapshot, scales: Iterable[tuple[Drawn, float]]) -> Snapshot:
    """A copy that shares the records that it leaves alone. A cell that is named twice takes both scales."""
    records = {sheet: list(rows) for sheet, rows in snapshot.records.items()}
    written: dict[tuple[Row, str], str] = {}
    apportioned: dict[tuple[Row, int], set[str]] = defaultdict(set)
    for cell, scale in scales:
        rows, name = records[cell.row.kind.sheet], cell.field.name
        text = written[cell.row, name] = cell.scaled(written.get((cell.row, name), cell.text), scale)
        old = rows[cell.position]
        change = {"inputs": old.get("inputs", {}) | {name: text}} if cell.row.kind is ESTIMATES else {name: text}
        rows[cell.position] = old | change
        if cell.is_apportioning:
            apportioned[cell.row, cell.position].add(name)
    for (row, position), drawn in apportioned.items():
        ledgers = records[LEDGERS.sheet]
        ledgers[position] = _with_whole_shares(Row(LEDGERS, ledgers[position], row.context), drawn)
    return Snapshot(snapshot.facility, records)


def _with_whole_shares(ledger: Row, drawn: set[str]) -> Cells:
    """A gas's shares by process add up to 1. Those with no range take the rest, or else all are scaled to fit."""
    shares = {process: share for process in PROCESSES if (share := ledger.get(process))}
    others = {process: share for process, share in shares.items() if process not in drawn}
    rest = 1 - math.fsum(share for process, share in shares.items() if process in drawn)
    if others and rest > 0:
        shares = others
    else:
        shares, rest = shares | dict.fromkeys(others, 0.0), 1.0
    whole = math.fsum(shares.values())
    return ledger.cells | {process: number_text(share / whole * rest) for process, share in shares.items()}


@lru_cache(maxsize=1 << 16)
def _parts(text: str) -> tuple[tuple[str, float, str], ...]:
    """For each run in a cell: its mark of a non-detect, its number and its unit."""
    parts = []
    for part in text.split(";"):
        below = _BELOW_DETECTION.match(part)
        parts.append(("<" if below else "", *split_number(part[below.end() if below else 0 :])))
    return tuple(parts)
