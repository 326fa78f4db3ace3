from typing import Self

from django.db import models
from django.urls import reverse

from estimation.context import Context
from estimation.periods import year_label
from estimation.records.facility import FACILITY
from inventory.accounts.models import BaseInvitation, User
from inventory.records.storage import Versioned, add_columns


class Role(models.TextChoices):
    PREPARER = "preparer", "Preparer"
    CERTIFIER = "certifier", "Certifier"
    VIEWER = "viewer", "Viewer"


EDITORS = (Role.PREPARER, Role.CERTIFIER)


class Agency(models.Model):
    name = models.CharField(max_length=200)
    code = models.CharField(max_length=40, unique=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class FacilityQuerySet(models.QuerySet["Facility"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(memberships__user=user)


class Facility(models.Model):
    name = models.CharField(max_length=200)
    agency = models.ForeignKey(Agency, null=True, blank=True, on_delete=models.PROTECT, related_name="facilities")

    objects = FacilityQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("facility", args=[self.pk])

    def role_of(self, user: User) -> str:
        """Empty for someone who is not a member."""
        return self.memberships.filter(user=user).values_list("role", flat=True).first() or ""


class Membership(models.Model):
    facility = models.ForeignKey(Facility, on_delete=models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["facility", "user"], name="one_role_at_a_facility")]

    def __str__(self) -> str:
        return f"{self.user} as {self.role}"


class Invitation(BaseInvitation):
    facility = models.ForeignKey(Facility, on_delete=models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)


class InventoryQuerySet(models.QuerySet["Inventory"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(facility__memberships__user=user)


class Inventory(Versioned):
    """One facility in one reporting year. Its other columns are the fields of Form A."""

    facility = models.ForeignKey(Facility, on_delete=models.CASCADE, related_name="inventories")
    year = models.PositiveSmallIntegerField()
    programme = models.TextField()
    # Why it cannot be edited now, such as having been submitted. Empty while it can.
    locked = models.TextField(blank=True, default="")

    objects = InventoryQuerySet.as_manager()

    class Meta:
        ordering = ["facility_id", "-year"]
        constraints = [models.UniqueConstraint(fields=["facility", "year"], name="one_inventory_a_year")]

    def __str__(self) -> str:
        return f"{self.facility.name}, {self.year_label}"

    def get_absolute_url(self) -> str:
        return reverse("overview", args=[self.pk])

    @property
    def context(self) -> Context:
        return Context(self.programme, self.year)

    @property
    def year_label(self) -> str:
        return year_label(self.context)


add_columns(Inventory, FACILITY, inventory_column="id", untracked=("facility_id", "locked"))
