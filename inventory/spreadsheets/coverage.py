"""Which periods an export holds whole, so that having no line in one of them means that nothing was bought."""

import datetime
from collections.abc import Mapping

from estimation.periods import Period, first_day

# The first and last day of the lines in one period.
Days = tuple[datetime.date, datetime.date]

# Little is posted in a week of holidays, so an export may start or end that far inside a period and still hold it all.
_ALLOWANCE = datetime.timedelta(days=7)


def days_of(period: Period) -> Days:
    return first_day(period.start), first_day(period.end) - datetime.timedelta(days=1)


def covered_periods(dated: Mapping[Period, Days]) -> list[Period]:
    """Those that have lines, and on each side either reach their own end or border on another that has lines.

    A period with no line at all is never one: the lines beyond it may be late postings.
    """
    covered = []
    for period, (first, last) in sorted(dated.items()):
        (start, end), length = days_of(period), period.months
        reaches_start = first - start < _ALLOWANCE or Period(period.start - length, length) in dated
        reaches_end = end - last < _ALLOWANCE or Period(period.end, length) in dated
        if reaches_start and reaches_end:
            covered.append(period)
    return covered
