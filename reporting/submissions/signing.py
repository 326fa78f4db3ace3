"""The signing of a large inventory, whose copy of record is made on a worker while the records stay open."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.urls import reverse

from inventory.errors import ConflictError
from inventory.jobs import JobFailedError
from inventory.records.editing import held_still
from reporting.submissions.copy_of_record import files_of
from reporting.submissions.models import Signing, Submission
from reporting.submissions.notices import notify
from reporting.submissions.services import AlreadySubmittedError, NextVersion, announce, next_version, save_version

CHANGED = (
    "The inventory, its results, explanations, attachments or agency changed after it was signed. "
    "Read it as it now stands, and sign again."
)


def make_files(signing: Signing) -> dict[str, bytes]:
    with _as_signed(signing) as version:
        pass
    return files_of(version.submission, version.findings, signing.report)


def finish(signing: Signing, files: dict[str, bytes]) -> Submission:
    with _as_signed(signing) as version:
        return announce(save_version(version, files))


def tell_of_failure(signing: Signing) -> None:
    """The certifier may have left the page, believing that the inventory was on its way."""
    inventory = signing.inventory
    notify(
        [signing.requested_by],
        subject=f"Not submitted: {inventory.facility}, {inventory.year_label}",
        text=f"Nothing was submitted under your signature. {signing.error}",
        path=reverse("submit", args=[inventory.pk]),
    )


@contextmanager
def _as_signed(signing: Signing) -> Iterator[NextVersion]:
    """Holds the inventory still, having found it to be just what the certifier signed."""
    with held_still(signing.inventory):
        try:
            version = next_version(signing.inventory, signing.run_id, signing.signature, signing.requested_by)
        except AlreadySubmittedError as second:
            raise JobFailedError(f"Version {second.submission.number} was submitted meanwhile.") from None
        except ConflictError:
            raise JobFailedError(CHANGED) from None
        except PermissionDenied:
            raise JobFailedError(f"{signing.requested_by} is no longer a certifier of this facility.") from None
        if version.fingerprint() != signing.fingerprint:
            raise JobFailedError(CHANGED)
        version.submission.submitted_at = signing.requested_at
        yield version
