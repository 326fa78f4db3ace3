"""A run's DARS scores, and the way from one of them to its adjustment."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from estimation.dars.records import DARS_ADJUSTMENTS, SCOPE, technique_choice
from estimation.dars.scoring import Scored
from inventory.access import can_edit, inventory_for, user_of
from inventory.forms import Form, posted
from inventory.navigation import inventory_page
from inventory.records.storage import records_of
from inventory.records.views import save_form
from reporting.dars.kept import RunScores
from reporting.dars.report import NOTES, ranking_table, roll_up_table
from reporting.documents.blocks import Paragraph, Section
from reporting.runs.models import Run
from reporting.runs.services import latest_results
from reporting.runs.views import data_of, run_for, run_page

ESTIMATES_A_PAGE = 50


@require_safe
def dars(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    if run := latest_results(inventory):
        return redirect("run-dars", run.pk)
    return inventory_page(request, inventory, "dars/scores.html", {})


@require_safe
def run_dars(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    data = data_of(request, run)
    scores = RunScores(run)
    context: dict[str, Any] = {"data": data}
    if scores.names:
        chosen = request.GET.get("total") or next(iter(scores.names))
        if chosen not in scores.names:
            raise Http404
        page = Paginator(scores.ranked(chosen), ESTIMATES_A_PAGE).get_page(request.GET.get("page"))
        adjust = partial(_adjust_url, run) if can_edit(user_of(request), run.inventory) else None
        units = {"units": request.GET["units"]} if request.GET.get("units") else {}
        by_total = roll_up_table(
            data, scores.roll_ups(), lambda one: f"?{urlencode({'total': one.id} | units)}#ranking"
        )
        context |= {
            "by_total": Section("Scores weighted by emissions", [by_total]),
            "ranking": Section(scores.names[chosen], [ranking_table(data, page, adjust), Paragraph(NOTES, "small")]),
            "page": page,
        }
    return run_page(request, run, "dars/scores.html", context, at=reverse("dars", args=[run.inventory_id]))


def _adjust_url(run: Run, one: Scored) -> str:
    line = one.lines[0]
    scope = {
        "source": line.source,
        "technique": technique_choice(line.technique),
        "material": line.material,
        # A usage row gives many pollutants from the same amounts, so its score is for them all.
        "pollutant": "" if line.sheet == "usage" or len({line.key for line in one.lines}) > 1 else line.pollutant,
        "period": line.period if line.period != line.period[:4] else "",
    }
    return f"{reverse('dars-adjust', args=[run.inventory_id])}?{urlencode(scope)}"


@require_http_methods(["GET", "HEAD", "POST"])
def adjust(request: HttpRequest, inventory_id: int) -> HttpResponse:
    """The form of a new adjustment with what it covers filled in, or of the one that already covers just that."""
    inventory, kind = inventory_for(request, inventory_id, edit=True), DARS_ADJUSTMENTS
    scope = {name: request.GET.get(name, "") for name in SCOPE}
    form, back = Form(dict(scope), inventory), reverse("dars", args=[inventory.pk])
    if request.method == "POST":
        form.values = posted(kind.fields, request.POST)
        if save_form(request, form, kind, None):
            messages.success(request, "Saved the adjustment. Estimate again to see it in the scores.")
            return redirect(request.path if "another" in request.POST else back)
    else:
        for record in records_of(inventory.pk, kind):
            if all(record.cells().get(name, "") == value for name, value in scope.items()):
                return redirect("record-edit", inventory.pk, kind.sheet, record.pk)
    context = {
        "kind": kind,
        "title": "Adjust DARS scores",
        "form": form,
        "groups": form.groups(kind.fields),
        "back": back,
    }
    return inventory_page(request, inventory, "records/form.html", context, status=form.status, at=back)
