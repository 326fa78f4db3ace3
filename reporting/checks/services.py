"""A run's findings with their explanations. Pages, the API and submission all come through here."""

from collections.abc import Mapping
from typing import NamedTuple

from estimation.checks.findings import SUBMISSION, Checked
from estimation.errors import InvalidInputsError
from estimation.fields import Text, clean_cells
from inventory.errors import ConflictError
from inventory.models import Inventory, User
from inventory.records.editing import PAGE, editing
from reporting.checks.models import Checking, Explanation
from reporting.runs.models import Run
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


def checking_of(run: Run, *, wait: bool = False) -> Checking:
    """Worked out once, and again only if something that it rests on changes while the inventory is open."""
    if run.status != Run.Status.DONE:
        raise ConflictError("This run has no results to check. Estimate the inventory first.")
    if run.inventory.locked and (as_signed := Checking.objects.filter(run=run, status=Checking.Status.DONE).first()):
        return as_signed
    return Checking.of(run, wait=wait)


def checked_findings(run: Run) -> list[CheckedFinding]:
    """Everything found in a finished run, errors first. It waits for a large run's checks."""
    return explained(checking_of(run, wait=True))


def explained(checking: Checking) -> list[CheckedFinding]:
    """The findings of finished checks, with their explanations."""
    texts = dict(Explanation.objects.filter(inventory__runs=checking.run_id).values_list("key", "text"))
    return [with_explanation(one, texts.get(one.key, "")) for one in checking.findings]


def unexplained(checking: Checking) -> list[Checked]:
    """Errors, then the warnings that have no explanation."""
    keys = set(Explanation.objects.filter(inventory__runs=checking.run_id).values_list("key", flat=True))
    return [one for one in checking.findings if one.level != "warning" or one.key not in keys]


def with_explanation(one: Checked, text: str) -> CheckedFinding:
    explanation = text if one.level == "warning" else ""
    blocks = one.holds_up == SUBMISSION and not explanation
    return CheckedFinding(*one[:-1], explanation, blocks)


def explain(*, inventory: Inventory, key: str, text: str, user: User, via: str = PAGE) -> None:
    """Explain a warning of the inventory's latest results. Blank text takes the explanation back."""
    explain_all(inventory=inventory, texts={key: text}, user=user, via=via)


def explain_all(
    *, inventory: Inventory, texts: dict[str, str], user: User, via: str = PAGE, seen: Mapping[str, str] | None = None
) -> None:
    """Several explanations by key, all or none. `seen` has what the writer took each to be until now."""
    with editing(inventory, user, via):
        run = latest_results(inventory)
        findings = {one.key: one for one in checking_of(run, wait=True).findings} if run else {}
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
