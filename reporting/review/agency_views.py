"""Adding agencies, and managing an agency's staff, facilities and due dates."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from estimation.fields import Field
from inventory.access import CERTIFIERS, facility_for, require_role, user_of
from inventory.accounts.services import NAME
from inventory.facilities.views import GET_OR_POST
from inventory.forms import Form, posted
from inventory.mail import is_mail_printed
from inventory.models import Agency, User
from reporting.review import agencies, due_dates, joining
from reporting.review.access import agencies_of, agency_for
from reporting.review.models import JoinRequest, StaffRole
from reporting.review.views import agency_page


def _say_invited(request: HttpRequest, address: object) -> None:
    where = " No mail server is set up, so the link is in the server's console." if is_mail_printed() else ""
    messages.success(request, f"Invited {address}.{where}")


@GET_OR_POST
def agency_list(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), Form(posted(agencies.AGENCY_FIELDS, request.POST))
    if request.method == "POST":
        with form.catching():
            agencies.create_agency(values=form.values, user=user)
            _say_invited(request, form.values["email"])
            return redirect("agencies")
    shown = Agency.objects.all() if user.is_administrator else Agency.objects.filter(pk__in=agencies_of(user))
    context = {
        "agencies": shown.annotate(staff_count=Count("staff")).order_by("name"),
        "own": set(agencies_of(user)),
        "form": form,
        "widgets": form.widgets(agencies.AGENCY_FIELDS),
    }
    return render(request, "review/agencies.html", context, status=form.status)


@require_POST
def invite_first(request: HttpRequest, pk: int) -> HttpResponse:
    """For an agency whose first invitation went astray."""
    if not user_of(request).is_administrator:
        raise PermissionDenied
    values = {"email": request.POST.get("email"), "role": StaffRole.ADMINISTRATOR}
    agency = get_object_or_404(Agency, pk=pk)
    _say_invited(request, agencies.invite_staff(agency=agency, values=values, user=user_of(request)).email)
    return redirect("agencies")


@GET_OR_POST
def settings(request: HttpRequest, pk: int) -> HttpResponse:
    """The page has four forms, and a POST names the one that it comes from."""
    agency, user = agency_for(request, pk, manage=True), user_of(request)

    def rename(*, agency: Agency, values: dict[str, object], user: User) -> None:
        agencies.rename_agency(agency=agency, name=values.get("name"), user=user)

    parts: dict[str, tuple[Sequence[Field], Callable[..., object]]] = {
        "staff": (agencies.STAFF_FIELDS, agencies.invite_staff),
        "facility": (agencies.FACILITY_FIELDS, agencies.invite_facility),
        "due": (due_dates.due_date_fields(agency), due_dates.set_due_date),
        "name": ([agencies.NAME], rename),
    }
    forms = {name: Form({"name": agency.name} if name == "name" else {}, id=name) for name in parts}
    if (sent := request.POST.get("form", "")) in parts:
        (fields, service), form = parts[sent], forms[sent]
        form.values = posted(fields, request.POST)
        with form.catching():
            service(agency=agency, values=form.values, user=user)
            if "email" in form.values:
                _say_invited(request, form.values["email"])
            return redirect("agency-settings", pk)
    context = {
        "forms": forms,
        "inputs": {name: forms[name].widgets(fields) for name, (fields, _) in parts.items()},
        "roles": StaffRole.choices,
        "staff": agency.staff.select_related("user"),
        "invitations": agency.invitations.all(),
        "requests": agency.join_requests.select_related("facility", "asked_by"),
        "due_dates": agency.due_dates.select_related("facility"),
    }
    return agency_page(request, agency, "review/settings.html", context, max(form.status for form in forms.values()))


@require_POST
def staff(request: HttpRequest, pk: int, staff_id: int) -> HttpResponse:
    post, user = get_object_or_404(agency_for(request, pk, manage=True).staff, pk=staff_id), user_of(request)
    if "remove" in request.POST:
        agencies.remove_staff(post=post, user=user)
    else:
        agencies.change_role(post=post, role=request.POST.get("role"), user=user)
        messages.success(request, f"Changed the role of {post.user} to {post.role}.")
    return redirect("review") if post.user == user else redirect("agency-settings", pk)


@require_POST
def answer(request: HttpRequest, pk: int, request_id: int) -> HttpResponse:
    found = get_object_or_404(agency_for(request, pk, manage=True).join_requests, pk=request_id)
    joining.answer_request(request=found, accept="accept" in request.POST, user=user_of(request))
    return redirect("agency-settings", pk)


def _removal(listing: str, remove: Callable[[Any, User], None]) -> Callable[..., HttpResponse]:
    """The view behind the button that takes an entry off one of the settings page's lists."""

    @require_POST
    def view(request: HttpRequest, pk: int, entry_id: int) -> HttpResponse:
        entries = getattr(agency_for(request, pk, manage=True), listing)
        remove(get_object_or_404(entries, pk=entry_id), user_of(request))
        return redirect("agency-settings", pk)

    return view


withdraw = _removal("invitations", lambda entry, user: agencies.withdraw_invitation(invitation=entry, user=user))
release = _removal("facilities", lambda entry, user: joining.leave_agency(facility=entry, user=user))
delete_due_date = _removal("due_dates", lambda entry, user: due_dates.delete_due_date(due_date=entry, user=user))


@GET_OR_POST
def facility_agency(request: HttpRequest, pk: int) -> HttpResponse:
    facility, user, choice = facility_for(request, pk), user_of(request), joining.agency_choice()
    form = Form(posted([choice], request.POST))
    if request.method == "POST":
        require_role(user, facility, CERTIFIERS)
        with form.catching():
            if "leave" in request.POST:
                joining.leave_agency(facility=facility, user=user)
            else:
                joining.ask_to_join(facility=facility, code=form.values.get("agency"), user=user)
            return redirect("facility-agency", pk)
    context = {
        "facility": facility,
        "asked": JoinRequest.objects.filter(facility=facility).first(),
        "has_agencies": bool(choice.choices),
        "is_certifier": facility.role_of(user) in CERTIFIERS,
        "form": form,
        "widgets": form.widgets([choice]),
    }
    return render(request, "review/facility_agency.html", context, status=form.status)


@login_not_required
@sensitive_post_parameters("password")
@GET_OR_POST
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    found, form = agencies.open_invitation(token), Form(posted([NAME], request.POST))
    invited = User.objects.filter(email=found.email).first()
    user = request.user if isinstance(request.user, User) else None
    if invited and not user:
        return redirect_to_login(request.path)
    if request.method == "POST":
        with form.catching():
            person = agencies.accept_invitation(invitation=found, user=user, values=request.POST.dict())
            login(request, person, backend="django.contrib.auth.backends.ModelBackend")
            return redirect("home" if found.is_for_facility else "review")
    context = {
        "invitation": found,
        "has_account": bool(invited),
        "facilities": joining.free_facilities(user) if user and user == invited else [],
        "form": form,
        "widgets": form.widgets([NAME]),
    }
    return render(request, "review/invitation.html", context, status=form.status)
