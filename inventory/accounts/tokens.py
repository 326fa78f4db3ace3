"""API tokens. Each expires, and may be read-only."""

from datetime import timedelta

from django.conf import settings
from knox.models import AuthToken

from estimation.errors import InvalidInputsError
from inventory.models import User
from inventory.security.second_factor import check_code

# The start of a read-only token. The stored hash covers it, so it cannot be taken off; the rest is hexadecimal.
_READ_ONLY = "read"


def make_token(*, user: User, days: object, read_only: bool, code: str) -> tuple[AuthToken, str]:
    """The stored token, and its text. `days` may be blank, for the default."""
    typed, most = str(settings.TOKEN_DAYS if days in (None, "") else days).strip(), settings.TOKEN_MOST_DAYS
    if not (typed.isdecimal() and len(typed) < 10 and 1 <= int(typed) <= most):
        raise InvalidInputsError({"days": [f"Give a whole number of days, from 1 to {most}."]})
    check_code(user=user, code=code)
    stored, text = AuthToken.objects.create(user, timedelta(days=int(typed)), _READ_ONLY if read_only else "")
    return stored, text


def is_read_only(token: AuthToken) -> bool:
    return bool(token.token_key.startswith(_READ_ONLY))
