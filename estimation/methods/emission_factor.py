"""Emissions as a factor times an activity."""

from estimation.errors import InputError, MissingInputError, quoted
from estimation.fields import Percent, Quantity, Text
from estimation.methods.amounts import check_density_fits
from estimation.methods.declaration import ANNUAL, EIIP, EMISSION_FACTOR, HOURS, RATE, AsEstimate, Method
from estimation.methods.worksheet import Worksheet
from estimation.units import Measure, Unit, bases_agree, parse_unit

_CONVERSION = "To convert the activity to the factor's unit"


def _calculate(sheet: Worksheet) -> None:
    factor: Measure = sheet.need("factor")
    mass, per = factor.unit.top, factor.unit.bottom
    if mass is None or per is None or not mass.is_like("lb"):
        raise InputError(
            f"{quoted(factor.unit.name)} is not a mass per unit of activity. Type one like g/wafer, "
            "lb/1000 gal or kg/kg.",
            "factor",
        )
    sheet.optional("factor_source")
    amount, is_rate = _split_rate(sheet.need("activity"), per)
    per_time = "/hr" if is_rate else ""
    units = sheet.step("Activity in the factor's unit", "AF", _in_unit(sheet, amount, per), f"× {per.name}{per_time}")
    emitted, equation = units * Measure(factor.value, mass).to("lb"), "EF × AF"
    if sheet.cells.get("control_efficiency") and sheet.optional("control_efficiency") is not None:
        emitted, equation = emitted * (1 - sheet["control_efficiency"] / 100), "EF × AF × (1 − CE / 100)"
    sheet.output_mass(equation, emitted, as_rate=is_rate)


def _split_rate(activity: Measure, per: Unit) -> tuple[Measure, bool]:
    """The activity as an amount, and whether that is the amount in one hour."""
    unit, hour = activity.unit, parse_unit("hr")
    if unit.dimension == per.per(hour).dimension:
        if unit.top is None:  # Power, against a factor per hp-hr.
            return Measure(unit.convert(activity.value, per.per(hour)), per), True
    elif unit.top is None or unit.bottom is None or not unit.bottom.is_like("hr"):
        return activity, False
    assert unit.top is not None
    return Measure(unit.convert(activity.value, unit.top.per(hour)), unit.top), True


def _in_unit(sheet: Worksheet, amount: Measure, per: Unit) -> float:
    misfit = f"A factor per {per.name} does not fit an activity in {amount.unit.name}."
    if amount.unit.dimension == per.dimension:
        if not bases_agree(amount.unit, per) or (per.is_like("hr") and per.in_days != amount.unit.in_days):
            raise InputError(f"{misfit} Give the activity in {per.name}.", "activity")
        return amount.unit.convert(amount.value, per)

    for name, one, other in (("density", "lb", "gal"), ("heat_content", "Btu", "gal"), ("heat_content", "Btu", "lb")):
        if {amount.unit.dimension, per.dimension} != {parse_unit(one).dimension, parse_unit(other).dimension}:
            continue
        ratio: Measure | None = sheet.optional(name)
        if ratio is None or not ratio.is_like(f"{one}/{other}"):
            label = sheet.fields[name].label.lower()
            raise MissingInputError(f"{misfit} Give the {label} too, in a unit like {one}/{other}.", "activity")
        if name == "density":
            check_density_fits(amount.unit if amount.is_like("gal") else per, ratio, name)
        elif not bases_agree(ratio.unit, amount.unit if amount.is_like(other) else per):
            raise InputError(f"A heat content in {ratio.unit.name} does not fit this volume.", name)
        if amount.is_like(other):
            return parse_unit(one).convert(amount.to(other) * ratio.to(f"{one}/{other}"), per)
        return parse_unit(other).convert(amount.to(one) / ratio.to(f"{one}/{other}"), per)
    raise InputError(f"{misfit} Give the activity in {per.name} or {per.name}/hr.", "activity")


METHODS = (
    Method(
        "emission_factor",
        "Emission factor",
        summary="A factor per wafer, per amount used or per SCC unit, times that activity.",
        citation=f"{EIIP}, Equation 6.5-3",
        equations=("E = EF × AF",),
        inputs=(
            Quantity("factor", "Emission factor", (), required=True, example="2.7 mg/wafer or 6.0E-6 lb/wafer"),
            Quantity(
                "activity",
                "Activity",
                (),
                required=True,
                yearly=True,
                example="30 wafers/hr",
                inherits="material.usage",
                help="A rate, or the amount in the reporting period.",
            ),
            HOURS,
            Text("factor_source", "Source of the factor", example="Tool test, March 2024", max_length=500),
            Percent("control_efficiency", "Control efficiency", calculator_only=True, help="Blank means none."),
            Quantity(
                "density",
                "Density",
                ("lb/gal",),
                positive=True,
                example="1.04 kg/L or 8.7 lb/gal",
                inherits="material.density",
                group=_CONVERSION,
                advanced=True,
            ),
            Quantity(
                "heat_content",
                "Heat content",
                ("Btu/ft3", "Btu/lb"),
                positive=True,
                example="38 MJ/m3 or 1000 Btu/scf",
                inherits="material.heat_content",
                group=_CONVERSION,
                advanced=True,
            ),
        ),
        outputs=(RATE, ANNUAL),
        calculate=_calculate,
        example={"factor": "6.0E-6 lb/wafer", "activity": "30 wafers/hr", "hours": "8400 hr"},
        position=3,
        as_estimate=AsEstimate(EMISSION_FACTOR, media=("air", "water", "land"), factor_input="factor"),
    ),
)
