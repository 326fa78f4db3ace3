"""The page of one version."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from inventory.extensions import declared_by_apps
from reporting.submissions.services import submission_for


@require_safe
def submission(request: HttpRequest, pk: int) -> HttpResponse:
    found = submission_for(request, pk)
    context = {"submission": found, "panels": []}
    for template, more in declared_by_apps("panels", "SUBMISSION_PANELS"):
        context = context | more(request, found) | {"panels": [*context["panels"], template]}  # type: ignore[misc]
    return render(request, "submissions/submission.html", context)
