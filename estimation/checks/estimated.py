"""An inventory with its result lines, the same whether they are fresh from the engine or stored by a run."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from operator import attrgetter

from estimation.ghg.rule import SUBJECT as GREENHOUSE_GASES
from estimation.lines import Line
from estimation.lists import grouped
from estimation.media import AIR
from estimation.periods import Period, parse_period
from estimation.plant import Plant
from estimation.substances import HAP, TOTAL_VOC, VOC, Substance


def by_total(lines: Iterable[Line]) -> dict[tuple[str, str], list[Line]]:
    """The lines behind each total, by medium and key."""
    groups: dict[tuple[str, str], list[Line]] = defaultdict(list)
    for line in lines:
        for key in line.total_keys:
            groups[line.medium, key].append(line)
    return dict(groups)


def total_name(key: str, lines: list[Line]) -> str:
    return f"Total {key}" if key in (VOC, HAP) else lines[0].pollutant


def mass_of(lines: Iterable[Line]) -> float:
    """kg after controls, of the lines that have a figure."""
    return math.fsum(line.kg or 0 for line in lines)


def is_whole(lines: Iterable[Line]) -> bool:
    return all(line.kg is not None for line in lines)


class Estimated:
    def __init__(self, plant: Plant, lines: Iterable[Line]) -> None:
        self.plant = plant
        self.lines = list(lines)

    @cached_property
    def summed(self) -> list[Line]:
        return [line for line in self.lines if line.is_summed]

    @cached_property
    def core(self) -> list[Line]:
        """Summed lines other than the greenhouse gas report's, which has rules of its own."""
        return [line for line in self.summed if line.subject != GREENHOUSE_GASES]

    @cached_property
    def to_air(self) -> list[Line]:
        return [line for line in self.core if line.medium == AIR]

    @cached_property
    def to_air_by_source(self) -> dict[str, list[Line]]:
        return grouped(self.to_air, attrgetter("source"))

    @cached_property
    def by_source(self) -> dict[str, list[Line]]:
        """Every summed line, whatever its medium and report."""
        return grouped(self.summed, attrgetter("source"))

    def substance(self, line: Line) -> Substance:
        if line.key == VOC:
            return TOTAL_VOC
        plant = self.plant
        return plant.once(("line substance", line.key), lambda: plant.substances.find(line.pollutant, line.cas))

    def period(self, line: Line) -> Period:
        return parse_period(line.period, self.plant.context)
