"""A run's exports. Whoever may read the run may export it."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.access import inventory_for
from inventory.downloads import download
from inventory.navigation import inventory_page
from reporting.checks.services import agency_codes, estimated_of
from reporting.documents.blocks import Section
from reporting.exports.files import FILES, conversions, export, left_out_table
from reporting.exports.site import Site
from reporting.runs.models import Run
from reporting.runs.services import latest_results
from reporting.runs.views import data_of, run_for, run_page


def site_of(request: Any, run: Run) -> Site:
    return Site(estimated_of(run), agency_codes(), is_stale=data_of(request, run).is_stale)


def export_response(request: Any, pk: int, name: str) -> HttpResponse:
    run = run_for(request, pk)
    if name not in FILES:
        raise Http404
    content = export(site_of(request, run), name)
    return download(content, f"{run.form_a['name']} {run.form_a['year']} {name}", FILES[name].media_type)


@require_safe
def exports(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    if run := latest_results(inventory):
        return redirect("run-exports", run.pk)
    return inventory_page(request, inventory, "exports/exports.html", {})


@require_safe
def run_exports(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    site = site_of(request, run)
    context = {
        "data": data_of(request, run),
        "files": [(name, file, not site.obstacles(file.standard)) for name, file in FILES.items()],
        "obstacles": list(dict.fromkeys(one for file in FILES.values() for one in site.obstacles(file.standard))),
        "conversions": conversions(site),
        "is_sound": not site.obstacles(""),
        "left_out": Section("Left out", [left_out_table(site)]) if site.left_out else None,
    }
    return run_page(request, run, "exports/exports.html", context, at=reverse("exports", args=[run.inventory_id]))


@require_safe
def run_export(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    return export_response(request, pk, name)
