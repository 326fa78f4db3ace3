"""Compliance as the facility's members see it now, and bringing last year's figures into this year's records."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from estimation.errors import InputError, InvalidInputsError
from estimation.fields import Cells
from estimation.limits.emissions import Year
from estimation.limits.ledger import carried_figures
from estimation.limits.limit import Limit, read_limit
from estimation.limits.records import EARLIER_EMISSIONS
from estimation.periods import Period, parse_period, reporting_year
from estimation.plant import Plant
from inventory.errors import ConflictError
from inventory.models import Inventory, User
from inventory.records.editing import editing, revision_of
from inventory.records.snapshots import add_records, take_snapshot
from inventory.records.storage import records_of
from reporting.documents.blocks import Document
from reporting.kept.lists import kept_value
from reporting.last_year import basis_of, last_years_results, results_for_its_year
from reporting.limits.report import TITLE, Compliance, sections_of
from reporting.limits.years import year_of_run
from reporting.printed.sources import Units
from reporting.runs.models import Run


def live_compliance(inventory: Inventory, query: Mapping[str, str]) -> Compliance:
    """The limits as they are now, against the latest results of this year and the last. For members only."""
    quarter = _quarter(inventory, query.get("quarter", ""))
    year, plant = year_of_run(_results(inventory)), Plant(take_snapshot(inventory))
    return Compliance(plant, year, _year_before(inventory) if _reaching_back(plant) else None, quarter)


def kept_compliance(
    inventory: Inventory, query: Mapping[str, str], form: object, present: Callable[[Compliance], Any]
) -> Any:
    """What `present` makes of `live_compliance`, kept for a large run until either year changes. `form` names it."""
    quarter, run = _quarter(inventory, query.get("quarter", "")), _results(inventory)
    subject = ["compliance", form, str(quarter), revision_of(inventory), basis_of(last_years_results(inventory))]
    return kept_value(run, subject, lambda: present(live_compliance(inventory, query)))


def live_document(inventory: Inventory, compliance: Compliance, units: Units) -> Document:
    is_stale = any(year and year.is_stale for year in (compliance.year, compliance.earlier))
    header = f"{inventory.cells()['name']}, reporting year {inventory.year_label}"
    return Document(TITLE, header, sections_of(compliance, units), "Results out of date" * is_stale)


def figures_to_carry(plant: Plant, earlier: Year) -> list[Cells]:
    return [
        {"limit": name, **cells}
        for name, limit in _reaching_back(plant).items()
        for cells in carried_figures(plant, limit, earlier)
    ]


def is_carried(plant: Plant, earlier: Year) -> bool:
    """Whether the inventory's own figures for the year before are those that its results give now."""
    held = (row.cells for row in plant.rows(EARLIER_EMISSIONS.sheet) if row.text("limit") in _reaching_back(plant))
    return {frozenset(cells.items()) for cells in held} == {
        frozenset(cells.items()) for cells in figures_to_carry(plant, earlier)
    }


def carry_last_year(*, inventory: Inventory, user: User, via: str) -> int:
    """Replace the earlier figures of each limit whose windows reach back. Gives the number of figures."""
    with editing(inventory, user, via):
        earlier, plant = _year_before(inventory), Plant(take_snapshot(inventory))
        if earlier is None:
            raise ConflictError("The year before has no results. Estimate it, or type them under Last year's figures.")
        if earlier.is_stale:
            raise ConflictError(
                f"The records of {earlier.label} have changed since it was estimated. Estimate it again."
            )
        figures = figures_to_carry(plant, earlier)
        if not is_carried(plant, earlier):
            records_of(inventory.pk, EARLIER_EMISSIONS).filter(limit__limit__in=list(_reaching_back(plant))).delete()
            add_records(inventory=inventory, records={EARLIER_EMISSIONS.sheet: figures}, user=user, via=via)
    return len(figures)


def _reaching_back(plant: Plant) -> dict[str, Limit]:
    def read() -> dict[str, Limit]:
        limits = {}
        for row in plant.rows("limits"):
            with suppress(InputError):  # The report says why such a limit cannot be read.
                limits[row.label] = read_limit(plant, row)
        return {name: limit for name, limit in limits.items() if limit.earlier_months(plant.year)}

    return plant.once("limits reaching back", read)


def _year_before(inventory: Inventory) -> Year | None:
    run = last_years_results(inventory)
    return year_of_run(run) if run else None


def _results(inventory: Inventory) -> Run:
    run = results_for_its_year(inventory)
    if run is None:
        raise ConflictError("There are no results yet. Estimate the inventory first.")
    return run


def _quarter(inventory: Inventory, typed: str) -> Period | None:
    if not typed:
        return None
    with suppress(InputError):
        if (period := parse_period(typed, inventory.context)).months == 3:
            return period
    example = Period(reporting_year(inventory.context).start, 3)
    raise InvalidInputsError({"quarter": [f"Give a quarter of {inventory.year_label}, such as {example}."]})
