"""A run's progress, its Form F, and the trace behind each figure."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from estimation.lines import Line
from estimation.media import AIR, MEDIA
from inventory.access import inventory_for, user_of
from inventory.errors import ConflictError
from inventory.navigation import inventory_page
from reporting.printed.form_f import facility_section, sources_section, total_name
from reporting.printed.sources import UNIT_SYSTEMS, FormData
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults, as_lines, as_totals
from reporting.runs.services import latest_results, run_data, runs_visible_to, start_run

SOURCES_A_PAGE = 10
LINES_A_PAGE = 100
MOST_FINDINGS_SHOWN = 50
# An estimate asked for on one of these pages goes back to it. From any other it goes on to Form F.
PAGES_OF_RESULTS = ("checks", "dars", "compliance", "exports", "submit")


def run_for(request: Any, pk: int, *, done: bool = True) -> Run:
    found = get_object_or_404(runs_visible_to(user_of(request)), pk=pk)
    if done and found.status != Run.Status.DONE:
        raise ConflictError(f"Run {pk} has no results: its status is {found.status}. {found.error}".strip())
    return found


def is_member(request: Any, run: Run) -> bool:
    return bool(run.inventory.facility.role_of(user_of(request)))


def data_of(request: Any, run: Run) -> FormData:
    """Only members are told that the records have moved on: to anyone else the run is all there is."""
    data = run_data(run, request.GET.dict())
    data.is_stale = is_member(request, run) and run.is_stale
    return data


def run_page(request: HttpRequest, run: Run, template: str, context: dict[str, Any], at: str = "") -> HttpResponse:
    """Members get the inventory's menu around the page. Someone who may see only this run does not."""
    is_own = is_member(request, run)
    versions = run.submissions.all() if is_own else run.submissions.filter(agency__staff__user=user_of(request))
    context = {"run": run, "unit_systems": UNIT_SYSTEMS, "submitted_as": versions.first()} | context
    if is_own:
        return inventory_page(
            request, run.inventory, template, context, at=at or reverse("results", args=[run.inventory_id])
        )
    return render(request, template, context)


@require_POST
def estimate(request: HttpRequest, inventory_id: int) -> HttpResponse:
    started = start_run(inventory=inventory_for(request, inventory_id), user=user_of(request))
    back = request.POST.get("back", "")
    return redirect(started.get_absolute_url() + (f"?back={back}" if back in PAGES_OF_RESULTS else ""))


@require_safe
def results(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    if run := latest_results(inventory) or inventory.runs.first():
        return redirect(run)
    return inventory_page(request, inventory, "runs/none.html", {})


@require_safe
def run(request: HttpRequest, pk: int) -> HttpResponse:
    found = run_for(request, pk, done=False)
    if found.status != Run.Status.DONE:
        return run_page(request, found, "runs/progress.html", {"job": found, "doing": "Estimating"})
    if (back := request.GET.get("back", "")) in PAGES_OF_RESULTS:
        return redirect(back, found.inventory_id)
    data, stored, query = data_of(request, found), StoredResults(found), request.GET.get("q", "").strip()
    sources = [source for source in stored.sources() if query.lower() in source.lower()]
    page = Paginator(sources, SOURCES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "data": data,
        "facility_section": facility_section(data),
        "sources_section": sources_section(data, list(page)),
        "page": page,
        "query": query,
        "findings": stored.finding_rows[:MOST_FINDINGS_SHOWN],
        "finding_count": stored.finding_rows.count(),
    }
    return run_page(request, found, "runs/form_f.html", context)


@require_safe
def total(request: HttpRequest, pk: int) -> HttpResponse:
    found = run_for(request, pk)
    data, stored = data_of(request, found), StoredResults(found)
    which = {
        "key": request.GET.get("key", ""),
        "medium": request.GET.get("medium", AIR),
        "source": request.GET.get("source"),
    }
    totals = as_totals(stored.total_rows.filter(**which))
    if not totals:
        raise Http404
    total, units = totals[0], data.units
    behind = stored.lines_behind(total.key, total.medium, total.source).order_by(
        F("kg").desc(nulls_first=True), "number"
    )
    # Only the numbers are sorted, which is several times quicker than sorting whole lines.
    pages = Paginator(behind.values_list("number", flat=True), LINES_A_PAGE)
    pages.count = total.lines
    page = pages.get_page(request.GET.get("page"))
    by_number = {line.number: line for line in as_lines(stored.line_rows.filter(number__in=list(page)))}
    lines = [by_number[number] for number in page]
    if total.lines == 1 and lines[0].months == 12:
        return redirect(data.links.line(lines[0]))
    context = {
        "data": data,
        "total": total,
        "name": total_name(total),
        "medium": MEDIA[total.medium],
        "figures": {
            "after": units.of(total.kg),
            "before": units.of(total.uncontrolled_kg),
            "fugitive": units.of(total.fugitive_kg),
            "hourly": units.of_hourly(total.kg_per_hour),
            "hourly_before": units.of_hourly(total.uncontrolled_kg_per_hour),
        },
        "lines": [(line, _figures(data, line), data.links.line(line)) for line in lines],
        "page": page,
    }
    return run_page(request, found, "runs/total.html", context)


@require_safe
def line(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    found = run_for(request, pk)
    data, stored = data_of(request, found), StoredResults(found)
    lines = stored.lines(number=number)
    if not lines:
        raise Http404
    context = {
        "data": data,
        "line": lines[0],
        "medium": MEDIA[lines[0].medium],
        "figures": _figures(data, lines[0]),
        "steps": stored.trace(lines[0]),
    }
    return run_page(request, found, "runs/trace.html", context)


def _figures(data: FormData, line: Line) -> dict[str, float | None]:
    units = data.units
    return {
        "after": units.of(line.kg),
        "before": units.of(line.uncontrolled_kg),
        "fugitive": units.of(line.fugitive_kg),
        "hourly": units.of_hourly(line.per_hour(line.kg)),
        "hourly_before": units.of_hourly(line.per_hour(line.uncontrolled_kg)),
    }
