import math
from dataclasses import asdict
from functools import cached_property

from django.db import models
from django.urls import reverse

from estimation.limits.compliance import standings
from estimation.plant import Plant
from estimation.uncertainty.analysis import analyze
from estimation.uncertainty.outcome import METHODS_OF_DRAWING, Note, Outcome, TooLargeError
from inventory.jobs import Job, JobFailedError, perform_job
from reporting.limits.years import year_of
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults


class Analysis(Job):
    """The uncertainty of one run, by the ranges in that run's snapshot."""

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="analyses")
    draws = models.PositiveIntegerField()
    seed = models.PositiveIntegerField()
    method = models.CharField(max_length=20, choices=METHODS_OF_DRAWING, help_text="As asked for.")
    document = models.JSONField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Uncertainty analysis {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("analysis", args=[self.run.inventory_id, self.pk])

    @cached_property
    def outcome(self) -> Outcome | None:
        return Outcome.from_json(self.document) if self.document else None

    def compute(self) -> Outcome:
        self._finish_run()
        snapshot, stored = self.run.snapshot(), StoredResults(self.run)
        try:
            outcome = analyze(snapshot, draws=self.draws, seed=self.seed, method=self.method, progress=self.report)
        except TooLargeError as error:
            raise JobFailedError(str(error)) from None
        _note_gaps_in_windows(outcome, Plant(snapshot), stored)
        _note_other_figures(outcome, stored)
        return outcome

    def store(self, outcome: Outcome) -> None:
        self.document = asdict(outcome)

    def _finish_run(self) -> None:
        """The run may have been asked for with this analysis. If two workers do it, only one stores its results."""
        if not self.run.is_finished:
            perform_job(Run._meta.label, self.run_id)
            self.run.refresh_from_db()
        if not self.run.is_finished:
            self.run.perform_here()
            self.run.refresh_from_db()
        if self.run.status != Run.Status.DONE:
            raise JobFailedError(f"The estimate to be analyzed failed. {self.run.error}")


def _note_gaps_in_windows(outcome: Outcome, plant: Plant, stored: StoredResults) -> None:
    if not outcome.limits:
        return
    windows = {one.row.label: one.windows for one in standings(plant, year_of(stored, plant.context))}
    for limit in outcome.limits:
        if lacking := next((window for window in windows[limit.limit] if window.is_lower_bound), None):
            why = f"There are no figures for {lacking.missing}." if lacking.missing else lacking.gaps[0]
            limit.caution = f"A window is incomplete, so the chance of exceeding may be higher. {why}"


def _note_other_figures(outcome: Outcome, stored: StoredResults) -> None:
    now = {(total.medium, total.key): total.interval.estimate_kg for total in outcome.totals}
    if not all(math.isclose(now.get((one.medium, one.key), -1), one.kg, rel_tol=1e-6) for one in stored.totals()):
        message = "This version of Fabledger gives other totals than the run holds. Estimate again, then analyze."
        outcome.notes.insert(0, Note("warning", "run_differs", "Estimate", message))
