from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from inventory.access import CERTIFIERS, inventory_for, user_of
from inventory.navigation import inventory_page
from reporting.overview.steps import next_step, steps_of
from reporting.runs.headlines import headlines_of
from reporting.runs.services import latest_results


@require_safe
def overview(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    steps, run = steps_of(inventory), latest_results(inventory)
    context: dict[str, object] = {
        "steps": steps,
        "next_step": next_step(steps),
        "run": run,
        "is_certifier": inventory.facility.role_of(user_of(request)) in CERTIFIERS,
    }
    return inventory_page(request, inventory, "overview.html", context | (headlines_of(run) if run else {}))
