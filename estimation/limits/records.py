"""The records of permit limits and of potential to emit."""

from dataclasses import dataclass, replace
from typing import ClassVar

from estimation.context import Context
from estimation.errors import InputError, MissingInputError, quoted
from estimation.fields import Choice, Field, Flag, Percent, Quantity, Reference, SubstanceName, Text
from estimation.periods import Period, parse_period, period_text, reporting_year, year_label
from estimation.records.common import COMMENT
from estimation.records.declaration import RecordType, Row, key_field
from estimation.substances import has_haps, means_all_haps

SECTION = "Limits"
ONE_POLLUTANT, TOTAL_VOC, TOTAL_HAP, SINGLE_HAP = "pollutant", "total_voc", "total_hap", "single_hap"
MEASURES = {
    ONE_POLLUTANT: "One pollutant",
    TOTAL_VOC: "Total VOC",
    TOTAL_HAP: "Total HAP",
    SINGLE_HAP: "Any single HAP",
}
CALENDAR_YEAR, TWELVE_MONTHS, FOUR_QUARTERS = "calendar_year", "rolling_12_months", "rolling_4_quarters"
WINDOWS = {CALENDAR_YEAR: "Calendar year", TWELVE_MONTHS: "Rolling 12 months", FOUR_QUARTERS: "Rolling 4 quarters"}
HOURS_IN_A_YEAR = 8760


def year_before(context: Context) -> Context:
    reporting_year(context)
    return replace(context, year=(context.year or 0) - 1)


@dataclass(frozen=True, eq=False)
class EarlierPeriod(Field):
    """The year before the inventory's, or a quarter or month of it."""

    takes_answers: ClassVar[bool] = False

    def parse(self, cell: str, context: Context) -> Period:
        before = year_before(context)
        try:
            return parse_period(cell, before)
        except InputError:
            end = reporting_year(before).end
            raise InputError(
                f"{quoted(cell)} is not a period in {year_label(before)}, the year before this inventory's. "
                f"Type one such as {Period(end - 3, 3)} or {Period(end - 1, 1)}."
            ) from None

    def canonical(self, text: str, context: Context) -> str:
        return period_text(self.parse(text, context), year_before(context))


def names_what_it_limits(row: Row) -> None:
    if row.need("measure") in (TOTAL_HAP, SINGLE_HAP) and not has_haps(row.context):
        raise InputError("HAPs are a class of US law. Give a limit for each pollutant instead.", "measure")
    if row.need("measure") != ONE_POLLUTANT:
        if row.has("pollutant"):
            raise InputError(f"A limit on “{row.display('measure')}” names no pollutant. Leave it blank.", "pollutant")
    elif not row.has("pollutant"):
        raise MissingInputError("Name the pollutant that is limited.", "pollutant")
    elif means_all_haps(row.text("pollutant")):
        raise InputError("Choose Total HAP or Any single HAP instead, and leave this blank.", "pollutant")


def names_no_hap_total(row: Row) -> None:
    if means_all_haps(row.text("pollutant")):
        raise InputError("Total HAP is added up from its species. Give a rate for each one.", "pollutant")


def rate_fits_hours(row: Row) -> None:
    """A rate per day is held per 24 hours, so the hours of a shorter day would give only a part of it."""
    rate, time = row.get("rate"), row.get("hours")
    if rate and time and rate.unit.in_days and not time.unit.in_days and time.to("hr") < HOURS_IN_A_YEAR:
        raise InputError("The rate is per day. Give the permitted time in days, or the rate per hour.", "hours")


def amount_fits_period(row: Row) -> None:
    amount, period = row.get("emitted"), row.need("earlier_period")
    if amount and amount.unit.per_year and period.months < 12:
        raise InputError(f"This is per year, but the row is for {period}. Give the amount in {period}.", "emitted")


LIMITS = RecordType(
    "limits",
    "Permit limit",
    "Permit limits",
    help="A cap on emissions to air. It is for the whole facility until you open it and add a group of sources.",
    identity=("limit",),
    keyed=True,
    fields=(
        key_field("limit", "Limit ID", "VOC-CAP"),
        Choice("measure", "Limit on", MEASURES, required=True),
        SubstanceName("pollutant", "Pollutant", help="For a limit on one pollutant."),
        Quantity(
            "allowed",
            "Allowed",
            ("lb",),
            required=True,
            positive=True,
            example="8,600 kg or 9.5 tpy",
            help="In one window.",
        ),
        Choice("window", "Window", WINDOWS, required=True),
        Percent("warning_level", "Warning level", positive=True, default="80", help="As a share of the limit."),
        Text("condition", "Permit and condition", max_length=500),
        COMMENT,
    ),
    columns=("limit", "measure", "pollutant", "allowed", "window", "warning_level"),
    rules=(names_what_it_limits,),
    section=SECTION,
    position=130,
)

_LIMIT = Reference("limit", "Permit limit", "limits", required=True)

LIMIT_SOURCES = RecordType(
    "limit_sources",
    "Source under a limit",
    "Sources under limits",
    help="The group of sources that a limit is for. A limit with none is for the whole facility.",
    identity=("limit", "source"),
    parent="limit",
    fields=(_LIMIT, Reference("source", "Source", "sources", required=True)),
    section=SECTION,
    position=131,
)

EARLIER_EMISSIONS = RecordType(
    "earlier_emissions",
    "Earlier figure",
    "Last year's figures",
    help="What counted toward a limit in the year before, for the windows that reach into it. "
    "Bring them in from the Compliance page, or type them.",
    identity=("limit", "earlier_period", "pollutant"),
    parent="limit",
    yearly=True,
    fields=(
        _LIMIT,
        EarlierPeriod("earlier_period", "Period", required=True, example="2024-Q4"),
        SubstanceName("pollutant", "Which HAP", help="Only for a limit on any single HAP."),
        Quantity("emitted", "Emitted", ("lb",), required=True, example="570 kg or 1,250 lb"),
        Flag("spread", "Spread", default="no", help="Whether it is a share of a figure for a longer period."),
        Text("caution", "Caution", max_length=2000, help="Why it may be too low. It makes its windows incomplete."),
        Text("remark", "Remark", max_length=2000, help="Shown with its windows."),
        Text("basis", "Added up for", max_length=300, help="What the limit covered when the figure was brought in."),
    ),
    columns=("limit", "earlier_period", "pollutant", "emitted", "spread", "caution"),
    rules=(amount_fits_period,),
    section=SECTION,
    position=132,
)

MAXIMUM_RATES = RecordType(
    "maximum_rates",
    "Maximum rate",
    "Maximum rates",
    help="The most that each estimated release can be in an hour, after enforceable controls, for potential to emit.",
    identity=("source", "pollutant", "material"),
    fields=(
        Reference("source", "Source", "sources", help="Blank is for the figures that belong to no one source."),
        SubstanceName("pollutant", "Pollutant", required=True, example="Methanol", help="Or VOC for the total."),
        Reference("material", "Material", "materials", help="Blank covers all materials."),
        Quantity("rate", "Maximum hourly rate", ("lb/hr",), required=True, example="0.11 kg/hr or 0.25 lb/hr"),
        Quantity(
            "hours",
            "Permitted hours",
            ("hr",),
            bare="hr",
            maximum=8784,
            default=f"{HOURS_IN_A_YEAR} hr",
            help="In a year, where the permit restricts them.",
        ),
        COMMENT,
    ),
    columns=("source", "pollutant", "material", "rate", "hours"),
    rules=(names_no_hap_total, rate_fits_hours),
    section=SECTION,
    position=135,
)

RECORD_TYPES = (LIMITS, LIMIT_SOURCES, EARLIER_EMISSIONS, MAXIMUM_RATES)
