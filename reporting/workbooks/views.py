from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from inventory.access import inventory_for, user_of
from inventory.navigation import inventory_page
from reporting.runs.services import latest_results
from reporting.runs.views import is_member, run_for, run_page
from reporting.workbooks import services


@require_safe
def latest(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    if run := latest_results(inventory):
        return redirect("run-audit", run.pk)
    return inventory_page(request, inventory, "runs/none.html", {})


@require_http_methods(["GET", "HEAD", "POST"])
def audit(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_for(request, pk)
    if request.method == "POST":
        services.start_workbook(run=run, user=user_of(request))
        return redirect("run-audit", run.pk)
    context = {"job": services.workbook_of(run), "is_stale": is_member(request, run) and run.is_stale}
    return run_page(request, run, "spreadsheets/audit.html", context, at=reverse("audit", args=[run.inventory_id]))


@require_safe
def audit_file(request: HttpRequest, pk: int) -> HttpResponse:
    return services.workbook_download(run_for(request, pk))
