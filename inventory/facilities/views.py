"""The list of facilities, a facility's page, and Form A."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST

from estimation.records.facility import FACILITY, PROGRAMME, YEAR
from inventory.access import CERTIFIERS, can_edit, facility_for, inventory_for, require_role, user_of
from inventory.facilities import services
from inventory.facilities.members import INVITATION_FIELDS
from inventory.forms import Form, posted
from inventory.models import EDITORS, Facility, Role
from inventory.navigation import inventory_page
from inventory.records.editing import PAGE
from inventory.records.form_views import changed_meanwhile

_FIRST_FIELDS = (services.NAME, YEAR, PROGRAMME)
GET_OR_POST = require_http_methods(["GET", "HEAD", "POST"])


def _last_year() -> dict[str, str]:
    return {"year": str(timezone.now().year - 1)}


@GET_OR_POST
def home(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), Form(_last_year())
    if request.method == "POST":
        form.values = posted(_FIRST_FIELDS, request.POST)
        with form.catching():
            return redirect(services.create_facility_with_inventory(values=form.values, user=user, via=PAGE))
    context = {
        "memberships": user.memberships.order_by("facility__name").prefetch_related("facility__inventories"),
        "form": form,
        "widgets": form.widgets(_FIRST_FIELDS),
    }
    return render(request, "facilities/home.html", context, status=form.status)


def facility_page(request: HttpRequest, facility: Facility, **typed: Form) -> HttpResponse:
    """The page has three forms. One of them may come back with errors: `new`, `invite` or `rename`."""
    newest = facility.inventories.first()
    start = {"year": str(newest.year + 1), "programme": newest.programme} if newest else _last_year()
    forms = {"new": Form(start, id="new"), "invite": Form(id="invite"), "rename": Form({"name": facility.name})} | typed
    role = facility.role_of(user_of(request))
    context = {
        "facility": facility,
        "memberships": facility.memberships.select_related("user"),
        "roles": Role.choices,
        "is_editor": role in EDITORS,
        "is_certifier": role in CERTIFIERS,
        "forms": forms,
        "new_widgets": forms["new"].widgets([YEAR, PROGRAMME]),
        "invite_widgets": forms["invite"].widgets(INVITATION_FIELDS),
        "rename_widgets": forms["rename"].widgets([services.NAME]),
    }
    return render(request, "facilities/facility.html", context, status=max(form.status for form in forms.values()))


@GET_OR_POST
def facility(request: HttpRequest, pk: int) -> HttpResponse:
    found = facility_for(request, pk)
    if request.method != "POST":
        return facility_page(request, found)
    form = Form(posted([services.NAME], request.POST))
    with form.catching():
        services.rename_facility(facility=found, name=form.values.get("name"), user=user_of(request))
        return redirect(found)
    return facility_page(request, found, rename=form)


@require_POST
def delete_facility(request: HttpRequest, pk: int) -> HttpResponse:
    services.delete_facility(facility=facility_for(request, pk), user=user_of(request))
    return redirect("home")


@require_POST
def new_inventory(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = facility_for(request, pk), Form(posted([YEAR, PROGRAMME], request.POST), id="new")
    with form.catching():
        return redirect(services.create_inventory(facility=found, values=form.values, user=user_of(request), via=PAGE))
    return facility_page(request, found, new=form)


@GET_OR_POST
def form_a(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, user = inventory_for(request, inventory_id), user_of(request)
    form = Form(inventory.cells(), inventory)
    if request.method == "POST":
        form.values = posted(FACILITY.fields, request.POST)
        with form.catching():
            version = request.POST.get("version")
            services.change_form_a(inventory=inventory, values=form.values, version=version, user=user, via=PAGE)
            messages.success(request, "Saved Form A.")
            return redirect(inventory)
    context = {
        "kind": FACILITY,
        "record": inventory,
        "title": "Form A: General information",
        "form": form,
        "groups": form.groups(FACILITY.fields),
        "back": inventory.get_absolute_url(),
        "is_read_only": not can_edit(user, inventory) and not form.errors,
        "theirs": changed_meanwhile(form, inventory),
    }
    return inventory_page(request, inventory, "records/form.html", context, status=form.status)


@GET_OR_POST
def delete_inventory(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    require_role(user_of(request), inventory.facility, CERTIFIERS)
    if request.method != "POST":
        return inventory_page(request, inventory, "facilities/delete_inventory.html", {})
    label, owner = str(inventory), inventory.facility
    services.delete_inventory(inventory=inventory, user=user_of(request), via=PAGE)
    messages.success(request, f"Deleted {label}.")
    return redirect(owner)
