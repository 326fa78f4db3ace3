"""Uploading, previewing and importing. Pages, the API and the command line all come through here."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from inventory.access import require_role
from inventory.errors import ConflictError
from inventory.models import EDITORS, Facility, Inventory, User
from inventory.records.editing import revision_of
from inventory.spreadsheets.answers import clean_mapping, clean_options
from inventory.spreadsheets.files.grid import LARGEST_FILE_MB, MB, TOO_LARGE
from inventory.spreadsheets.files.opening import File, zipped
from inventory.spreadsheets.issues import printable
from inventory.spreadsheets.models import ALREADY_IMPORTED, Import, Preview, Upload, UploadContent
from inventory.spreadsheets.options import PURCHASES
from inventory.spreadsheets.reader import PASTED
from inventory.spreadsheets.saving import CHANGED_SINCE

KEPT_DAYS = 7


def file_of(uploads: Sequence[UploadedFile], text: str) -> File:
    """What was sent: one file, several CSV files as one zip, or pasted rows."""
    if uploads and text.strip():
        raise InvalidInputsError({"file": ["Choose a file or paste rows, not both."]})
    if sum(upload.size or 0 for upload in uploads) > LARGEST_FILE_MB * MB:
        raise InvalidInputsError({"file": [TOO_LARGE]})
    files = [File(upload.name or "", upload.read()) for upload in uploads]
    if text.strip():
        return File(PASTED, text.encode(errors="replace"))
    if not any(file.content for file in files):
        raise InvalidInputsError({"file": ["Choose a file that is not empty, or paste some rows."]})
    return files[0] if len(files) == 1 else zipped(f"{len(files)} files", files)


def previews_visible_to(user: User) -> QuerySet[Preview]:
    """Those at the facilities that the user edits, and their own that belong to no facility yet."""
    edited = Facility.objects.filter(memberships__user=user, memberships__role__in=EDITORS)
    allowed = Q(upload__facility__in=edited) | Q(upload__facility=None, requested_by=user)
    return Preview.objects.filter(allowed).select_related("upload__facility", "upload__inventory")


@transaction.atomic
def start_preview(
    *,
    file: File,
    inventory: Inventory | None = None,
    facility: Facility | None = None,
    options: Mapping[str, Any],
    mapping: Mapping[str, Any] | None = None,
    user: User,
    queue: bool = True,
) -> Preview:
    """Without `queue`, the caller performs the job."""
    facility = inventory.facility if inventory else facility
    if facility:
        require_role(user, facility, EDITORS)
    if inventory and inventory.locked:
        raise ConflictError(inventory.locked)
    Upload.objects.filter(uploaded_at__lt=timezone.now() - datetime.timedelta(days=KEPT_DAYS)).delete()
    upload = Upload.objects.create(facility=facility, inventory=inventory, name=printable(file.name[-200:]))
    UploadContent.objects.create(upload=upload, content=file.content)
    return _preview(upload, options, mapping, user, queue=queue)


@transaction.atomic
def preview_again(
    *, preview: Preview, options: Mapping[str, Any], mapping: Mapping[str, Any] | None, user: User
) -> Preview:
    """The same file with other answers, against the inventory as it is now. What is not given stays as it was."""
    if not UploadContent.objects.filter(upload=preview.upload).exists():
        raise ConflictError(ALREADY_IMPORTED)
    return _preview(preview.upload, preview.options | dict(options), mapping or preview.mapping, user, queue=True)


def _preview(
    upload: Upload, options: Mapping[str, Any], mapping: Mapping[str, Any] | None, user: User, *, queue: bool
) -> Preview:
    context = upload.inventory.context if upload.inventory else CALCULATOR
    cleaned = asdict(clean_options({**options, "sheet": PURCHASES} if mapping else options, context))
    if cleaned["sheet"] and not upload.inventory:
        raise InvalidInputsError({"sheet": ["One sheet goes into an inventory that exists. Open that, and import it."]})
    preview = upload.previews.create(
        options=cleaned, mapping=asdict(clean_mapping(mapping, context)) if mapping else None, requested_by=user
    )
    if queue:
        preview.enqueue()
    return preview


def is_stale(preview: Preview) -> bool:
    inventory = preview.upload.inventory
    return bool(inventory and preview.status == Preview.Status.DONE and revision_of(inventory) != preview.revision)


@transaction.atomic
def start_import(*, preview: Preview, user: User, queue: bool = True) -> Import:
    """A second click, or a repeated request, gets the import that the first one started."""
    upload = preview.upload
    if upload.facility:
        require_role(user, upload.facility, EDITORS)
    list(Preview.objects.filter(pk=preview.pk).select_for_update(no_key=True).values("pk"))
    if started := preview.imports.exclude(status=Import.Status.FAILED).first():
        return started
    if not preview.is_finished:
        raise ConflictError("The preview is not ready yet. Wait for it, and look it over.")
    if not preview.is_sound:
        raise ConflictError("This file has errors, so nothing can be imported. Mend them, and upload it again.")
    if not UploadContent.objects.filter(upload=upload).exists():
        raise ConflictError(ALREADY_IMPORTED)
    if is_stale(preview):
        raise ConflictError(CHANGED_SINCE)
    job = preview.imports.create(requested_by=user)
    if queue:
        job.enqueue()
    return job
