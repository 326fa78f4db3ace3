"""Asking for a run's audit workbook, and fetching it. Anyone who may see the run may do both."""

from django.db import transaction
from django.http import HttpResponse

from inventory.downloads import XLSX, download
from inventory.errors import ConflictError
from inventory.models import User
from reporting.runs.models import Run
from reporting.workbooks.models import AuditWorkbook


def workbook_of(run: Run) -> AuditWorkbook | None:
    return run.audit_workbooks.defer("content").first()


@transaction.atomic
def start_workbook(*, run: Run, user: User) -> AuditWorkbook:
    job = workbook_of(run)
    if job is None or job.status == job.Status.FAILED:
        job = run.audit_workbooks.create(requested_by=user)
        job.enqueue()
    return job


def workbook_download(run: Run) -> HttpResponse:
    job = run.audit_workbooks.filter(status=AuditWorkbook.Status.DONE).first()
    if job is None:
        raise ConflictError("The audit workbook of this estimate has not been made yet. Ask for it first.")
    return download(bytes(job.content), f"{run.form_a['name']} {run.form_a['year']} audit.xlsx", XLSX)
