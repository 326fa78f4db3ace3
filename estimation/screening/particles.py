"""Dust that a worker breathes in: Equations B-13 to B-15. The amount handled in a shift decides the model."""

from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.fields import Choice, Number, Percent, Quantity
from estimation.methods.declaration import Method, Output
from estimation.methods.worksheet import Worksheet
from estimation.numbers import format_number
from estimation.screening.common import (
    BREATHING_RATE,
    CASE,
    EXPOSURE_FAMILY,
    INHALED,
    MASS_CONCENTRATION,
    SHIFT_HOURS,
    WEIGHT_PERCENT,
    assume,
    each_day,
    each_time,
    settled,
    telling_of_unused,
)
from estimation.screening.tables import ESD, SOLID_RESIDUE_PERCENT, ByCase

SMALL_VOLUME_LIMIT_KG = 54
EXPOSURE_FACTOR_MG_KG = ByCase(0.0477, 0.161)  # Equation B-13
_CONTAINERS, _PROCESS = "For work on containers", "For equipment cleaning and sampling"
_SMALL_VOLUME_MODEL = "the small volume solids model (small_volume_solids)"
_HANDLED = Output("handled", "Material handled in a shift", "kg")

_HANDLING = (
    replace(WEIGHT_PERCENT, required=True),
    Quantity(
        "amount_per_shift",
        "Material that one worker handles in a shift",
        ("kg",),
        example="20 kg",
        default_source="From the activity, with one worker handling it all (Table B-7)",
    ),
    Choice(
        "activity",
        "Activity",
        {
            "loading": "Loading or unloading containers",
            "container_cleaning": "Cleaning containers",
            "equipment_cleaning": "Cleaning equipment",
            "sampling": "Sampling",
        },
    ),
    Quantity("material_per_container", "Material in a full container", ("kg",), example="25 kg", group=_CONTAINERS),
    Number("containers_per_shift", "Containers a shift", group=_CONTAINERS),
    Percent(
        "residue",
        "Left in an emptied container",
        default=str(SOLID_RESIDUE_PERCENT),
        default_source=f"{ESD}, Table B-3",
        group=_CONTAINERS,
    ),
    Quantity("material_per_day", "Material a day, if continuous", ("kg/day",), example="90 kg/day", group=_PROCESS),
    Quantity("material_per_batch", "Material in a batch", ("kg",), example="40 kg", group=_PROCESS),
    Number("batches_per_day", "Batches a day", positive=True, group=_PROCESS),
    Number("shifts_per_day", "Shifts that the site runs in a day", minimum=1, maximum=4, group=_PROCESS),
)


def _by_activity(sheet: Worksheet, activity: str | None) -> tuple[float, str]:
    """Table B-7."""
    if activity is None:
        raise MissingInputError("Give the amount, as in 20 kg, or choose an activity.", "amount_per_shift")
    if activity in ("loading", "container_cleaning"):
        full = each_time(sheet, "material_per_container") * sheet["containers_per_shift"]
        if activity == "loading":
            return full, "material in a container × containers a shift"
        return full * sheet["residue"] / 100, "residue in a container × containers a shift"
    if sheet.is_filled("material_per_day"):
        if sheet.is_filled("material_per_batch"):
            raise InputError("Give the material a day or in a batch, not both.", "material_per_batch")
        return each_day(sheet, "material_per_day") / sheet["shifts_per_day"], "material a day / shifts a day"
    batch = each_time(sheet, "material_per_batch")
    if sheet["batches_per_day"] <= 1:
        return batch, "material in a batch"
    return batch * sheet["batches_per_day"] / sheet["shifts_per_day"], "material in a batch × batches a shift"


def _handled_kg(sheet: Worksheet) -> float:
    activity = sheet.optional("activity")
    if sheet.is_filled("amount_per_shift"):
        return sheet.output("handled", "as entered", each_time(sheet, "amount_per_shift"))
    kg, equation = _by_activity(sheet, activity)
    return sheet.output("handled", equation, kg, f"{ESD}, Table B-7")


def _small_volume(sheet: Worksheet) -> None:
    kg = _handled_kg(sheet)
    if settled(kg) > SMALL_VOLUME_LIMIT_KG:
        advice = (
            "No other model covers sampling, so give the amount of the samples themselves."
            if sheet.optional("activity") == "sampling"
            else "Use the OSHA particulate limit model (particulate_limit)."
        )
        raise InputError(
            f"This model covers up to 54 kg a shift, and this is {format_number(kg, 6)} kg. {advice}",
            "amount_per_shift",
        )
    if not sheet.is_filled("exposure_factor"):
        assume(sheet, "exposure_factor", EXPOSURE_FACTOR_MG_KG.of(sheet["case"]), "mg/kg", "Equation B-13")
    inhaled = kg * sheet["shifts_worked"] * sheet["weight_percent"] / 100 * sheet["exposure_factor"]
    sheet.output("exposure", "handled × shifts × wt% / 100 × exposure factor", inhaled)


def _particulate_limit(sheet: Worksheet) -> None:
    if sheet.optional("activity") == "sampling":
        raise InputError(f"Sampling a solid always takes {_SMALL_VOLUME_MODEL}.", "activity")
    kg = _handled_kg(sheet)
    if settled(kg) <= SMALL_VOLUME_LIMIT_KG:
        raise InputError(
            f"This model is for more than 54 kg a shift, and this is {format_number(kg, 6)} kg. "
            f"Use {_SMALL_VOLUME_MODEL}.",
            "amount_per_shift",
        )
    if settled(sheet["duration"]) != SHIFT_HOURS and not sheet.is_filled("total_particulate"):
        raise InputError(
            "OSHA's limit is an average over 8 hours. Leave this at 8, or give a measured concentration.", "duration"
        )
    mg_m3 = sheet["total_particulate"] * sheet["weight_percent"] / 100
    sheet.output("concentration", "total particulate × wt% / 100", mg_m3, f"{ESD}, Equation B-14")
    inhaled = mg_m3 * sheet["breathing_rate"] * sheet["duration"]
    sheet.output("exposure", "concentration × breathing rate × hours", inhaled, f"{ESD}, Equation B-15")


METHODS = (
    Method(
        "small_volume_solids",
        "Inhalation of dust, up to 54 kg a shift",
        summary="The small volume solids model: scooping, weighing, pouring or sampling a powder, with no respirator.",
        citation=f"{ESD}, Equation B-13",
        equations=("exposure = handled in a shift × shifts × weight fraction × exposure factor",),
        inputs=(
            *_HANDLING,
            CASE,
            Quantity(
                "exposure_factor",
                "Exposure factor",
                ("mg/kg",),
                bare="mg/kg",
                default_source="0.161 in the worst case, 0.0477 typically (Equation B-13)",
            ),
            Number(
                "shifts_worked",
                "Shifts that one worker works in a day",
                positive=True,
                maximum=3,
                default="1",
                default_source=f"{ESD}, Equation B-13",
            ),
        ),
        outputs=(_HANDLED, INHALED),
        calculate=telling_of_unused(_small_volume),
        example={
            "weight_percent": 40,
            "activity": "loading",
            "material_per_container": "25 kg",
            "containers_per_shift": 2,
        },
        family=EXPOSURE_FAMILY,
        position=421,
    ),
    Method(
        "particulate_limit",
        "Inhalation of dust, above 54 kg a shift",
        summary="An upper bound: the air holds dust at OSHA's limit for particulates not otherwise regulated (PNOR).",
        citation=f"{ESD}, Equations B-14 and B-15",
        equations=("C = total particulate × weight fraction", "exposure = C × breathing rate × hours"),
        inputs=(
            *_HANDLING,
            Quantity(
                "total_particulate",
                "Total particulate in the air",
                ("mg/m3",),
                default="15 mg/m3",
                default_source=f"{ESD}, Equation B-14: OSHA's 8-hour limit",
            ),
            BREATHING_RATE,
            Quantity(
                "duration",
                "Hours a day",
                ("hr",),
                bare="hr",
                maximum=24,
                default="8 hr",
                default_source=f"{ESD}, Equation B-15",
            ),
        ),
        outputs=(_HANDLED, MASS_CONCENTRATION, INHALED),
        calculate=telling_of_unused(_particulate_limit),
        example={"weight_percent": 40, "amount_per_shift": "200 kg"},
        family=EXPOSURE_FAMILY,
        position=422,
    ),
)
