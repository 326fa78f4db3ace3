from django.db import models

from reporting.runs.models import Run


class Batch(models.Model):
    """Some items of a kept list. Any of these rows may be deleted, a run's all together: they are worked out again."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="+", db_index=False)
    release = models.TextField(help_text="A digest of the code and tables that worked it out.")
    subject = models.TextField(help_text="A digest of what was worked out, and from what besides the run.")
    number = models.PositiveIntegerField(help_text="0 holds the names and lengths of the lists, which follow it.")
    items = models.TextField(help_text="JSON, which as text Postgres need not take apart.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "release", "subject", "number"], name="one_kept_batch")]

    def __str__(self) -> str:
        return f"Batch {self.number} kept for run {self.run_id}"
