from functools import cached_property, partial
from typing import Any

from django.conf import settings
from django.db import models

from estimation.checks.findings import Checked
from estimation.checks.suite import check
from estimation.engine import collector_paused
from inventory.models import Inventory
from reporting.checks.stored import agency_codes, codes_version, estimated_of
from reporting.kept.jobs import KeptJob
from reporting.last_year import compared_with
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults


class Checking(KeptJob):
    """What the checks found in one run."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "basis"], name="one_checking_a_basis")]

    def __str__(self) -> str:
        return f"The checks of run {self.run_id}"

    @classmethod
    def basis_for(cls, run: Run) -> str:
        previous, is_draft = compared_with(run.inventory)
        return f"{'draft' if is_draft else 'submitted'} run {previous and previous.pk}, codes {codes_version()}"

    @cached_property
    def findings(self) -> list[Checked]:
        """Errors first."""
        return [Checked(*values) for values in self.content["findings"]]

    @cached_property
    def private_keys(self) -> set[str]:
        """Of the findings that rest on a draft of last year's, and so do not go to the agency."""
        return set(self.content["private_keys"])

    @collector_paused()
    def compute(self) -> dict[str, Any]:
        run, (previous, is_draft) = self.run, compared_with(self.run.inventory)
        assert run.finished_at is not None
        reported = StoredResults(run).findings()
        checked = partial(check, estimated_of(run), reported, this_year=run.finished_at.year, codes=agency_codes())
        self.report(0.3)
        findings = checked(previous=estimated_of(previous) if previous else None)
        if not (previous and is_draft):
            return {"findings": findings, "private_keys": []}
        self.report(0.7)
        # The agency gets just what is found without the draft, since any check may have quoted it.
        sent, found = {one.key: one for one in checked()}, {one.key: one for one in findings}
        everything = sorted((found | sent).values(), key=lambda one: one.level)
        return {"findings": everything, "private_keys": sorted(found.keys() - sent.keys())}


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
