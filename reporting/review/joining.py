"""Which agency a facility reports to. It takes both a certifier and the agency's administrator, in either order."""

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, clean_cells
from inventory.access import CERTIFIERS, require_role
from inventory.errors import ConflictError
from inventory.facilities.services import create_facility
from inventory.models import Agency, Facility, User
from reporting.review.access import is_agency_administrator, require_administrator
from reporting.review.models import AgencyInvitation, JoinRequest, StaffRole
from reporting.submissions.models import WAITING
from reporting.submissions.notices import editors_of, notify


def agency_choice() -> Choice:
    names = {agency.code: f"{agency.name} ({agency.code})" for agency in Agency.objects.all()}
    return Choice("agency", "Agency", names, required=True)


def free_facilities(user: User) -> QuerySet[Facility]:
    """Those that the user certifies and that report to no agency."""
    return Facility.objects.filter(memberships__user=user, memberships__role__in=CERTIFIERS, agency=None)


@transaction.atomic
def ask_to_join(*, facility: Facility, code: object, user: User) -> None:
    require_role(user, facility, CERTIFIERS)
    _hold_free(facility)
    agency = Agency.objects.get(code=clean_cells([agency_choice()], {"agency": code}, CALCULATOR)["agency"])
    if JoinRequest.objects.filter(facility=facility, agency=agency).exists():
        return
    # A new row, so that an answer to the earlier request cannot be taken for one to this.
    JoinRequest.objects.filter(facility=facility).delete()
    agency.join_requests.create(facility=facility, asked_by=user)
    notify(
        User.objects.filter(posts__agency=agency, posts__role=StaffRole.ADMINISTRATOR),
        subject=f"{facility} asks to report to {agency}",
        text=f"{user.email} asks that {facility} submit its inventories to {agency}. Accept or decline:",
        path=reverse("agency-settings", args=[agency.pk]),
    )


@transaction.atomic
def answer_request(*, request: JoinRequest, accept: bool, user: User) -> None:
    require_administrator(user, request.agency)
    _hold_free(request.facility)
    if not JoinRequest.objects.filter(pk=request.pk).delete()[0]:
        raise ConflictError("This request has been withdrawn or answered.")
    if accept:
        _set_agency(request.facility, request.agency)
    _tell(request.facility, f"{request.agency} has {'accepted' if accept else 'declined'} {request.facility}")


def bring_facility(*, invitation: AgencyInvitation, facility_id: object, user: User) -> None:
    """One that the user certifies or, with no id, a new one under the invitation's name."""
    if facility_id in (None, ""):
        facility = create_facility(name=invitation.facility_name, user=user)
    elif found := {str(one.pk): one for one in free_facilities(user)}.get(str(facility_id)):
        facility = found
    else:
        raise InvalidInputsError({"facility": ["Choose a facility that you certify and that has no agency yet."]})
    _hold_free(facility)
    _set_agency(facility, invitation.agency)


@transaction.atomic
def leave_agency(*, facility: Facility, user: User) -> None:
    """Either side may end it. A certifier also withdraws a request this way. The agency keeps what was submitted."""
    _hold(facility)
    agency = facility.agency
    if agency is None or not is_agency_administrator(user, agency):
        require_role(user, facility, CERTIFIERS)
    if waiting := facility.submissions.filter(status__in=WAITING).first():
        raise ConflictError(f"{waiting} is waiting for a decision. It must be approved or returned first.")
    _set_agency(facility, None)
    if agency:
        agency.due_dates.filter(facility=facility).delete()
        _tell(facility, f"{facility} no longer reports to {agency}")


def _hold(facility: Facility) -> None:
    facility.refresh_from_db(from_queryset=Facility.objects.select_for_update(no_key=True))


def _hold_free(facility: Facility) -> None:
    _hold(facility)
    if facility.agency_id:
        raise ConflictError(f"{facility} already reports to an agency.")


def _set_agency(facility: Facility, agency: Agency | None) -> None:
    JoinRequest.objects.filter(facility=facility).delete()
    facility.agency = agency
    facility.save(update_fields=["agency"])


def _tell(facility: Facility, news: str) -> None:
    notify(editors_of(facility), subject=news, text=f"{news}.", path=reverse("facility-agency", args=[facility.pk]))
