"""The claims of a submitted version, and the agency's decisions on them. Pages and the API both come through here."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction
from django.urls import reverse

from estimation.confidential.claims import CLAIMS, COVERS, MATERIAL, Claim, claims_in
from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Text, clean_cells
from inventory.errors import ConflictError
from inventory.models import Inventory, User
from reporting.confidential.models import ClaimDecision
from reporting.confidential.public_copy import REJECTED, STANDING
from reporting.review.decisions import require_decider
from reporting.runs.models import Run, RunInput
from reporting.submissions.models import Submission
from reporting.submissions.notices import editors_of, notify

REJECT, REINSTATE = "reject", "reinstate"
REASON = Text("reason", "Reason", required=True, multiline=True, max_length=4000, help="The facility reads this.")
DECISION_FIELDS = (
    MATERIAL,
    COVERS,
    Choice("decision", "Decision", {REJECT: "Reject", REINSTATE: "Reinstate"}, default=REJECT),
    REASON,
)


class ClaimState(NamedTuple):
    material: str
    covers: str
    justification: str
    decisions: list[ClaimDecision]

    @property
    def claim(self) -> Claim:
        return Claim(self.material, self.covers)

    @property
    def is_rejected(self) -> bool:
        return bool(self.decisions) and self.decisions[-1].rejects

    @property
    def status(self) -> str:
        return REJECTED if self.is_rejected else STANDING


def claims_of(run: Run, submission: Submission | None = None) -> list[ClaimState]:
    """Those in the run's snapshot. A run that is not submitted has no decisions."""
    records = RunInput.objects.values_list(f"snapshot__records__{CLAIMS.sheet}", flat=True).get(run=run)
    decisions = list(submission.claim_decisions.select_related("user")) if submission else []
    return [
        ClaimState(*claim, justification, [one for one in decisions if one.claim == claim])
        for claim, justification in claims_in(records or ()).items()
    ]


def rejections_in(inventory: Inventory) -> list[ClaimDecision]:
    """The rejections that hold, in all of an inventory's versions."""
    decisions = ClaimDecision.objects.filter(submission__inventory=inventory).select_related("submission")
    return [one for one in {(one.submission_id, one.claim): one for one in decisions}.values() if one.rejects]


@transaction.atomic
def decide(*, submission: Submission, values: Mapping[str, object], user: User) -> ClaimState:
    """Reject a claim, or withdraw that rejection. The version's public copy follows at once."""
    require_decider(user, submission)
    cells = clean_cells(DECISION_FIELDS, values, CALCULATOR)
    claim, rejects = Claim(cells["material"], cells["covers"]), cells.get("decision", REJECT) == REJECT
    Submission.objects.select_for_update(no_key=True).get(pk=submission.pk)  # So that a double click decides once.
    state = next((one for one in claims_of(submission.run, submission) if one.claim == claim), None)
    if state is None:
        raise InvalidInputsError({"material": [f"This version makes no claim on the {claim.covers} of that material."]})
    if state.is_rejected == rejects:
        raise ConflictError("This claim has already been rejected." if rejects else "This claim has not been rejected.")
    state.decisions.append(
        submission.claim_decisions.create(**claim._asdict(), rejects=rejects, reason=cells["reason"], user=user)
    )
    verb, effect = ("rejected", "no longer withholds") if rejects else ("reinstated", "again withholds")
    notify(
        editors_of(submission.facility),
        subject=f"A confidentiality claim was {verb}: {submission}",
        text=f"{submission.agency} {verb} a claim in {submission}. Its public copy {effect} it.",
        path=reverse("submission-claims", args=[submission.pk]),
    )
    return state
