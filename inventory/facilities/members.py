"""Who belongs to a facility. People join only by an invitation sent to their address."""

import secrets
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Text, clean_cells
from inventory.access import CERTIFIERS, require_role
from inventory.accounts.services import EMAIL, clean_email, create_account
from inventory.digests import digest_of
from inventory.errors import ConflictError
from inventory.mail import send_notice, site_link
from inventory.models import Facility, Invitation, Membership, Role, User

VALID_FOR = timedelta(days=14)
ROLE = Choice(
    "role",
    "Role",
    dict(Role.choices),
    required=True,
    help="A viewer reads. A preparer also edits and estimates. A certifier also signs and manages members.",
)
INVITATION_FIELDS: tuple[Text | Choice, ...] = (EMAIL, ROLE)


@transaction.atomic
def invite(*, facility: Facility, email: object, role: object, user: User) -> Invitation:
    require_role(user, facility, CERTIFIERS)
    cells = clean_cells(INVITATION_FIELDS, {"email": email, "role": role}, CALCULATOR)
    address = clean_email(cells["email"])
    if facility.memberships.filter(user__email=address).exists():
        raise InvalidInputsError({"email": [f"{address} is already a member. Change their role instead."]})
    facility.invitations.filter(email=address).delete()
    token = secrets.token_hex(16)
    invitation = facility.invitations.create(
        email=address,
        role=cells["role"],
        token_digest=digest_of(token),
        invited_by=user,
        expires_at=timezone.now() + VALID_FOR,
    )
    body = (
        f"{user} invites you to {facility} on Fabledger, as a {invitation.role}.\n\n"
        f"Accept within {VALID_FOR.days} days:\n{site_link(reverse('invitation', args=[token]))}\n"
    )
    try:
        send_notice(to=address, subject=f"Join {facility} on Fabledger", body=body)
    except OSError:
        raise ConflictError("The e-mail could not be sent, so nobody was invited. Try again later.") from None
    return invitation


def withdraw_invitation(*, invitation: Invitation, user: User) -> None:
    require_role(user, invitation.facility, CERTIFIERS)
    invitation.delete()


def open_invitation(token: str) -> Invitation:
    invitation = Invitation.objects.filter(token_digest=digest_of(token), expires_at__gt=timezone.now()).first()
    if invitation is None:
        raise Http404("This invitation has been used, has been withdrawn or has expired. Ask for a new one.")
    return invitation


@transaction.atomic
def accept_invitation(
    *, invitation: Invitation, user: User | None, name: object = "", password: object = ""
) -> Membership:
    """An address that has an account must be signed in to it. Any other gets one, with this password."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Http404
    invited = User.objects.filter(email=invitation.email).first()
    if invited is None:
        invited = create_account(email=invitation.email, name=name, password=password)
    elif invited != user:
        raise PermissionDenied(f"This invitation is for {invitation.email}. Sign in with that address.")
    return invitation.facility.memberships.update_or_create(user=invited, defaults={"role": invitation.role})[0]


@transaction.atomic
def change_role(*, membership: Membership, role: object, user: User) -> None:
    require_role(user, membership.facility, CERTIFIERS)
    new_role = clean_cells([ROLE], {"role": role}, CALCULATOR)["role"]
    if new_role != Role.CERTIFIER:
        _keep_a_certifier(membership)
    membership.role = new_role
    membership.save(update_fields=["role"])


@transaction.atomic
def remove_member(*, membership: Membership, user: User) -> None:
    """A certifier removes anyone; anyone may leave."""
    if membership.user != user:
        require_role(user, membership.facility, CERTIFIERS)
    _keep_a_certifier(membership)
    # Otherwise someone about to be removed could leave themselves a way back in.
    membership.facility.invitations.filter(invited_by=membership.user).delete()
    membership.delete()


def _keep_a_certifier(leaving: Membership) -> None:
    certifiers = list(leaving.facility.memberships.select_for_update().filter(role=Role.CERTIFIER))
    if certifiers == [leaving]:
        raise ConflictError("A facility needs a certifier. Make someone else one first.")
