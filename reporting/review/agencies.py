"""Making agencies, and who works for them. People join only by an invitation sent to their address."""

from collections.abc import Mapping
from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import transaction

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Field, Text, clean_cells
from inventory.accounts import invitations
from inventory.accounts.services import EMAIL, clean_email
from inventory.errors import ConflictError
from inventory.models import Agency, User
from reporting.review.access import require_administrator
from reporting.review.joining import bring_facility
from reporting.review.models import FACILITY_ROLE, AgencyInvitation, Staff, StaffRole

NAME = Text("name", "Agency name", required=True, example="County Air Quality District")
CODE = Text("code", "Code", required=True, max_length=40, help="A short name that no other agency here has.")
FIRST_ADMINISTRATOR = replace(EMAIL, label="Its administrator's e-mail address")
AGENCY_FIELDS = (NAME, CODE, FIRST_ADMINISTRATOR)
ROLE = Choice(
    "role",
    "Role",
    dict(StaffRole.choices),
    required=True,
    help="A reviewer reads, comments and decides. An administrator also manages staff, facilities and due dates.",
)
STAFF_FIELDS: tuple[Field, ...] = (EMAIL, ROLE)
FACILITY_FIELDS = (
    Text("facility_name", "Facility name", required=True),
    replace(EMAIL, label="Its certifier's e-mail address"),
)


@transaction.atomic
def create_agency(*, values: Mapping[str, object], user: User) -> Agency:
    if not user.is_administrator:
        raise PermissionDenied("Only an administrator of this installation can add an agency.")
    cells = clean_cells(AGENCY_FIELDS, values, CALCULATOR)
    agency, is_new = Agency.objects.get_or_create(code=cells["code"].upper(), defaults={"name": cells["name"]})
    if not is_new:
        raise InvalidInputsError({"code": [f"{agency} has this code. Choose another."]})
    _invite(agency, clean_email(cells["email"]), StaffRole.ADMINISTRATOR, user)
    return agency


def rename_agency(*, agency: Agency, name: object, user: User) -> None:
    require_administrator(user, agency)
    agency.name = clean_cells([NAME], {"name": name}, CALCULATOR)["name"]
    agency.save(update_fields=["name"])


@transaction.atomic
def invite_staff(*, agency: Agency, values: Mapping[str, object], user: User) -> AgencyInvitation:
    """The installation's administrator may invite only until the agency has staff, and so cannot get in later."""
    is_first = user.is_administrator and not agency.staff.exists()
    if not is_first:
        require_administrator(user, agency)
    cells = clean_cells(STAFF_FIELDS, values, CALCULATOR)
    address = clean_email(cells["email"])
    if agency.staff.filter(user__email=address).exists():
        raise InvalidInputsError({"email": [f"{address} is already on the staff. Change their role instead."]})
    if is_first:
        if cells["role"] != StaffRole.ADMINISTRATOR:
            raise InvalidInputsError({"role": ["An agency's first person must be its administrator."]})
        agency.invitations.all().delete()
    return _invite(agency, address, cells["role"], user)


@transaction.atomic
def invite_facility(*, agency: Agency, values: Mapping[str, object], user: User) -> AgencyInvitation:
    require_administrator(user, agency)
    cells = clean_cells(FACILITY_FIELDS, values, CALCULATOR)
    return _invite(agency, clean_email(cells["email"]), FACILITY_ROLE, user, cells["facility_name"])


def withdraw_invitation(*, invitation: AgencyInvitation, user: User) -> None:
    require_administrator(user, invitation.agency)
    invitation.delete()


def open_invitation(token: str) -> AgencyInvitation:
    return invitations.find_open(AgencyInvitation, token)


@transaction.atomic
def accept_invitation(*, invitation: AgencyInvitation, user: User | None, values: Mapping[str, object]) -> User:
    """`values` has a `name` and `password` for a new account, and may name a `facility` that the person certifies."""
    person = invitations.use_up(invitation, user=user, name=values.get("name"), password=values.get("password"))
    if invitation.is_for_facility:
        bring_facility(invitation=invitation, facility_id=values.get("facility"), user=person)
    else:
        invitation.agency.staff.update_or_create(user=person, defaults={"role": invitation.role})
    return person


@transaction.atomic
def change_role(*, post: Staff, role: object, user: User) -> None:
    require_administrator(user, post.agency)
    post.role = clean_cells([ROLE], {"role": role}, CALCULATOR)["role"]
    if post.role != StaffRole.ADMINISTRATOR:
        _step_down(post)
    post.save(update_fields=["role"])


@transaction.atomic
def remove_staff(*, post: Staff, user: User) -> None:
    require_administrator(user, post.agency)
    _step_down(post)
    post.delete()


def _step_down(post: Staff) -> None:
    if list(post.agency.staff.select_for_update().filter(role=StaffRole.ADMINISTRATOR)) == [post]:
        raise ConflictError("An agency needs an administrator. Make someone else one first.")
    # Their open invitations would be a way back in.
    post.agency.invitations.filter(invited_by=post.user).exclude(role=FACILITY_ROLE).delete()


def _invite(agency: Agency, address: str, role: str, user: User, facility_name: str = "") -> AgencyInvitation:
    same = {"email": address, "facility_name": facility_name}
    agency.invitations.filter(**same).delete()
    return invitations.send(
        AgencyInvitation(agency=agency, role=role, invited_by=user, **same),
        subject=f"An invitation from {agency}",
        wish=f"submit the inventories of {facility_name} to {agency}" if facility_name else f"join {agency} as {role}",
        route="agency-invitation",
    )
