from django.db import models
from django.urls import reverse

from inventory.accounts.models import BaseInvitation
from inventory.models import Agency, Facility, User
from reporting.submissions.models import Submission


class StaffRole(models.TextChoices):
    REVIEWER = "reviewer", "Reviewer"
    ADMINISTRATOR = "administrator", "Administrator"


# The role of an invitation that asks someone to bring a facility, not to join the staff.
FACILITY_ROLE = "facility"


class Staff(models.Model):
    agency = models.ForeignKey(Agency, on_delete=models.CASCADE, related_name="staff")
    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="posts")
    role = models.CharField(max_length=20, choices=StaffRole)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["agency", "user"], name="one_role_at_an_agency")]

    def __str__(self) -> str:
        return f"{self.user} as {self.role}"


class AgencyInvitation(BaseInvitation):
    agency = models.ForeignKey(Agency, on_delete=models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=[*StaffRole.choices, (FACILITY_ROLE, "Facility")])
    facility_name = models.CharField(max_length=200, blank=True, help_text="Where the role is `facility`.")

    @property
    def is_for_facility(self) -> bool:
        return self.role == FACILITY_ROLE


class JoinRequest(models.Model):
    """A certifier's wish to report to an agency, until that agency's administrator answers it."""

    facility = models.OneToOneField(Facility, on_delete=models.CASCADE, related_name="join_request")
    agency = models.ForeignKey(Agency, on_delete=models.CASCADE, related_name="join_requests")
    asked_by = models.ForeignKey(User, on_delete=models.CASCADE, related_name="+")
    asked_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.facility} to {self.agency}"


class DueDate(models.Model):
    agency = models.ForeignKey(Agency, on_delete=models.CASCADE, related_name="due_dates")
    year = models.PositiveSmallIntegerField(help_text="The reporting year.")
    facility = models.ForeignKey(
        Facility,
        null=True,
        blank=True,
        on_delete=models.CASCADE,
        related_name="+",
        help_text="For one facility's own date. Null for all the others.",
    )
    due_on = models.DateField()

    class Meta:
        ordering = ["-year", "id"]
        constraints = [
            models.UniqueConstraint(fields=["agency", "year", "facility"], nulls_distinct=False, name="one_due_date")
        ]

    def __str__(self) -> str:
        return f"{self.year} by {self.due_on}"


class Thread(models.Model):
    """A reviewer's question about one record of a version. It stays in sight on the later versions."""

    submission = models.ForeignKey(Submission, on_delete=models.PROTECT, related_name="threads")
    sheet = models.TextField()
    record = models.TextField(help_text="The record's label, such as `SOLV-1 / IPA / 2025`.")
    is_resolved = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.record

    def get_absolute_url(self) -> str:
        return reverse("thread", args=[self.pk])


class Comment(models.Model):
    class Action(models.TextChoices):
        COMMENTED = "commented"
        RESOLVED = "resolved"
        REOPENED = "reopened"

    thread = models.ForeignKey(Thread, on_delete=models.CASCADE, related_name="comments")
    author = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    from_agency = models.BooleanField()
    action = models.CharField(max_length=10, choices=Action, default=Action.COMMENTED)
    text = models.TextField(blank=True)
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.author} {self.action}"
