"""The checks as a step of the overview."""

from django.urls import reverse

from estimation.checks.findings import SUBMISSION
from inventory.models import Inventory
from reporting.checks.services import checking_of, unexplained
from reporting.overview.steps import Step
from reporting.runs.services import latest_results


def _checks(inventory: Inventory) -> Step:
    title, url, run = "Clear the checks", reverse("checks", args=[inventory.pk]), latest_results(inventory)
    if run is None or run.is_stale:
        return Step(title, "missing", "They need up-to-date results.", [], "Open the checks", url)
    checking = checking_of(run)
    if not checking.is_done:
        return Step(
            title, "missing", checking.error or "The new results are being checked.", [], "Open the checks", url
        )
    findings, levels = checking.findings, [one.level for one in unexplained(checking) if one.holds_up == SUBMISSION]
    counts = {"Errors to correct": levels.count("error"), "Warnings to explain": levels.count("warning")}
    gaps = [f"{label}: {count:,}" for label, count in counts.items() if count]
    summary = f"{len(findings):,} finding{'' if len(findings) == 1 else 's'}"
    return Step(title, "missing" if gaps else "done", summary, gaps, "Open the checks", url)


OVERVIEW_STEPS = (_checks,)
