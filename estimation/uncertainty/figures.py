"""The figures that get an interval, each as sums of lines: the totals, and the windows of each limit."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from estimation.ghg.assessment import assess
from estimation.limits.emissions import Emission
from estimation.limits.ledger import Entry, Ledger
from estimation.limits.limit import Limit
from estimation.media import AIR
from estimation.records.declaration import Row
from estimation.releases import Release
from estimation.totals import add_up
from estimation.uncertainty.readings import CO2E, Line, Meter
from estimation.uncertainty.sampling import Floats, Indexes


class Sum(NamedTuple):
    lines: Indexes
    weights: Floats

    def of(self, masses: Floats) -> Floats:
        return self.weights @ masses[self.lines]


class Figure(NamedTuple):
    """The highest of its sums. A total has one, and a limit has one for each window and each single HAP."""

    sums: list[Sum]

    def of(self, masses: Floats) -> Floats:
        highest: Floats = np.max([one.of(masses) for one in self.sums], axis=0)
        return highest

    @property
    def lines(self) -> Indexes:
        return np.unique(np.concatenate([one.lines for one in self.sums]))


class Named(NamedTuple):
    key: str
    pollutant: str
    medium: str
    mark: str


def total_figures(meter: Meter) -> Iterator[tuple[Named, Figure]]:
    """In the order of Form F, with Subpart I's CO2e after VOC and HAP."""
    weights: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for place, line in enumerate(meter.lines):
        if isinstance(line.what, Release):
            for key in line.what.total_keys:
                weights[line.what.medium, key][place] = 1
        elif line.what == CO2E:
            weights[AIR, CO2E][place] = 1
    releases = [line.what for line in meter.lines if isinstance(line.what, Release)]
    totals = add_up(releases, meter.plant.context.programme)
    names = [Named(total.key, total.pollutant, total.medium, total.mark) for total in totals]
    if (AIR, CO2E) in weights:
        groups = sum(total.is_group and total.medium == AIR for total in totals)
        names.insert(groups, Named(CO2E, "CO2e (Subpart I)", AIR, assess(meter.plant).marks))
    for name in names:
        yield name, Figure([_sum(weights[name.medium, name.key])])


def limit_figure(meter: Meter, row: Row, limit: Limit) -> Figure:
    places: dict[Entry, list[int]] = defaultdict(list)
    for place, line in enumerate(meter.lines):
        if entry := _entry(line, row, limit):
            places[entry].append(place)
    year, sums = meter.plant.year, list[Sum]()
    for end in range(year.start + limit.step, year.end + 1, limit.step):
        groups: dict[str, dict[int, float]] = defaultdict(dict)
        for entry, lines in places.items():
            # The ledger says how much of one kilogram of the entry falls in the window.
            for group, share in Ledger(limit.scope, {entry: 1.0}).amounts(limit.window_ending(end)).items():
                groups[group] |= dict.fromkeys(lines, share)
        sums += map(_sum, groups.values())
    return Figure(sums or [_sum({})])


def _entry(line: Line, row: Row, limit: Limit) -> Entry | None:
    """Where a line stands in the limit's ledger, if it counts toward the limit."""
    one = line.what
    if isinstance(one, Entry):
        return one if line.row.label == row.label else None
    if not isinstance(one, Release) or one.medium != AIR:
        return None
    key, name = one.substance.key, one.substance.name
    emission = Emission(one.source, one.material, key, name, one.period, one.kg, one.in_voc, one.in_hap)
    if limit.scope.includes_source(emission) and (limit.scope.counts(emission) or emission.could_be_anything):
        return Entry(one.period, one.period, limit.scope.group_of(key, name))
    return None


def _sum(weights: dict[int, float]) -> Sum:
    return Sum(np.array(list(weights), np.intp), np.array(list(weights.values()), np.float64))
