"""The printed forms as pages and as files: of an inventory as it is now, or of a run as it was."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.access import inventory_for
from inventory.navigation import inventory_page
from reporting.printed.files import data_for, form_file, needs_a_worker
from reporting.printed.registry import PACKET, build_document, printed_forms
from reporting.printed.sources import UNIT_SYSTEMS, FormData
from reporting.runs.views import data_of, run_for, run_page

SECTIONS_A_PAGE = 25


@require_safe
def forms(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    return inventory_page(request, inventory, "printed/list.html", {"forms": printed_forms(inventory.context).values()})


@require_safe
def form(request: HttpRequest, inventory_id: int, form_id: str, extension: str = "") -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    data = data_for(form_id, inventory, request.GET.dict())
    if needs_a_worker(form_id, extension, data, inventory.pk):
        return _offer_printout(request, form_id, reverse("print-inventory", args=[inventory.pk]))
    if extension:
        return form_file(form_id, extension, data)
    return inventory_page(request, inventory, "printed/form.html", _page(request, form_id, data))


@require_safe
def run_form(request: HttpRequest, pk: int, form_id: str, extension: str = "") -> HttpResponse:
    run = run_for(request, pk)
    data = data_of(request, run)
    if needs_a_worker(form_id, extension, data, run.inventory_id):
        return _offer_printout(request, form_id, reverse("print-run", args=[run.pk]))
    if extension:
        return form_file(form_id, extension, data)
    return run_page(
        request, run, "printed/form.html", _page(request, form_id, data), reverse("forms", args=[run.inventory_id])
    )


def _offer_printout(request: HttpRequest, form_id: str, action: str) -> HttpResponse:
    return render(request, "printing/offer.html", {"form_id": form_id, "action": action})


def _page(request: HttpRequest, form_id: str, data: FormData) -> dict[str, Any]:
    known = printed_forms(data.context)
    if form_id != PACKET and form_id not in known:
        raise Http404
    document = build_document(form_id, data)
    return {
        "document": document,
        "data": data,
        "form": known.get(form_id),
        "unit_systems": UNIT_SYSTEMS,
        "file_path": request.path.removesuffix("/"),
        "page": Paginator(document.sections, SECTIONS_A_PAGE).get_page(request.GET.get("page")),
    }
