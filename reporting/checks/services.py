"""A run's findings with their explanations. Pages, the API and submission all come through here."""

from typing import NamedTuple

from estimation.checks.findings import SUBMISSION, Checked, from_engine, keyed
from estimation.errors import InvalidInputsError
from estimation.fields import Text, clean_cells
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
    return CheckedFinding(
        one.level, one.code, one.sheet, one.record, one.field, one.message, one.key, explanation, blocks
    )


def checks_of(run: Run) -> list[Checked]:
    stored = RunChecks.objects.filter(run=run).first()
    if stored is None:
        findings = list(keyed(map(from_engine, StoredResults(run).findings())))
        stored, _ = RunChecks.objects.update_or_create(run=run, defaults={"basis": "", "findings": findings})
    return [Checked(*values) for values in stored.findings]


def explain(*, inventory: Inventory, key: str, text: str, user: User) -> None:
    """Explain a warning of the inventory's latest results. Blank text takes the explanation back."""
    with editing(inventory, user, PAGE):
        cleaned = clean_cells((EXPLANATION,), {"text": text}, inventory.context).get("text", "")
        run = latest_results(inventory)
        finding = next((one for one in checks_of(run) if one.key == key), None) if run else None
        if finding is None:
            raise ConflictError("The latest results have no such warning. Open the checks again.")
        if finding.level != "warning":
            raise InvalidInputsError({"text": ["An error cannot be explained. Correct the record and estimate again."]})
        if cleaned:
            written = {"text": cleaned, "finding_message": finding.message, "written_by": user}
            inventory.explanations.update_or_create(key=key, defaults=written)
        else:
            inventory.explanations.filter(key=key).delete()
