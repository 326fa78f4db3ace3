"""A run's findings with their explanations. Pages, the API and submission all come through here."""

from typing import NamedTuple

from django.db.models import Max

from estimation.checks.codes import CodeLists
from estimation.checks.estimated import Estimated, Figure
from estimation.checks.findings import SUBMISSION, Checked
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


def checks_of(run: Run) -> list[Checked]:
    """Worked out once, and again only if last year's results or the agency's codes change while the run is in use."""
    if run.finished_at is None or run.status != Run.Status.DONE:
        raise ConflictError("This run has no results to check. Estimate the inventory first.")
    stored = RunChecks.objects.filter(run=run).first()
    if stored is None or not run.inventory.locked:
        previous = last_years_run(run.inventory)
        # Loading a list replaces its rows, so the highest id tells one load from the next.
        basis = f"run {previous and previous.pk}, codes {LoadedCode.objects.aggregate(last=Max('id'))['last']}"
        if stored is None or stored.basis != basis:
            findings = check(
                estimated_of(run),
                StoredResults(run).findings(),
                this_year=run.finished_at.year,
                previous=estimated_of(previous) if previous else None,
                codes=agency_codes(),
            )
            stored, _ = RunChecks.objects.update_or_create(run=run, defaults={"basis": basis, "findings": findings})
    return [Checked(*values) for values in stored.findings]


def last_years_run(inventory: Inventory) -> Run | None:
    earlier = Inventory.objects.filter(facility_id=inventory.facility_id, year__lt=inventory.year)
    previous = earlier.order_by("-year").first()
    return latest_results(previous) if previous else None


def estimated_of(run: Run) -> Estimated:
    return Estimated(Plant(run.snapshot()), StoredResults(run).line_rows.values_list(*Figure._fields, named=True))


def agency_codes() -> CodeLists:
    has_every_scc = LoadedCode.objects.filter(list_name="sccs").exists()
    return CodeLists(known_codes("sccs"), known_codes("control_measures"), has_every_scc)


def explain(*, inventory: Inventory, key: str, text: str, user: User) -> None:
    """Explain a warning of the inventory's latest results. Blank text takes the explanation back."""
    explain_all(inventory=inventory, texts={key: text}, user=user)


def explain_all(*, inventory: Inventory, texts: dict[str, str], user: User) -> None:
    """Several explanations by key, all or none."""
    with editing(inventory, user, PAGE):
        run = latest_results(inventory)
        findings = {one.key: one for one in checks_of(run)} if run else {}
        for key, text in texts.items():
            cleaned = clean_cells((EXPLANATION,), {"text": text}, inventory.context).get("text", "")
            if key not in findings:
                raise ConflictError("The latest results no longer have this warning. Open the checks again.")
            if findings[key].level != "warning":
                raise InvalidInputsError({"text": ["An error cannot be explained. Correct it and estimate again."]})
            if cleaned:
                written = {"text": cleaned, "finding_message": findings[key].message, "written_by": user}
                inventory.explanations.update_or_create(key=key, defaults=written)
            else:
                inventory.explanations.filter(key=key).delete()
