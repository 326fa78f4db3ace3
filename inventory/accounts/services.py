"""Accounts, passwords and API tokens."""

import unicodedata
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import authenticate
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Text, clean_cells
from inventory.models import User
from inventory.security import throttles
from inventory.security.refusals import ThrottledError

EMAIL = Text("email", "E-mail address", required=True, max_length=254, example="engineer@example.com")
NAME = Text("name", "Your name")


def clean_email(typed: str) -> str:
    try:
        validate_email(typed)
    except ValidationError:
        raise InvalidInputsError({"email": [f"Type an address such as {EMAIL.example}."]}) from None
    return typed.lower()


def create_account(*, email: str, name: object, password: object) -> User:
    return User.objects.create_user(email, clean_password(password), name=_clean_name(name))


def rename_account(*, user: User, name: object) -> None:
    user.name = _clean_name(name)
    user.save(update_fields=["name"])


def clean_password(password: object) -> str:
    if not isinstance(password, str) or not password or not password.isprintable():
        raise InvalidInputsError({"password": ["Choose a password of at least 10 characters."]})
    try:
        validate_password(password)
    except ValidationError as error:
        raise InvalidInputsError({"password": error.messages}) from None
    return password


def user_with(request: Any, email: str, password: str) -> User | None:
    """A wrong password counts toward the limits on signing in, wherever it is typed."""
    user = authenticate(request, username=email.lower(), password=password)
    if getattr(request, "axes_locked_out", False):
        raise ThrottledError(round(settings.AXES_COOLOFF_TIME * 3600))
    return user if isinstance(user, User) else None


def check_password(request: Any, user: User, password: str, field: str = "password") -> None:
    if "\x00" in password or user_with(request, user.email, password) != user:
        raise InvalidInputsError({field: ["This is not your present password."]})


def send_password_reset(request: Any, form: PasswordResetForm) -> None:
    """The link points at the configured address, whatever Host header the request came with."""
    throttles.spend("reset", throttles.address_of(request))
    # Counted whether or not there is such an account, so that the refusal does not tell.
    throttles.spend("reset_account", unicodedata.normalize("NFKC", form.cleaned_data["email"]).casefold())
    site = urlsplit(settings.SITE_URL)
    form.save(
        domain_override=site.netloc,
        use_https=site.scheme == "https",
        subject_template_name="accounts/reset_subject.txt",
        email_template_name="accounts/reset_email.txt",
    )


def _clean_name(name: object) -> str:
    return str(clean_cells([NAME], {"name": name}, CALCULATOR).get("name", ""))
