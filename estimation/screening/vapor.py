"""Vapor released to air from an open surface or from a container being filled: Equations B-1 to B-6."""

import math
from dataclasses import replace

from estimation.errors import InputError
from estimation.fields import Field, Number, Quantity
from estimation.methods.declaration import ANNUAL_KG, ENGINEERING, MOLECULAR_WEIGHT, AsEstimate, Method, Output
from estimation.methods.vapor_pressure import ANTOINE, vapor_pressure
from estimation.methods.worksheet import Worksheet
from estimation.screening.activities import (
    ACTIVITY,
    BATCH_RATES,
    CONDITIONS,
    CONTAINER_RATES,
    CORRECTION,
    DURATION,
    PRESSURE,
    TEMPERATURE,
    TIME,
    VAPOR_PRESSURE_TORR,
    Activity,
    activity_of,
    containers_an_hour,
    hours_a_day,
    missing_duration,
    opening_cm,
)
from estimation.screening.common import (
    CASE,
    CONTAINER,
    CONTAINER_VOLUME,
    DAILY,
    DAYS,
    RELEASE_FAMILY,
    assume,
    container_gallons,
    container_of,
    operating_days,
    settled,
    telling_of_unused,
)
from estimation.screening.tables import ESD, INDOORS, OUTDOORS

LAMINAR_LIMIT_FT_MIN = 100
TORR_PER_ATM = 760
GAS_CONSTANT = 82.05  # atm × cm³ / (mol × K)
_PENETRATION = "8.24E-8 × MW^0.835 × F × VP × (1/29 + 1/MW)^0.25 × v^0.5 × A / (T^0.05 × D^0.5 × P^0.5)"
_MASS_TRANSFER = (
    "1.93E-7 × MW^0.78 × F × VP × (1/29 + 1/MW)^0.33 × v^0.78 × A / (T^0.4 × D^0.11 × (T^0.5 − 5.87)^(2/3))"
)
_LOADING = "f × MW × (V × 3,785.4) × (r / 3,600) × F × (VP / 760) / (82.05 × T)"
_DAILY = "Q × hours × 3,600 / 1,000"


def opening_cm2(diameter_cm: float) -> float:
    return math.pi * diameter_cm**2 / 4


def penetration_g_s(*, weight: float, torr: float, ft_min: float, cm: float, kelvin: float, atm: float) -> float:
    """Evaporation into laminar air. `torr` is the corrected vapor pressure. Equation B-1."""
    top = 8.24e-8 * weight**0.835 * torr * (1 / 29 + 1 / weight) ** 0.25 * ft_min**0.5 * opening_cm2(cm)
    return float(top / (kelvin**0.05 * cm**0.5 * atm**0.5))


def mass_transfer_g_s(*, weight: float, torr: float, ft_min: float, cm: float, kelvin: float) -> float:
    """Evaporation into turbulent air. Equation B-3."""
    top = 1.93e-7 * weight**0.78 * torr * (1 / 29 + 1 / weight) ** 0.33 * ft_min**0.78 * opening_cm2(cm)
    return float(top / (kelvin**0.4 * cm**0.11 * (kelvin**0.5 - 5.87) ** (2 / 3)))


def loading_g_s(
    *, saturation: float, weight: float, gallons: float, per_hour: float, torr: float, kelvin: float
) -> float:
    """Vapor pushed out of containers as they fill. Equation B-5."""
    return saturation * weight * gallons * 3785.4 * (per_hour / 3600) * (torr / TORR_PER_ATM) / (GAS_CONSTANT * kelvin)


def _corrected_torr(sheet: Worksheet, atm: float = 1) -> float:
    torr: float = vapor_pressure(sheet).to("torr") * sheet["correction_factor"]
    if settled(torr) > atm * TORR_PER_ATM:
        raise InputError(
            "This is above the air pressure, so the liquid would boil, which the model does not cover. "
            "Use a material balance.",
            "vapor_pressure",
        )
    return torr


def _air_speed(sheet: Worksheet, activity: Activity | None, *, is_laminar: bool) -> float:
    other = "mass transfer model (mass_transfer)" if is_laminar else "penetration model (penetration)"
    speeds = "of 100 ft/min or less" if is_laminar else "above 100 ft/min"
    wrong_place = OUTDOORS if is_laminar else INDOORS
    if activity and activity.location == wrong_place and not sheet.is_filled("air_speed"):
        raise InputError(
            f"Table B-1 puts this activity {wrong_place}. Use the {other}, or give an air speed {speeds}.", "activity"
        )
    speed: float = sheet["air_speed"]
    if (settled(speed) <= LAMINAR_LIMIT_FT_MIN) != is_laminar:
        raise InputError(f"This model is for air speeds {speeds}. Use the {other}.", "air_speed")
    return speed


def _hours(sheet: Worksheet, activity: Activity | None) -> float | None:
    """A calculator may stop at the rate. An inventory needs a mass."""
    hours = hours_a_day(sheet, activity)
    if hours is None and (sheet.context.year or sheet.is_filled("days")):
        raise missing_duration(activity)
    return hours


def _release(sheet: Worksheet, equation: str, rate: float, hours: float | None, number: int) -> None:
    sheet.output("rate", equation, rate, f"{ESD}, Equation B-{number}")
    if hours is None:
        return
    daily = sheet.output("daily", _DAILY, rate * hours * 3600 / 1000, f"{ESD}, Equation B-{number + 1}")
    if sheet.context.year or sheet.is_filled("days"):
        days = operating_days(sheet)
        sheet.output("annual", "daily release × days", daily * days)
        sheet.hours = hours * days
        if (shift := sheet.inherited("source.part_day")) and hours > float(shift.text):
            sheet.warn(f"The activity lasts longer than the {shift.text} hours a day that the source runs.")


def _diameter(sheet: Worksheet, activity: Activity | None) -> float:
    diameter = opening_cm(sheet, activity)
    sheet.step("Area of the opening, A", "π × D² / 4", opening_cm2(diameter), "cm2")
    return diameter


# Each reads last what an estimate may take from other records, so that saving one checks all the rest.
def _penetration(sheet: Worksheet) -> None:
    activity = activity_of(sheet)
    speed = _air_speed(sheet, activity, is_laminar=True)
    diameter, hours, atm = _diameter(sheet, activity), _hours(sheet, activity), sheet["pressure"]
    torr = _corrected_torr(sheet, atm)
    rate = penetration_g_s(
        weight=sheet["molecular_weight"], torr=torr, ft_min=speed, cm=diameter, kelvin=sheet["temperature"], atm=atm
    )
    _release(sheet, _PENETRATION, rate, hours, 1)


def _mass_transfer(sheet: Worksheet) -> None:
    activity = activity_of(sheet)
    speed = _air_speed(sheet, activity, is_laminar=False)
    diameter, hours, kelvin = _diameter(sheet, activity), _hours(sheet, activity), sheet["temperature"]
    torr = _corrected_torr(sheet)
    rate = mass_transfer_g_s(weight=sheet["molecular_weight"], torr=torr, ft_min=speed, cm=diameter, kelvin=kelvin)
    _release(sheet, _MASS_TRANSFER, rate, hours, 3)


def _loading(sheet: Worksheet) -> None:
    container = container_of(sheet)
    gallons, per_hour = container_gallons(sheet, container), containers_an_hour(sheet, container)
    if not sheet.is_filled("saturation_factor"):
        factor = container.saturation.of(sheet["case"])
        assume(sheet, "saturation_factor", factor, "", f"Table B-1, {container.title.lower()}")
    saturation, hours = sheet["saturation_factor"], _hours(sheet, container)
    if saturation > 1:
        sheet.warn("The saturation factor is above 1, the highest in Table B-1. It is a fraction, not a percentage.")
    rate = loading_g_s(
        saturation=saturation,
        gallons=gallons,
        per_hour=per_hour,
        torr=_corrected_torr(sheet),
        weight=sheet["molecular_weight"],
        kelvin=sheet["temperature"],
    )
    _release(sheet, _LOADING, rate, hours, 5)


_CHEMICAL = (replace(MOLECULAR_WEIGHT, required=True, units=("g/mol",), example="60.1"), VAPOR_PRESSURE_TORR)
_DAYS = replace(DAYS, group=TIME)
_OUTPUTS = (Output("rate", "Vapor generation rate", "g/s"), DAILY, ANNUAL_KG)
_ISOPROPANOL = {"molecular_weight": "60.1", "vapor_pressure": "45.4 torr"}


def _open_surface_inputs(air_speed: str, equation: str, *more: Field) -> tuple[Field, ...]:
    return (
        *_CHEMICAL,
        ACTIVITY,
        CASE,
        Quantity(
            "diameter",
            "Diameter of the pool or opening",
            ("cm",),
            positive=True,
            example="5.08 cm",
            default_source="By activity (Table B-1)",
        ),
        CONTAINER_VOLUME,
        DURATION,
        *CONTAINER_RATES,
        *BATCH_RATES,
        _DAYS,
        Quantity(
            "air_speed",
            "Air speed",
            ("ft/min",),
            positive=True,
            default=air_speed,
            default_source=f"{ESD}, Equation {equation}",
            group=CONDITIONS,
        ),
        TEMPERATURE,
        *more,
        CORRECTION,
        *ANTOINE,
    )


METHODS = (
    Method(
        "penetration",
        "Penetration model (open surface, indoors)",
        summary="Evaporation from an open liquid surface into air that moves at 100 ft/min or less.",
        citation=f"{ESD}, Equations B-1 and B-2",
        equations=(f"Q = {_PENETRATION}", f"E = {_DAILY}"),
        inputs=_open_surface_inputs("100 ft/min", "B-1", PRESSURE),
        outputs=_OUTPUTS,
        calculate=telling_of_unused(_penetration),
        example=_ISOPROPANOL | {"activity": "drum", "containers_per_day": "10", "days": "250"},
        family=RELEASE_FAMILY,
        position=410,
        as_estimate=AsEstimate(ENGINEERING),
    ),
    Method(
        "mass_transfer",
        "Mass transfer model (open surface, outdoors)",
        summary="Evaporation from an open liquid surface into air that moves at more than 100 ft/min.",
        citation=f"{ESD}, Equations B-3 and B-4",
        equations=(f"Q = {_MASS_TRANSFER}", f"E = {_DAILY}"),
        inputs=_open_surface_inputs("440 ft/min", "B-3"),
        outputs=_OUTPUTS,
        calculate=telling_of_unused(_mass_transfer),
        example=_ISOPROPANOL | {"activity": "cleaning_large_vessel", "days": "12"},
        family=RELEASE_FAMILY,
        position=411,
        as_estimate=AsEstimate(ENGINEERING),
    ),
    Method(
        "loading",
        "Loading model (filling containers)",
        summary="The vapor that a liquid pushes out of a container as it fills. It serves for unloading too.",
        citation=f"{ESD}, Equations B-5 and B-6",
        equations=(f"Q = {_LOADING}", f"E = {_DAILY}"),
        inputs=(
            *_CHEMICAL,
            CONTAINER,
            CONTAINER_VOLUME,
            CASE,
            Number(
                "saturation_factor",
                "Saturation factor",
                positive=True,
                default_source="1, or 0.5 as the typical value up to totes (Table B-1)",
            ),
            DURATION,
            *CONTAINER_RATES,
            _DAYS,
            TEMPERATURE,
            CORRECTION,
            *ANTOINE,
        ),
        outputs=_OUTPUTS,
        calculate=telling_of_unused(_loading),
        example=_ISOPROPANOL | {"container": "drum", "containers_per_day": "10", "days": "250"},
        family=RELEASE_FAMILY,
        position=412,
        as_estimate=AsEstimate(ENGINEERING),
    ),
)
