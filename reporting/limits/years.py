"""A set of results as the year of emissions that limits read."""

from typing import cast

from estimation.checks.estimated import Figure
from estimation.context import Context
from estimation.limits.emissions import Year
from estimation.limits.years import year_of_lines
from estimation.media import AIR
from reporting.results import ResultSet


def year_of(results: ResultSet, context: Context, *, is_stale: bool = False) -> Year:
    # A line has every column of a `Figure`.
    return year_of_lines(cast(list[Figure], results.lines(medium=AIR)), context, is_stale=is_stale)
