"""Sending, opening and using up an invitation, whether to a facility or to an agency."""

import secrets
from datetime import timedelta
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from inventory.accounts.models import BaseInvitation, User
from inventory.accounts.services import create_account
from inventory.digests import digest_of
from inventory.errors import ConflictError
from inventory.mail import send_notice, site_link

VALID_FOR = timedelta(days=14)
Invited = TypeVar("Invited", bound=BaseInvitation)


def send(invitation: Invited, *, subject: str, wish: str, route: str) -> Invited:
    """Save a new invitation and mail its link. Call it in a transaction, which a failure to send then undoes."""
    token = secrets.token_hex(16)
    invitation.token_digest, invitation.expires_at = digest_of(token), timezone.now() + VALID_FOR
    invitation.save()
    body = (
        f"{invitation.invited_by} invites you to {wish}, on Fabledger.\n\n"
        f"Accept within {VALID_FOR.days} days:\n{site_link(reverse(route, args=[token]))}\n"
    )
    try:
        send_notice(to=invitation.email, subject=subject, body=body)
    except OSError:
        raise ConflictError("The e-mail could not be sent, so nobody was invited. Try again later.") from None
    return invitation


def find_open(model: type[Invited], token: str) -> Invited:
    if found := model._default_manager.filter(token_digest=digest_of(token), expires_at__gt=timezone.now()).first():
        return found
    raise Http404("This invitation has been used, has been withdrawn or has expired. Ask for a new one.")


def use_up(invitation: BaseInvitation, *, user: User | None, name: object, password: object) -> User:
    """An address that has an account must be signed in to it. Any other gets one. Call it in a transaction."""
    if not type(invitation)._default_manager.filter(pk=invitation.pk).delete()[0]:
        raise Http404
    invited = User.objects.filter(email=invitation.email).first()
    if invited and invited != user:
        raise PermissionDenied(f"This invitation is for {invitation.email}. Sign in with that address.")
    return invited or create_account(email=invitation.email, name=name, password=password)
