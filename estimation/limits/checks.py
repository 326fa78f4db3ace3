"""Permit limits among an inventory's checks."""

from collections.abc import Iterator

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, warning
from estimation.limits.compliance import EXCEEDED, Standing, standings
from estimation.limits.years import year_of_lines
from estimation.lists import listed
from estimation.numbers import format_number
from estimation.units import convert


def check_limits(inventory: Estimated, previous: Estimated | None = None) -> Iterator[Found]:
    """A limit is exceeded if it is so by last year's own results, or by the figures held here for last year."""
    plant = inventory.plant
    if not plant.rows("limits"):
        return
    year = year_of_lines(inventory.lines, plant.context)
    readings = [standings(plant, year)]
    if previous and previous.plant.year.end == plant.year.start:
        readings.insert(0, standings(plant, year, year_of_lines(previous.lines, previous.plant.context)))
    for found in zip(*readings, strict=True):
        if exceeded := next((one for one in found if one.status == EXCEEDED), None):
            yield _exceeded(exceeded, plant.context.mass_unit)
        elif found[0].error:
            yield warning("limit_unreadable", found[0].row, "", f"This limit cannot be checked. {found[0].error}")


def _exceeded(standing: Standing, unit: str) -> Found:
    """It is about its windows, so the explanation of one quarter does not pass for the next."""
    assert standing.limit is not None
    over = [window for window in standing.windows if window.status == EXCEEDED]
    worst, ends = max(over, key=lambda window: window.kg), [str(window.period) for window in over]
    emitted, allowed = (format_number(convert(kg, "kg", unit), 6) for kg in (worst.kg, standing.limit.kg))
    message = (
        f"This limit of {allowed} {unit} is exceeded in the {'windows' if over[1:] else 'window'} ending with "
        f"{listed(ends)}. {worst.pollutant or standing.limit.scope.what} reaches "
        f"{'at least ' * worst.is_lower_bound}{emitted} {unit}{', in part spread' * worst.is_spread}."
    )
    return warning("limit_exceeded", standing.row, "allowed", message, " ".join(ends))
