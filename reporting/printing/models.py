from django.db import models
from django.urls import reverse

from inventory.jobs import Job
from inventory.models import Inventory
from reporting.documents.pdf import to_pdf
from reporting.models import Run
from reporting.printed.files import data_for, file_name
from reporting.printed.registry import build_document
from reporting.runs.services import run_data


class Printout(Job):
    """A PDF of a run as it was or, with no run, of the inventory as it is. It is its requester's alone."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="+")
    run = models.ForeignKey(Run, null=True, blank=True, on_delete=models.CASCADE, related_name="+")
    form = models.TextField()
    units = models.TextField(blank=True)
    name = models.TextField(blank=True)
    content = models.BinaryField(default=bytes)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("printout", args=[self.pk])

    def compute(self) -> tuple[str, bytes]:
        query = {"units": self.units}
        data = run_data(self.run, query) if self.run else data_for(self.form, self.inventory, query)
        if self.run and self.inventory.facility.role_of(self.requested_by):
            data.is_stale = self.run.is_stale
        return f"{file_name(self.form, data)}.pdf", to_pdf(build_document(self.form, data), self.report)

    def store(self, outcome: tuple[str, bytes]) -> None:
        self.name, self.content = outcome
