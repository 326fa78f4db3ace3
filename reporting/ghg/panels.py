"""The overview's step for an inventory that has fabs."""

from django.urls import reverse

from estimation.numbers import format_number
from inventory.ghg.models import Fab
from inventory.models import Inventory
from reporting.ghg.standing import standing_now
from reporting.overview.steps import Step


def _greenhouse_gases(inventory: Inventory) -> Step | None:
    if not Fab.objects.filter(inventory=inventory).exists():
        return None
    standing = standing_now(inventory)
    total, why = standing.tally.co2e_t, standing.why_uncertifiable
    return Step(
        "Greenhouse gases (Subpart I)",
        # Optional, since the rest of the inventory does not wait for it.
        "optional" if why or total is None else "done",
        "No figures yet." if total is None else f"{format_number(total)} t CO2e",
        [f"Its report cannot be certified. {why}"] if why else [],
        "Open greenhouse gases",
        reverse("ghg", args=[inventory.pk]),
    )


OVERVIEW_STEPS = (_greenhouse_gases,)
