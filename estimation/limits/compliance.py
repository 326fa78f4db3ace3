"""Each limit against its windows, with a projection from the recent rate."""

from dataclasses import dataclass, field
from typing import NamedTuple

from estimation.errors import InputError
from estimation.limits.emissions import Year, months_text
from estimation.limits.ledger import Ledger
from estimation.limits.limit import Limit, read_limit
from estimation.limits.records import CALENDAR_YEAR
from estimation.periods import Period
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.totals import known_kg

EXCEEDED = "exceeded"
WARNING = "warning"
INCOMPLETE = "incomplete"
STALE = "out_of_date"
WITHIN = "within"
NOT_ENTERED = "not_entered"
# From the worst.
STATUSES = {
    EXCEEDED: "Exceeded",
    WARNING: "Past the warning level",
    INCOMPLETE: "Incomplete",
    STALE: "Out of date",
    WITHIN: "Within the limit",
    NOT_ENTERED: "Not entered yet",
}
RECENT_MONTHS = 3
# A total that equals its limit has not exceeded it, whatever the conversion of units left in the last digit.
_HAIR = 1e-9


class Amount(NamedTuple):
    pollutant: str
    kg: float


class Window(NamedTuple):
    """`period` is the quarter or month that ends it. Under a limit on any single HAP, `pollutant` is the largest."""

    period: Period
    span: Period
    pollutant: str
    # None where the period is missing or has no figure.
    period_kg: float | None
    period_is_spread: bool
    period_is_lower_bound: bool
    kg: float
    headroom_kg: float
    status: str
    is_spread: bool
    is_stale: bool
    missing: str
    gaps: list[str]
    remarks: list[str]
    # The other single HAPs that are past the warning level.
    others: list[Amount]

    @property
    def is_lower_bound(self) -> bool:
        return bool(self.missing or self.gaps)

    @property
    def known_kg(self) -> float | None:
        return known_kg(self.kg, is_incomplete=self.is_lower_bound)


class Projected(NamedTuple):
    period: Period
    pollutant: str
    kg: float


class Projection(NamedTuple):
    """The windows to come, if every month is like the mean of `recent`."""

    recent: Period
    windows: list[Projected]
    first_exceeded: Period | None
    is_spread: bool
    is_lower_bound: bool


@dataclass
class Standing:
    """One limit in one reporting year. One that cannot be read has only an `error`."""

    row: Row
    limit: Limit | None = None
    error: str = ""
    windows: list[Window] = field(default_factory=list)
    projection: Projection | None = None
    lacks_earlier_months: bool = False

    @property
    def latest(self) -> Window | None:
        return next((window for window in reversed(self.windows) if window.status != NOT_ENTERED), None)

    @property
    def status(self) -> str:
        """The worst of the year."""
        return min((window.status for window in self.windows), key=list(STATUSES).index, default=INCOMPLETE)


def standings(plant: Plant, year: Year, earlier: Year | None = None, *, until: int | None = None) -> list[Standing]:
    """Without the `earlier` year's own results, the figures that the inventory holds for it are used.

    `until` is the first month to leave out, for the report of an earlier quarter.
    """
    return [_standing(plant, row, year, earlier, until or year.period.end) for row in plant.rows("limits")]


def _standing(plant: Plant, row: Row, year: Year, earlier: Year | None, until: int) -> Standing:
    try:
        limit = read_limit(plant, row)
    except InputError as error:
        return Standing(row, error=error.message)
    ledger = Ledger(limit.scope)
    reach = ledger.add_year(year)
    if earlier:
        ledger.add_year(earlier)
    else:
        ledger.add_records(plant, plant.rows_where("earlier_emissions", "limit", row.label))
    if opened := plant.facility.get("initial_operation"):
        # A facility emitted nothing before it began to operate, so those months are not missing.
        ledger.known.update(range(year.period.start - 12, opened.year * 12 + opened.month - 1))
    ends = range(year.period.start + limit.step, until + 1, limit.step)
    windows = [_window(limit, ledger, end, reach.entered) for end in ends]
    is_lacking = not ledger.known.issuperset(limit.earlier_months(year.period))
    return Standing(row, limit, "", windows, _project(limit, ledger, min(reach.figured, until)), is_lacking)


def _window(limit: Limit, ledger: Ledger, end: int, entered: int) -> Window:
    period, span = Period(end - limit.step, limit.step), limit.window_ending(end)
    ranked = _ranked(ledger.amounts(span))
    pollutant, kg = ranked[0]
    missing, gaps, is_stale = months_text(ledger.missing_in(span)), ledger.gaps_in(span), ledger.is_stale(span)
    if _exceeds(kg, limit):
        status = EXCEEDED
    elif _warns(kg, limit):
        status = WARNING
    elif missing or gaps:
        status = NOT_ENTERED if period.start >= entered else INCOMPLETE
    else:
        status = STALE if is_stale else WITHIN
    return Window(
        period=period,
        span=span,
        pollutant=pollutant,
        period_kg=ledger.known_amount(period, pollutant),
        period_is_spread=ledger.is_spread(period, pollutant),
        period_is_lower_bound=ledger.is_lower_bound(period),
        kg=kg,
        headroom_kg=0.0 if abs(limit.kg - kg) <= limit.kg * _HAIR else limit.kg - kg,
        status=status,
        is_spread=ledger.is_spread(span, pollutant),
        is_stale=is_stale,
        missing=missing,
        gaps=gaps,
        remarks=ledger.remarks_in(span),
        others=[other for other in ranked[1:] if _warns(other.kg, limit)],
    )


def _project(limit: Limit, ledger: Ledger, entered: int) -> Projection | None:
    """For the next twelve months, or to the end of the calendar year. None where the recent months are not whole."""
    recent = Period(entered - RECENT_MONTHS, RECENT_MONTHS)
    if ledger.is_lower_bound(recent):
        return None
    monthly = {group: kg / recent.months for group, kg in ledger.amounts(recent).items()}
    last = entered + 12 - (entered % 12 if limit.window == CALENDAR_YEAR else 0)
    windows, is_lower_bound = [], False
    for end in range(entered + limit.step - entered % limit.step, last + limit.step, limit.step):
        span = limit.window_ending(end)
        past = Period(span.start, max(entered - span.start, 0))
        amounts = ledger.amounts(past)
        for group, kg in monthly.items():
            amounts[group] = amounts.get(group, 0.0) + kg * (span.months - past.months)
        is_lower_bound |= ledger.is_lower_bound(past)
        windows.append(Projected(Period(end - limit.step, limit.step), *_ranked(amounts)[0]))
    first = next((window.period for window in windows if _exceeds(window.kg, limit)), None)
    return Projection(recent, windows, first, ledger.is_spread(recent), is_lower_bound)


def _ranked(amounts: dict[str, float]) -> list[Amount]:
    ranked = sorted((Amount(*pair) for pair in amounts.items()), key=lambda one: (-one.kg, one.pollutant))
    return ranked or [Amount("", 0.0)]


def _exceeds(kg: float, limit: Limit) -> bool:
    return kg > limit.kg * (1 + _HAIR)


def _warns(kg: float, limit: Limit) -> bool:
    return kg >= limit.warning_kg * (1 - _HAIR)
