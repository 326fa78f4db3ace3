"""The pages about claims, which are confidential, and the public copy itself, which is not."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from estimation.records.facility import context_of
from inventory.access import inventory_for, user_of
from inventory.errors import ConflictError
from inventory.forms import Form, posted
from inventory.navigation import inventory_page
from reporting.confidential.decisions import DECISION_FIELDS, REASON, decide, rejections_in
from reporting.confidential.paged import shown_copy
from reporting.confidential.services import Edition, edition_of, preview_of, public_file
from reporting.printed.sources import UNIT_SYSTEMS, units_for
from reporting.review.access import is_agency_staff
from reporting.submissions.services import submission_for

WARNINGS_A_PAGE = 50


@require_safe
def confidentiality(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    context: dict[str, Any] = {"rejections": rejections_in(inventory), "versions": inventory.submissions.all()}
    try:
        preview = preview_of(inventory)
    except ConflictError as refusal:
        context["refusal"] = str(refusal)
    else:
        context |= {"claims": preview.claims, **_warnings(request, preview)}
    return inventory_page(request, inventory, "confidential/inventory.html", context)


@require_safe
def preview(request: HttpRequest, inventory_id: int, extension: str = "") -> HttpResponse:
    edition = preview_of(inventory_for(request, inventory_id))
    return _public_copy(request, edition, extension, reverse("confidentiality", args=[inventory_id]))


@require_safe
def public_copy(request: HttpRequest, pk: int, extension: str = "") -> HttpResponse:
    edition = edition_of(submission_for(request, pk))
    return _public_copy(request, edition, extension, reverse("submission-claims", args=[pk]))


@require_http_methods(["GET", "HEAD", "POST"])
def submission_claims(request: HttpRequest, pk: int) -> HttpResponse:
    submission, user, form = submission_for(request, pk), user_of(request), Form(id="decision")
    if request.method == "POST":
        form.values = posted(DECISION_FIELDS, request.POST)
        with form.catching():
            state = decide(submission=submission, values=form.values, user=user)
            messages.success(request, f"The claim {state.claim.label} is now {state.status}. The facility is told.")
            return redirect("submission-claims", pk)
    edition, typed = edition_of(submission), (form.values.get("material"), form.values.get("covers"))
    forms = (form if one.claim == typed else Form(id=f"claim-{number}") for number, one in enumerate(edition.claims))
    context = {
        "submission": submission,
        "claims": [(one, own.widgets([REASON])[0]) for one, own in zip(edition.claims, forms, strict=True)],
        **_warnings(request, edition),
        "can_decide": is_agency_staff(user, submission.agency),
        "form": form,
    }
    return render(request, "confidential/submission.html", context, status=form.status)


def _warnings(request: HttpRequest, edition: Edition) -> dict[str, Any]:
    page = Paginator(edition.warnings(), WARNINGS_A_PAGE).get_page(request.GET.get("page"))
    return {"findings": page, "page": page}


def _public_copy(request: HttpRequest, edition: Edition, extension: str, back: str) -> HttpResponse:
    if extension:
        return public_file(edition, extension, request.GET.dict())
    units = units_for(request.GET.get("units"), context_of(edition.run.form_a))
    context = {
        **shown_copy(edition, units, request.GET.get("table"), request.GET.get("page")),
        "data": {"units": units},
        "unit_systems": UNIT_SYSTEMS,
        "file_path": request.path.removesuffix("/"),
        "back": back,
    }
    return render(request, "confidential/public_copy.html", context)
