"""What each total is made of: its quarters, its sources and its materials."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Any, NamedTuple

from estimation.context import Context
from estimation.lines import Line
from estimation.lists import grouped
from estimation.periods import Period, parse_period, periods_of
from estimation.records.common import COMPARISON
from estimation.site_factors.releases import SPREAD
from reporting.dashboard.pollutants import CO2E

MOST_SHARES = 6


class Quarter(NamedTuple):
    """`spread_kg` is the part of `kg` that is a share of a figure for a longer period. No entry is None, not zero."""

    period: str
    kg: float | None
    spread_kg: float
    incomplete: bool
    mark: str


class Share(NamedTuple):
    """One source or material or, where `others` counts them, all the smaller ones together."""

    name: str
    kg: float | None
    incomplete: bool
    mark: str
    others: int = 0


class Makeup(NamedTuple):
    """For CO2e, `materials` are the gases emitted."""

    quarters: list[Quarter]
    sources: list[Share]
    materials: list[Share]

    @classmethod
    def from_json(cls, stored: list[list[list[Any]]]) -> "Makeup":
        quarters, *shares = stored
        return cls([Quarter(*one) for one in quarters], *([Share(*one) for one in some] for some in shares))


def quarters_of(context: Context) -> list[Period]:
    return [period for period in periods_of(context) if period.months == 3]


def share_in(period: Period, quarter: Period) -> float:
    """A figure for the year is spread evenly, as it is for permit limits."""
    return min(quarter.months / period.months, 1) if period.overlaps(quarter) else 0


def material_field(key: str) -> str:
    return "pollutant" if key == CO2E else "material"


def by_total(lines: Iterable[Line]) -> dict[tuple[str, str], list[Line]]:
    """By key and medium."""
    groups = defaultdict(list)
    for line in lines:
        if line.role != COMPARISON:
            for key in line.total_keys:
                groups[key, line.medium].append(line)
    return groups


def makeup_of(key: str, lines: list[Line], context: Context) -> Makeup:
    return Makeup(list(_quarters(lines, context)), _shares(lines, "source"), _shares(lines, material_field(key)))


def _share(name: str, lines: list[Line], others: int = 0) -> Share:
    known = [line.kg for line in lines if line.kg is not None]
    mark = "; ".join(dict.fromkeys(line.mark for line in lines if line.mark not in ("", SPREAD)))
    return Share(name, math.fsum(known) if known else None, len(known) < len(lines), mark, others)


def _shares(lines: list[Line], field: str) -> list[Share]:
    groups = grouped(lines, attrgetter(field))
    shares = sorted((_share(*group) for group in groups.items()), key=lambda one: (-(one.kg or 0), one.name))
    if len(shares) <= MOST_SHARES + 1:
        return shares
    rest = shares[MOST_SHARES:]
    return [*shares[:MOST_SHARES], _share("", [line for one in rest for line in groups[one.name]], len(rest))]


def _quarters(lines: list[Line], context: Context) -> Iterator[Quarter]:
    periods = {parse_period(text, context): group for text, group in grouped(lines, attrgetter("period")).items()}
    entered: dict[tuple[str, str], set[int]] = defaultdict(set)
    for period, group in periods.items():
        for stream in {(line.source, line.material) for line in group if line.sheet == "usage"}:
            entered[stream].update(range(period.start, period.end))
    for quarter in quarters_of(context):
        parts = [(line, part) for period in periods if (part := share_in(period, quarter)) for line in periods[period]]
        whole = _share("", [line for line, _ in parts])
        masses = [((line.kg or 0) * part, part < 1 or line.mark == SPREAD) for line, part in parts]
        # Usage that is entered for other periods and not for this one is missing here, and is not zero.
        is_lacking = any(not months.issuperset(range(quarter.start, quarter.end)) for months in entered.values())
        yield Quarter(
            str(quarter),
            None if whole.kg is None else math.fsum(kg for kg, _ in masses),
            math.fsum(kg for kg, is_spread in masses if is_spread),
            whole.incomplete or is_lacking,
            whole.mark,
        )
