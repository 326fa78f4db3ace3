"""The members' compliance page and its files."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST, require_safe

from estimation.periods import periods_of
from inventory.access import inventory_for, user_of
from inventory.errors import ConflictError
from inventory.navigation import inventory_page
from inventory.records.editing import PAGE
from reporting.kept import sections
from reporting.limits import services
from reporting.limits.report import Compliance
from reporting.printed.files import document_file
from reporting.printed.sources import UNIT_SYSTEMS, units_for


@require_safe
def compliance(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    units = units_for(request.GET.get("units"), inventory.context)

    def present(found: Compliance) -> dict[str, Any]:
        document, earlier = services.live_document(inventory, found, units), found.earlier
        return {
            "stamp": document.stamp,
            "sections": sections.as_json(document.sections),
            "has_limits": bool(found.standings),
            "quarter": str(found.quarter or ""),
            "year_to_carry": earlier.label if earlier and not services.is_carried(found.plant, earlier) else "",
        }

    try:
        shown = services.kept_compliance(inventory, request.GET.dict(), units, present)
    except ConflictError:
        return inventory_page(request, inventory, "limits/compliance.html", {})
    context = shown | {
        "document": {"stamp": shown["stamp"], "sections": sections.from_json(shown["sections"])},
        "data": {"units": units},
        "unit_systems": UNIT_SYSTEMS,
        "quarters": [str(period) for period in periods_of(inventory.context) if period.months == 3],
    }
    return inventory_page(request, inventory, "limits/compliance.html", context)


def report_file(request: Any, inventory_id: int, extension: str) -> HttpResponse:
    """The page's links and the API both come through here."""
    inventory = inventory_for(request, inventory_id)
    units = units_for(request.GET.get("units"), inventory.context)
    found = services.live_compliance(inventory, request.GET.dict())
    name = f"{inventory.facility.name} {found.quarter or inventory.year} compliance"
    return document_file(services.live_document(inventory, found, units), name, extension)


@require_POST
def carry(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    count = services.carry_last_year(inventory=inventory, user=user_of(request), via=PAGE)
    messages.success(request, f"Brought in {count:,} figures. Estimate again to put them in the run's report.")
    return redirect("compliance", inventory.pk)
