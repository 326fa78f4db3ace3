"""E-mail about submissions. A notice links to the page and quotes no record or comment, which may be confidential."""

import logging
from collections.abc import Iterable

from django.db import transaction

from inventory.mail import send_notice, site_link
from inventory.models import EDITORS, Agency, Facility, User

logger = logging.getLogger(__name__)


def notify(people: Iterable[User], *, subject: str, text: str, path: str) -> None:
    """Sent once the transaction commits. A mail server that refuses undoes nothing."""
    addresses = sorted({person.email for person in people if person.is_active})

    def send() -> None:
        for address in addresses:
            try:
                send_notice(to=address, subject=subject, body=f"{text}\n\n{site_link(path)}\n")
            except OSError:
                logger.exception("A notice to %s could not be sent", address)

    transaction.on_commit(send)


def editors_of(facility: Facility) -> list[User]:
    return list(User.objects.filter(memberships__facility=facility, memberships__role__in=EDITORS))


def staff_of(agency: Agency) -> list[User]:
    return list(User.objects.filter(posts__agency=agency))
