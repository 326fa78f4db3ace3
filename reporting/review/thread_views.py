"""A version's records, and the threads on them."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_safe

from estimation.records.facility import context_of
from inventory.access import user_of
from inventory.facilities.views import GET_OR_POST
from inventory.forms import Form, posted
from reporting.review import threads
from reporting.review.records import RunRecords, kind_of, shown_cells
from reporting.runs.reading import StoredResults, as_lines
from reporting.runs.services import run_data
from reporting.submissions.copy_of_record import frozen_findings
from reporting.submissions.models import Submission
from reporting.submissions.pages import version_page
from reporting.submissions.services import submission_for

RECORDS_A_PAGE = 100
MOST_LINES_SHOWN = 200


@require_safe
def records(request: HttpRequest, pk: int, sheet: str) -> HttpResponse:
    submission, kind = submission_for(request, pk), kind_of(sheet)
    signed, query = RunRecords(submission.run), request.GET.get("q", "").strip()
    if sheet not in signed.counts:
        raise Http404
    found = [label for label in signed.labels(sheet) if query.lower() in label.lower()]
    programme_and_year = context_of(submission.run.form_a)
    page = Paginator(found, RECORDS_A_PAGE).get_page(request.GET.get("page"))
    open_threads = threads.threads_up_to(submission, user_of(request)).filter(sheet=sheet, is_resolved=False)
    context = {
        "kind": kind,
        "sheets": [(kind_of(name), count) for name, count in signed.counts.items()],
        "rows": [
            (
                label,
                [
                    shown
                    for name, shown in shown_cells(kind, cells, programme_and_year).items()
                    if name not in kind.identity
                ],
            )
            for label, cells in zip(page, signed.cells_of(sheet, list(page)), strict=True)
        ],
        "questioned": set(open_threads.prefetch_related(None).values_list("record", flat=True)),
        "page": page,
        "query": query,
    }
    return version_page(request, submission, "review/records.html", context, tab="records")


@GET_OR_POST
def record(request: HttpRequest, pk: int, sheet: str) -> HttpResponse:
    submission, user, label = submission_for(request, pk), user_of(request), request.GET.get("record", "")
    form = Form(posted([threads.TEXT], request.POST))
    if request.method == "POST":
        with form.catching():
            text = form.values.get("text")
            return redirect(threads.open_thread(submission=submission, sheet=sheet, record=label, text=text, user=user))
    data, stored = run_data(submission.run, {}), StoredResults(submission.run)
    lines = stored.line_rows.filter(sheet=sheet, record=label)
    if column := {"sources": "source", "materials": "material"}.get(sheet):
        lines |= stored.line_rows.filter(**{column: label})
    shown = as_lines(lines[:MOST_LINES_SHOWN])
    context = _about(submission, sheet, label) | {
        "form": form,
        "widgets": form.widgets([threads.TEXT]),
        "threads": threads.threads_up_to(submission, user).filter(sheet=sheet, record=label),
        "findings": [one for one in frozen_findings(submission) if (one["sheet"], one["record"]) == (sheet, label)],
        "units": data.units,
        "lines": [(line, data.units.of(line.kg), data.links.line(line)) for line in shown],
        "line_count": len(shown) if len(shown) < MOST_LINES_SHOWN else lines.count(),
    }
    # A row that is worked out from other records has results, but no cells of its own.
    if not (context["cells"] or context["lines"] or context["findings"]):
        raise Http404
    return version_page(request, submission, "review/record.html", context, tab="records", status=form.status)


@GET_OR_POST
def thread(request: HttpRequest, pk: int) -> HttpResponse:
    user, form = user_of(request), Form(posted([threads.TEXT], request.POST))
    found = get_object_or_404(threads.threads_visible_to(user), pk=pk)
    if request.method == "POST":
        with form.catching():
            threads.reply(thread=found, action=request.POST.get("action"), text=form.values.get("text"), user=user)
            return redirect(found)
    submission = submission_for(request, found.submission_id)
    context = _about(submission, found.sheet, found.record) | {
        "thread": found,
        "form": form,
        "widgets": form.widgets([threads.TEXT]),
        "can_reply": threads.can_reply(user, submission),
    }
    return version_page(request, submission, "review/thread.html", context, status=form.status)


def _about(submission: Submission, sheet: str, label: str) -> dict[str, Any]:
    kind, run = kind_of(sheet), submission.run
    cells = shown_cells(kind, RunRecords(run).cells_of(sheet, [label])[0], context_of(run.form_a))
    return {"kind": kind, "record_label": label, "cells": list(cells.values())}
