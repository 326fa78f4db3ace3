"""Operating schedules, seasons and equipment dates."""

import math
from collections.abc import Iterator

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, error, line_warning, required_together
from estimation.checks.methods import is_routine
from estimation.checks.stacks import Limits
from estimation.errors import InputError
from estimation.lists import grouped
from estimation.numbers import format_number
from estimation.records.common import SCHEDULE, modified_after_installed, scheduled_hours
from estimation.records.declaration import Row
from estimation.records.equipment import SEASONS

# CAERS's lower limits. The fields themselves hold the upper ones.
_LEAST = {"hours_per_day": 0.011, "days_per_week": 0.011, "weeks_per_year": 1}
_SEASONS_TOTAL = Limits(99.5, 100.5)
_WEEKS_A_SEASON = 13
_LAST_YEAR_OF_A_DATE = 2050


def check_calendar(inventory: Estimated) -> Iterator[Found]:
    """What cannot be true anywhere."""
    plant = inventory.plant
    for source in plant.rows("sources"):
        yield from _seasons(source)
    for row in (*plant.rows("sources"), *plant.rows("devices")):
        try:
            modified_after_installed(row)
        except InputError as problem:
            yield error("dates_out_of_order", row, problem.field, problem.message)
    for line, *_ in grouped(inventory.to_air, lambda line: (line.sheet, line.record)).values():
        scheduled = plant.source_hours(line.source, inventory.period(line)) if line.source else None
        # The allowance lets 8,784 hours stand beside 24 × 7 × 52.
        if scheduled is not None and line.hours and line.hours > scheduled * 1.01 and is_routine(line):
            message = (
                f"This runs for {format_number(line.hours)} hours, but the schedule of {line.source} gives "
                f"{format_number(scheduled)} in the period. Check both."
            )
            yield line_warning("hours_above_schedule", line, "inputs.hours", message)


def _seasons(source: Row) -> Iterator[Found]:
    shares = [source.get(name) for name in SEASONS]
    total, first = math.fsum(share or 0 for share in shares), next(iter(SEASONS))
    if total > _SEASONS_TOTAL.high or (None not in shares and not _SEASONS_TOTAL.hold(total)):
        message = f"The four seasons add up to {format_number(total)} %. Make them 100 %."
        yield error("seasons_not_100", source, first, message)
    elif None not in shares and (weeks := source.get("weeks_per_year")):
        active, needed = sum(map(bool, shares)), min(math.ceil(weeks / _WEEKS_A_SEASON), len(SEASONS))
        if active < needed:
            message = (
                f"{format_number(weeks)} weeks of operation take at least {needed} seasons, but the usage is in "
                f"{active}. Check the weeks and the seasons."
            )
            yield error("too_few_seasons", source, "weeks_per_year", message)


def check_schedule_ranges(inventory: Estimated) -> Iterator[Found]:
    """CAERS's rules. It skips what is shut down, and we skip a source that releases nothing to air."""
    plant = inventory.plant
    for source in plant.rows("sources"):
        if source.label in inventory.to_air_by_source:
            yield from required_together("schedule_missing", source, *(field.name for field in SCHEDULE))
            yield from required_together("seasons_missing", source, *SEASONS)
            if any(line.kg != 0 for line in inventory.to_air_by_source[source.label]):
                yield from _too_short(source)
    for row in (*plant.rows("sources"), *plant.rows("devices")):
        for name in ("installed", "modified"):
            if (day := row.get(name)) and day.year > _LAST_YEAR_OF_A_DATE:
                yield error("date_out_of_range", row, name, f"{day} is after {_LAST_YEAR_OF_A_DATE}. Check the year.")


def _too_short(source: Row) -> Iterator[Found]:
    short = [name for name, least in _LEAST.items() if source.has(name) and source.need(name) < least]
    for name in short:
        message = f"{source.fields[name].label} is {source.text(name)}. EPA takes at least {_LEAST[name]}."
        yield error("schedule_out_of_range", source, name, message)
    if not short and all(map(source.has, _LEAST)) and scheduled_hours(source) < 1:
        message = "This schedule comes to less than one hour in the year, which is the least that EPA takes."
        yield error("schedule_out_of_range", source, "hours_per_day", message)
