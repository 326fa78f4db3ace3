"""Adding lines up, by source and for the facility."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from estimation.media import AIR, MEDIA
from estimation.releases import Release
from estimation.substances import HAP, VOC


@dataclass(frozen=True, slots=True)
class Total:
    """A substance, or the group `VOC` or `HAP`, in one medium. The groups overlap and are never added together.

    An hourly figure is the average while running, with every source taken to run at once. It is None where
    a line has no operating time.
    """

    key: str
    pollutant: str
    cas: str
    medium: str
    # None for the facility; empty for the figures that belong to no one source.
    source: str | None
    kg: float
    uncontrolled_kg: float
    fugitive_kg: float
    kg_per_hour: float | None
    uncontrolled_kg_per_hour: float | None
    # A line was measured after controls, so the mass before them is at least `uncontrolled_kg`.
    has_after_controls: bool
    failed_lines: int
    lines: int
    is_voc: bool
    is_hap: bool
    techniques: str
    factor: str
    factor_unit: str
    comment: str
    mark: str

    @property
    def is_group(self) -> bool:
        return self.key in (VOC, HAP)

    @property
    def incomplete(self) -> bool:
        return self.failed_lines > 0


def total_keys(line: Release) -> Iterator[str]:
    """The totals that a line counts toward."""
    if line.substance.key != VOC or not line.in_voc:
        yield line.substance.key
    if line.in_voc:
        yield VOC
    if line.in_hap:
        yield HAP


def add_up(releases: Iterable[Release], programme: str, *, by_source: bool = False) -> list[Total]:
    """Groups first, then substances from the largest. Comparisons are left out."""
    groups: dict[tuple[str | None, str, str], list[Release]] = defaultdict(list)
    for line in releases:
        if line.is_summed:
            for key in total_keys(line):
                groups[line.source if by_source else None, line.medium, key].append(line)
    totals = [_total(source, medium, key, lines, programme) for (source, medium, key), lines in groups.items()]
    media = list(MEDIA)
    return sorted(
        totals,
        key=lambda one: (
            one.source or "",
            media.index(one.medium),
            one.key != VOC,
            one.key != HAP,
            -one.kg,
            one.pollutant,
        ),
    )


def _total(source: str | None, medium: str, key: str, lines: list[Release], programme: str) -> Total:
    good = [line for line in lines if line.kg is not None]
    substance, is_group = lines[0].substance, key in (VOC, HAP)
    factors = {(line.factor, line.factor_unit) for line in lines}
    factor, factor_unit = factors.pop() if len(factors) == 1 and not is_group else ("", "")
    timed = all(line.hours or not line.uncontrolled_kg for line in good)
    weights = [line.period.share_of_year / line.hours if line.hours else 0 for line in good]
    after, before = [line.kg or 0 for line in good], [line.uncontrolled_kg or 0 for line in good]
    return Total(
        key=key,
        pollutant=key if is_group else substance.name,
        cas="" if is_group else substance.cas,
        medium=medium,
        source=source,
        kg=math.fsum(after),
        uncontrolled_kg=math.fsum(before),
        fugitive_kg=math.fsum(line.fugitive_kg or 0 for line in good),
        kg_per_hour=_weighted(after, weights) if timed else None,
        uncontrolled_kg_per_hour=_weighted(before, weights) if timed else None,
        has_after_controls=any(line.after_controls for line in good),
        failed_lines=len(lines) - len(good),
        lines=len(lines),
        is_voc=not is_group and medium == AIR and substance.is_voc(programme),
        is_hap=not is_group and medium == AIR and substance.is_hap,
        techniques=_distinct(line.technique for line in lines),
        factor=factor,
        factor_unit=factor_unit,
        comment="" if is_group or source is None else _distinct(line.comment for line in lines),
        mark=_distinct(line.mark for line in lines),
    )


def _weighted(masses: list[float], weights: list[float]) -> float:
    return math.fsum(mass * weight for mass, weight in zip(masses, weights, strict=True))


def _distinct(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
