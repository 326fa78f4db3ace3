"""The dashboard, and the lines behind its charts."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from estimation.context import Context
from inventory.access import facility_for, inventory_for, user_of
from inventory.models import EDITORS, Inventory
from inventory.navigation import inventory_page
from reporting.dashboard.charts import charts_of
from reporting.dashboard.gauges import LIMIT, MAJOR_SOURCE, NPI, Gauge
from reporting.dashboard.lines import Selection
from reporting.dashboard.models import Digest
from reporting.dashboard.pollutants import CO2E, in_units, unit_of
from reporting.dashboard.services import Dashboard, choice_of, dashboard_of
from reporting.documents.linked_charts import meter
from reporting.printed.sources import UNIT_SYSTEMS, Units, units_for
from reporting.runs.models import Run
from reporting.runs.reading import as_lines
from reporting.runs.services import RunLinks
from reporting.runs.views import LINES_A_PAGE

MOST_FINDINGS_SHOWN = 3
_PAGE_OF_GAUGE = {LIMIT: "compliance", MAJOR_SOURCE: "compliance", CO2E: "ghg", NPI: "npi-report"}


def units_switch(units: Units, context: Context) -> dict[str, Any]:
    """What `parts/units.html` needs. A metric inventory is offered no pounds."""
    offered = {name: one for name, one in UNIT_SYSTEMS.items() if one.hourly_mass == "kg" or not context.is_metric}
    return {"unit_systems": offered, "data": {"units": units}}


@require_safe
def dashboard(request: HttpRequest, pk: int) -> HttpResponse:
    user, facility = user_of(request), facility_for(request, pk)
    found = dashboard_of(facility, request.GET.dict())
    context: dict[str, Any] = {"facility": facility, "dashboard": found, "job": found.unfinished}
    inventory, template = found.inventory, "dashboard/dashboard.html"
    if inventory is None:
        return render(request, template, context | {"is_editor": facility.role_of(user) in EDITORS})
    if found.current and not found.unfinished:
        context |= _figures(found, inventory, request.GET.get("units", ""))
    return inventory_page(request, inventory, template, context, at=reverse("inventory-dashboard", args=[inventory.pk]))


def _figures(found: Dashboard, inventory: Inventory, units_name: str) -> dict[str, Any]:
    units, year, kept = (
        units_for(units_name, inventory.context),
        found.current,
        {"units": units_name} if units_name else {},
    )
    assert year is not None
    headlines = [
        {
            "total": total,
            "amount": in_units(total.kg, total.key, units),
            "unit": unit_of(total.key, units),
            "change": None if change is None else abs(change),
            "has_risen": (change or 0) > 0,
            "link": year.lines_url(total, **kept),
        }
        for total, change in found.headlines
    ]
    return units_switch(units, inventory.context) | {
        "headlines": headlines,
        "npi": Counter(gauge.status for gauge in year.digest.gauges if gauge.kind == NPI).items(),
        "choices": [(choice_of(one), one) for one in found.pollutants],
        "unit": unit_of(found.pollutant.key, units) if found.pollutant else "",
        "charts": charts_of(found, units),
        "gauges": [_gauge_row(gauge, inventory, units) for gauge in found.gauges],
        "findings": found.findings[:MOST_FINDINGS_SHOWN],
        "error_count": sum(one.level == "error" for one in found.findings),
    }


def _gauge_row(gauge: Gauge, inventory: Inventory, units: Units) -> dict[str, Any]:
    masses = {"amount": gauge.kg, "allowed": gauge.allowed_kg, "headroom": gauge.headroom_kg, "actual": gauge.actual_kg}
    return {name: in_units(kg, gauge.kind, units) for name, kg in masses.items()} | {
        "gauge": gauge,
        "unit": unit_of(gauge.kind, units),
        "meter": "" if gauge.percent is None else meter(gauge.percent, gauge.tone),
        "link": reverse(_PAGE_OF_GAUGE[gauge.kind], args=[inventory.pk]),
    }


def _dashboard_url(inventory: Inventory) -> str:
    return f"{reverse('dashboard', args=[inventory.facility_id])}?year={inventory.year}"


@require_safe
def of_inventory(request: HttpRequest, inventory_id: int) -> HttpResponse:
    return redirect(_dashboard_url(inventory_for(request, inventory_id)))


@require_safe
def lines(request: HttpRequest, inventory_id: int, run_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    run = get_object_or_404(inventory.runs, pk=run_id, status=Run.Status.DONE)
    digest, units = Digest.of(run), units_for(request.GET.get("units"), inventory.context)
    context: dict[str, Any] = {"run": run, "back": _dashboard_url(inventory)}
    if not digest.is_done:
        return inventory_page(request, inventory, "dashboard/lines.html", context | {"job": digest})
    selection, links = Selection(digest, request.GET.dict()), RunLinks(run, request.GET.get("units", ""))
    page, key = Paginator(selection.rows, LINES_A_PAGE).get_page(request.GET.get("page")), selection.total.key
    counted = map(selection.counted, as_lines(page.object_list))  # type: ignore[arg-type]
    context |= units_switch(units, inventory.context) | {
        "selection": selection,
        "choice": choice_of(selection.total),
        "unit": unit_of(key, units),
        "page": page,
        "rows": [(one, units.of(one.line.kg), in_units(one.kg, key, units), links.line(one.line)) for one in counted],
    }
    return inventory_page(request, inventory, "dashboard/lines.html", context)
