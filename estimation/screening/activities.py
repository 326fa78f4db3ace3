"""The activity behind a vapor release, and the defaults that Tables B-1 and B-2 give for it."""

from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.fields import Choice, Fraction, Number, Quantity
from estimation.methods.vapor_pressure import VAPOR_PRESSURE
from estimation.methods.worksheet import Worksheet
from estimation.numbers import format_number
from estimation.screening.common import assume, container_gallons, container_of, settled
from estimation.screening.tables import (
    BATCH,
    CONTAINERS,
    CONTINUOUS,
    ESD,
    NARROW_OPENING_CM,
    TASKS,
    WIDE_OPENING_CM,
    WIDE_OPENING_FROM_GAL,
    Container,
    Task,
)

Activity = Container | Task
DAY_HOURS = 24
TIME = "Time"
CONDITIONS = "Conditions"

ACTIVITY = Choice(
    "activity",
    "Activity",
    {name: f"{one.title}: filling, unloading or cleaning" for name, one in CONTAINERS.items()}
    | {name: task.title for name, task in TASKS.items()},
    help="It chooses the defaults.",
)
VAPOR_PRESSURE_TORR = replace(VAPOR_PRESSURE, units=("torr",), example="45.4 torr")
TEMPERATURE = Quantity(
    "temperature",
    "Temperature",
    ("K",),
    # Colder than any workplace, so it refuses only a figure in °C or °F that was typed as kelvins.
    minimum=200,
    default="298 K",
    default_source=f"{ESD}, section B.2",
    group=CONDITIONS,
)
PRESSURE = Quantity(
    "pressure",
    "Air pressure",
    ("atm",),
    positive=True,
    default="1 atm",
    default_source=f"{ESD}, section B.2",
    group=CONDITIONS,
)
CORRECTION = Fraction(
    "correction_factor",
    "Vapor pressure correction factor",
    default="1",
    default_source=f"{ESD}, section B.2: the pure chemical, as a worst case",
    help="For a mixture, the chemical's mole fraction, or failing that its weight fraction.",
    group=CONDITIONS,
)
DURATION = Quantity(
    "duration",
    "Hours a day",
    ("hr",),
    bare="hr",
    maximum=DAY_HOURS,
    example="2",
    default_source="By activity, or containers a day / containers an hour (Tables B-1 and B-2)",
    group=TIME,
)
CONTAINER_RATES = (
    Number("containers_per_day", "Containers a day", example="10", group=TIME),
    Number(
        "containers_per_hour",
        "Containers an hour",
        positive=True,
        default_source="By container: 60, 60, 20, 20, 2 or 1 (Table B-1)",
        group=TIME,
    ),
)
BATCH_RATES = (
    Quantity("hours_per_batch", "Hours a batch", ("hr",), bare="hr", group=TIME, help="For a batch operation."),
    Number("batches_per_day", "Batches a day", group=TIME, help="For a batch operation."),
)


def activity_of(sheet: Worksheet) -> Activity | None:
    if sheet.text("activity") in TASKS:
        return TASKS[sheet["activity"]]
    if sheet.is_filled("activity") or sheet.is_filled("container_volume"):
        return container_of(sheet, "activity")
    return None


def opening_cm(sheet: Worksheet, activity: Activity | None) -> float:
    if not sheet.is_filled("diameter"):
        if isinstance(activity, Container):
            is_wide = settled(container_gallons(sheet, activity)) >= WIDE_OPENING_FROM_GAL
            diameter = WIDE_OPENING_CM if is_wide else NARROW_OPENING_CM
        elif activity and activity.diameter_cm:
            diameter = activity.diameter_cm.of(sheet["case"])
        else:
            raise MissingInputError("Give the diameter, as in 5.08 cm, or choose an activity that has one.", "diameter")
        assume(sheet, "diameter", diameter, "cm", f"Table B-1, {activity.title.lower()}")
    return float(sheet["diameter"])


def containers_an_hour(sheet: Worksheet, container: Container) -> float:
    assume(sheet, "containers_per_hour", container.per_hour, "", f"Table B-1, {container.title.lower()}")
    return float(sheet["containers_per_hour"])


def hours_a_day(sheet: Worksheet, activity: Activity | None, *, most: float = DAY_HOURS) -> float | None:
    """The activity's duration, or None where nothing tells it. A worker's day is cut off at `most`."""
    if sheet.is_filled("duration"):
        return float(sheet["duration"])
    if isinstance(activity, Container) and sheet.is_filled("containers_per_day"):
        hours = sheet["containers_per_day"] / containers_an_hour(sheet, activity)
        how = "containers a day / containers an hour"
        if most == DAY_HOURS and settled(hours) > DAY_HOURS:
            raise InputError(
                f"That many take {format_number(hours)} hours. Give fewer, or more containers an hour.",
                "containers_per_day",
            )
    elif activity is TASKS[BATCH] and any(sheet.is_filled(field.name) for field in BATCH_RATES):
        hours, how = sheet["hours_per_batch"] * sheet["batches_per_day"], "hours a batch × batches a day"
    elif activity is TASKS[CONTINUOUS] and (shift := sheet.inherited("source.part_day")):
        sheet.assume("duration", *shift)
        return float(sheet["duration"])
    elif isinstance(activity, Task) and activity.hours:
        hours, how = activity.hours, activity.title.lower()
    else:
        return None
    where = f"Table B-{1 if most == DAY_HOURS else 2}, {how}" + (f", at most {most:g}" if hours > most else "")
    assume(sheet, "duration", min(hours, most), "hr", where)
    return float(sheet["duration"])


def missing_duration(activity: Activity | None) -> MissingInputError:
    if isinstance(activity, Container):
        return MissingInputError("Give the containers a day, or the hours a day.", "containers_per_day")
    if activity:
        return MissingInputError("Give the hours a batch and batches a day, or the hours a day.", "hours_per_batch")
    return MissingInputError("Give the hours a day, or choose an activity that has them.", "duration")
