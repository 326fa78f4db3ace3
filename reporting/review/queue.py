"""What an agency has to review, and who has not filed. Neither list looks at a draft."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import (
    BooleanField,
    Count,
    Exists,
    ExpressionWrapper,
    F,
    Max,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Value,
)
from django.db.models.functions import Coalesce, TruncDate
from django.utils import timezone

from estimation.context import CALCULATOR
from estimation.fields import Cells, Choice, Field, Flag, Text, clean_cells
from inventory.models import Agency, User
from reporting.review.access import require_staff
from reporting.review.due_dates import LAST_TIME_ZONE, due_on, year_of
from reporting.review.models import Thread
from reporting.submissions.models import WAITING, Status, Submission
from reporting.submissions.notices import editors_of, notify

YEAR_FILTER = Text("year", "Reporting year", example="2025")
FILTERS: tuple[Field, ...] = (
    Text("q", "Facility or county"),
    YEAR_FILTER,
    Choice("status", "Status", {"waiting": "Waiting for a decision", **dict(Status.choices)}),
    Flag("late", "Filed late"),
)


def chosen(fields: Iterable[Field], query: Mapping[str, Any]) -> Cells:
    """The filters in a query string, which may hold other things too."""
    fields = tuple(fields)
    return clean_cells(fields, {field.name: query.get(field.name) for field in fields}, CALCULATOR)


def queue_of(agency: Agency, query: Mapping[str, Any]) -> QuerySet[Any]:
    """The newest version of each inventory: those waiting first, and of those the one that has waited longest."""
    filters, versions = chosen(FILTERS, query), agency.submissions.filter(inventory=OuterRef("inventory"))
    first_filed = versions.order_by("number").values(day=TruncDate("submitted_at", tzinfo=LAST_TIME_ZONE))
    threads = Thread.objects.filter(
        submission__agency=agency, submission__inventory=OuterRef("inventory"), is_resolved=False
    )
    counted = threads.order_by().values("submission__inventory").annotate(count=Count("id")).values("count")
    rows = (
        agency.submissions.filter(~Exists(versions.filter(number__gt=OuterRef("number"))))
        .defer("manifest")
        .annotate(
            due_on=due_on(agency, OuterRef("year"), OuterRef("facility")),
            first_filed_on=Subquery(first_filed[:1]),
            open_threads=Coalesce(Subquery(counted), 0),
        )
        .annotate(is_late=_holds(Q(first_filed_on__gt=F("due_on"))))
    )
    if text := filters.get("q"):
        rows = rows.filter(Q(facility_name__icontains=text) | Q(county__icontains=text))
    if "year" in filters:
        rows = rows.filter(year=year_of(filters["year"]))
    if status := filters.get("status"):
        rows = rows.filter(status__in=WAITING if status == "waiting" else [status])
    if "late" in filters:
        rows = rows.filter(is_late=filters["late"] == "yes")
    return rows.order_by(_holds(Q(status__in=WAITING)).desc(), "submitted_at", "id")


def year_to_chase(agency: Agency, query: Mapping[str, Any]) -> int:
    """The year asked for, or else the newest past year that has a due date or a submission, or else last year."""
    if typed := chosen([YEAR_FILTER], query).get("year"):
        return year_of(typed)
    last_year = timezone.now().year - 1
    newest = (
        agency.due_dates.filter(Q(year__lte=last_year) | Q(due_on__year__lte=last_year + 1)).aggregate(
            year=Max("year")
        ),
        agency.submissions.filter(year__lte=last_year).aggregate(year=Max("year")),
    )
    return max((found["year"] for found in newest if found["year"]), default=last_year)


def not_filed(agency: Agency, year: int) -> QuerySet[Any]:
    filed = Submission.objects.filter(agency=agency, facility=OuterRef("pk"), year=year)
    today = timezone.now().astimezone(LAST_TIME_ZONE).date()
    return (
        agency.facilities.filter(~Exists(filed))
        .annotate(year=Value(year), due_on=due_on(agency, year, OuterRef("pk")))
        .annotate(is_overdue=_holds(Q(due_on__lt=today)))
        .order_by("due_on", "name", "id")
    )


def remind(*, agency: Agency, year: object, user: User) -> int:
    """Write to each facility that has not filed. Gives their number."""
    require_staff(user, agency)
    number = year_of(year)
    facilities = list(not_filed(agency, number))
    for facility in facilities:
        due = f" The due date is {facility.due_on}." if facility.due_on else ""
        notify(
            editors_of(facility),
            subject=f"Reminder: the {number} inventory of {facility}",
            text=f"{agency} has not received the {number} inventory of {facility}.{due}",
            path=facility.get_absolute_url(),
        )
    return len(facilities)


def _holds(condition: Q) -> Coalesce:
    """False where a value in it is null."""
    return Coalesce(ExpressionWrapper(condition, BooleanField()), False)
