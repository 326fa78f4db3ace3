"""Adding lines up, by source and for the facility."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from estimation.media import AIR, MEDIA
from estimation.releases import Release
from estimation.substances import HAP, VOC

FIGURES = ("kg", "uncontrolled_kg", "fugitive_kg", "kg_per_hour", "uncontrolled_kg_per_hour")


@dataclass(slots=True)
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

    @property
    def has_figure(self) -> bool:
        return self.failed_lines < self.lines

    def as_json(self) -> dict[str, Any]:
        """Where every line failed there is no figure, and a program must not be given a zero for one."""
        return asdict(self) | {"incomplete": self.incomplete} | dict.fromkeys(() if self.has_figure else FIGURES)


def known_kg(kg: float, *, is_incomplete: bool) -> float | None:
    """A sum as reports give it. One that lacks a part and holds nothing else has no figure, which is not a zero."""
    return None if is_incomplete and not kg else kg


def add_up(releases: Iterable[Release], programme: str, *, by_source: bool = False) -> list[Total]:
    """Groups first, then substances from the largest. Comparisons are left out."""
    groups: dict[tuple[str | None, str, str], list[Release]] = defaultdict(list)
    for line in releases:
        if line.is_summed:
            for key in line.total_keys:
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
    kg = uncontrolled = fugitive = hourly = uncontrolled_hourly = 0.0
    failed, is_timed, has_after_controls = 0, True, False
    for line in lines:
        if line.kg is None:
            failed += 1
            continue
        before = line.uncontrolled_kg or 0.0
        kg += line.kg
        uncontrolled += before
        fugitive += line.fugitive_kg or 0.0
        has_after_controls |= line.before_controls_is_lower_bound
        if line.hours:
            weight = line.period.months / 12 / line.hours
            hourly += line.kg * weight
            uncontrolled_hourly += before * weight
        elif before:
            is_timed = False
    first, is_group = lines[0], key in (VOC, HAP)
    is_species_to_air = medium == AIR and not is_group
    factor = (first.factor, first.factor_unit)
    has_one_factor = first.factor and not is_group and all((line.factor, line.factor_unit) == factor for line in lines)
    return Total(
        key=key,
        pollutant=key if is_group else first.substance.name,
        cas="" if is_group else first.substance.cas,
        medium=medium,
        source=source,
        kg=kg,
        uncontrolled_kg=uncontrolled,
        fugitive_kg=fugitive,
        kg_per_hour=hourly if is_timed else None,
        uncontrolled_kg_per_hour=uncontrolled_hourly if is_timed else None,
        has_after_controls=has_after_controls,
        failed_lines=failed,
        lines=len(lines),
        is_voc=is_species_to_air and first.substance.is_voc(programme),
        is_hap=is_species_to_air and first.substance.is_hap,
        techniques=_distinct([line.technique for line in lines]),
        factor=first.factor if has_one_factor else "",
        factor_unit=first.factor_unit if has_one_factor else "",
        comment="" if is_group or source is None else _distinct([line.comment for line in lines]),
        mark=_distinct([line.mark for line in lines]),
    )


def _distinct(texts: list[str]) -> str:
    return texts[0] if texts.count(texts[0]) == len(texts) else "; ".join(dict.fromkeys(filter(None, texts)))
