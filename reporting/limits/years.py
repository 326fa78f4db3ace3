"""A set of results as the year of emissions that limits read."""

from estimation.context import Context
from estimation.limits.emissions import Year
from estimation.limits.years import year_of_lines
from estimation.media import AIR
from reporting.results import ResultSet


def year_of(results: ResultSet, context: Context, *, is_stale: bool = False) -> Year:
    return year_of_lines(results.lines(medium=AIR), context, is_stale=is_stale)
