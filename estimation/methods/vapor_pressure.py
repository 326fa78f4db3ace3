"""A vapor pressure that is typed, worked out from Antoine's equation, or taken from Form E."""

import math

from estimation.errors import InputError, MissingInputError
from estimation.fields import Choice, Field, Number, Quantity, UnitName
from estimation.methods.worksheet import Worksheet
from estimation.units import Measure

FORM_E_TEMPERATURE_F = 70
# Above the critical pressure of water, which is higher than that of any solvent or acid.
_HIGHEST_VAPOR_ATM = 250
_GROUP = "Antoine coefficients: log P = A − B / (T + C)"

VAPOR_PRESSURE = Quantity(
    "vapor_pressure", "Vapor pressure", ("psia",), example="13.2 kPa or 1.91 psia", help="Or give Antoine coefficients."
)
# Tables of coefficients differ in all three conventions, so none of them has a default.
ANTOINE: tuple[Field, ...] = (
    Number("antoine_a", "Antoine A", minimum=None, group=_GROUP, advanced=True),
    Number("antoine_b", "Antoine B", minimum=None, group=_GROUP, advanced=True),
    Number("antoine_c", "Antoine C", minimum=None, group=_GROUP, advanced=True),
    Choice("antoine_log", "Logarithm", {"log10": "Base 10", "ln": "Natural"}, group=_GROUP, advanced=True),
    UnitName("antoine_pressure_unit", "Unit of P", ("mmHg",), example="mmHg", group=_GROUP, advanced=True),
    UnitName("antoine_temperature_unit", "Unit of T", ("degC",), example="°C", group=_GROUP, advanced=True),
)


def antoine_pressure(*, a: float, b: float, c: float, temperature: float, base: float) -> float:
    """In the units that the coefficients were fitted in."""
    return math.pow(base, a - b / (temperature + c))


def vapor_pressure(sheet: Worksheet) -> Measure:
    """For a method with the inputs `VAPOR_PRESSURE`, `ANTOINE` and `temperature`."""
    has_coefficients = any(sheet.has(name) for name in ("antoine_a", "antoine_b", "antoine_c"))
    if sheet.has("vapor_pressure") and has_coefficients:
        raise InputError("Give a vapor pressure or Antoine coefficients, not both.", "vapor_pressure")
    if has_coefficients:
        return _from_antoine(sheet)
    if not sheet.cells.get("vapor_pressure"):
        if sheet.inherited("pure_material.antoine_a"):
            for field in ANTOINE:
                if sheet.has(field.name):
                    raise InputError(
                        "Form E's coefficients come with their own logarithm and units. "
                        "Leave this blank, or give A, B and C here too.",
                        field.name,
                    )
                if found := sheet.inherited(f"pure_material.{field.name}"):
                    sheet.assume(field.name, *found)
            return _from_antoine(sheet)
        _assume_form_e_pressure(sheet)
    pressure: Measure = sheet.need("vapor_pressure")
    return pressure


def _assume_form_e_pressure(sheet: Worksheet) -> None:
    found = sheet.inherited("pure_material.vapor_pressure")
    if found is None:
        return
    # Vapor pressure climbs by several percent a degree, so the figure at 70 °F serves no other temperature.
    if abs(sheet.need("temperature").to("degF") - FORM_E_TEMPERATURE_F) > 0.5:
        raise MissingInputError(
            "Form E gives the vapor pressure at 70 °F only, which is 21 °C. "
            "Give it at this temperature, or give Antoine coefficients.",
            "vapor_pressure",
        )
    sheet.assume("vapor_pressure", *found)


def _from_antoine(sheet: Worksheet) -> Measure:
    a, b, c = sheet["antoine_a"], sheet["antoine_b"], sheet["antoine_c"]
    is_natural = sheet["antoine_log"] == "ln"
    pressure_unit, temperature_unit = sheet["antoine_pressure_unit"], sheet["antoine_temperature_unit"]
    given: Measure = sheet.need("temperature")
    temperature = given.unit.convert(given.value, temperature_unit)
    if b <= 0:
        raise InputError("In log P = A − B / (T + C), B is above zero. Drop its minus sign.", "antoine_b")
    if temperature + c <= 0:
        raise InputError("T + C is not above zero, so these coefficients do not fit this unit of T.", "antoine_c")
    value = antoine_pressure(a=a, b=b, c=c, temperature=temperature, base=math.e if is_natural else 10)
    if Measure(value, pressure_unit).to("atm") > _HIGHEST_VAPOR_ATM:
        raise InputError("These give a pressure that no liquid has. Check the logarithm and the units.", "antoine_a")
    equation = f"{'e' if is_natural else '10'}^(A − B / (T + C))"
    sheet.step("Vapor pressure", equation, value, pressure_unit.name, "Antoine's equation")
    return Measure(value, pressure_unit)
