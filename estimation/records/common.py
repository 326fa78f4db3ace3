"""Fields that several kinds of record share."""

from estimation.errors import InputError
from estimation.fields import Choice, Date, Field, Number, PeriodField, Scc, Text
from estimation.records.declaration import Row

COUNTED = "counted"
COMPARISON = "comparison"
SEPARATE = "separate"

_SCHEDULE = "Operating schedule"
SCHEDULE: tuple[Field, ...] = (
    Number("hours_per_day", "Hours/day", maximum=24, example="24", group=_SCHEDULE),
    Number("days_per_week", "Days/week", maximum=7, example="7", group=_SCHEDULE),
    Number("weeks_per_year", "Weeks/year", maximum=366 / 7, example="50", group=_SCHEDULE),
)
PROVENANCE: tuple[Field, ...] = (
    Text("manufacturer", "Manufacturer"),
    Date("installed", "Date installed", example="2004-06-01"),
    Date("modified", "Date modified", example="NA"),
)
PERIOD = PeriodField("period", "Period", help="The year, a quarter or a month. Blank is the whole year.")
OWN_SCC = Scc("scc", "SCC", help="Only where it differs from the source's.")
ROLE = Choice(
    "role",
    "Counts as",
    {
        COUNTED: "The estimate of this release",
        COMPARISON: "A comparison: shown beside, not summed",
        SEPARATE: "A separate release: added to the others",
    },
    default=COUNTED,
    help="Two estimates of one release are an error unless one is a comparison or they are separate releases.",
)
COMMENT = Text("comment", "Comment", multiline=True, max_length=2000, group="Notes", advanced=True)


def modified_after_installed(row: Row) -> None:
    installed, modified = row.get("installed"), row.get("modified")
    if installed and modified and modified < installed:
        raise InputError(f"This is before the date installed, {installed}. Check both dates.", "modified")


def scheduled_hours(row: Row) -> float:
    """Hours in the reporting period, for a record with a `SCHEDULE`."""
    return float(row.need("hours_per_day") * row.need("days_per_week") * row.need("weeks_per_year"))
