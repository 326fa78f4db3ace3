"""Permit limits and regulatory thresholds in one shape. Each figure and verdict comes from its own report."""

from typing import NamedTuple

from estimation.context import AUSTRALIA
from estimation.ghg.rule import PROVISIONAL, THRESHOLD_T
from estimation.limits import compliance, potential
from estimation.limits.emissions import Year
from estimation.totals import known_kg
from reporting.dashboard.pollutants import CO2E, Pollutant
from reporting.limits.report import Compliance
from reporting.limits.years import year_of, year_of_run
from reporting.npi import screening
from reporting.npi.report import screened_in
from reporting.printed.sources import FormData
from reporting.runs.models import Run

LIMIT, MAJOR_SOURCE, NPI = "limit", "major_source", "npi"
KINDS = (LIMIT, MAJOR_SOURCE, CO2E, NPI)
GOOD, CAUTION, BAD, NEUTRAL = "success", "warning", "error", "neutral"
TONES = (GOOD, CAUTION, BAD, NEUTRAL)


class Gauge(NamedTuple):
    """`kind` and `name` tell it from the others. `kg` is None where there is no figure to hold against it."""

    kind: str
    name: str
    basis: str
    kg: float | None
    allowed_kg: float | None
    headroom_kg: float | None
    is_lower_bound: bool
    status: str
    tone: str
    note: str = ""
    # For a threshold that is held against potential to emit.
    actual_kg: float | None = None

    @property
    def percent(self) -> float | None:
        return self.kg / self.allowed_kg * 100 if self.kg is not None and self.allowed_kg else None


def earlier_year(earlier: Run | None, data: FormData) -> Year | None:
    return year_of_run(earlier) if earlier and data.plant.rows("limits") else None


def gauges_of(data: FormData, pollutants: list[Pollutant], earlier: Year | None) -> list[Gauge]:
    assert data.results is not None
    found = Compliance(data.plant, year_of(data.results, data.context), earlier)
    gauges = [_limit(standing) for standing in found.standings]
    if data.context.programme == AUSTRALIA:
        npi = [_npi(one) for one in screened_in(data) if one.listed.threshold_kg]
        return gauges + sorted(npi, key=lambda gauge: -(gauge.percent or 0))
    return gauges + _major_source(found.potential) + [_co2e(one) for one in pollutants if one.key == CO2E]


def _limit(standing: compliance.Standing) -> Gauge:
    limit, window, name = standing.limit, standing.latest, standing.row.label
    if limit is None:
        return Gauge(LIMIT, name, "", None, None, None, False, "Cannot be read", BAD, standing.error)
    where = f" at {limit.scope.where}" * bool(limit.scope.sources)
    basis = f"{limit.scope.what}{where}, {standing.row.display('window').lower()}"
    if window is None:
        return Gauge(LIMIT, name, basis, None, limit.kg, None, False, compliance.STATUSES[standing.status], NEUTRAL)
    tones = {compliance.EXCEEDED: BAD, compliance.WITHIN: GOOD}
    first = standing.projection.first_exceeded if standing.projection else None
    notes = [
        f"Largest: {window.pollutant}." * bool(window.pollutant),
        f"Worst earlier in the year: {compliance.STATUSES[standing.status].lower()}."
        * (standing.status != window.status),
        f"Projected to be exceeded by {first}." * bool(first and window.status != compliance.EXCEEDED),
        f"Missing: {window.missing}." * bool(window.missing),
        "In part spread." * window.is_spread,
        "In part provisional." * any(PROVISIONAL in remark.lower() for remark in window.remarks),
    ]
    return Gauge(
        LIMIT,
        name,
        f"{basis} to {window.period}",
        window.known_kg,
        limit.kg,
        window.headroom_kg,
        window.is_lower_bound,
        compliance.STATUSES[window.status],
        BAD if standing.status == compliance.EXCEEDED else tones.get(window.status, CAUTION),
        " ".join(filter(None, notes)),
    )


def _major_source(found: potential.PotentialToEmit) -> list[Gauge]:
    """All HAPs together, and the single HAP that is nearest its threshold."""
    whole, *singles = [one for one in found.totals if one.threshold_kg]
    if not singles:
        return []
    return [_potential("Major source: all HAPs", [whole]), _potential("Major source: one HAP", singles)]


def _potential(name: str, candidates: list[potential.Potential]) -> Gauge:
    largest = max(candidates, key=lambda one: max(one.kg, one.actual_kg))
    kg, allowed = max(largest.kg, largest.actual_kg), largest.threshold_kg
    assert allowed is not None
    tones = {potential.MAJOR: BAD, potential.UNDECIDED: CAUTION, potential.BELOW: GOOD}
    verdict = min((one.verdict for one in candidates), key=list(tones).index)
    is_lower_bound = any(one.is_lower_bound for one in candidates)
    notes = [
        f"Largest: {largest.name}." * (len(candidates) > 1),
        "Some releases have no maximum rate, or one that cannot be right." * is_lower_bound,
    ]
    return Gauge(
        MAJOR_SOURCE,
        name,
        "The greater of potential and actual",
        known_kg(kg, is_incomplete=is_lower_bound),
        allowed,
        allowed - kg,
        is_lower_bound,
        potential.VERDICTS[verdict],
        tones[verdict],
        " ".join(filter(None, notes)),
        largest.known_actual_kg,
    )


def _co2e(total: Pollutant) -> Gauge:
    allowed = THRESHOLD_T * 1000.0
    headroom = None if total.kg is None else allowed - total.kg
    if headroom is not None and headroom <= 0:
        verdict, tone = potential.MAJOR, CAUTION
    else:
        # Never green, since a total under the threshold does not show that the facility is exempt.
        verdict, tone = (potential.UNDECIDED, CAUTION) if total.incomplete else (potential.BELOW, NEUTRAL)
    note = (
        f"{total.mark.capitalize()}. " * bool(total.mark) + "Not the legal test, which gives no credit for abatement."
    )
    name, basis = "Greenhouse gas reporting", "Subpart I emissions"
    return Gauge(
        CO2E, name, basis, total.kg, allowed, headroom, total.incomplete, potential.VERDICTS[verdict], tone, note
    )


def _npi(one: screening.Screened) -> Gauge:
    allowed = one.listed.threshold_kg
    assert allowed is not None
    return Gauge(
        NPI,
        one.listed.name,
        "Usage, against its NPI reporting threshold",
        one.known_usage_kg,
        allowed,
        allowed - one.usage_kg,
        bool(one.usage_gaps),
        screening.OUTCOMES[one.outcome],
        GOOD if one.outcome == screening.BELOW else CAUTION,
    )
