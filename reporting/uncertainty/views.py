"""Starting an analysis, following it, and reading it."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from estimation.records.facility import context_of
from inventory.access import inventory_for, user_of
from inventory.forms import Form, posted
from inventory.models import EDITORS, Inventory
from inventory.navigation import inventory_page
from reporting.printed.sources import UNIT_SYSTEMS, units_for
from reporting.uncertainty import services
from reporting.uncertainty.models import Analysis
from reporting.uncertainty.report import document_of

MOST_LISTED = 10


@require_http_methods(["GET", "HEAD", "POST"])
def latest(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, form = inventory_for(request, inventory_id), None
    if request.method == "POST":
        form = Form(posted(services.SETTINGS, request.POST), inventory)
        with form.catching():
            return redirect(services.start_analysis(inventory=inventory, user=user_of(request), settings=form.values))
    return _page(request, inventory, services.analyses_of(inventory).first(), form)


@require_safe
def analysis(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    return _page(request, inventory, get_object_or_404(services.analyses_of(inventory), pk=pk))


def analysis_file(request: Any, inventory_id: int, pk: int, extension: str) -> HttpResponse:
    """The page's links and the API both come through here."""
    found = get_object_or_404(services.analyses_of(inventory_for(request, inventory_id)), pk=pk)
    return services.analysis_file(found, extension, request.GET.dict())


def _page(request: HttpRequest, inventory: Inventory, job: Analysis | None, form: Form | None = None) -> HttpResponse:
    used = {field.name: str(getattr(job, field.name)) if job else field.default for field in services.SETTINGS}
    form = form or Form(used, inventory)
    context: dict[str, Any] = {
        "job": job,
        "form": form,
        "widgets": form.widgets(services.SETTINGS),
        # A certified inventory is locked against edits, but may still be analyzed.
        "can_analyze": inventory.facility.role_of(user_of(request)) in EDITORS,
        "others": services.analyses_of(inventory).defer("document").exclude(pk=job.pk)[:MOST_LISTED] if job else [],
    }
    if job and job.outcome:
        units = units_for(request.GET.get("units"), context_of(job.run.form_a))
        kept = {"units": request.GET["units"]} if request.GET.get("units") else {}
        document = document_of(
            job,
            units,
            request.GET.get("total", ""),
            lambda name: f"{job.get_absolute_url()}?{urlencode({'total': name} | kept)}",
        )
        context |= {"document": document, "data": {"units": units}, "unit_systems": UNIT_SYSTEMS}
    at = reverse("uncertainty", args=[inventory.pk])
    return inventory_page(request, inventory, "uncertainty/analysis.html", context, status=form.status, at=at)
