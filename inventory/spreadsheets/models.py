from contextlib import closing
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connections, models, transaction
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from estimation.errors import InvalidInputsError
from estimation.records.facility import FACILITY
from inventory.errors import ConflictError
from inventory.jobs import Job, JobFailedError
from inventory.models import Facility, Inventory
from inventory.records.editing import held_still, revision_of
from inventory.records.snapshots import take_snapshot
from inventory.spreadsheets.files.opening import File
from inventory.spreadsheets.options import Options
from inventory.spreadsheets.purchasing import PurchaseMap
from inventory.spreadsheets.reader import Plan, plan_import
from inventory.spreadsheets.report import changes_of, report_of
from inventory.spreadsheets.saving import create_from_changes, save_changes

ALREADY_IMPORTED = "This file has been imported already. Upload it again to compare it with the inventory as it is now."
# The number of records from which progress is worth a second connection.
_LONG_IMPORT = 2000


class Upload(models.Model):
    """A file and where it is to go: into an inventory, to a facility as a new one, or with neither, a new facility."""

    facility = models.ForeignKey(Facility, null=True, blank=True, on_delete=models.CASCADE, related_name="+")
    inventory = models.ForeignKey(Inventory, null=True, blank=True, on_delete=models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    uploaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class UploadContent(models.Model):
    """Apart from the upload, since it is large and only the worker reads it."""

    upload = models.OneToOneField(Upload, primary_key=True, on_delete=models.CASCADE, related_name="stored")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"The content of upload {self.upload_id}"


class PurchaseMapping(models.Model):
    """A `PurchaseMap` that a facility has imported with. It serves any later file with the same columns."""

    facility = models.ForeignKey(Facility, on_delete=models.CASCADE, related_name="purchase_mappings")
    name = models.CharField(max_length=200, help_text="Of the file that it was last used for.")
    mapping = models.JSONField()
    used_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-used_at"]

    def __str__(self) -> str:
        return self.name


class Preview(Job):
    """One reading of an upload: what it would change, or what is wrong with it. It writes no record."""

    upload = models.ForeignKey(Upload, on_delete=models.CASCADE, related_name="previews")
    options = models.JSONField(default=dict)
    mapping = models.JSONField(null=True, blank=True)
    revision = models.BigIntegerField(default=0, help_text="Of the inventory, when it was compared with the file.")
    outcome = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Preview of {self.upload}"

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.pk])

    @property
    def is_sound(self) -> bool:
        return self.status == self.Status.DONE and not self.outcome["error_count"]

    @property
    def latest_import(self) -> "Import | None":
        return self.imports.first()

    def compute(self) -> Plan:
        upload, existing = self.upload, None
        mappings = [self.mapping] if self.mapping else []
        if upload.inventory:
            with held_still(upload.inventory):
                existing, self.revision = take_snapshot(upload.inventory), revision_of(upload.inventory)
            mappings = mappings or [one.mapping for one in upload.inventory.facility.purchase_mappings.all()]
        stored = UploadContent.objects.filter(upload=upload).first()
        if stored is None:
            raise JobFailedError(ALREADY_IMPORTED)
        plan = plan_import(
            File(upload.name, bytes(stored.content)),
            Options(**self.options),
            existing,
            checks_rules=True,
            mappings=[PurchaseMap(**one) for one in mappings],
            progress=self.report,
        )
        if upload.facility and not existing and FACILITY.sheet in plan.sheets:
            for row, cells in plan.sheets[FACILITY.sheet].added:
                if upload.facility.inventories.filter(year=cells["year"]).exists():
                    message = (
                        "This facility already has an inventory for that year. Open it, and import the file there."
                    )
                    plan.issues.error(FACILITY.sheet, message, row, "year", cells["year"])
        return plan

    def store(self, outcome: Plan) -> None:
        self.outcome = report_of(outcome)
        if not outcome.issues.errors:
            PlannedChanges.objects.create(preview=self, changes=changes_of(outcome))


class PlannedChanges(models.Model):
    """Exactly what a preview showed, so that importing need not read the file again."""

    preview = models.OneToOneField(Preview, primary_key=True, on_delete=models.CASCADE, related_name="planned")
    changes = models.JSONField()

    def __str__(self) -> str:
        return f"The changes of preview {self.preview_id}"


class Import(Job):
    """Makes the changes of a preview, all or none."""

    preview = models.ForeignKey(Preview, on_delete=models.CASCADE, related_name="imports")
    inventory = models.ForeignKey(Inventory, null=True, blank=True, on_delete=models.CASCADE, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Import of {self.preview.upload}"

    def perform_here(self) -> None:
        """The writing is the slow part, so unlike other jobs it reports progress from within its transaction."""
        try:
            with transaction.atomic():
                self._write()
                self.status, self.progress, self.finished_at = self.Status.DONE, 100, timezone.now()
                self.save()
        except InvalidInputsError as invalid:
            raise JobFailedError(" ".join(text for texts in invalid.errors.values() for text in texts)) from None
        except (ConflictError, PermissionDenied) as refusal:
            raise JobFailedError(str(refusal)) from None
        except Http404:
            raise JobFailedError("The inventory has been deleted.") from None

    def _write(self) -> None:
        preview, user = self.preview, self.requested_by
        upload = Upload.objects.select_for_update(no_key=True).get(pk=preview.upload_id)
        planned = PlannedChanges.objects.filter(preview=preview).first()
        if planned is None:
            raise ConflictError(ALREADY_IMPORTED)
        changes = planned.changes
        is_long = sum(len(sheet["add"]) + len(sheet["change"]) for sheet in changes.values()) > _LONG_IMPORT
        with closing(connections.create_connection("default")) as outside:

            def progress(share: float) -> None:
                if is_long:
                    with outside.cursor() as cursor:
                        cursor.execute(
                            f"UPDATE {self._meta.db_table} SET progress = %s WHERE id = %s",
                            [round(share * 100), self.pk],
                        )

            if upload.inventory:
                save_changes(upload.inventory, preview.revision, changes, user, progress)
            self.inventory = upload.inventory or create_from_changes(upload.facility, changes, user, progress)
        if purchases := preview.outcome["purchases"]:
            _remember(self.inventory.facility, upload.name, purchases["mapping"])
        # The file and its cells are in the inventory now. Its report stays, to show what was done.
        UploadContent.objects.filter(upload=upload).delete()
        PlannedChanges.objects.filter(preview__upload=upload).delete()
        Upload.objects.filter(pk=upload.pk).update(inventory=self.inventory, facility=self.inventory.facility)


def _remember(facility: Facility, name: str, mapping: dict[str, Any]) -> None:
    facility.purchase_mappings.filter(mapping__columns=mapping["columns"]).delete()
    facility.purchase_mappings.create(name=name, mapping=mapping)
