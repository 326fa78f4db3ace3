"""E-mail to users. With no `EMAIL_URL` it is printed to the server's console."""

from django.conf import settings
from django.core.mail import send_mail


def site_link(path: str) -> str:
    return f"{settings.SITE_URL}{path}"


def send_notice(*, to: str, subject: str, body: str) -> None:
    """Raises `OSError` where the mail server refuses. A user's text in the subject cannot start another header."""
    send_mail(" ".join(subject.split()), body, None, [to])


def is_mail_printed() -> bool:
    return "console" in settings.EMAIL_BACKEND
