"""Attaching a safety data sheet, and looking up properties."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from inventory.access import inventory_for, user_of
from inventory.downloads import download
from inventory.forms import Form, posted
from inventory.materials import services
from inventory.models import Material, PropertyLookup
from inventory.navigation import inventory_page
from inventory.records.editing import PAGE
from inventory.records.views import record_page


def _material(request: HttpRequest, inventory_id: int, pk: int) -> Material:
    material: Material = get_object_or_404(Material, inventory=inventory_for(request, inventory_id), pk=pk)
    return material


@require_POST
def attach(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    material, form = _material(request, inventory_id, pk), Form()
    with form.catching():
        file = request.FILES.get("file")
        services.attach(inventory=material.inventory, material=material, file=file, user=user_of(request), via=PAGE)
        return redirect(f"{material.get_absolute_url()}#papers")
    return record_page(request, material, status=form.status, upload_errors=form.other_errors)


@require_safe
def attachment(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    found = get_object_or_404(inventory_for(request, inventory_id).attachments, pk=pk)
    return download(bytes(found.content), found.name)


@require_POST
def detach(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    found = get_object_or_404(inventory_for(request, inventory_id).attachments.defer("content"), pk=pk)
    services.detach(attachment=found, user=user_of(request), via=PAGE)
    messages.success(request, f"Removed {found.name}.")
    return redirect(found.material or found.inventory)


@require_POST
def look_up(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    material, form = _material(request, inventory_id, pk), Form(posted([services.CAS], request.POST), id="lookup")
    with form.catching():
        lookup = services.start_lookup(material=material, cas=form.values.get("cas"), user=user_of(request))
        return redirect("property-lookup", inventory_id, lookup.pk)
    return record_page(request, material, status=form.status, cas_widget=form.widgets([services.CAS])[0])


@require_http_methods(["GET", "HEAD", "POST"])
def property_lookup(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    inventory, form = inventory_for(request, inventory_id), Form()
    lookup = get_object_or_404(PropertyLookup, material__inventory=inventory, pk=pk)
    material = lookup.material
    if request.method == "POST":
        with form.catching():
            services.adopt_properties(
                lookup=lookup, fields=request.POST.getlist("fields"), user=user_of(request), via=PAGE
            )
            messages.success(request, "Copied to the material, with their sources.")
            return redirect(material)
    cells = material.cells()
    offers = [
        found | {"label": material.kind.by_name[found["field"]].label, "current": cells.get(found["field"], "")}
        for found in lookup.properties
    ]
    context = {"job": lookup, "material": material, "offers": offers, "form": form}
    return inventory_page(
        request, inventory, "materials/lookup.html", context, status=form.status, at=material.get_absolute_url()
    )
