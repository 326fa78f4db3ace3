import pgtrigger
from django.db import models

from estimation.confidential.claims import Claim
from inventory.models import User
from reporting.submissions.models import Submission


class ClaimDecision(models.Model):
    """Kept beside the submission, which cannot change. Decisions are only added, and the newest on a claim holds."""

    submission = models.ForeignKey(Submission, on_delete=models.PROTECT, related_name="claim_decisions")
    material = models.TextField()
    covers = models.TextField()
    rejects = models.BooleanField(help_text="False for the withdrawal of a rejection.")
    reason = models.TextField()
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        triggers = [pgtrigger.Protect(name="decisions_are_kept", operation=pgtrigger.Update | pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"{self.claim.label}: {'rejected' if self.rejects else 'reinstated'}"

    @property
    def claim(self) -> Claim:
        return Claim(self.material, self.covers)
