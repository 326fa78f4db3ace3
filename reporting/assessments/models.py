from functools import cached_property

from django.db import models
from django.urls import reverse

from estimation.fields import Cas, Cells, Field, SubstanceName, Text
from estimation.photoresist.outcome import Outcome
from estimation.substances import find_listed
from inventory.models import User

DETAILS: tuple[Field, ...] = (
    Text("name", "Name of the assessment", required=True, example="Photoacid generator, first review"),
    SubstanceName("chemical", "Chemical", help="A non-volatile part of the photoresist."),
    Cas("cas", "CAS number"),
    Text("notes", "Notes", multiline=True, max_length=4000, group="Notes", advanced=True),
)


class Assessment(models.Model):
    """The scenario for one chemical. It belongs to no facility, and nobody but its owner sees it."""

    owner = models.ForeignKey(User, on_delete=models.CASCADE, related_name="+")
    name = models.TextField()
    chemical = models.TextField(blank=True)
    cas = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    # Only what was typed, so that a default stays a default. The results are worked out on each reading.
    inputs = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=1)
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-saved_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("assessment", args=[self.pk])

    def cells(self) -> Cells:
        return {field.name: getattr(self, field.name) for field in DETAILS} | {"inputs": self.inputs}

    @cached_property
    def outcome(self) -> Outcome:
        return Outcome(self.inputs)

    @property
    def warnings(self) -> list[str]:
        listed = find_listed(self.cas) or find_listed(self.chemical)
        if not (listed and listed.is_volatile):
            return self.outcome.warnings
        volatile = (
            f"Our table has {listed.name} as volatile, and this scenario is for non-volatile chemicals only: it leaves "
            "out releases to air and inhalation. Use a material balance and the vapor models for those."
        )
        return [volatile, *self.outcome.warnings]
