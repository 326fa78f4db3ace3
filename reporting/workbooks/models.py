from django.db import models

from estimation.engine import estimate
from estimation.records.facility import context_of
from inventory.jobs import Job
from reporting.printed.sources import units_for
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults
from reporting.workbooks.audit import audit_workbook


class AuditWorkbook(Job):
    """The workbook of one run. A run never changes, so it is made once and kept."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="audit_workbooks")
    content = models.BinaryField(default=b"")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Audit workbook of run {self.run_id}"

    def compute(self) -> bytes:
        run, stored = self.run, StoredResults(self.run)
        results = estimate(run.snapshot(), lambda share: self.report(0.3 * share))
        stated, remark = (
            [*stored.totals(), *stored.source_totals()],
            f"From the estimate of {run.finished_at:%Y-%m-%d}.",
        )
        units = units_for(None, context_of(run.form_a))
        return audit_workbook(results, units, stated, remark, lambda share: self.report(0.3 + 0.5 * share))

    def store(self, outcome: bytes) -> None:
        self.content = outcome
