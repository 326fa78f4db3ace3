"""A run's exports. Whoever may read the run may export it."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from inventory.access import inventory_for
from inventory.downloads import download
from inventory.navigation import inventory_page
from reporting.checks.services import agency_codes, codes_version, estimated_of
from reporting.documents.blocks import Section
from reporting.exports.files import FILES, conversions, export, left_out_table
from reporting.exports.site import LeftOut, Site
from reporting.kept.lists import Lists, kept_lists
from reporting.runs.models import Run
from reporting.runs.services import latest_results
from reporting.runs.views import data_of, run_for, run_page

CONVERSIONS_A_PAGE = 100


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
    data = data_of(request, run)
    notes = kept_lists(run, ["exports", data.is_stale, codes_version()], lambda: _notes(site_of(request, run)))
    left_out = left_out_table([LeftOut(*one) for one in notes["left out"]])
    context = {
        "data": data,
        "files": [(name, file, file.standard in notes["ready"]) for name, file in FILES.items()],
        "obstacles": list(notes["obstacles"]),
        "page": Paginator(notes["conversions"], CONVERSIONS_A_PAGE).get_page(request.GET.get("page")),
        "is_sound": "" in notes["ready"],
        "left_out": Section("Left out", [left_out]) if left_out.rows else None,
    }
    return run_page(request, run, "exports/exports.html", context, at=reverse("exports", args=[run.inventory_id]))


def _notes(site: Site) -> Lists:
    standards = list(dict.fromkeys(file.standard for file in FILES.values()))
    return {
        "ready": [standard for standard in standards if not site.obstacles(standard)],
        "obstacles": list(dict.fromkeys(one for standard in standards for one in site.obstacles(standard))),
        "conversions": conversions(site),
        "left out": site.left_out,
    }


@require_safe
def run_export(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    return export_response(request, pk, name)
