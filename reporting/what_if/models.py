from functools import cached_property

from django.db import models
from django.urls import reverse

from estimation.engine import collector_paused
from estimation.what_if.scenario import MisfitError, describe
from inventory.jobs import Job, JobFailedError
from inventory.models import Inventory
from inventory.records.editing import held_still, revision_of
from inventory.records.snapshots import is_large, take_snapshot
from reporting.last_year import basis_of, last_years_results
from reporting.what_if.outcome import Outcome, outcome_of


class Scenario(models.Model):
    """A named list of changes. It is no part of the snapshot, so it leaves the inventory and its results alone."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="scenarios")
    name = models.TextField()
    changes = models.JSONField(default=list, help_text="The cells of each, in the order in which they apply.")
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("scenario", args=[self.inventory_id, self.pk])

    @property
    def descriptions(self) -> list[str]:
        return [describe(change, self.inventory.context) for change in self.changes]

    @property
    def trial(self) -> "Trial | None":
        """None while it has no changes."""
        return next(iter(self.trials.all()), None)


class Trial(Job):
    """A scenario worked out on the inventory as it stood. Each takes the place of the one before."""

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="trials")
    revision = models.BigIntegerField(default=0, help_text="Of the inventory, when the snapshot was taken.")
    basis = models.TextField(blank=True, help_text="Last year's results, which rolling windows reach into.")
    figures = models.JSONField(default=list)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Trial {self.pk}"

    @property
    def is_heavy(self) -> bool:
        return is_large(self.scenario.inventory_id)

    @cached_property
    def outcome(self) -> Outcome | None:
        return Outcome.from_json(self.figures) if self.status == self.Status.DONE else None

    @cached_property
    def is_stale(self) -> bool:
        return self.differs_from(state_of(self.scenario.inventory))

    def differs_from(self, state: tuple[int, str]) -> bool:
        return self.status == self.Status.DONE and (self.revision, self.basis) != state

    @collector_paused()
    def compute(self) -> Outcome:
        inventory = self.scenario.inventory
        with held_still(inventory):
            snapshot, self.revision = take_snapshot(inventory), revision_of(inventory)
        earlier = last_years_results(inventory)
        self.basis = basis_of(earlier)
        try:
            return outcome_of(snapshot, self.scenario.changes, earlier, self.report)
        except MisfitError as error:
            raise JobFailedError(str(error)) from None

    def store(self, outcome: Outcome) -> None:
        self.figures = outcome


def state_of(inventory: Inventory) -> tuple[int, str]:
    return revision_of(inventory), basis_of(last_years_results(inventory))
