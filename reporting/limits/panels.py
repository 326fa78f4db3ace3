"""Permit limits as a step of the overview."""

from django.urls import reverse

from estimation.limits.records import CALENDAR_YEAR
from inventory.models import Inventory
from inventory.site_factors.models import EarlierEmission, Limit
from reporting.overview.steps import Step


def _limits(inventory: Inventory) -> Step | None:
    limits = Limit.objects.filter(inventory=inventory)
    if not (count := limits.count()):
        return None
    reaching_back = limits if inventory.context.is_metric else limits.exclude(window=CALENDAR_YEAR)
    lacking = reaching_back.exclude(pk__in=EarlierEmission.objects.filter(inventory=inventory).values("limit")).count()
    gaps = [f"Limits whose submitted report would lack last year's figures: {lacking:,}"] if lacking else []
    summary, url = f"{count:,} limit{'' if count == 1 else 's'}", reverse("compliance", args=[inventory.pk])
    return Step("Review the permit limits", "optional", summary, gaps, "Open compliance", url)


OVERVIEW_STEPS = (_limits,)
