"""A spill: what evaporates, what is recovered, and the rest, which goes to land or water."""

import math
from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.estimates import AsTailoredEstimate, Lines
from estimation.fields import Fraction, Quantity
from estimation.media import AIR, LAND, WATER
from estimation.methods.declaration import ENGINEERING, MOLECULAR_WEIGHT, Method
from estimation.methods.evaporation import SECONDS_PER_HOUR
from estimation.methods.material_balance import net_amount
from estimation.methods.vapor_pressure import ANTOINE, VAPOR_PRESSURE, vapor_pressure
from estimation.methods.worksheet import Worksheet
from estimation.npi.common import DENSITY, FAMILY, IN_USAGE, NPI, WEIGHT_PERCENT, kg_output, material_kg
from estimation.plant import Plant
from estimation.records.declaration import Row

SPILL = "spill"
GAS_CONSTANT = 8.314  # kPa × m³ / (kg-mole × K)
ATMOSPHERE_KPA = 101.325
_EVAPORATION = "Evaporation"
_MIXTURE = "For a mixture"


def mass_transfer_m_s(*, wind_km_hr: float, relative_to_water: float) -> float:
    """NPI Equations 15 and 16, which differ only in how they compare the vapor with water's."""
    return 0.00438 * math.pow(0.62138 * wind_km_hr, 0.78) * relative_to_water / 3.2808


def spill_kg(
    *, molecular_weight: float, k_m_s: float, area_m2: float, kpa: float, hours: float, kelvin: float
) -> float:
    """NPI Equation 12."""
    return molecular_weight * k_m_s * area_m2 * kpa * SECONDS_PER_HOUR * hours / (GAS_CONSTANT * kelvin)


def _partial_pressure_kpa(sheet: Worksheet) -> float:
    if sheet.optional("henry_constant"):
        if sheet.has("vapor_pressure") or sheet.has("antoine_a"):
            raise InputError("Give a vapor pressure or a Henry's law constant, not both.", "henry_constant")
        kpa = sheet["mole_fraction"] * sheet["henry_constant"]
        return sheet.step("Partial pressure, by Henry's law", "m × H", kpa, "kPa", f"{NPI}, Equation 14")
    kpa = vapor_pressure(sheet).to("kPa")
    if (mole_fraction := sheet.optional("mole_fraction")) is None:
        if kpa and (sheet.get("weight_percent") or 100) < 100:
            sheet.warn("With no mole fraction, the vapor pressure is taken as the pollutant's own over this mixture.")
        return kpa
    return sheet.step("Partial pressure, by Raoult's law", "m × VP", mole_fraction * kpa, "kPa", f"{NPI}, Equation 13")


def _could_evaporate_kg(sheet: Worksheet) -> float:
    kpa = _partial_pressure_kpa(sheet)
    if not kpa:
        return sheet.step("Could evaporate", "none, with no vapor pressure", 0, "kg")
    if kpa > ATMOSPHERE_KPA:
        sheet.warn("The pressure is above 1 atm, so the spill would boil. This equation does not cover that.")
    weight = sheet["molecular_weight"]
    if sheet.optional("diffusion_coefficient"):
        term, number, relative = "(D / 0.288)^(2/3)", 15, math.pow(sheet["diffusion_coefficient"] / 0.288, 2 / 3)
    else:
        term, number, relative = "(18 / MW)^(1/3)", 16, math.cbrt(18 / weight)
    k_m_s = mass_transfer_m_s(wind_km_hr=sheet["wind_speed"], relative_to_water=relative)
    equation = f"0.00438 × (0.62138 × U)^0.78 × {term} / 3.2808"
    sheet.step("Mass transfer coefficient, K", equation, k_m_s, "m/s", f"{NPI}, Equation {number}")
    kg = spill_kg(
        molecular_weight=weight,
        k_m_s=k_m_s,
        area_m2=sheet["area"],
        kpa=kpa,
        hours=sheet["duration"],
        kelvin=sheet["temperature"],
    )
    return sheet.step("Could evaporate", "MW × K × area × P × 3,600 × HR / (R × T)", kg, "kg", f"{NPI}, Equation 12")


def _calculate(sheet: Worksheet) -> None:
    is_mixture = sheet.has("henry_constant") or (sheet.has("mole_fraction") and sheet["mole_fraction"] < 1)
    if sheet.has("spilled") and not (is_mixture or sheet.inherited("material.material")):
        sheet.assume("weight_percent", "100", "A pure liquid, since no mole fraction and no material is given")
    evaporable = _could_evaporate_kg(sheet)
    if sheet.optional("spilled") is None:
        if sheet.has("recovered"):
            raise MissingInputError("Give the amount spilled, which what was recovered is a part of.", "spilled")
        sheet.warn("With no amount spilled, this may be more than there was, and the rest is not worked out.")
        sheet.output("emitted", "could evaporate", evaporable)
        return
    share, section = sheet["weight_percent"] / 100, f"{NPI}, section 3.0"
    spilled = sheet.output("pollutant_spilled", "spilled × wt% / 100", material_kg(sheet, "spilled") * share, section)
    recovered = material_kg(sheet, "recovered") * share if sheet.optional("recovered") else 0
    net = net_amount(entering=spilled, leaving=recovered)
    if net < 0:
        raise InputError("This is more than was spilled. Check both amounts and their units.", "recovered")
    sheet.output("pollutant_recovered", "recovered × wt% / 100", recovered, section)
    if evaporable > net:
        sheet.note("No more can evaporate than was spilled and not recovered.")
    emitted = sheet.output(
        "emitted", "the lesser of what could evaporate and spilled − recovered", min(evaporable, net)
    )
    sheet.output("remainder", "spilled − recovered − evaporated", net - emitted, section)


def _finish(plant: Plant, row: Row, sheet: Worksheet, lines: Lines) -> None:
    if "remainder" not in sheet.results:
        message = "Give the amount spilled, so that what did not evaporate is counted to land or water."
        lines["remainder"].fail(plant, MissingInputError(message, "inputs.spilled"))


METHODS = (
    Method(
        SPILL,
        "Spill",
        summary="What evaporates goes to air. What is neither evaporated nor recovered goes to land or water.",
        citation=f"{NPI}, Equations 12 to 16",
        equations=(
            "E = MW × K × area × P × 3,600 × HR / (R × T), at most spilled − recovered",
            "P = m × VP (Raoult), or m × H (Henry)",
            "K = 0.00438 × (0.62138 × U)^0.78 × (D / 0.288)^(2/3) / 3.2808",
            "K = 0.00438 × (0.62138 × U)^0.78 × (18 / MW)^(1/3) / 3.2808, with no D",
        ),
        inputs=(
            Quantity("spilled", "Liquid spilled", ("kg", "L"), yearly=True, example="800 kg"),
            Quantity(
                "recovered",
                "Liquid recovered",
                ("kg", "L"),
                yearly=True,
                example="200 kg",
                help="Or consumed in the clean-up, without the absorbent. Blank is none.",
            ),
            DENSITY,
            IN_USAGE,
            replace(
                VAPOR_PRESSURE,
                units=("kPa",),
                example="29.6 kPa",
                group=_EVAPORATION,
                help="At the liquid's temperature. 0 kPa for what does not evaporate, such as a dissolved salt.",
            ),
            Quantity("duration", "Duration", ("hr",), bare="hr", yearly=True, example="3 hr", group=_EVAPORATION),
            Quantity("area", "Area of the spill", ("m2",), yearly=True, example="11 m2", group=_EVAPORATION),
            Quantity("wind_speed", "Wind speed", ("km/hr",), positive=True, example="33.8 km/hr", group=_EVAPORATION),
            Quantity("temperature", "Temperature", ("K",), minimum=200, example="25 °C", group=_EVAPORATION),
            replace(MOLECULAR_WEIGHT, units=("g/mol",), group=_EVAPORATION),
            Quantity(
                "diffusion_coefficient",
                "Diffusion coefficient in air",
                ("cm2/s",),
                bare="cm2/s",
                positive=True,
                maximum=2,
                example="0.15",
                group=_EVAPORATION,
                help="Blank works from the molecular weight.",
            ),
            replace(
                WEIGHT_PERCENT, required=False, group=_MIXTURE, help="Blank follows the material, or is a pure liquid."
            ),
            Fraction("mole_fraction", "Mole fraction in the liquid", example="0.25", group=_MIXTURE),
            Quantity(
                "henry_constant",
                "Henry's law constant",
                ("kPa",),
                positive=True,
                example="95 kPa",
                group=_MIXTURE,
                help="Per unit mole fraction, for a gas dissolved in water. Blank uses Raoult's law.",
            ),
            *ANTOINE,
        ),
        outputs=(
            kg_output("emitted", "Evaporated"),
            kg_output("remainder", "To land or water"),
            kg_output("pollutant_spilled", "Pollutant spilled"),
            kg_output("pollutant_recovered", "Pollutant recovered"),
        ),
        calculate=_calculate,
        example={
            "spilled": "800 kg",
            "recovered": "200 kg",
            "vapor_pressure": "29.6 kPa",
            "duration": "3 hr",
            "area": "11 m2",
            "wind_speed": "33.8 km/hr",
            "temperature": "298 K",
            "molecular_weight": "30",
        },
        family=FAMILY,
        position=305,
        as_estimate=AsTailoredEstimate(
            ENGINEERING,
            outputs={"emitted": AIR, "remainder": ""},
            media=(LAND, WATER),
            fugitive=True,
            additive=True,
            finish=_finish,
        ),
    ),
)
