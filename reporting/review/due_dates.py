"""When each year's inventories are due, for all of an agency's facilities or for one."""

import datetime
from collections.abc import Mapping
from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet, Subquery

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Date, Field, clean_cells
from estimation.records.facility import YEAR, context_of
from inventory.models import Agency, Inventory, User
from reporting.review.access import require_administrator
from reporting.review.models import DueDate

# An agency has no time zone here, so a day ends only when it has ended in the last one.
LAST_TIME_ZONE = datetime.timezone(datetime.timedelta(hours=-12))


class _Day(Date):
    takes_answers = False


def due_date_fields(agency: Agency) -> tuple[Field, ...]:
    facilities = {str(facility.pk): facility.name for facility in agency.facilities.all()}
    return (
        YEAR,
        _Day("due_on", "Due on", required=True, example="2026-04-30"),
        Choice("facility", "Only for", facilities, help="For an extension. Blank is every facility."),
    )


def year_of(typed: object) -> int:
    year = context_of({"year": typed}).year
    assert year is not None
    return year


def set_due_date(*, agency: Agency, values: Mapping[str, object], user: User) -> DueDate:
    """A second date for the same year and facility replaces the first."""
    require_administrator(user, agency)
    cells = clean_cells(due_date_fields(agency), values, CALCULATOR)
    year, due_on = year_of(cells["year"]), datetime.date.fromisoformat(cells["due_on"])
    if due_on.year < year:
        raise InvalidInputsError({"due_on": [f"This is before the reporting year {year}. Check the date."]})
    facility = agency.facilities.get(pk=cells["facility"]) if "facility" in cells else None
    return agency.due_dates.update_or_create(year=year, facility=facility, defaults={"due_on": due_on})[0]


def delete_due_date(*, due_date: DueDate, user: User) -> None:
    require_administrator(user, due_date.agency)
    due_date.delete()


def due_date_of(inventory: Inventory) -> datetime.date | None:
    return _dates(inventory.facility.agency_id, inventory.year, inventory.facility_id).first()


def due_on(agency: Agency, year: int | OuterRef, facility: OuterRef) -> Subquery:
    return Subquery(_dates(agency.pk, year, facility)[:1])


def _dates(agency_id: int | None, year: Any, facility: Any) -> QuerySet[DueDate, datetime.date]:
    """The facility's own first."""
    dates = DueDate.objects.filter(Q(facility=facility) | Q(facility=None), Q(agency=agency_id), year=year)
    return dates.order_by(F("facility_id").asc(nulls_last=True)).values_list("due_on", flat=True)
