from functools import cached_property

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from estimation.engine import Results, collector_paused, estimate
from estimation.snapshot import Snapshot
from inventory.jobs import Job
from inventory.models import Inventory
from inventory.records.editing import held_still, revision_of
from inventory.records.snapshots import take_snapshot
from reporting.runs.writing import write_results


class Run(Job):
    """One estimate of one snapshot. Its results appear all at once, when it is done, and never change."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="runs")
    revision = models.BigIntegerField(default=0, help_text="Of the inventory, when the snapshot was taken.")
    is_large = models.BooleanField(default=True, help_text="Whether the inventory was, when the run was asked for.")
    form_a = models.JSONField(default=dict)
    line_count = models.PositiveIntegerField(default=0)
    incomplete = models.BooleanField(default=False, help_text="Whether any line that counts has no figure.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @cached_property
    def is_stale(self) -> bool:
        return self.status == self.Status.DONE and revision_of(self.inventory) != self.revision

    @property
    def is_heavy(self) -> bool:
        return self.is_large

    def snapshot(self) -> Snapshot:
        return Snapshot.from_json(self.input.snapshot)

    @collector_paused()
    def perform_here(self) -> None:
        super().perform_here()

    def compute(self) -> Results:
        with held_still(self.inventory):
            snapshot, self.revision = take_snapshot(self.inventory), revision_of(self.inventory)
        self.report(0.15)
        return estimate(snapshot, lambda share: self.report(0.15 + 0.55 * share))

    def store(self, outcome: Results) -> None:
        snapshot = outcome.plant.snapshot
        self.form_a, self.line_count, self.incomplete = snapshot.facility, len(outcome.lines), outcome.incomplete
        RunInput.objects.create(run=self, snapshot=snapshot.as_json())
        write_results(self.pk, outcome)


class RunInput(models.Model):
    """Apart from the run, since it is large and most pages do without it."""

    run = models.OneToOneField(Run, primary_key=True, on_delete=models.CASCADE, related_name="input")
    snapshot = models.JSONField()

    def __str__(self) -> str:
        return f"The snapshot of run {self.run_id}"


class _Result(models.Model):
    """Written only by `write_results`, in bulk and with its run locked, so the database need not check each row."""

    pk = models.CompositePrimaryKey("run_id", "number")
    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="+", db_index=False, db_constraint=False)
    number = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["number"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.number} of run {self.run_id}"


class _Figures(_Result):
    key = models.TextField(help_text="The substance's CAS number or name, or the group VOC or HAP.")
    pollutant = models.TextField()
    cas = models.TextField(blank=True)
    medium = models.TextField()
    factor = models.TextField(blank=True)
    factor_unit = models.TextField(blank=True)
    comment = models.TextField(blank=True)
    mark = models.TextField(blank=True, help_text="A caution, such as provisional.")

    class Meta(_Result.Meta):
        abstract = True


class ResultLine(_Figures):
    """The columns of `estimation.lines.Line`."""

    sheet = models.TextField()
    record = models.TextField()
    source = models.TextField(blank=True)
    material = models.TextField(blank=True)
    scc = models.TextField(blank=True)
    period = models.TextField()
    months = models.PositiveSmallIntegerField()
    method = models.TextField()
    technique = models.TextField()
    role = models.TextField(help_text="A comparison is in no total.")
    subject = models.TextField()
    kg = models.FloatField(null=True, help_text="After controls. Null where the line failed.")
    uncontrolled_kg = models.FloatField(null=True)
    fugitive_kg = models.FloatField(null=True, help_text="Part of kg.")
    hours = models.FloatField(null=True)
    after_controls = models.BooleanField()
    in_voc = models.BooleanField()
    in_hap = models.BooleanField()
    error = models.TextField(blank=True)
    trace_blocks = ArrayField(models.PositiveIntegerField())

    class Meta(_Figures.Meta):
        indexes = [
            models.Index(fields=["run", "source"], name="lines_of_a_source"),
            models.Index(fields=["run"], condition=~models.Q(error=""), name="failed_lines"),
            models.Index(fields=["run"], condition=models.Q(role="comparison"), name="comparison_lines"),
        ]


class ResultTotal(_Figures):
    """The columns of `estimation.totals.Total`."""

    source = models.TextField(null=True, blank=True, help_text="Null for the facility.")  # noqa: DJ001
    kg = models.FloatField(help_text="After controls.")
    uncontrolled_kg = models.FloatField()
    fugitive_kg = models.FloatField(help_text="Part of kg.")
    kg_per_hour = models.FloatField(null=True)
    uncontrolled_kg_per_hour = models.FloatField(null=True)
    has_after_controls = models.BooleanField(help_text="If so, the figures before controls are lower bounds.")
    failed_lines = models.PositiveIntegerField()
    lines = models.PositiveIntegerField()
    is_voc = models.BooleanField()
    is_hap = models.BooleanField()
    techniques = models.TextField()

    class Meta(_Figures.Meta):
        indexes = [models.Index(fields=["run", "source"], name="totals_of_a_source")]


class TraceBatch(_Result):
    """A run of blocks, in the order of their numbers. A block is steps that one or many lines share."""

    blocks = models.BinaryField(help_text="JSON, compressed by zlib.")


class ResultFinding(_Result):
    level = models.TextField()
    code = models.TextField()
    sheet = models.TextField()
    record = models.TextField()
    field = models.TextField(blank=True)
    message = models.TextField()
