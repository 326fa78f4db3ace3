"""Starting a run, and finding those that a user may see."""

from collections.abc import Mapping
from urllib.parse import urlencode

from django.db.models import Q, QuerySet
from django.urls import reverse

from estimation.lines import Line
from estimation.plant import Plant
from estimation.records.facility import context_of
from estimation.totals import Total
from inventory.access import require_role
from inventory.extensions import declared_by_apps
from inventory.models import EDITORS, Inventory, User
from inventory.records.editing import held_still
from inventory.records.snapshots import is_large
from reporting.printed.sources import FormData, Links, units_for
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults


def start_run(*, inventory: Inventory, user: User) -> Run:
    """A run that is still waiting has yet to take its snapshot, so a second click shares it."""
    require_role(user, inventory.facility, EDITORS)
    with held_still(inventory):
        waiting = inventory.runs.filter(status=Run.Status.QUEUED).first()
        run = waiting or inventory.runs.create(requested_by=user, is_large=is_large(inventory.pk))
        run.enqueue()
    return run


def latest_results(inventory: Inventory) -> Run | None:
    return inventory.runs.filter(status=Run.Status.DONE).order_by("-revision", "-id").first()


def runs_visible_to(user: User) -> QuerySet[Run]:
    """Those of the user's facilities, and those that a function in an app's `grants.RUN_GRANTS` gives a `Q` for."""
    allowed = Q(inventory__in=Inventory.objects.visible_to(user))
    for grant in declared_by_apps("grants", "RUN_GRANTS"):
        allowed |= grant(user)
    return Run.objects.filter(allowed).select_related("inventory__facility")


class RunLinks(Links):
    def __init__(self, run: Run, units: str) -> None:
        self.base, self.units = run.get_absolute_url(), {"units": units} if units else {}
        self.total_url = reverse("run-total", args=[run.pk])

    def total(self, total: Total) -> str:
        source = {} if total.source is None else {"source": total.source}
        return f"{self.total_url}?{urlencode({'key': total.key, 'medium': total.medium} | source | self.units)}"

    def line(self, line: Line) -> str:
        return f"{self.base}lines/{line.number}/?{urlencode(self.units)}".removesuffix("?")


def run_data(run: Run, query: Mapping[str, str]) -> FormData:
    """A finished run with the records that it was made from."""
    units = units_for(query.get("units"), context_of(run.form_a))
    links = RunLinks(run, query.get("units", ""))
    return FormData(run.form_a, lambda: Plant(run.snapshot()), StoredResults(run), units, links)
