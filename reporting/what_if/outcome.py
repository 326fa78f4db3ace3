"""A scenario's figures beside today's. Both come from one snapshot, so the changes are all that differs."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from estimation.engine import Progress, Results, estimate
from estimation.fields import Cells
from estimation.plant import Finding
from estimation.snapshot import Snapshot
from estimation.what_if.scenario import try_changes
from reporting.dashboard.gauges import Gauge, earlier_year, gauges_of
from reporting.dashboard.pollutants import CO2E, Pollutant, pollutants_of
from reporting.limits.years import year_of
from reporting.printed.sources import FormData
from reporting.results import ComputedResults
from reporting.runs.models import Run

MOST_FINDINGS = 30


class PollutantChange(NamedTuple):
    today: Pollutant
    scenario: Pollutant

    @property
    def change_kg(self) -> float | None:
        """None unless both totals are whole: the difference of two lower bounds could be anything."""
        before, after = self.today.kg, self.scenario.kg
        if before is None or after is None or self.today.incomplete or self.scenario.incomplete:
            return None
        return 0.0 if math.isclose(before, after, rel_tol=1e-9) else after - before

    @property
    def change_percent(self) -> float | None:
        return self.change_kg / self.today.kg * 100 if self.change_kg is not None and self.today.kg else None


class GaugeChange(NamedTuple):
    """A side is None where it has nothing that the threshold is for."""

    today: Gauge | None
    scenario: Gauge | None

    @property
    def either(self) -> Gauge:
        gauge = self.scenario or self.today
        assert gauge is not None
        return gauge


class Outcome(NamedTuple):
    """`findings` are the first of those that the scenario has and today's records do not."""

    pollutants: list[PollutantChange]
    gauges: list[GaugeChange]
    notes: list[str]
    findings: list[Finding]
    finding_count: int

    @classmethod
    def from_json(cls, stored: list[Any]) -> "Outcome":
        pollutants, gauges, notes, findings, finding_count = stored
        return cls(
            [PollutantChange(*(Pollutant(*side) for side in pair)) for pair in pollutants],
            [GaugeChange(*(side and Gauge(*side) for side in pair)) for pair in gauges],
            notes,
            [Finding(*values) for values in findings],
            finding_count,
        )


def outcome_of(snapshot: Snapshot, changes: Sequence[Cells], earlier: Run | None, progress: Progress) -> Outcome:
    """Raises `MisfitError`."""
    tried = try_changes(snapshot, changes, lambda share: progress(0.45 * share))
    today = estimate(snapshot, lambda share: progress(0.45 + 0.4 * share))
    known = set(today.findings)
    findings = sorted((one for one in tried.results.findings if one not in known), key=lambda one: one.level)
    sides = [_data(today), _data(tried.results)]
    totals, last_year = [pollutants_of(data) for data in sides], earlier_year(earlier, sides[0])
    before, after = (
        {(gauge.kind, gauge.name): gauge for gauge in gauges_of(data, own, last_year)}
        for data, own in zip(sides, totals, strict=True)
    )
    gauges = [GaugeChange(before.get(key), after.get(key)) for key in before | after]
    return Outcome(
        _paired(totals, [_undescribed(data) for data in sides]),
        gauges,
        tried.notes,
        findings[:MOST_FINDINGS],
        len(findings),
    )


def _data(results: Results) -> FormData:
    return FormData.of(results.plant, ComputedResults(results))


def _undescribed(data: FormData) -> set[tuple[str, str]]:
    """Each source and material that does not say what it holds."""
    assert data.results is not None
    emissions = year_of(data.results, data.context).emissions
    return {(one.source, one.material) for one in emissions if one.could_be_anything}


def _paired(totals: list[list[Pollutant]], undescribed: list[set[tuple[str, str]]]) -> list[PollutantChange]:
    """A pollutant for which one side has no line is a true zero there, unless an undescribed material may hold it."""
    sides = [{(one.key, one.medium): one for one in side} for side in totals]
    in_doubt = [bool(own - other) for own, other in (undescribed, undescribed[::-1])]
    pairs = []
    for key, one in (sides[0] | sides[1]).items():
        both = [side.get(key) or one._replace(kg=0.0, incomplete=False, mark="") for side in sides]
        marked = (
            total._replace(incomplete=True) if is_doubtful and total.key != CO2E else total
            for total, is_doubtful in zip(both, in_doubt, strict=True)
        )
        pairs.append(PollutantChange(*marked))
    return sorted(pairs, key=lambda pair: 0 if pair.today.is_headline else 2 if pair.change_kg == 0 else 1)
