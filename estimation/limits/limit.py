"""A permit limit: what counts toward it, and over which windows."""

from dataclasses import dataclass

from estimation.limits.emissions import Emission, single_hap
from estimation.limits.records import (
    CALENDAR_YEAR,
    MEASURES,
    ONE_POLLUTANT,
    SINGLE_HAP,
    TOTAL_VOC,
    TWELVE_MONTHS,
    names_what_it_limits,
)
from estimation.periods import Period
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.substances import VOC, Substance


@dataclass(frozen=True)
class Scope:
    """What is added up. With no `sources`, it is the whole facility."""

    measure: str
    substance: Substance | None = None
    sources: frozenset[str] = frozenset()

    @property
    def what(self) -> str:
        return self.substance.name if self.substance else MEASURES[self.measure]

    @property
    def where(self) -> str:
        return ", ".join(sorted(self.sources)) or "Whole facility"

    def includes_source(self, emission: Emission) -> bool:
        return not self.sources or emission.source in self.sources

    def counts(self, emission: Emission) -> bool:
        if self.measure == TOTAL_VOC:
            return emission.counts_as_voc
        if self.substance is None:
            return emission.in_hap
        # A limit that names a listed group of HAPs, such as xylenes, takes in its members.
        is_member = emission.in_hap and single_hap(emission.key, emission.pollutant) == self.substance.name
        return emission.key == self.substance.key or is_member

    def group_of(self, key: str, name: str) -> str:
        """Each group is held against the limit by itself. Only a limit on any single HAP has more than one."""
        return single_hap(key, name) if self.measure == SINGLE_HAP else ""


@dataclass(frozen=True)
class Limit:
    scope: Scope
    kg: float
    warning_kg: float
    window: str

    @property
    def step(self) -> int:
        """The months from the end of one window to the end of the next."""
        return 1 if self.window == TWELVE_MONTHS else 3

    def window_ending(self, end: int) -> Period:
        """A calendar year's window is the year so far."""
        months = (end - 1) % 12 + 1 if self.window == CALENDAR_YEAR else 12
        return Period(end - months, months)

    def earlier_months(self, year: Period) -> range:
        """The months before a reporting year that its windows reach into."""
        return range(self.window_ending(year.start + self.step).start, year.start)


def read_limit(plant: Plant, row: Row) -> Limit:
    """Raises `InputError` where the record does not say enough."""
    names_what_it_limits(row)
    measure = row.need("measure")
    substance = plant.substance_of(row, "pollutant") if measure == ONE_POLLUTANT else None
    if substance and substance.key == VOC:
        measure, substance = TOTAL_VOC, None
    sources = frozenset(one.text("source") for one in plant.rows_where("limit_sources", "limit", row.label))
    kg = row.need("allowed").to("kg")
    return Limit(Scope(measure, substance, sources), kg, kg * row.need("warning_level") / 100, row.need("window"))
