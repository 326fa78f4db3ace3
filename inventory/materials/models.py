from django.db import models

from estimation.properties import Property, look_up_properties
from inventory.facilities.models import Inventory
from inventory.jobs import Job
from inventory.records.models import Material
from inventory.records.storage import change_log

ATTACHMENTS = "attachments"


class Attachment(models.Model):
    """A safety data sheet or another paper. It lives in Postgres, so that web servers keep nothing on disk."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="attachments")
    material = models.ForeignKey(Material, null=True, blank=True, on_delete=models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        triggers = [change_log(ATTACHMENTS, untracked=("content", "uploaded_at"))]

    def __str__(self) -> str:
        return self.name


class PropertyLookup(Job):
    """The `chemicals` package takes seconds and hundreds of megabytes to load, so a worker does the asking."""

    material = models.ForeignKey(Material, on_delete=models.CASCADE, related_name="property_lookups")
    cas = models.CharField(max_length=20)
    properties = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.cas

    def compute(self) -> list[Property]:
        return look_up_properties(self.cas)

    def store(self, outcome: list[Property]) -> None:
        self.properties = [found._asdict() for found in outcome]
