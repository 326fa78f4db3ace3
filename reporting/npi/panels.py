"""The NPI report's step on the overview."""

from django.urls import reverse

from estimation.context import AUSTRALIA
from inventory.models import Inventory
from inventory.records.snapshots import is_large
from reporting.npi.report import gaps_in, screened_in
from reporting.npi.screening import REPORTED
from reporting.overview.steps import Step
from reporting.runs.services import latest_results, run_data


def _report(inventory: Inventory) -> Step | None:
    # Screening reads every usage row, which is too slow for the overview of a large inventory.
    if inventory.programme != AUSTRALIA or is_large(inventory.pk):
        return None
    run, url = latest_results(inventory), reverse("npi-report", args=[inventory.pk])
    step = Step("Read the NPI report", "missing", "It needs up-to-date results.", [], "Open the NPI report", url)
    if run is None or run.is_stale:
        return step
    screened = screened_in(run_data(run, {}))
    names, gaps = [one.listed.name for one in screened if one.outcome == REPORTED], gaps_in(screened)
    summary = f"To report: {'; '.join(names)}" if names else "No substance is known to reach its threshold."
    return step._replace(state="missing" if gaps else "done", summary=summary, gaps=gaps)


OVERVIEW_STEPS = (_report,)
