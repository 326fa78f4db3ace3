from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from inventory.access import inventory_for, user_of
from inventory.navigation import inventory_page
from reporting.checks.services import checked_findings, explain
from reporting.runs.services import latest_results


@require_http_methods(["GET", "HEAD", "POST"])
def checks(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    if request.method == "POST":
        key, text = request.POST.get("key", ""), request.POST.get("text", "")
        explain(inventory=inventory, key=key, text=text, user=user_of(request))
        return redirect("checks", inventory.pk)
    run = latest_results(inventory)
    return inventory_page(request, inventory, "checks/checks.html", {"findings": checked_findings(run) if run else []})
