from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from estimation.photoresist.scenario import SCENARIO, SECTION_6
from inventory.access import user_of
from inventory.forms import Form, posted
from reporting.assessments.models import DETAILS, Assessment
from reporting.assessments.report import assessment_document
from reporting.assessments.services import add_assessment, assessments_of, change_assessment
from reporting.printed.files import document_file

ASSESSMENTS_A_PAGE = 50
_FORM_METHODS = ["GET", "HEAD", "POST"]


def assessment_for(request: Any, pk: int) -> Assessment:
    """Another user's assessment is a 404, for an administrator too."""
    return get_object_or_404(assessments_of(user_of(request)), pk=pk)


@require_safe
def assessments(request: HttpRequest) -> HttpResponse:
    page = Paginator(assessments_of(user_of(request)), ASSESSMENTS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "assessments/list.html", {"page": page})


@require_safe
def assessment(request: HttpRequest, pk: int) -> HttpResponse:
    found = assessment_for(request, pk)
    return render(request, "assessments/report.html", {"assessment": found, "document": assessment_document(found)})


@require_safe
def assessment_file(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    found = assessment_for(request, pk)
    return document_file(assessment_document(found), found.name, extension)


@require_http_methods(_FORM_METHODS)
def new_assessment(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """With a `pk`, the form starts as a copy of that assessment."""
    form = Form()
    if pk is not None:
        original = assessment_for(request, pk)
        form.values = original.cells() | {"name": f"Copy of {original.name}"}
    elif "example" in request.GET:
        form.values = {"name": "Sample calculation of section 6", "inputs": SECTION_6}
    if request.method == "POST":
        form.values = _posted(request)
        with form.catching():
            return redirect(add_assessment(values=form.values, user=user_of(request)))
    return _form_page(request, form)


@require_http_methods(_FORM_METHODS)
def edit_assessment(request: HttpRequest, pk: int) -> HttpResponse:
    found = assessment_for(request, pk)
    form, version = Form(found.cells()), str(found.version)
    if request.method == "POST":
        form.values, opened = _posted(request), request.POST.get("version", "")
        with form.catching():
            return redirect(change_assessment(pk=pk, values=form.values, version=opened, user=user_of(request)))
        # Once told of the other save, the user may save over it.
        version = version if form.is_clash else opened
    return _form_page(request, form, assessment=found, version=version)


@require_POST
def delete_assessment(request: HttpRequest, pk: int) -> HttpResponse:
    found = assessment_for(request, pk)
    found.delete()
    messages.success(request, f"Deleted {found.name}.")
    return redirect("assessments")


def _posted(request: HttpRequest) -> dict[str, Any]:
    return posted(DETAILS, request.POST) | {"inputs": posted(SCENARIO.inputs, request.POST, "inputs")}


def _form_page(request: HttpRequest, form: Form, **context: object) -> HttpResponse:
    about, *notes = form.groups(DETAILS)
    main, *overrides = form.groups(SCENARIO.inputs, "inputs")
    groups = [about, main._replace(title="Production and use"), *overrides, *notes]
    return render(request, "assessments/form.html", {"form": form, "groups": groups, **context}, status=form.status)
