"""The printed forms as pages and as files: of an inventory as it is now, or of a run as it was."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.access import inventory_for
from inventory.navigation import inventory_page
from inventory.records.editing import revision_of
from reporting.documents.parts import parts_of
from reporting.kept import sections
from reporting.kept.lists import Lists, kept_lists
from reporting.last_year import last_years_revision
from reporting.printed.files import data_for, form_file, needs_a_worker
from reporting.printed.registry import PACKET, build_document, printed_forms
from reporting.printed.sources import UNIT_SYSTEMS, FormData
from reporting.runs.reading import StoredResults
from reporting.runs.views import data_of, run_for, run_page

ROWS_A_PAGE = 400


@require_safe
def forms(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    return inventory_page(request, inventory, "printed/list.html", {"forms": printed_forms(inventory.context).values()})


@require_safe
def form(request: HttpRequest, inventory_id: int, form_id: str, extension: str = "") -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    revision = revision_of(inventory)
    data = data_for(form_id, inventory, request.GET.dict())
    if needs_a_worker(form_id, extension, data, inventory.pk):
        return _offer_printout(request, form_id, reverse("print-inventory", args=[inventory.pk]))
    if extension:
        return form_file(form_id, extension, data)
    return inventory_page(request, inventory, "printed/form.html", _page(request, form_id, data, revision))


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


def _page(request: HttpRequest, form_id: str, data: FormData, revision: int | None = None) -> dict[str, Any]:
    """`revision` is that of the records, where the form shows them as they are now."""
    known = printed_forms(data.context)
    if form_id != PACKET and form_id not in known:
        raise Http404
    if isinstance(data.results, StoredResults) and not data.is_blank:
        run = data.results.run
        # Opening stocks are held against last year's records until the run is signed.
        stocks = "signed" if run.submissions.exists() else last_years_revision(run.inventory)
        subject = ["form", form_id, request.GET.get("units"), data.is_stale, revision, stocks]
        pages = kept_lists(run, subject, lambda: _as_pages(form_id, data))
    else:
        pages = _as_pages(form_id, data)
    page = Paginator(range(1, len(pages)), 1).get_page(request.GET.get("page"))
    return {
        "document": pages["heading"][0],
        "sections": sections.from_json(list(pages[str(page.number)])),
        "data": data,
        "form": known.get(form_id),
        "unit_systems": UNIT_SYSTEMS,
        "file_path": request.path.removesuffix("/"),
        "page": page,
    }


def _as_pages(form_id: str, data: FormData) -> Lists:
    """The document's heading, and the sections of each page by its number."""
    document = build_document(form_id, data)
    parts = enumerate(parts_of(document.sections, ROWS_A_PAGE), start=1)
    heading = {"title": document.title, "header": document.header, "stamp": document.stamp}
    return {"heading": [heading]} | {str(number): sections.as_json(part) for number, part in parts}
