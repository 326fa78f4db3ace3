"""Taking a version up, approving it and returning it."""

from django.core.exceptions import PermissionDenied

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Text, clean_cells
from inventory.errors import ConflictError
from inventory.models import User
from inventory.records.editing import held_still
from reporting.review.access import require_staff
from reporting.submissions.models import Status, Submission
from reporting.submissions.notices import editors_of, notify
from reporting.submissions.services import move

REASONS = Text(
    "reasons", "Reasons", multiline=True, max_length=4000, help="The facility reads these. A return needs them."
)


def require_decider(user: User, submission: Submission) -> None:
    """For a decision on the version, or on one of its claims."""
    require_staff(user, submission.agency)
    if user.pk == submission.certifier_id:
        raise PermissionDenied("You signed this version, so another reviewer must decide on it.")


def start_review(*, submission: Submission, user: User) -> None:
    """Does nothing to a version that is past this step."""
    require_staff(user, submission.agency)
    with held_still(submission.inventory):
        submission.refresh_from_db(fields=["status"])
        if submission.status == Status.SUBMITTED:
            move(submission, Status.IN_REVIEW, user)


def decide(*, submission: Submission, verdict: Status, reasons: object, user: User) -> None:
    """`verdict` is approved or returned. Of two reviewers who decide at once, the second is refused."""
    require_decider(user, submission)
    text = clean_cells([REASONS], {"reasons": reasons}, CALCULATOR).get("reasons", "")
    if verdict == Status.RETURNED and not text:
        raise InvalidInputsError({"reasons": ["Say why it is returned, so that the facility can mend it."]})
    with held_still(submission.inventory):
        start_review(submission=submission, user=user)
        if not submission.is_waiting:
            raise ConflictError(f"Version {submission.number} has already been {submission.status}.")
        move(submission, verdict, user, text)
    sequel = " Read the reasons, then start an amendment:" if verdict == Status.RETURNED else ""
    notify(
        editors_of(submission.facility),
        subject=f"{verdict.label}: {submission}",
        text=f"{submission.agency} has {verdict.value} {submission}.{sequel}",
        path=submission.get_absolute_url(),
    )
