"""The migrations `0002` and `0004` have the triggers that keep these rows, and a submitted run's, from changing."""

from django.db import models
from django.urls import reverse

from estimation.context import Context
from estimation.periods import year_label
from inventory.jobs import Job
from inventory.models import Agency, Facility, Inventory, User
from reporting.runs.models import Run


class Status(models.TextChoices):
    SUBMITTED = "submitted", "Submitted"
    IN_REVIEW = "in_review", "In review"
    APPROVED = "approved", "Approved"
    RETURNED = "returned", "Returned"


WAITING = (Status.SUBMITTED, Status.IN_REVIEW)
AMENDED = "amended"
_TONES = {Status.APPROVED.value: "success", Status.RETURNED.value: "error", Status.IN_REVIEW.value: "warning"}


class Submission(models.Model):
    """One certified version of an inventory. Only its status ever changes, and only forward."""

    inventory = models.ForeignKey(Inventory, on_delete=models.PROTECT, related_name="submissions")
    run = models.ForeignKey(Run, on_delete=models.PROTECT, related_name="submissions")
    agency = models.ForeignKey(Agency, on_delete=models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField(help_text="The version, counted from 1 for each inventory.")
    status = models.CharField(max_length=10, choices=Status, default=Status.SUBMITTED)

    # As they were when signed: an amendment may change Form A, and a person may change their name.
    facility = models.ForeignKey(Facility, on_delete=models.PROTECT, related_name="submissions")
    facility_name = models.TextField()
    year = models.PositiveSmallIntegerField()
    programme = models.TextField()
    county = models.TextField(blank=True)
    state = models.TextField(blank=True)

    certifier = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    certifier_name = models.TextField()
    certifier_title = models.TextField()
    certifier_email = models.TextField()
    statement = models.TextField()
    note = models.TextField(blank=True, help_text="To the agency. For an amendment, what changed and why.")
    not_certified = models.JSONField(default=list, help_text="Reports that the signature leaves out, and why.")
    submitted_at = models.DateTimeField()

    manifest = models.TextField(help_text="The SHA-256 and path of each file, as `sha256sum` writes them.")
    digest = models.CharField(max_length=64, help_text="The SHA-256 of the manifest.")

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["inventory", "number"], name="one_submission_a_version"),
            models.UniqueConstraint(
                fields=["inventory"], condition=models.Q(status__in=WAITING), name="one_submission_waiting"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.facility_name}, {self.year_label}, version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("submission", args=[self.pk])

    @property
    def year_label(self) -> str:
        return year_label(Context(self.programme, self.year))

    @property
    def is_waiting(self) -> bool:
        return self.status in WAITING

    @property
    def tone(self) -> str:
        """The class of its status tag."""
        return _TONES.get(self.status, "")


class SubmissionFile(models.Model):
    """A file of the copy of record. The database takes only those that the manifest lists, with that content."""

    submission = models.ForeignKey(Submission, on_delete=models.PROTECT, related_name="files")
    path = models.TextField()
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["submission", "path"], name="one_file_a_path")]

    def __str__(self) -> str:
        return self.path


class Event(models.Model):
    """A step in a submission's life. Events are added and never changed."""

    submission = models.ForeignKey(Submission, on_delete=models.PROTECT, related_name="events")
    action = models.CharField(max_length=10, choices=[*Status.choices, (AMENDED, "Opened for amendment")])
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    text = models.TextField(blank=True, help_text="For a return, the reasons.")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["submission", "action"], name="each_step_once")]

    def __str__(self) -> str:
        return f"{self.get_action_display()} by {self.user}"


class Tally(models.Model):
    """A version's sum of one pollutant in one medium, so that area-wide totals need not read its result lines."""

    submission = models.ForeignKey(Submission, on_delete=models.PROTECT, related_name="tallies", db_index=False)
    # Compared byte by byte, which is quicker.
    medium = models.TextField(db_collation="C")
    key = models.TextField(db_collation="C", help_text="The substance's CAS number or name, or the group VOC or HAP.")
    scc = models.TextField(db_collation="C", null=True, blank=True, help_text="Null for all together.")  # noqa: DJ001
    pollutant = models.TextField(db_collation="C")
    cas = models.TextField(db_collation="C", blank=True)
    kg = models.FloatField(help_text="After controls.")
    incomplete = models.BooleanField()
    marks = models.TextField(blank=True, help_text="Its lines' cautions, one to a line of text.")

    class Meta:
        indexes = [models.Index(fields=["submission", "scc"], name="tallies_of_a_version")]

    def __str__(self) -> str:
        return f"{self.pollutant} in submission {self.submission_id}"


class Signing(Job):
    """A signature whose copy of record is being made. `signing.py` does the work, and itself needs these models."""

    inventory = models.ForeignKey(Inventory, on_delete=models.CASCADE, related_name="signings")
    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="+")
    signature = models.JSONField(help_text="The name, title and note. Never the password.")
    fingerprint = models.CharField(max_length=64, help_text="Of all that the signature covers.")
    submission = models.OneToOneField(Submission, null=True, blank=True, on_delete=models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"The signing of run {self.run_id}"

    def compute(self) -> dict[str, bytes]:
        from reporting.submissions.signing import make_files

        return make_files(self)

    def store(self, outcome: dict[str, bytes]) -> None:
        from reporting.submissions.signing import finish

        self.submission = finish(self, outcome)

    def fail(self, message: str) -> None:
        from reporting.submissions.signing import tell_of_failure

        super().fail(message)
        tell_of_failure(self)
