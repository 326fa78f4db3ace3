"""Engineering calculations for a liquid that evaporates."""

import math
from dataclasses import replace
from statistics import fmean

from estimation.errors import InputError
from estimation.fields import Number, Quantity
from estimation.methods.amounts import DENSEST_GAS_KG_M3
from estimation.methods.declaration import (
    ANNUAL,
    EIIP,
    ENGINEERING,
    HOURS,
    MOLECULAR_WEIGHT,
    RATE,
    AsEstimate,
    Method,
)
from estimation.methods.gas import MOLAR_VOLUME_FT3
from estimation.methods.runs import FLOW, GAS_CONDITIONS, runs_of
from estimation.methods.vapor_pressure import ANTOINE, VAPOR_PRESSURE, vapor_pressure
from estimation.methods.worksheet import Worksheet
from estimation.spellings import ACTUAL, NORMAL

GAS_CONSTANT = 10.73  # psia × ft³ / (°R × lb-mole)
SECONDS_PER_HOUR = 3600

# The minimum, 200 K, is colder than any bath: it catches degrees Celsius typed as kelvins.
TEMPERATURE = Quantity("temperature", "Temperature", ("degR",), minimum=360, required=True, example="23 °C or 73 °F")


def saturation_lb_hr(*, vapor_atm: float, total_atm: float, dscf_hr: float, vapor_lb_ft3: float) -> float:
    """The most that an exhaust can carry. EIIP Volume II, Equation 6.5-4."""
    return vapor_atm / total_atm * dscf_hr * vapor_lb_ft3


def mass_transfer_ft_s(*, wind_mph: float, molecular_weight: float) -> float:
    """Gas-phase mass transfer coefficient, K. EIIP Volume II, Equation 6.5-5."""
    return 0.00438 * math.pow(wind_mph, 0.78) * math.cbrt(18 / molecular_weight)


def evaporation_lb_s(*, molecular_weight: float, k_ft_s: float, area_ft2: float, psia: float, rankine: float) -> float:
    """Evaporation from an open surface. EIIP Volume II, Equation 6.5-5."""
    return molecular_weight * k_ft_s * area_ft2 * psia / (GAS_CONSTANT * rankine)


def _saturation(sheet: Worksheet) -> None:
    vapor_atm, total_atm = vapor_pressure(sheet).to("atm"), sheet["total_pressure"]
    if vapor_atm > total_atm:
        raise InputError("The vapor pressure is above the total pressure, so the liquid would boil.", "vapor_pressure")
    flow = fmean(run.dry_standard_flow() for run in runs_of(sheet))
    if given := sheet.optional("vapor_density"):
        if given.unit.basis in (ACTUAL, NORMAL):
            raise InputError(
                "Give this at 68 °F and 1 atm, as in lb/scf or kg/scm, or leave it blank.", "vapor_density"
            )
        if given.to("kg/m3") > DENSEST_GAS_KG_M3:
            raise InputError(
                "This is the density of a liquid. Give that of the vapor, or leave it blank.", "vapor_density"
            )
        density = sheet["vapor_density"]
    else:
        density = sheet.step("Vapor density", "MW / 385.5", sheet["molecular_weight"] / MOLAR_VOLUME_FT3, "lb/ft3")
    saturated = saturation_lb_hr(vapor_atm=vapor_atm, total_atm=total_atm, dscf_hr=flow, vapor_lb_ft3=density)
    sheet.step("Rate at saturation", "(P_sat / P_t) × V × d", saturated, "lb/hr")
    sheet.output_mass("rate at saturation / dilution", saturated / sheet["dilution"], as_rate=True)


def _evaporation(sheet: Worksheet) -> None:
    molecular_weight = sheet["molecular_weight"]
    pressure = vapor_pressure(sheet)
    if pressure.to("atm") > 1:
        sheet.warn("The vapor pressure is above 1 atm, so an open bath would boil. This equation does not cover that.")
    k_ft_s = mass_transfer_ft_s(wind_mph=sheet["wind_speed"], molecular_weight=molecular_weight)
    sheet.step("Mass transfer coefficient, K", "0.00438 × U^0.78 × (18 / MW)^(1/3)", k_ft_s, "ft/s")
    rate = evaporation_lb_s(
        molecular_weight=molecular_weight,
        k_ft_s=k_ft_s,
        area_ft2=sheet["area"],
        psia=pressure.to("psia"),
        rankine=sheet["temperature"],
    )
    sheet.step("Evaporation rate, W", "MW × K × A × P_vap / (10.73 × T)", rate, "lb/s")
    sheet.output_mass("W × 3,600 s/hr", rate * SECONDS_PER_HOUR, as_rate=True)


METHODS = (
    Method(
        "saturation",
        "Saturated exhaust",
        summary="An upper limit: the exhaust is taken to be saturated with the vapor, less any tested dilution.",
        citation=f"{EIIP}, Equation 6.5-4 and section 3.1.4",
        equations=("E = (P_sat / P_t) × V × d / dilution",),
        inputs=(
            VAPOR_PRESSURE,
            FLOW,
            Quantity(
                "total_pressure",
                "Total pressure",
                ("atm",),
                positive=True,
                default="1 atm",
                default_source=f"{EIIP}, Example 6.5-3",
            ),
            Quantity(
                "vapor_density",
                "Density of the vapor",
                ("lb/ft3",),
                positive=True,
                example="1.33 kg/m3 or 0.083 lb/ft3",
                help="Blank works it out from the molecular weight.",
            ),
            MOLECULAR_WEIGHT,
            Number(
                "dilution",
                "Dilution to saturation ratio",
                minimum=1,
                default="1",
                default_source="Saturated, as Equation 6.5-4 assumes",
                help="From testing. Section 3.1.4 says that it may be as high as 800.",
            ),
            HOURS,
            replace(TEMPERATURE, required=False, label="Temperature of the liquid", help="For Antoine's equation."),
            *ANTOINE,
            *GAS_CONDITIONS,
        ),
        outputs=(RATE, ANNUAL),
        calculate=_saturation,
        example={"vapor_pressure": "0.13 atm", "flow": "6000 dscf/hr", "vapor_density": "0.083 lb/ft3"},
        position=4,
        as_estimate=AsEstimate(ENGINEERING),
    ),
    Method(
        "evaporation",
        "Evaporation from an open surface",
        summary="Mass transfer from an open bath or tank into the air that moves over it (NPI Equation 11 too).",
        citation=f"{EIIP}, Equation 6.5-5",
        equations=("W = MW × K × A × P_vap / (R × T)", "K = 0.00438 × U^0.78 × (18 / MW)^(1/3)"),
        inputs=(
            Quantity(
                "wind_speed",
                "Air speed over the surface",
                ("mph",),
                required=True,
                positive=True,
                example="0.76 m/s or 1.7 mph",
            ),
            Quantity(
                "area",
                "Surface area",
                ("ft2",),
                required=True,
                example="0.1 m2 or 1 ft2",
                inherits="source.surface_area",
            ),
            TEMPERATURE,
            VAPOR_PRESSURE,
            replace(MOLECULAR_WEIGHT, required=True),
            HOURS,
            *ANTOINE,
        ),
        outputs=(RATE, ANNUAL),
        calculate=_evaporation,
        example={
            "wind_speed": "1.7 mph",
            "area": "1 ft2",
            "temperature": "533 °R",
            "vapor_pressure": "1.91 psia",
            "molecular_weight": "32",
        },
        position=5,
        as_estimate=AsEstimate(ENGINEERING),
    ),
)
