from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from estimation.media import AIR
from inventory.access import CERTIFIERS, inventory_for, user_of
from inventory.navigation import inventory_page
from reporting.overview.steps import next_step, steps_of
from reporting.runs.services import latest_results, run_data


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
    if run:
        data = run_data(run, {})
        assert data.results is not None
        groups = [total for total in data.results.totals() if total.is_group and total.medium == AIR]
        context["units"] = data.units
        context["headlines"] = [
            (total, data.units.of(total.kg), data.units.of(total.uncontrolled_kg), data.links.total(total))
            for total in groups
        ]
    return inventory_page(request, inventory, "overview.html", context)
