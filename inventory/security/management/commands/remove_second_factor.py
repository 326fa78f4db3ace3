from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from inventory.models import User
from inventory.security import second_factor


class Command(BaseCommand):
    help = "Remove the second factor of someone who has lost both the app and the recovery codes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        user = User.objects.filter(email=email.strip().lower()).first()
        if user is None or second_factor.factor_of(user) is None:
            raise CommandError(f"There is no account {email} with a second factor.")
        second_factor.discard(user=user)
        self.stdout.write(f"{user.email} now signs in with the password alone, and has been told by e-mail.")
