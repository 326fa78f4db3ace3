from django.contrib.postgres.fields import ArrayField
from django.db import models

from inventory.models import User


class Counter(models.Model):
    """How often one user or address has done one thing lately. The table is unlogged: counting waits for no disk."""

    key = models.TextField(primary_key=True)
    count = models.IntegerField()
    ends_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.key


class SecondFactor(models.Model):
    """An authenticator app. It guards the account only once a code from it has confirmed it."""

    user = models.OneToOneField(User, on_delete=models.CASCADE, related_name="+")
    secret = models.TextField(help_text="In base 32, as the app is given it.")
    confirmed_at = models.DateTimeField(null=True)
    last_step = models.BigIntegerField(default=0, help_text="The time step of the last code used. None works twice.")
    recovery_digests = ArrayField(models.TextField(), default=list)

    def __str__(self) -> str:
        return f"The second factor of {self.user}"
