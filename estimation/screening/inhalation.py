"""Vapor that a worker breathes in: Equations B-7 to B-10. An exposure is never a source's estimate."""

from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.fields import Choice, Number, Quantity
from estimation.methods.declaration import MOLECULAR_WEIGHT, Method, Output
from estimation.methods.worksheet import Worksheet
from estimation.screening import tables
from estimation.screening.activities import (
    ACTIVITY,
    BATCH_RATES,
    CONDITIONS,
    CONTAINER_RATES,
    CORRECTION,
    DURATION,
    PRESSURE,
    TEMPERATURE,
    VAPOR_PRESSURE_TORR,
    Activity,
    activity_of,
    hours_a_day,
    missing_duration,
)
from estimation.screening.common import (
    BREATHING_RATE,
    CASE,
    CONTAINER_VOLUME,
    EXPOSURE_FAMILY,
    INHALED,
    MASS_CONCENTRATION,
    SHIFT_HOURS,
    assume,
    telling_of_unused,
)
from estimation.screening.tables import ESD, INDOORS, OUTDOORS, TYPICAL

_AIR = "Air in the work area"
_MASS_BALANCE = "1.7E5 × T × Q / (MW × ventilation × mixing)"
_SATURATION = "F × VP × 10⁶ / P"


def mass_balance_ppm(*, kelvin: float, g_s: float, weight: float, ft3_min: float, mixing: float) -> float:
    """The steady concentration in a ventilated space. Equation B-7."""
    return 1.7e5 * kelvin * g_s / (weight * ft3_min * mixing)


def _ventilation(sheet: Worksheet, activity: Activity | None) -> float:
    if sheet.is_filled("ventilation"):
        return float(sheet["ventilation"])
    if activity and activity.location:
        sheet.assume("location", activity.location, f"{ESD}, Table B-2, {activity.title.lower()}")
    if sheet.optional("location") is None:
        raise MissingInputError("Give the ventilation rate, or say whether the work is indoors.", "ventilation")
    if sheet["location"] == INDOORS:
        rate, how = tables.INDOOR_VENTILATION_FT3_MIN.of(sheet["case"]), INDOORS
    elif sheet["case"] == TYPICAL:
        rate, how = tables.OUTDOOR_AVERAGE_FT3_MIN, OUTDOORS
    else:
        # The table prints a 3 after the bracket. Taken as a power, the worst case would be the better ventilated.
        rate = tables.OUTDOOR_WORST_FT3_MIN_PER_MPH * 60 * sheet["air_speed"] / 5280
        how = "outdoors: 26,400 × wind speed in mph"
    assume(sheet, "ventilation", rate, "ft3/min", f"Table B-2, {how}")
    return float(sheet["ventilation"])


def _calculate(sheet: Worksheet) -> None:
    activity, weight = activity_of(sheet), sheet["molecular_weight"]
    if not sheet.is_filled("mixing_factor"):
        assume(sheet, "mixing_factor", tables.MIXING.of(sheet["case"]), "", "Table B-2")
    ventilated = mass_balance_ppm(
        kelvin=sheet["temperature"],
        g_s=sheet["generation_rate"],
        weight=weight,
        ft3_min=_ventilation(sheet, activity),
        mixing=sheet["mixing_factor"],
    )
    sheet.step("Concentration by mass balance", _MASS_BALANCE, ventilated, "ppmv", f"{ESD}, Equation B-7")
    saturated = sheet["correction_factor"] * sheet["vapor_pressure"] * 1e6 / sheet.need("pressure").to("torr")
    sheet.step("Concentration at saturation", _SATURATION, saturated, "ppmv", f"{ESD}, Equation B-8")
    if min(ventilated, saturated) > 1e6:
        raise InputError("This is more vapor than there is air. Check it and the ventilation rate.", "generation_rate")
    if saturated < ventilated:
        sheet.warn("The mass balance gives more than the air can hold, so the concentration at saturation is used.")
    ppm = sheet.output("volume_concentration", "the lesser of the two", min(ventilated, saturated))
    mg_m3 = ppm * weight / sheet["molar_volume"]
    sheet.output("concentration", "C × MW / molar volume", mg_m3, f"{ESD}, Equation B-9")
    hours = hours_a_day(sheet, activity, most=SHIFT_HOURS)
    if hours is None:
        raise missing_duration(activity)
    inhaled = mg_m3 * sheet["breathing_rate"] * hours
    sheet.output("exposure", "concentration × breathing rate × hours", inhaled, f"{ESD}, Equation B-10")


METHODS = (
    Method(
        "vapor_inhalation",
        "Inhalation of a vapor",
        summary="What a worker with no respirator breathes in near a source of vapor, up to the saturation of the air.",
        citation=f"{ESD}, Equations B-7 to B-10",
        equations=(
            f"C = the lesser of {_MASS_BALANCE} and {_SATURATION}",
            "exposure = C × MW / 24.45 × breathing rate × hours",
        ),
        inputs=(
            replace(MOLECULAR_WEIGHT, required=True, units=("g/mol",), example="60.1"),
            replace(VAPOR_PRESSURE_TORR, required=True, help=""),
            Quantity(
                "generation_rate",
                "Vapor generation rate",
                ("g/s",),
                required=True,
                example="0.08 g/s",
                help="Measured, or from the penetration, mass transfer or loading model.",
            ),
            ACTIVITY,
            CASE,
            CONTAINER_VOLUME,
            Choice(
                "location",
                "Location",
                {INDOORS: "Indoors", OUTDOORS: "Outdoors"},
                help="Blank follows the activity.",
                group=_AIR,
            ),
            Quantity(
                "ventilation",
                "Ventilation rate",
                ("ft3/min",),
                positive=True,
                example="3000 ft3/min",
                default_source="Worst case and typical: 500 and 3,000 ft3/min indoors, 132,000 and 237,600 outdoors "
                "(Table B-2)",
                group=_AIR,
            ),
            Number(
                "mixing_factor",
                "Mixing factor",
                positive=True,
                maximum=1,
                default_source="0.1 in the worst case, 0.5 typically (Table B-2)",
                group=_AIR,
            ),
            Quantity(
                "air_speed",
                "Wind speed",
                ("ft/min",),
                positive=True,
                default="440 ft/min",
                default_source=f"{ESD}, Table B-2",
                help="For the worst case outdoors.",
                group=_AIR,
            ),
            replace(DURATION, maximum=SHIFT_HOURS, help="For one worker: at most 8."),
            *CONTAINER_RATES,
            *BATCH_RATES,
            TEMPERATURE,
            PRESSURE,
            CORRECTION,
            Quantity(
                "molar_volume",
                "Molar volume",
                ("L/mol",),
                positive=True,
                default="24.45 L/mol",
                default_source=f"{ESD}, Equation B-9, at 25 °C and 1 atm",
                group=CONDITIONS,
            ),
            replace(BREATHING_RATE, group=CONDITIONS),
        ),
        outputs=(Output("volume_concentration", "Concentration by volume", "ppmv"), MASS_CONCENTRATION, INHALED),
        calculate=telling_of_unused(_calculate),
        example={
            "molecular_weight": "60.1",
            "vapor_pressure": "45.4 torr",
            "generation_rate": "0.08 g/s",
            "activity": "drum",
            "case": TYPICAL,
            "containers_per_day": "40",
        },
        family=EXPOSURE_FAMILY,
        position=420,
    ),
)
