"""Inputs and steps that several of the models share."""

from collections.abc import Callable

from estimation.errors import InputError
from estimation.fields import Choice, Percent, Quantity
from estimation.methods.declaration import Output
from estimation.methods.worksheet import Worksheet
from estimation.numbers import split_number
from estimation.screening.tables import CONTAINERS, ESD, TYPICAL, WORST, Container

RELEASE_FAMILY = "EPA screening models: releases"
EXPOSURE_FAMILY = "EPA screening models: worker exposure"
SHIFT_HOURS = 8

CASE = Choice(
    "case",
    "Defaults to use",
    {WORST: "Worst case (high end)", TYPICAL: "Typical (central tendency)"},
    default=WORST,
    default_source="The more cautious of the tables' two values",
)
CONTAINER = Choice(
    "container",
    "Container",
    {name: container.title for name, container in CONTAINERS.items()},
    help="Blank picks it by its volume.",
)
CONTAINER_VOLUME = Quantity(
    "container_volume",
    "Volume of a container",
    ("gal",),
    positive=True,
    example="205 L or 55 gal",
    default_source="By container: 1, 5, 55, 550, 5,000 or 20,000 gal (Table B-3)",
)
WEIGHT_PERCENT = Percent("weight_percent", "Chemical in the material, by weight", example="15")
DAYS = Quantity(
    "days",
    "Operating days",
    ("day",),
    bare="day",
    positive=True,
    maximum=366,
    example="250",
    inherits="source.days",
    help="In the reporting period.",
)
BREATHING_RATE = Quantity(
    "breathing_rate",
    "Breathing rate",
    ("m3/hr",),
    positive=True,
    default="1.25 m3/hr",
    default_source=f"{ESD}, Equations B-10 and B-15",
)
DAILY = Output("daily", "Release on a day of release", "kg/day")
MASS_CONCENTRATION = Output("concentration", "Concentration in air", "mg/m3")
INHALED = Output("exposure", "Inhaled by one worker", "mg/day")


def settled(value: float) -> float:
    """Without the last digits that a change of unit leaves, so that 0.508 m/s is not above 100 ft/min."""
    return float(f"{value:.12g}")


def assume(sheet: Worksheet, name: str, value: float, unit: str, where: str) -> None:
    sheet.assume(name, f"{value:.12g} {unit}".strip(), f"{ESD}, {where}")


def telling_of_unused(calculate: Callable[[Worksheet], None]) -> Callable[[Worksheet], None]:
    """Many inputs matter for one activity only. One that was typed and had no effect is pointed out."""

    def calculate_and_tell(sheet: Worksheet) -> None:
        calculate(sheet)
        read = {step.label for step in sheet.steps if step.kind == "input"}
        labels = [field.label for name, field in sheet.fields.items() if sheet.has(name)]
        if unused := [label for label in labels if label not in read]:
            sheet.warn(f"With the other inputs as they are, this had no effect: {'; '.join(unused)}.")

    return calculate_and_tell


def container_of(sheet: Worksheet, name: str = "container") -> Container:
    """The container that the input `name` chooses, or else the one whose range holds `container_volume`."""
    by_volume = ""
    if sheet.is_filled("container_volume"):
        gallons = settled(sheet["container_volume"])
        by_volume = next(key for key, one in CONTAINERS.items() if one.least_gal <= gallons < one.below_gal)
        sheet.assume(name, by_volume, f"{ESD}, Table B-3, by its volume")
    chosen = sheet[name]
    if by_volume and chosen != by_volume:
        raise InputError(
            f"Table B-3 counts this volume as a {CONTAINERS[by_volume].title.lower()}, "
            f"not a {CONTAINERS[chosen].title.lower()}. Choose that container, or correct the volume.",
            "container_volume",
        )
    return CONTAINERS[chosen]


def container_gallons(sheet: Worksheet, container: Container) -> float:
    assume(sheet, "container_volume", container.gallons, "gal", f"Table B-3, {container.title.lower()}")
    return float(sheet["container_volume"])


def each_time(sheet: Worksheet, name: str) -> float:
    """A mass for one container, batch or shift. "Per year" drops out of a unit, so it would pass unnoticed."""
    if sheet.need(name).unit.per_year:
        raise InputError("This is not an amount for the year. Type the mass alone, as in 20 kg.", name)
    return float(sheet[name])


def each_day(sheet: Worksheet, name: str) -> float:
    """A rate per hour would be stretched over 24 hours, however long the working day is."""
    if not sheet.need(name).unit.in_days:
        raise InputError("Give the amount for one operating day, as in 36 kg/day.", name)
    return float(sheet[name])


def operating_days(sheet: Worksheet) -> float:
    days: float = sheet["days"]
    scheduled = sheet.inherited("source.days")
    if scheduled and settled(days) > split_number(scheduled.text)[0]:
        sheet.warn(f"This is more days than the source runs in the period ({scheduled.source}). Check both.")
    return days
