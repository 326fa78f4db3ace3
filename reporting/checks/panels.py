"""The checks as a step of the overview."""

from django.urls import reverse

from inventory.models import Inventory
from reporting.checks.services import checking_of, explained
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
    findings = explained(checking)
    levels = [finding.level for finding in findings if finding.blocks_submission]
    counts = {"Errors to correct": levels.count("error"), "Warnings to explain": levels.count("warning")}
    gaps = [f"{label}: {count:,}" for label, count in counts.items() if count]
    summary = f"{len(findings):,} finding{'' if len(findings) == 1 else 's'}"
    return Step(title, "missing" if gaps else "done", summary, gaps, "Open the checks", url)


OVERVIEW_STEPS = (_checks,)
