"""An inventory with its result lines, the same whether they are fresh from the engine or stored by a run."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple, TypeVar

from estimation.media import AIR
from estimation.periods import Period, parse_period
from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.substances import HAP, TOTAL_VOC, VOC, Substance

GREENHOUSE_GASES = "ghg"
K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


class Figure(NamedTuple):
    """The columns of a result line that checks, scores and exports read."""

    number: int
    sheet: str
    record: str
    source: str
    material: str
    scc: str
    period: str
    key: str
    pollutant: str
    cas: str
    medium: str
    method: str
    technique: str
    role: str
    subject: str
    mark: str
    kg: float | None
    uncontrolled_kg: float | None
    fugitive_kg: float | None
    hours: float | None
    after_controls: bool
    in_voc: bool
    in_hap: bool
    factor: str
    factor_unit: str
    comment: str

    @property
    def total_keys(self) -> Iterator[str]:
        """The totals of Form F that it counts toward."""
        if self.key != VOC or not self.in_voc:
            yield self.key
        yield from (group for group, is_in in ((VOC, self.in_voc), (HAP, self.in_hap)) if is_in)


_COLUMNS = attrgetter(*Figure._fields)


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def by_total(lines: Iterable[Figure]) -> dict[tuple[str, str], list[Figure]]:
    """The lines behind each total, by medium and key."""
    groups: dict[tuple[str, str], list[Figure]] = defaultdict(list)
    for line in lines:
        for key in line.total_keys:
            groups[line.medium, key].append(line)
    return dict(groups)


def total_name(key: str, lines: list[Figure]) -> str:
    return f"Total {key}" if key in (VOC, HAP) else lines[0].pollutant


def mass_of(lines: Iterable[Figure]) -> float:
    """kg after controls, of the lines that have a figure."""
    return math.fsum(line.kg or 0 for line in lines)


def is_whole(lines: Iterable[Figure]) -> bool:
    return all(line.kg is not None for line in lines)


class Estimated:
    """`lines` are objects with the attributes of a `Figure`."""

    def __init__(self, plant: Plant, lines: Iterable[object]) -> None:
        self.plant = plant
        self.lines = [Figure(*_COLUMNS(line)) for line in lines]

    @cached_property
    def summed(self) -> list[Figure]:
        return [line for line in self.lines if line.role != COMPARISON]

    @cached_property
    def core(self) -> list[Figure]:
        """Summed lines other than the greenhouse gas report's, which has rules of its own."""
        return [line for line in self.summed if line.subject != GREENHOUSE_GASES]

    @cached_property
    def to_air(self) -> list[Figure]:
        return [line for line in self.core if line.medium == AIR]

    @cached_property
    def to_air_by_source(self) -> dict[str, list[Figure]]:
        return grouped(self.to_air, attrgetter("source"))

    @cached_property
    def by_source(self) -> dict[str, list[Figure]]:
        """Every summed line, whatever its medium and report."""
        return grouped(self.summed, attrgetter("source"))

    def substance(self, line: Figure) -> Substance:
        if line.key == VOC:
            return TOTAL_VOC
        plant = self.plant
        return plant.once(("line substance", line.key), lambda: plant.substances.find(line.pollutant, line.cas))

    def period(self, line: Figure) -> Period:
        return parse_period(line.period, self.plant.context)
