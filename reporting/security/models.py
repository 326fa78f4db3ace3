from django.db import models

from inventory.models import Agency


class SecondFactorRule(models.Model):
    agency = models.OneToOneField(Agency, on_delete=models.CASCADE, related_name="+")
    of_staff = models.BooleanField(default=False, help_text="Required of the agency's reviewers and administrators.")
    of_members = models.BooleanField(default=False, help_text="Required of every member of its facilities.")

    def __str__(self) -> str:
        return f"The rule of {self.agency}"
