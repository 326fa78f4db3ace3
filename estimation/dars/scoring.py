"""Scores each estimate, rolls the scores up by emissions, and ranks the estimates that most deserve better data."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from estimation.checks.estimated import Estimated, by_total, is_whole, mass_of, total_name
from estimation.checks.findings import Found, warning
from estimation.dars.defaults import ATTRIBUTES, DEFAULTS, SCORE_NAMES, SIDES
from estimation.dars.records import SCOPE, technique_choice
from estimation.fields import Span
from estimation.lines import Line
from estimation.lists import grouped
from estimation.media import AIR, MEDIA
from estimation.records.declaration import Row
from estimation.substances import HAP, VOC

ALL_TO_AIR = "all"


@dataclass(frozen=True, eq=False)
class Rating:
    """The eight scores of a technique under some adjustments, the most specific first."""

    technique: str
    adjustments: tuple[Row, ...]

    @property
    def table(self) -> str:
        return DEFAULTS[self.technique].table if self.technique in DEFAULTS else ""

    @cached_property
    def _deciding(self) -> dict[str, Row]:
        """The adjustment that sets each score. Of two that are equally specific, the lower score stands."""
        return {
            name: min(rows, key=lambda row: (-_specificity(row), row.need(name)))
            for name in SCORE_NAMES
            if (rows := [row for row in self.adjustments if row.has(name)])
        }

    @property
    def reasons(self) -> list[str]:
        return list(dict.fromkeys(row.text("reason") for row in self._deciding.values()))

    def is_adjusted(self, attribute: str, side: str) -> bool:
        return f"{attribute}_{side}" in self._deciding

    def score(self, attribute: str, side: str) -> Span | None:
        name = f"{attribute}_{side}"
        if row := self._deciding.get(name):
            return Span(row.need(name), row.need(name))
        return DEFAULTS[self.technique].scores[name] if self.table else None

    def attribute_score(self, attribute: str) -> Span | None:
        factor, activity = (self.score(attribute, side) for side in SIDES)
        return Span(factor.low * activity.low, factor.high * activity.high) if factor and activity else None

    @cached_property
    def composite(self) -> Span | None:
        """The mean of the four attributes. None where any has no score, as for a figure entered directly."""
        scores = [score for attribute in ATTRIBUTES if (score := self.attribute_score(attribute))]
        return Span(*map(fmean, zip(*scores, strict=True))) if len(scores) == len(ATTRIBUTES) else None


class Scored(NamedTuple):
    """The lines of one record that share a rating, within one total. `share` is of that total's mass."""

    lines: list[Line]
    rating: Rating
    kg: float
    share: float

    @property
    def shortfall(self) -> float:
        """How far the total's lower score would rise with perfect data here. With no score, all of it is in doubt."""
        return self.share * (1 - (self.rating.composite.low if self.rating.composite else 0))


class RollUp(NamedTuple):
    """`score` is the mean, weighted by mass, of the `scored_share` of the total that has one."""

    id: str
    name: str
    kg: float
    score: Span | None
    scored_share: float
    incomplete: bool


class Scores:
    def __init__(self, inventory: Estimated) -> None:
        self.inventory = inventory
        self._ratings: dict[tuple[str, tuple[Row, ...]], Rating] = {}

    def rating(self, line: Line) -> Rating:
        plant = self.inventory.plant
        rows = (row for source in {line.source, ""} for row in plant.rows_where("dars_adjustments", "source", source))
        fitting = sorted(
            (row for row in rows if self._fits(row, line)), key=lambda row: (-_specificity(row), row.label)
        )
        key = (line.technique, tuple(fitting))
        if key not in self._ratings:
            self._ratings[key] = Rating(*key)
        return self._ratings[key]

    def _fits(self, row: Row, line: Line) -> bool:
        plant = self.inventory.plant
        return (
            row.text("technique") in ("", technique_choice(line.technique))
            and row.text("material") in ("", line.material)
            and (not row.has("pollutant") or plant.substance_of(row, "pollutant").key in line.total_keys)
            and plant.period_of(row).covers(self.inventory.period(line))
        )

    @cached_property
    def _rating_of(self) -> dict[int, Rating]:
        return {line.number: self.rating(line) for line in self.inventory.summed}

    @cached_property
    def totals(self) -> dict[str, tuple[str, list[Line]]]:
        """The name and lines of all releases to air together, then of each total of Form F, by an id."""
        media, totals = list(MEDIA), by_total(self.inventory.summed)
        order = sorted(totals, key=lambda at: (media.index(at[0]), at[1] != VOC, at[1] != HAP, -mass_of(totals[at])))
        to_air = [line for line in self.inventory.to_air if not self._is_within_a_voc_total(line)]
        return ({ALL_TO_AIR: ("All releases to air", to_air)} if to_air else {}) | {
            f"{medium}:{key}": (
                total_name(key, totals[medium, key]) + ("" if medium == AIR else f" ({MEDIA[medium].lower()})"),
                totals[medium, key],
            )
            for medium, key in order
        }

    def _is_within_a_voc_total(self, line: Line) -> bool:
        return not line.in_voc and self.inventory.substance(line).is_voc(self.inventory.plant.context.programme)

    def roll_ups(self) -> list[RollUp]:
        return [self._roll_up(total_id, name, lines) for total_id, (name, lines) in self.totals.items()]

    def _roll_up(self, total_id: str, name: str, lines: list[Line]) -> RollUp:
        weighted = [(line.kg, score) for line in lines if line.kg and (score := self._rating_of[line.number].composite)]
        whole, scored = mass_of(lines), math.fsum(kg for kg, _ in weighted)
        mean = (math.fsum(kg * score[end] for kg, score in weighted) / scored for end in (0, 1))
        share = scored / whole if whole else 0
        return RollUp(total_id, name, whole, Span(*mean) if scored else None, share, not is_whole(lines))

    def ranked(self, total_id: str) -> list[Scored]:
        """The estimates behind a total, the one that most deserves better data first. Failed lines have no weight."""
        lines = [line for line in self.totals[total_id][1] if line.kg is not None]
        whole = mass_of(lines)
        groups = grouped(lines, lambda line: (line.sheet, line.record, self._rating_of[line.number]))
        scored = (
            Scored(group, rating, mass_of(group), mass_of(group) / whole if whole else 0)
            for (_, _, rating), group in groups.items()
        )
        return sorted(scored, key=lambda one: -one.shortfall)


def _specificity(row: Row) -> int:
    return sum(map(row.has, SCOPE))


def check_adjustments(inventory: Estimated) -> Iterator[Found]:
    rows = inventory.plant.rows("dars_adjustments")
    scores = Scores(inventory)
    used = {row for line in (inventory.summed if rows else ()) for row in scores.rating(line).adjustments}
    for row in rows:
        if row not in used:
            message = "No estimate fits this adjustment, so it changes no score. Check what it covers, or delete it."
            yield warning("dars_adjustment_unused", row, "source", message)
