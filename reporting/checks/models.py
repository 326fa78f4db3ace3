from django.conf import settings
from django.db import models

from inventory.models import Inventory
from reporting.runs.models import Run


class RunChecks(models.Model):
    """What the checks found in one run, kept so that they are worked out once."""

    run = models.OneToOneField(Run, primary_key=True, on_delete=models.CASCADE, related_name="checks")
    basis = models.TextField(help_text="What the findings depend on besides the run: last year's run and the codes.")
    findings = models.JSONField(help_text="Each as the list of a `Checked`'s fields.")
    private_codes = models.JSONField(default=list, help_text="Of the findings that quote a draft of last year's.")

    def __str__(self) -> str:
        return f"The checks of run {self.run_id}"


class Explanation(models.Model):
    """Why a warning is no mistake. It is not in the snapshot, so writing one leaves the results fresh."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="explanations")
    key = models.CharField(max_length=40)
    text = models.TextField()
    finding_message = models.TextField(help_text="The warning as it read when this was written.")
    written_by = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="+")
    written_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["inventory", "key"], name="one_explanation_a_warning")]

    def __str__(self) -> str:
        return f"The explanation of {self.key}"


class ExplanationChange(models.Model):
    """Kept apart from the log of the records, in which any new entry makes the results stale."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="explanation_changes")
    key = models.CharField(max_length=40)
    code = models.TextField()
    record = models.TextField()
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="+")
    via = models.TextField()
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"The explanation of {self.key} at {self.at}"
