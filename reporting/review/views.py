"""A reviewer's pages: the queue, decisions, comparisons and area-wide totals."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from estimation.context import CALCULATOR
from estimation.media import AIR, MEDIA
from inventory.access import user_of
from inventory.forms import Form, posted
from inventory.models import Agency
from reporting.documents.blocks import Cell, Column, Section, Table, figure
from reporting.printed.files import table_file
from reporting.printed.sources import UNIT_SYSTEMS, Units, units_for
from reporting.review import area_totals, decisions, queue
from reporting.review.access import agencies_of, agency_for, is_agency_administrator, require_staff
from reporting.review.baselines import BASELINES, baseline_for
from reporting.review.kept_comparison import KeptComparison, ShownChange
from reporting.runs.services import run_data
from reporting.submissions.models import Status
from reporting.submissions.pages import version_page
from reporting.submissions.services import submission_for
from reporting.submissions.views import summary_page

ROWS_A_PAGE = 100
TOTALS_A_PAGE = 15
AREA_TOTALS_A_PAGE = 50


def agency_page(
    request: HttpRequest, agency: Agency, template: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    frame = {"agency": agency, "can_manage": is_agency_administrator(user_of(request), agency)}
    return render(request, template, frame | context, status=status)


@require_safe
def review(request: HttpRequest) -> HttpResponse:
    own = list(agencies_of(user_of(request))[:2])
    return redirect("agency", own[0].pk) if len(own) == 1 else redirect("agencies")


@require_safe
def agency(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = agency_for(request, pk), Form(posted(queue.FILTERS, request.GET))
    context: dict[str, Any] = {"form": form}
    with form.catching():
        rows, year = queue.queue_of(found, form.values), queue.year_to_chase(found, form.values)
        page = Paginator(rows, ROWS_A_PAGE).get_page(request.GET.get("page"))
        not_filed = Paginator(queue.not_filed(found, year), ROWS_A_PAGE).get_page(request.GET.get("part"))
        context |= {"page": page, "year": year, "not_filed": not_filed}
    context["widgets"] = form.widgets(queue.FILTERS)
    return agency_page(request, found, "review/queue.html", context, form.status)


@require_POST
def remind(request: HttpRequest, pk: int) -> HttpResponse:
    count = queue.remind(agency=agency_for(request, pk), year=request.POST.get("year"), user=user_of(request))
    messages.success(request, f"Reminded {count:,} {'facility' if count == 1 else 'facilities'}.")
    return redirect("agency", pk)


@require_POST
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    submission, user = submission_for(request, pk), user_of(request)
    require_staff(user, submission.agency)
    form, verdict = Form(posted([decisions.REASONS], request.POST)), request.POST.get("status", "")
    with form.catching():
        if verdict in (Status.APPROVED, Status.RETURNED):
            decisions.decide(
                submission=submission, verdict=Status(verdict), reasons=form.values.get("reasons"), user=user
            )
            messages.success(request, f"Version {submission.number} is {verdict}.")
        else:
            decisions.start_review(submission=submission, user=user)
        return redirect(submission)
    return summary_page(request, submission, form)


@require_safe
def comparison(request: HttpRequest, pk: int) -> HttpResponse:
    submission = submission_for(request, pk)
    against, baseline = baseline_for(submission, user_of(request), request.GET.get("against"))
    data = run_data(submission.run, request.GET.dict())
    context: dict[str, Any] = {
        "against": against,
        "baselines": BASELINES,
        "baseline": baseline,
        "data": data,
        "unit_systems": UNIT_SYSTEMS,
    }
    if baseline:
        compared = KeptComparison(baseline, submission)
        if key := request.GET.get("key"):
            change, causes = compared.causes_of(key, request.GET.get("medium", AIR))
            page = Paginator(causes, ROWS_A_PAGE).get_page(request.GET.get("page"))
            context |= {"is_one_total": True, "page": page}
            changes = [change.with_causes(list(page))]
        else:
            part = Paginator(compared.totals, TOTALS_A_PAGE).get_page(request.GET.get("part"))
            records = Paginator(compared.records, ROWS_A_PAGE).get_page(request.GET.get("page"))
            context |= {"unchanged": compared.unchanged_totals, "part": part, "page": records}
            changes = list(part)
        context["changes"] = [_in_units(change, data.units) for change in changes]
    return version_page(request, submission, "review/comparison.html", context, tab="comparison")


def _in_units(change: ShownChange, units: Units) -> dict[str, Any]:
    def masses(one: Any) -> list[float | None]:
        return [units.of(kg) for kg in (one.before_kg, one.after_kg, total.if_known(one.change_kg))]

    total = change.total
    return {
        "total": total,
        "medium": MEDIA[total.medium],
        "masses": masses(total),
        "causes": [(cause, masses(cause)) for cause in total.causes],
        "rest": change.cause_count - len(total.causes),
        "rest_change": units.of(total.if_known(change.other_causes_kg)),
    }


@require_safe
def totals(request: HttpRequest, pk: int, as_file: bool = False) -> HttpResponse:
    found, form = agency_for(request, pk), Form(posted(area_totals.FILTERS, request.GET))
    units = units_for(request.GET.get("units"), CALCULATOR)
    if as_file:
        area = area_totals.area_totals(found, form.values)
        return table_file(_table(area.by, area.totals, units), f"{found.code} area totals")
    context: dict[str, Any] = {"form": form, "data": {"units": units}, "unit_systems": UNIT_SYSTEMS}
    with form.catching():
        area = area_totals.area_totals(found, form.values)
        page = Paginator(area.totals, AREA_TOTALS_A_PAGE).get_page(request.GET.get("page"))
        context |= {"area": area, "page": page, "section": Section("Totals", [_table(area.by, list(page), units)])}
    context["widgets"] = form.widgets(area_totals.FILTERS)
    return agency_page(request, found, "review/totals.html", context, form.status)


def _table(by: list[str], totals: Iterable[area_totals.AreaTotal], units: Units) -> Table:
    parts = [name for name in by if name != "pollutant"]
    titles = ["Year", "Medium", "Pollutant", "CAS number", *(area_totals.GROUPINGS[name] for name in parts)]
    numbers = [Column(f"Total ({units.annual})", numeric=True), Column("Facilities", numeric=True)]
    table = Table([*map(Column, titles), *numbers, Column("Caution")])
    for total in totals:
        caution = "; ".join(filter(None, ["incomplete" * total.incomplete, total.mark]))
        names = [str(total.year), MEDIA[total.medium], total.pollutant, total.cas]
        mass = Cell("") if total.kg is None else figure(units.of(total.kg))
        figures = [mass, figure(total.facilities), Cell(caution, alert=True)]
        table.rows.append([*names, *(getattr(total, name) for name in parts), *figures])
    return table
