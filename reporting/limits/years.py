"""A set of results as the year of emissions that limits read."""

from estimation.context import Context
from estimation.limits.emissions import Year
from estimation.limits.years import year_of_lines
from estimation.media import AIR
from estimation.records.facility import context_of
from reporting.results import ResultSet
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults


def year_of(results: ResultSet, context: Context, *, is_stale: bool = False) -> Year:
    return year_of_lines(results.lines(medium=AIR), context, is_stale=is_stale)


def year_of_run(run: Run) -> Year:
    return year_of(StoredResults(run), context_of(run.form_a), is_stale=run.is_stale)
