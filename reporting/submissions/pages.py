"""The frame that the pages of one version share."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from inventory.access import user_of
from inventory.navigation import inventory_page
from reporting.review.access import is_agency_staff
from reporting.submissions.models import Submission


def version_page(
    request: HttpRequest,
    submission: Submission,
    template: str,
    context: dict[str, Any],
    *,
    tab: str = "",
    status: int = 200,
) -> HttpResponse:
    """Members get the inventory's menu around the page. The agency does not: it leads to the draft."""
    user = user_of(request)
    context = {"submission": submission, "tab": tab, "is_staff": is_agency_staff(user, submission.agency)} | context
    if submission.facility.role_of(user):
        at = reverse("submit", args=[submission.inventory_id])
        return inventory_page(request, submission.inventory, template, context, status=status, at=at)
    return render(request, template, context, status=status)
