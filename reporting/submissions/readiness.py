"""Whether an inventory can be certified now, and what a signature would leave out."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.urls import reverse

from estimation.records.common import COMPARISON
from estimation.records.declaration import CORE_SUBJECT
from inventory.models import Inventory
from reporting.checks.services import checking_of, explained
from reporting.kept.lists import kept_value
from reporting.last_year import last_years_revision
from reporting.printed.registry import printed_forms
from reporting.runs.models import ResultLine, Run
from reporting.runs.services import latest_results, run_data


class Obstacle(NamedTuple):
    """`url` is the page where it can be mended."""

    code: str
    message: str
    url: str


@dataclass
class Readiness:
    run: Run | None
    obstacles: list[Obstacle]
    findings: list[dict[str, Any]] = field(default_factory=list)
    not_certified: list[dict[str, str]] = field(default_factory=list)


def readiness_of(inventory: Inventory, *, wait: bool = True) -> Readiness:
    """A page does not `wait` for the checks of a large run. Until they end, they are an obstacle."""
    run, obstacles = latest_results(inventory), []

    def add(code: str, message: str, url_name: str, pk: int = inventory.pk) -> None:
        obstacles.append(Obstacle(code, message, reverse(url_name, args=[pk])))

    if inventory.facility.agency_id is None:
        add("no_agency", "This facility reports to no agency yet.", "facility-agency", inventory.facility_id)
    if earlier := inventory.submissions.exclude(year=inventory.year, programme=inventory.programme).first():
        message = f"Version {earlier.number} was for {earlier.year_label}. An amendment keeps that year and program."
        add("year_changed", message, "form-a")
    if run is None:
        add("no_results", "There are no results yet. Estimate the inventory.", "results")
    elif run.is_stale:
        add("stale", "The records have changed since the last estimate. Estimate again.", "results")
    elif signed := run.submissions.first():
        # A signed run keeps what was found of last year's stocks then, which may no longer hold.
        add("stale", f"These results were signed as version {signed.number}. Estimate again to amend it.", "results")
    if run is None or any(obstacle.code == "stale" for obstacle in obstacles):
        return Readiness(run, obstacles)

    if not ResultLine.objects.filter(run=run).exclude(role=COMPARISON).exists():
        add("empty", "The results have no total. Enter usage or an estimate, even if it is zero.", "overview")
    if failed := _failed_lines(run).filter(subject=CORE_SUBJECT).count():
        add("incomplete", f"The results are incomplete. Lines with no figure: {failed:,}.", "results")
    checking = checking_of(run, wait=wait)
    if not checking.is_done:
        add("checking", checking.error or "The new results are still being checked.", "checks")
        return Readiness(run, obstacles)
    findings = explained(checking)
    blocking = [finding.level for finding in findings if finding.blocks_submission]
    if errors := blocking.count("error"):
        add("errors", f"Errors to mend: {errors:,}.", "checks")
    if warnings := len(blocking) - errors:
        add("unexplained", f"Warnings that need a written explanation: {warnings:,}.", "checks")
    sent = [finding._asdict() for finding in findings if finding.key not in checking.private_keys]
    # Opening stocks are held against last year's records.
    subject = ["not certified", last_years_revision(inventory)]
    return Readiness(run, obstacles, sent, kept_value(run, subject, lambda: _not_certified(run)))


def _failed_lines(run: Run) -> QuerySet[ResultLine]:
    return ResultLine.objects.filter(run=run).exclude(error="").exclude(role=COMPARISON)


def _not_certified(run: Run) -> list[dict[str, str]]:
    data = run_data(run, {})
    reasons = {form.title: form.why_uncertifiable(data) for form in printed_forms(data.context).values()}
    if failed := _failed_lines(run).exclude(subject=CORE_SUBJECT).count():
        reasons["Totals marked incomplete"] = f"Lines outside the main inventory with no figure: {failed:,}."
    return [{"report": title, "reason": reason} for title, reason in reasons.items() if reason]
