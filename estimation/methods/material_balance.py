"""Material balance for one pollutant. Inventories balance whole materials, in `estimation.balance`."""

import math

from estimation.errors import InputError, MissingInputError
from estimation.fields import Percent, Quantity
from estimation.methods.amounts import (
    AMOUNT_UNITS,
    check_density_fits,
    check_same_footing,
    content_fits,
    is_volume,
    working_amount,
)
from estimation.methods.declaration import ANNUAL, EIIP, HOURS, MATERIAL_BALANCE, RATE, AsEstimate, Method
from estimation.methods.worksheet import Worksheet
from estimation.units import Measure, bases_agree


def net_amount(*, entering: float, leaving: float) -> float:
    """What enters less what leaves. A difference that is only rounding in the last bit is zero."""
    return 0.0 if math.isclose(entering, leaving, rel_tol=1e-12) else entering - leaving


def _calculate(sheet: Worksheet) -> None:
    entering: Measure = sheet.need("material_in")
    leaving: Measure | None = sheet.optional("material_out")
    as_rate = check_same_footing(sheet, "material_in", "material_out")
    if leaving and not bases_agree(entering.unit, leaving.unit):
        raise InputError(f"Give what leaves in {entering.unit.name}, like what enters.", "material_out")
    if sheet.has("concentration") and sheet.has("weight_percent"):
        raise InputError("Give a concentration or a weight percent, not both.", "weight_percent")
    if not (sheet.cells.get("concentration") or sheet.cells.get("weight_percent")):
        raise MissingInputError(
            "Give a concentration, as in 0.9 kg/L or 7.5 lb/gal, or a weight percent.", "concentration"
        )

    by_volume = not sheet.has("weight_percent")
    if by_volume:
        _check_concentration(sheet, entering)
    net = net_amount(
        entering=_amount(sheet, entering, by_volume), leaving=_amount(sheet, leaving, by_volume) if leaving else 0
    )
    if net < 0:
        raise InputError("More leaves than enters. Check both figures and their units.", "material_out")
    unit = ("gal" if by_volume else "lb") + ("/hr" if as_rate else "")
    sheet.step("Net material", "Q_in − Q_out" if by_volume else "(Q_in − Q_out) × d", net, unit)

    if by_volume:
        equation, emitted, number = "(Q_in − Q_out) × C", net * sheet["concentration"], "6.4-1"
    else:
        equation, emitted, number = "(Q_in − Q_out) × d × wt% / 100", net * sheet["weight_percent"] / 100, "6.4-2"
    sheet.output_mass(equation, emitted, as_rate=as_rate, source=f"{EIIP}, Equation {number}")


def _check_concentration(sheet: Worksheet, entering: Measure) -> None:
    concentration: Measure = sheet.need("concentration")
    if is_volume(entering) and not content_fits(entering.unit, concentration):
        raise InputError(f"Give the concentration per {(entering.unit.top or entering.unit).name}.", "concentration")
    if not is_volume(entering):
        check_density_fits(concentration.unit, sheet.need("density"), "density")
    if (sheet.has("density") or not is_volume(entering)) and sheet["concentration"] > sheet["density"] * 1.0001:
        raise InputError("This is more than the material's density. Check both figures and units.", "concentration")


def _amount(sheet: Worksheet, measure: Measure, by_volume: bool) -> float:
    amount = working_amount(measure)
    if is_volume(measure) == by_volume:
        return amount
    if is_volume(measure):
        check_density_fits(measure.unit, sheet.need("density"), "density")
    density: float = sheet["density"]
    return amount / density if by_volume else amount * density


METHODS = (
    Method(
        "material_balance",
        "Material balance",
        summary="What enters and does not leave as waste, reclaim or product goes to air (NPI Equations 1 and 3 too).",
        citation=f"{EIIP}, Equations 6.4-1 and 6.4-2",
        equations=("E = (Q_in − Q_out) × C", "E = (Q_in − Q_out) × d × wt% / 100"),
        inputs=(
            Quantity(
                "material_in",
                "Material entering",
                AMOUNT_UNITS,
                required=True,
                yearly=True,
                example="7.6 L/hr or 2 gal/hr",
                help="A rate, or the amount in the reporting period.",
            ),
            Quantity(
                "material_out",
                "Material leaving",
                AMOUNT_UNITS,
                yearly=True,
                example="5.7 L/hr or 1.5 gal/hr",
                help="As waste, recovered, or in product. Blank means none.",
            ),
            Quantity(
                "concentration",
                "Concentration of the pollutant",
                ("lb/gal",),
                example="0.9 kg/L or 7.5 lb/gal",
                help="For Equation 6.4-1. Or give a weight percent.",
            ),
            Percent("weight_percent", "Pollutant by weight", example="25", help="For Equation 6.4-2."),
            Quantity(
                "density",
                "Density of the material",
                ("lb/gal",),
                positive=True,
                example="0.9 kg/L or 7.5 lb/gal",
                inherits="material.density",
                help="Needed to pass between volume and mass.",
            ),
            HOURS,
        ),
        outputs=(RATE, ANNUAL),
        calculate=_calculate,
        example={"material_in": "2 gal/hr", "material_out": "1.5 gal/hr", "concentration": "7.5 lb/gal"},
        position=1,
        as_estimate=AsEstimate(MATERIAL_BALANCE),
    ),
)
