"""Who belongs to a facility. People join only by an invitation sent to their address."""

from django.db import transaction

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Text, clean_cells
from inventory.access import CERTIFIERS, require_role
from inventory.accounts import invitations
from inventory.accounts.services import EMAIL, clean_email
from inventory.errors import ConflictError
from inventory.models import Facility, Invitation, Membership, Role, User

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
    return invitations.send(
        Invitation(facility=facility, email=address, role=cells["role"], invited_by=user),
        subject=f"Join {facility} on Fabledger",
        wish=f"join {facility} as a {cells['role']}",
        route="invitation",
    )


def withdraw_invitation(*, invitation: Invitation, user: User) -> None:
    require_role(user, invitation.facility, CERTIFIERS)
    invitation.delete()


def open_invitation(token: str) -> Invitation:
    return invitations.find_open(Invitation, token)


@transaction.atomic
def accept_invitation(
    *, invitation: Invitation, user: User | None, name: object = "", password: object = ""
) -> Membership:
    invited = invitations.use_up(invitation, user=user, name=name, password=password)
    return invitation.facility.memberships.update_or_create(user=invited, defaults={"role": invitation.role})[0]


@transaction.atomic
def change_role(*, membership: Membership, role: object, user: User) -> None:
    require_role(user, membership.facility, CERTIFIERS)
    new_role = clean_cells([ROLE], {"role": role}, CALCULATOR)["role"]
    if new_role != Role.CERTIFIER:
        _step_down(membership)
    membership.role = new_role
    membership.save(update_fields=["role"])


@transaction.atomic
def remove_member(*, membership: Membership, user: User) -> None:
    """A certifier removes anyone; anyone may leave."""
    if membership.user != user:
        require_role(user, membership.facility, CERTIFIERS)
    _step_down(membership)
    membership.delete()


def _step_down(leaving: Membership) -> None:
    certifiers = list(leaving.facility.memberships.select_for_update().filter(role=Role.CERTIFIER))
    if certifiers == [leaving]:
        raise ConflictError("A facility needs a certifier. Make someone else one first.")
    # Their open invitations would be a way back in.
    leaving.facility.invitations.filter(invited_by=leaving.user).delete()
