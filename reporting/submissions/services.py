"""Signing, amending, and the steps of a submission's life. Each holds the inventory still, so races have one winner."""

import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from django.contrib.auth import authenticate
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from estimation.context import CALCULATOR
from estimation.errors import ErrorCollector, InvalidInputsError
from estimation.fields import Cells, Text, clean_cells
from inventory.access import CERTIFIERS, require_role, user_of
from inventory.errors import ConflictError
from inventory.models import EDITORS, Facility, Inventory, User
from inventory.records.editing import held_still
from inventory.records.snapshots import is_large
from reporting.review.access import agencies_of
from reporting.submissions.copy_of_record import attachments_of, files_of, save_with_copy
from reporting.submissions.models import AMENDED, Event, Signing, Status, Submission
from reporting.submissions.notices import editors_of, notify, staff_of
from reporting.submissions.readiness import readiness_of

DRAFT = "draft"
STATEMENT = (
    "I have the authority to certify this emission inventory for the facility. I have examined it and its "
    "attachments, and have questioned those who prepared it. To the best of my knowledge and belief it is true, "
    "accurate and complete, apart from anything named here as not certified. I make this statement under penalty of "
    "law, and I intend my password to stand as my signature."
)
SIGNATURE_FIELDS = (
    Text("name", "Your full name", required=True),
    Text("title", "Your title", required=True, example="Plant manager"),
    Text(
        "note",
        "Note to the agency",
        multiline=True,
        max_length=4000,
        help="For an amendment, say what changed and why.",
    ),
)
_WHY_LOCKED = {
    Status.SUBMITTED: "Version {} has been submitted, so this inventory cannot be edited.",
    Status.IN_REVIEW: "Version {} is in review, so this inventory cannot be edited.",
    Status.APPROVED: "Version {} is approved. To change this inventory, start an amendment under Submission.",
    Status.RETURNED: "Version {} was returned. To change this inventory, start an amendment under Submission.",
}


class AlreadySubmittedError(ConflictError):
    def __init__(self, submission: Submission) -> None:
        super().__init__(_WHY_LOCKED[Status(submission.status)].format(submission.number))
        self.submission = submission


class NextVersion(NamedTuple):
    """`submission` is not saved yet."""

    submission: Submission
    findings: list[dict[str, Any]]

    def fingerprint(self) -> str:
        """Differs if anything that a signature covers does."""
        new = self.submission
        papers = [(path, one.sha256, one.name, one.material_id) for path, one in attachments_of(new).items()]
        covered = [new.run_id, new.agency_id, new.number, new.statement, new.not_certified, self.findings, papers]
        return hashlib.sha256(json.dumps(covered, sort_keys=True).encode()).hexdigest()


def submissions_visible_to(user: User) -> QuerySet[Submission]:
    """Those of the user's facilities, and those made to an agency that the user works for."""
    visible = Q(facility__in=Facility.objects.visible_to(user)) | Q(agency__in=agencies_of(user))
    later = Submission.objects.filter(inventory=OuterRef("inventory"), number__gt=OuterRef("number"))
    return Submission.objects.filter(visible).select_related("agency").annotate(is_superseded=Exists(later))


def submission_for(request: Any, pk: int) -> Submission:
    return get_object_or_404(submissions_visible_to(user_of(request)), pk=pk)


def standing_version(inventory: Inventory) -> Submission | None:
    """The version that the records are locked to. None while they are a draft, first or amended."""
    newest = inventory.submissions.first()
    return None if newest is None or newest.events.filter(action=AMENDED).exists() else newest


@sensitive_variables("password")
def submit(
    *, inventory: Inventory, run_id: object, values: Mapping[str, object], password: object, user: User, request: Any
) -> Submission | Signing:
    """Sign over the run that the certifier was shown. Wrong passwords count toward the lock-out of `request`.

    A large inventory gives the job that will make its version.
    """
    require_role(user, inventory.facility, CERTIFIERS)
    collector, signature = ErrorCollector(), {}
    with collector.at():
        signature = clean_cells(SIGNATURE_FIELDS, values, CALCULATOR)
    # Outside the transaction, which a refusal would roll back with the record of the failed attempt.
    is_typed = isinstance(password, str) and re.fullmatch("[^\x00\ud800-\udfff]+", password)
    if not is_typed or authenticate(request, username=user.email, password=password) != user:
        collector.add("password", "This is not your password, or wrong ones were tried too often.")
    collector.raise_any()
    if is_large(inventory.pk):
        signing = _start_signing(inventory, run_id, signature, user)
        return signing.submission or signing
    return announce(freeze(inventory=inventory, run_id=run_id, signature=signature, user=user))


def _start_signing(inventory: Inventory, run_id: object, signature: Cells, user: User) -> Signing:
    """A second click, or a second certifier's signature over the same, shares the first's job."""
    with held_still(inventory):
        version = next_version(inventory, run_id, signature, user)
        same = {"run": version.submission.run, "fingerprint": version.fingerprint()}
        signing = inventory.signings.filter(status__in=Signing.UNFINISHED, **same).first()
        if signing is None:
            signing = inventory.signings.create(**same, signature=signature, requested_by=user)
            signing.enqueue()
    signing.refresh_from_db()
    return signing


def open_signing(inventory: Inventory) -> Signing | None:
    """The newest signature that is still on a worker or that failed there, unless a version has been made since."""
    made = Event.objects.filter(
        submission__inventory=inventory, action=Status.SUBMITTED, at__gte=OuterRef("requested_at")
    )
    return inventory.signings.filter(~Exists(made), submission=None).first()


def announce(submission: Submission) -> Submission:
    notify(
        [*editors_of(submission.facility), *staff_of(submission.agency)],
        subject=f"Submitted: {submission}",
        text=(
            f"{submission.certifier_name} ({submission.certifier_email}) certified {submission} and submitted it to "
            f"{submission.agency}.\n\nThe SHA-256 digest of the copy of record is\n{submission.digest}"
        ),
        path=submission.get_absolute_url(),
    )
    return submission


def freeze(*, inventory: Inventory, run_id: object, signature: Cells, user: User) -> Submission:
    """Make the next version here and now, for a certifier who has proved who they are."""
    with held_still(inventory):
        version = next_version(inventory, run_id, signature, user)
        return save_version(version, files_of(*version))


def next_version(inventory: Inventory, run_id: object, signature: Cells, user: User) -> NextVersion:
    """Refused unless it can be signed as it stands. The caller holds the inventory still."""
    if standing := standing_version(inventory):
        raise AlreadySubmittedError(standing)
    # Locked, so that the facility cannot leave its agency meanwhile.
    inventory.facility = facility = Facility.objects.select_for_update(no_key=True).get(pk=inventory.facility_id)
    require_role(user, facility, CERTIFIERS)
    ready = readiness_of(inventory)
    if ready.obstacles:
        raise ConflictError(" ".join(obstacle.message for obstacle in ready.obstacles))
    assert ready.run is not None
    assert facility.agency is not None
    if str(run_id) != str(ready.run.pk):
        raise ConflictError(f"The latest results are now those of run {ready.run.pk}. Read them, then sign again.")
    number = inventory.submissions.count() + 1
    if number > 1 and not signature.get("note"):
        raise InvalidInputsError({"note": ["Say what this amendment changes, and why."]})
    submission = Submission(
        inventory=inventory,
        run=ready.run,
        agency=facility.agency,
        number=number,
        facility=facility,
        facility_name=ready.run.form_a["name"],
        year=inventory.year,
        programme=inventory.programme,
        county=ready.run.form_a.get("county", ""),
        state=ready.run.form_a.get("state", ""),
        certifier=user,
        certifier_name=signature["name"],
        certifier_title=signature["title"],
        certifier_email=user.email,
        statement=STATEMENT,
        note=signature.get("note", ""),
        not_certified=ready.not_certified,
        submitted_at=timezone.now(),
    )
    return NextVersion(submission, ready.findings)


def save_version(version: NextVersion, files: Mapping[str, bytes]) -> Submission:
    """The caller has held the inventory still since `next_version`."""
    submission = version.submission
    save_with_copy(submission, files)
    move(submission, Status.SUBMITTED, submission.certifier, submission.note)
    return submission


def amend(*, inventory: Inventory, user: User) -> None:
    """Open the records again, as the draft of the next version. An open draft is left as it is."""
    with held_still(inventory):
        require_role(user, inventory.facility, EDITORS)
        standing = standing_version(inventory)
        if standing is None:
            return
        if standing.is_waiting:
            raise ConflictError(f"{standing.agency} has version {standing.number}. Ask them to return it first.")
        standing.events.create(action=AMENDED, user=user)
        _lock(inventory, "")


def move(submission: Submission, status: Status, user: User, text: str = "") -> None:
    """Record a step. The caller holds the inventory still; the database refuses a step out of order."""
    submission.events.create(action=status, user=user, text=text)
    if submission.status != status:
        submission.status = status
        submission.save(update_fields=["status"])
    _lock(submission.inventory, _WHY_LOCKED[status].format(submission.number))


def _lock(inventory: Inventory, why: str) -> None:
    inventory.locked = why
    inventory.save(update_fields=["locked"])
