"""Comment threads on single records. A reviewer opens one; the facility answers and resolves it."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Prefetch, QuerySet

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError, quoted
from estimation.fields import Text, clean_cells
from inventory.errors import ConflictError
from inventory.models import EDITORS, User
from inventory.records.editing import held_still
from reporting.review.access import is_agency_staff, require_staff
from reporting.review.decisions import start_review
from reporting.review.models import Comment, Thread
from reporting.review.records import RunRecords
from reporting.submissions.models import Submission
from reporting.submissions.notices import editors_of, notify, staff_of
from reporting.submissions.services import submissions_visible_to

TEXT = Text("text", "Comment", multiline=True, max_length=4000)


def with_comments(threads: QuerySet[Thread]) -> QuerySet[Thread]:
    comments = Prefetch("comments", Comment.objects.select_related("author"))
    return threads.select_related("submission").prefetch_related(comments)


def threads_visible_to(user: User) -> QuerySet[Thread]:
    return with_comments(Thread.objects.filter(submission__in=submissions_visible_to(user).values("pk")))


def threads_up_to(submission: Submission, user: User) -> QuerySet[Thread]:
    """Those of this version and of the earlier ones, open ones first."""
    versions = {"submission__inventory": submission.inventory_id, "submission__number__lte": submission.number}
    return threads_visible_to(user).filter(**versions).order_by("is_resolved", "id")


def can_reply(user: User, submission: Submission) -> bool:
    return is_agency_staff(user, submission.agency) or submission.facility.role_of(user) in EDITORS


def open_thread(*, submission: Submission, sheet: str, record: str, text: object, user: User) -> Thread:
    require_staff(user, submission.agency)
    signed = RunRecords(submission.run)
    if sheet not in signed.counts:
        raise InvalidInputsError({"sheet": [f"Name one of this version's sheets: {', '.join(signed.counts)}."]})
    if record not in signed.labels(sheet):
        raise InvalidInputsError({"record": [f"This version has no {quoted(record)} on that sheet."]})
    words = _clean(text, is_needed=True)
    with held_still(submission.inventory):
        start_review(submission=submission, user=user)
        same = submission.threads.filter(sheet=sheet, record=record, is_resolved=False)
        if twin := same.filter(comments__author=user, comments__text=words).first():
            return twin  # A double click.
        thread = submission.threads.create(sheet=sheet, record=record)
        _add(thread, Comment.Action.COMMENTED, words, user)
    return thread


@transaction.atomic
def reply(*, thread: Thread, action: object, text: object, user: User) -> None:
    """Add a comment, which may also resolve or reopen the thread. Only resolving needs no words."""
    if not can_reply(user, thread.submission):
        raise PermissionDenied("Only a preparer, a certifier or a reviewer can answer.")
    if action not in Comment.Action.values:
        raise InvalidInputsError({"action": [f"Use one of: {', '.join(Comment.Action.values)}."]})
    words = _clean(text, is_needed=action != Comment.Action.RESOLVED)
    thread.refresh_from_db(from_queryset=Thread.objects.select_for_update())
    last = thread.comments.last()
    if last and (last.author_id, last.action, last.text) == (user.pk, action, words):
        return  # A double click.
    if thread.is_resolved != (action == Comment.Action.REOPENED):
        raise ConflictError(
            "This thread is resolved. Reopen it first." if thread.is_resolved else "This thread is open."
        )
    thread.is_resolved = action == Comment.Action.RESOLVED
    thread.save(update_fields=["is_resolved"])
    _add(thread, str(action), words, user)


def _clean(text: object, *, is_needed: bool) -> str:
    words: str = clean_cells([TEXT], {"text": text}, CALCULATOR).get("text", "")
    if is_needed and not words:
        raise InvalidInputsError({"text": ["Write a comment."]})
    return words


def _add(thread: Thread, action: str, words: str, user: User) -> None:
    submission = thread.submission
    from_agency = is_agency_staff(user, submission.agency)
    thread.comments.create(author=user, from_agency=from_agency, action=action, text=words)
    if from_agency:
        readers = editors_of(submission.facility)
    else:
        staff, authors = staff_of(submission.agency), set(thread.comments.values_list("author", flat=True))
        readers = [person for person in staff if person.pk in authors] or staff
    deed = "commented on a record" if action == Comment.Action.COMMENTED else f"{action} a thread"
    notify(
        readers,
        subject=f"Comment on {submission}",
        text=f"{user} {deed} of {submission}.",
        path=thread.get_absolute_url(),
    )
