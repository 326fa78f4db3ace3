"""Runs the engine on changed snapshots, and gives each line the same place in an array every time."""

from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from estimation.engine import Results, estimate
from estimation.errors import InputError
from estimation.ghg.assessment import assess
from estimation.ghg.rule import SUBJECT
from estimation.limits.ledger import Entry, Ledger
from estimation.limits.limit import read_limit
from estimation.records.declaration import Row
from estimation.releases import Release
from estimation.snapshot import Snapshot
from estimation.uncertainty.sampling import Floats

CO2E = "CO2e"


class Line(NamedTuple):
    """A release, the CO2e of a Subpart I emission, or what an earlier period counted toward the limit `row`."""

    row: Row
    source: str
    what: Release | Entry | str


class _Failure(NamedTuple):
    is_below_zero: bool
    record: str
    message: str


class Reading(NamedTuple):
    """`kg` has a row for each line: what goes through a stack, and what is fugitive. It is NaN where a line failed.

    The two are kept apart because each is a product of its inputs, which their sum is not.
    """

    kg: Floats
    failures: dict[int, _Failure]

    def emptied(self) -> Floats:
        """With nothing emitted by a balance that went below zero."""
        kg = self.kg.copy()
        kg[[place for place, failure in self.failures.items() if failure.is_below_zero]] = 0
        return kg


class Meter:
    """`lines` grows, since a draw can give a line that the estimate lacks, such as unspeciated VOC."""

    def __init__(self, results: Results) -> None:
        self.plant = results.plant
        self.lines: list[Line] = []
        self._places: dict[Hashable, int] = {}
        # A line with no figure in the estimate has none in any draw, so that both leave out the same.
        self.failed: set[int] = set()
        first = self._read(results, is_estimate=True)
        self.failed.update(first.failures)
        self._estimate = np.nan_to_num(first.kg)
        self.size = len(self.lines) + sum(map(len, self.plant.snapshot.records.values()))
        self.forget_draws()

    def forget_draws(self) -> None:
        # By record, the draws in which the engine refused one of its lines, and the first reason.
        self.emptied: Counter[str] = Counter()
        self.refused: Counter[str] = Counter()
        self.reasons: dict[str, str] = {}
        self.draws = 0

    @property
    def estimate(self) -> Floats:
        return self.padded(self._estimate)

    def padded(self, kg: Floats) -> Floats:
        """An earlier reading, with zeros for the lines that have come since."""
        return np.concatenate([kg, np.zeros((len(self.lines) - len(kg), *kg.shape[1:]))])

    def read(self, snapshot: Snapshot) -> Reading:
        reading = self._read(estimate(snapshot))
        reading.kg[list(self.failed)] = 0
        for place in self.failed:
            reading.failures.pop(place, None)
        return reading

    def draw(self, snapshot: Snapshot) -> Floats:
        """Each line's whole mass in one draw. It is zero for a balance below zero, and NaN for any other failure."""
        reading = self.read(snapshot)
        for is_below_zero, record, message in {one.record: one for one in reading.failures.values()}.values():
            (self.emptied if is_below_zero else self.refused)[record] += 1
            if not is_below_zero:
                self.reasons.setdefault(record, message)
        self.draws += 1
        masses: Floats = reading.emptied().sum(axis=1)
        return masses

    def _read(self, results: Results, *, is_estimate: bool = False) -> Reading:
        negative = {(one.sheet, one.record) for one in results.findings if one.code == "negative_net"}
        figures: dict[int, tuple[float, float]] = {}
        failures: dict[int, _Failure] = {}
        at_fault: dict[Hashable, _Failure] = {}
        for key, line, kg, fugitive, error in _figures(results):
            # One record can give two lines that look alike, as for a component that is listed twice.
            while (place := self._places.get(key, len(self.lines))) in figures:
                key = (key,)
            if kg is None:
                row = line[0]
                failures[place] = _Failure(
                    (row.kind.sheet, row.label) in negative, f"{row.kind.title} {row.label}", error
                )
                if place not in self.failed:
                    at_fault.setdefault(_fails_with(row), failures[place])
            if place == len(self.lines):
                if kg is None and not is_estimate:
                    del failures[place]
                    continue
                self._places[key] = place
                self.lines.append(Line(*line))
            figures[place] = (np.nan, np.nan) if kg is None else (kg - fugitive, fugitive)
        # A record that fails may give one line in place of all its usual ones, which are then no zeros.
        for place, known in enumerate(self.lines if at_fault else ()):
            if place not in figures and (failure := at_fault.get(_fails_with(known.row))):
                figures[place], failures[place] = (np.nan, np.nan), failure
        masses = np.zeros((len(self.lines), 2))
        if figures:
            masses[list(figures)] = list(figures.values())
        return Reading(masses, failures)


def _fails_with(row: Row) -> Hashable:
    """A fault in one Subpart I record can take the lines of others with it."""
    return SUBJECT if row.kind.subject == SUBJECT else (row.kind.sheet, row.label)


_Figure = tuple[Hashable, tuple[Row, str, Release | Entry | str], float | None, float, str]


def _figures(results: Results) -> Iterator[_Figure]:
    plant = results.plant
    for line in results.lines:
        if line.is_summed:
            row = line.row
            key = (row.kind.sheet, row.label, line.substance.key, line.medium, line.period, line.after_controls)
            yield key, (row, line.source, line), line.kg, line.fugitive_kg or 0.0, line.error
    for one in assess(plant).emissions:
        kg, error = None if one.co2e_t is None else one.co2e_t * 1000, one.error.message if one.error else ""
        yield (CO2E, one.row.kind.sheet, one.row.label, one.gas.name, one.process), (one.row, "", CO2E), kg, 0.0, error
    for row in plant.rows("limits"):
        if earlier := plant.rows_where("earlier_emissions", "limit", row.label):
            with suppress(InputError):  # The outcome says why such a limit cannot be read.
                ledger = Ledger(read_limit(plant, row).scope)
                ledger.add_records(plant, earlier)
                for entry, mass in ledger.kg.items():
                    yield (row.label, entry), (row, "", entry), mass, 0.0, ""
