"""A run's findings with their explanations. Pages, the API and submission all come through here."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db.models import F, Max

from estimation.checks.codes import CodeLists
from estimation.checks.estimated import Estimated
from estimation.checks.findings import SUBMISSION, Checked
from estimation.checks.last_year import check_against
from estimation.checks.suite import check
from estimation.errors import InvalidInputsError
from estimation.fields import Text, clean_cells
from estimation.plant import Plant
from inventory.codes import LoadedCode, known_codes
from inventory.errors import ConflictError
from inventory.models import Inventory, User
from inventory.records.editing import PAGE, editing
from reporting.checks.models import Explanation, RunChecks
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults
from reporting.runs.services import latest_results
from reporting.submissions.models import Status

EXPLANATION = Text("text", "Explanation", multiline=True, max_length=2000)


class CheckedFinding(NamedTuple):
    level: str
    code: str
    sheet: str
    record: str
    field: str
    message: str
    key: str
    explanation: str
    blocks_submission: bool


def checked_findings(run: Run) -> list[CheckedFinding]:
    """Everything found in a finished run, errors first."""
    texts = dict(Explanation.objects.filter(inventory_id=run.inventory_id).values_list("key", "text"))
    return [with_explanation(one, texts.get(one.key, "")) for one in checks_of(run)]


def with_explanation(one: Checked, text: str) -> CheckedFinding:
    explanation = text if one.level == "warning" else ""
    blocks = one.holds_up == SUBMISSION and not explanation
    return CheckedFinding(*one[:-1], explanation, blocks)


def travelling_findings(run: Run, findings: list[CheckedFinding]) -> list[CheckedFinding]:
    """Those of the run's that go to the agency, which never sees a draft: not this year's, and not last year's."""
    private = private_codes(run)
    return [finding for finding in findings if finding.code not in private]


def private_codes(run: Run) -> list[str]:
    """Of a run that has been checked."""
    codes: list[str] = RunChecks.objects.values_list("private_codes", flat=True).get(run=run)
    return codes


def checks_of(run: Run) -> list[Checked]:
    """Worked out once, and again only if last year's results or the agency's codes change while the run is in use."""
    if run.finished_at is None or run.status != Run.Status.DONE:
        raise ConflictError("This run has no results to check. Estimate the inventory first.")
    stored = RunChecks.objects.filter(run=run).first()
    if stored is None or not run.inventory.locked:
        previous, is_draft = _last_year(run.inventory)
        basis = f"{'draft' if is_draft else 'submitted'} run {previous and previous.pk}, codes {codes_version()}"
        if stored is None or stored.basis != basis:
            now, before = estimated_of(run), estimated_of(previous) if previous else None
            reported = StoredResults(run).findings()
            findings = check(now, reported, this_year=run.finished_at.year, previous=before, codes=agency_codes())
            private = {one.finding.code for one in check_against(now, before)} if before and is_draft else ()
            found = {"basis": basis, "findings": findings, "private_codes": sorted(private)}
            stored, _ = RunChecks.objects.update_or_create(run=run, defaults=found)
    return [Checked(*values) for values in stored.findings]


def last_years_run(inventory: Inventory) -> Run | None:
    return _last_year(inventory)[0]


def _last_year(inventory: Inventory) -> tuple[Run | None, bool]:
    """The run of the version that the facility's agency holds or else the latest, and whether it is a draft."""
    earlier = Inventory.objects.filter(facility_id=inventory.facility_id, year__lt=inventory.year)
    previous = earlier.order_by("-year").first()
    if previous is None:
        return None, False
    sent = previous.submissions.filter(agency=F("facility__agency")).select_related("run")
    version = sent.exclude(status=Status.RETURNED).first() or sent.first()
    return (version.run, False) if version else (latest_results(previous), True)


def estimated_of(run: Run) -> Estimated:
    return Estimated(Plant(run.snapshot()), StoredResults(run).lines())


def codes_version() -> int | None:
    """Loading a list replaces its rows, so the highest id tells one load from the next."""
    last: int | None = LoadedCode.objects.aggregate(last=Max("id"))["last"]
    return last


def agency_codes() -> CodeLists:
    has_every_scc = LoadedCode.objects.filter(list_name="sccs").exists()
    return CodeLists(known_codes("sccs"), known_codes("control_measures"), has_every_scc)


def explain(*, inventory: Inventory, key: str, text: str, user: User, via: str = PAGE) -> None:
    """Explain a warning of the inventory's latest results. Blank text takes the explanation back."""
    explain_all(inventory=inventory, texts={key: text}, user=user, via=via)


def explain_all(
    *, inventory: Inventory, texts: dict[str, str], user: User, via: str = PAGE, seen: Mapping[str, str] | None = None
) -> None:
    """Several explanations by key, all or none. `seen` has what the writer took each to be until now."""
    with editing(inventory, user, via):
        run = latest_results(inventory)
        findings = {one.key: one for one in checks_of(run)} if run else {}
        standing = dict(inventory.explanations.filter(key__in=texts.keys() & findings).values_list("key", "text"))
        for key, text in texts.items():
            cleaned = clean_cells((EXPLANATION,), {"text": text}, inventory.context).get("text", "")
            if key not in findings:
                raise ConflictError("The latest results no longer have this warning. Open the checks again.")
            finding, before = findings[key], standing.get(key, "")
            if finding.level != "warning":
                raise InvalidInputsError({"text": ["An error cannot be explained. Correct it and estimate again."]})
            if seen and before != cleaned and seen.get(key, before).split() != before.split():
                now = f"It now reads: “{before}”." if before else "It was taken back."
                raise ConflictError(
                    f"Someone changed the explanation for {finding.record} meanwhile. {now} Save again to replace that."
                )
            if cleaned:
                written = {"text": cleaned, "finding_message": finding.message, "written_by": user}
                inventory.explanations.update_or_create(key=key, defaults=written)
            else:
                inventory.explanations.filter(key=key).delete()
            if cleaned != before:
                about = {"key": key, "code": finding.code, "record": finding.record}
                inventory.explanation_changes.create(**about, before=before, after=cleaned, user=user, via=via)
