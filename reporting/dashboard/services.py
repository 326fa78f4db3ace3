"""A facility's dashboard. The page and the API both come through here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse

from estimation.checks.findings import Checked
from estimation.errors import InvalidInputsError, quoted
from estimation.media import AIR
from inventory.models import Facility, Inventory
from reporting.checks.models import Checking
from reporting.checks.services import checking_of, unexplained
from reporting.dashboard.gauges import GOOD, NEUTRAL, Gauge
from reporting.dashboard.makeup import Makeup, Quarter
from reporting.dashboard.models import Digest
from reporting.dashboard.pollutants import Pollutant
from reporting.kept.jobs import KeptJob
from reporting.last_year import results_for_its_year
from reporting.overview.steps import Step, steps_of
from reporting.runs.models import Run

MOST_YEARS = 6


class EstimatedYear(NamedTuple):
    inventory: Inventory
    run: Run
    digest: Digest

    def total(self, of: Pollutant) -> Pollutant | None:
        return self.digest.pollutants.get((of.key, of.medium))

    def lines_url(self, of: Pollutant, **narrowed: str) -> str:
        query = urlencode({"key": of.key, "medium": of.medium} | narrowed)
        return f"{reverse('dashboard-lines', args=[self.inventory.pk, self.run.pk])}?{query}"


class Headline(NamedTuple):
    total: Pollutant
    # Against the year before, where both totals are whole.
    change_percent: float | None


@dataclass
class Dashboard:
    """`inventory` is the year in view. `years` are those with results under its programme, from the oldest."""

    facility: Facility
    inventories: list[Inventory]
    inventory: Inventory | None
    years: list[EstimatedYear]
    query: Mapping[str, str]

    @cached_property
    def _checking(self) -> Checking | None:
        return checking_of(self.current.run) if self.current else None

    @property
    def unfinished(self) -> KeptJob | None:
        jobs = (*(year.digest for year in self.years), self._checking)
        return next((job for job in jobs if job and not job.is_done), None)

    @property
    def current(self) -> EstimatedYear | None:
        return next((year for year in self.years if year.inventory == self.inventory), None)

    @property
    def before(self) -> EstimatedYear | None:
        wanted = self.inventory.year - 1 if self.inventory else None
        return next((year for year in self.years if year.inventory.year == wanted), None)

    @property
    def is_stale(self) -> bool:
        return bool(self.current and self.current.run.is_stale)

    @property
    def pollutants(self) -> list[Pollutant]:
        return list(self.current.digest.pollutants.values()) if self.current else []

    @property
    def headlines(self) -> list[Headline]:
        return [Headline(one, self._change(one)) for one in self.pollutants if one.is_headline]

    @cached_property
    def pollutant(self) -> Pollutant | None:
        """The one in the charts, asked for as `KEY` or `medium:KEY`."""
        wanted = self.query.get("pollutant", "")
        for one in self.pollutants:
            if wanted in ("", choice_of(one), f"{one.medium}:{one.key}"):
                return one
        if wanted:
            raise InvalidInputsError({"pollutant": [f"This year's results have no total of {quoted(wanted)}."]})
        return None

    @cached_property
    def makeup(self) -> Makeup | None:
        one = self.pollutant
        return self.current.digest.makeup(one.key, one.medium) if self.current and one else None

    @property
    def trend(self) -> list[tuple[EstimatedYear, Pollutant | None]]:
        return [(year, year.total(self.pollutant)) for year in self.years] if self.pollutant else []

    @property
    def quarters(self) -> list[tuple[EstimatedYear, Quarter]]:
        """Of the year in view and the one before."""
        return [
            (year, quarter)
            for year, total in self.trend
            if total and year in (self.before, self.current)
            for quarter in year.digest.makeup(total.key, total.medium).quarters
        ]

    @property
    def gauges(self) -> list[Gauge]:
        """Results that are out of date cannot show that a limit is kept."""
        return [
            gauge._replace(status="Out of date", tone=NEUTRAL) if self.is_stale and gauge.tone == GOOD else gauge
            for gauge in (self.current.digest.gauges if self.current else ())
        ]

    @cached_property
    def findings(self) -> list[Checked]:
        return unexplained(self._checking) if self._checking else []

    @cached_property
    def to_do(self) -> list[Step]:
        steps = steps_of(self.inventory) if self.inventory else []
        return sorted(
            (step for step in steps if step.state == "missing" or step.gaps), key=lambda step: step.state != "missing"
        )

    def _change(self, total: Pollutant) -> float | None:
        last = self.before.total(total) if self.before else None
        if not (last and last.kg) or total.kg is None or last.incomplete or total.incomplete:
            return None
        return (total.kg / last.kg - 1) * 100


def choice_of(pollutant: Pollutant) -> str:
    return pollutant.key if pollutant.medium == AIR else f"{pollutant.medium}:{pollutant.key}"


def dashboard_of(facility: Facility, query: Mapping[str, str]) -> Dashboard:
    """Of the `year` asked for, or else of the newest that has results."""
    inventories = list(facility.inventories.all())
    runs = {one: run for one in inventories if (run := results_for_its_year(one))}
    inventory = next(iter(runs or inventories), None)
    if year := query.get("year"):
        inventory = next((one for one in inventories if str(one.year) == year), None)
        if inventory is None:
            raise InvalidInputsError({"year": [f"This facility has no inventory for {quoted(year)}."]})
    if inventory not in runs:
        return Dashboard(facility, inventories, inventory, [], query)
    assert inventory is not None
    # What counts as a VOC, and when a year starts, differ between programmes, so their years are not compared.
    alike = [one for one in runs if one.programme == inventory.programme]
    newest = max(alike.index(inventory) + 2 - MOST_YEARS, 0)
    years = [EstimatedYear(one, runs[one], Digest.of(runs[one])) for one in alike[newest : newest + MOST_YEARS]]
    return Dashboard(facility, inventories, inventory, years[::-1], query)
