"""A stored run and the agency's code lists, as the checks, the scores and the exports take them."""

from django.db.models import Max

from estimation.checks.codes import CodeLists
from estimation.checks.estimated import Estimated
from estimation.plant import Plant
from inventory.codes import LoadedCode, known_codes
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults


def estimated_of(run: Run) -> Estimated:
    return Estimated(Plant(run.snapshot()), StoredResults(run).lines())


def codes_version() -> int | None:
    """Loading a list replaces its rows, so the highest id tells one load from the next."""
    last: int | None = LoadedCode.objects.aggregate(last=Max("id"))["last"]
    return last


def agency_codes() -> CodeLists:
    has_every_scc = LoadedCode.objects.filter(list_name="sccs").exists()
    return CodeLists(known_codes("sccs"), known_codes("control_measures"), has_every_scc)
