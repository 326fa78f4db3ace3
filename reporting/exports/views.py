"""A run's exports. Whoever may read the run may export it."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.access import inventory_for
from inventory.navigation import inventory_page
from reporting.documents.blocks import Section
from reporting.exports.files import FILES, left_out_table
from reporting.exports.services import ExportNotes, export_file
from reporting.runs.services import latest_results
from reporting.runs.views import data_of, run_for, run_page

CONVERSIONS_A_PAGE = 100


@require_safe
def exports(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    if run := latest_results(inventory):
        return redirect("run-exports", run.pk)
    return inventory_page(request, inventory, "exports/exports.html", {})


@require_safe
def run_exports(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    data = data_of(request, run)
    notes = ExportNotes(run, is_stale=data.is_stale)
    left_out, ready = left_out_table(notes.left_out), [name for name in FILES if not notes.obstacles[name]]
    context = {
        "data": data,
        "files": [(name, file, name in ready) for name, file in FILES.items()],
        "obstacles": list(dict.fromkeys(one for some in notes.obstacles.values() for one in some)),
        "page": Paginator(notes.conversions, CONVERSIONS_A_PAGE).get_page(request.GET.get("page")),
        "is_sound": bool(ready),
        "left_out": Section("Left out", [left_out]) if left_out.rows else None,
    }
    return run_page(request, run, "exports/exports.html", context, at=reverse("exports", args=[run.inventory_id]))


@require_safe
def run_export(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    run = run_for(request, pk)
    return export_file(run, name, is_stale=data_of(request, run).is_stale)
