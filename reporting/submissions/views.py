"""Signing and amending, and the page of one version with its copy of record."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST, require_safe

from inventory.access import CERTIFIERS, inventory_for, user_of
from inventory.extensions import declared_by_apps
from inventory.facilities.views import GET_OR_POST
from inventory.forms import Form, posted
from inventory.models import EDITORS
from inventory.navigation import inventory_page
from reporting.printed.files import filled_forms
from reporting.review.decisions import REASONS
from reporting.review.due_dates import due_date_of
from reporting.review.threads import threads_up_to, threads_visible_to
from reporting.runs.headlines import headlines_of
from reporting.submissions import copy_of_record, services
from reporting.submissions.models import Signing, Status, Submission
from reporting.submissions.pages import version_page
from reporting.submissions.readiness import readiness_of

FINDINGS_A_PAGE = 50


@never_cache
@sensitive_post_parameters("password")
@GET_OR_POST
def submit(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, user = inventory_for(request, inventory_id), user_of(request)
    versions = services.submissions_visible_to(user).filter(inventory=inventory)
    signed_before = versions.filter(certifier=user).first()
    form = Form({"name": user.name})
    if signed_before:
        form.values = {"name": signed_before.certifier_name, "title": signed_before.certifier_title}
    signing = services.open_signing(inventory)
    if signing and signing.requested_by_id == user.pk:
        form.values = dict(signing.signature)
    if request.method == "POST":
        form.values = posted(services.SIGNATURE_FIELDS, request.POST)
        run_id, password = request.POST.get("run"), request.POST.get("password")
        with form.catching():
            try:
                made = services.submit(
                    inventory=inventory,
                    run_id=run_id,
                    values=form.values,
                    password=password,
                    user=user,
                    request=request,
                )
            except services.AlreadySubmittedError as second:
                return redirect(second.submission)
            if isinstance(made, Signing):
                return redirect("submit", inventory_id)
            messages.success(request, f"Version {made.number} has been submitted to {made.agency}.")
            return redirect(made)
    standing, role = services.standing_version(inventory), inventory.facility.role_of(user)
    ready = None if standing or (signing and not signing.is_finished) else readiness_of(inventory, wait=False)
    context = {
        "signing": signing,
        "versions": versions,
        "standing": standing,
        "ready": ready,
        "last_return": versions and versions[0].events.filter(action=Status.RETURNED).first(),
        "threads": threads_visible_to(user).filter(submission__inventory=inventory, is_resolved=False),
        "due_on": due_date_of(inventory),
        "statement": services.STATEMENT,
        "is_editor": role in EDITORS,
        "is_certifier": role in CERTIFIERS,
        "form": form,
        "widgets": form.widgets(services.SIGNATURE_FIELDS),
        "password_errors": form.errors.get("password", []),
        **(headlines_of(ready.run) if ready and ready.run and not ready.obstacles else {}),
    }
    return inventory_page(request, inventory, "submissions/submit.html", context, status=form.status)


@require_POST
def amend(request: HttpRequest, inventory_id: int) -> HttpResponse:
    services.amend(inventory=inventory_for(request, inventory_id), user=user_of(request))
    messages.success(request, "The inventory can be edited again. Estimate and submit it when you are done.")
    return redirect("submit", inventory_id)


@require_safe
def submission(request: HttpRequest, pk: int) -> HttpResponse:
    return summary_page(request, services.submission_for(request, pk), Form())


def summary_page(request: HttpRequest, found: Submission, decision: Form) -> HttpResponse:
    """An app adds to it with `SUBMISSION_PANELS` in its `panels.py`: (template, function of request and submission)."""
    user = user_of(request)
    threads, findings = threads_up_to(found, user), copy_of_record.frozen_findings(found)
    panels = declared_by_apps("panels", "SUBMISSION_PANELS")
    context = {
        "forms": filled_forms(found.run),
        "events": found.events.select_related("user"),
        "versions": services.submissions_visible_to(user).filter(inventory=found.inventory_id),
        "files": found.files.defer("content"),
        "page": Paginator(findings, FINDINGS_A_PAGE).get_page(request.GET.get("page")),
        "threads": threads,
        "open_threads": sum(not thread.is_resolved for thread in threads),
        "decision": decision,
        "decision_widgets": decision.widgets([REASONS]),
        "submission_panels": [template for template, _ in panels],
        **headlines_of(found.run),
    }
    for _, more in panels:
        context = more(request, found) | context
    return version_page(request, found, "submissions/submission.html", context, tab="summary", status=decision.status)


@require_safe
def copy(request: HttpRequest, pk: int) -> HttpResponse:
    return copy_of_record.zip_download(services.submission_for(request, pk))


@require_safe
def file(request: HttpRequest, pk: int, file_id: int) -> HttpResponse:
    return copy_of_record.file_download(get_object_or_404(services.submission_for(request, pk).files, pk=file_id))


@require_safe
def verify(request: HttpRequest, pk: int) -> HttpResponse:
    found = services.submission_for(request, pk)
    if faults := copy_of_record.faults_in(found):
        messages.error(request, f"This copy is not the one that was signed. {' '.join(faults)}")
    else:
        messages.success(request, f"Every file was hashed again, and together they give the digest {found.digest}.")
    return redirect(found)
