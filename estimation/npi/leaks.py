"""Equipment leaks, by screening value or by average factor."""

import math

from estimation.errors import InputError, MissingInputError
from estimation.estimates import AsTailoredEstimate, Lines
from estimation.fields import Choice, Flag, Number, Quantity
from estimation.methods.declaration import ANNUAL_KG, EMISSION_FACTOR, ENGINEERING, HOURS, RATE_KG, Method
from estimation.methods.worksheet import Worksheet
from estimation.npi.common import FAMILY, IN_USAGE, NPI, WEIGHT_PERCENT
from estimation.npi.tables import npi_table
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.releases import Release

_PEGS_PPMV = (10_000, 100_000)
_LEAK_RATE = "Leak rate of one, ER"
_ANY_SERVICE = "all"

SCREENED = {
    "gas_valve": "Gas valve",
    "light_liquid_valve": "Light liquid valve",
    "light_liquid_pump": "Light liquid pump",
    "connector": "Connector",
    # Footnote b of Table 13 gives these the rates of a light liquid pump.
    "heavy_liquid_pump": "Heavy liquid pump",
    "compressor_seal": "Compressor seal",
    "pressure_relief_valve": "Pressure relief valve",
    "agitator_seal": "Agitator seal",
}
_AVERAGED = {
    "valve": "Valve",
    "pump_seal": "Pump seal",
    "compressor_seal": "Compressor seal",
    "pressure_relief_valve": "Pressure relief valve",
    "connector": "Connector",
    "open_ended_line": "Open-ended line",
    "sampling_connection": "Sampling connection",
    "agitator_seal": "Agitator seal",
}
_SERVICES = {"gas": "Gas", "light_liquid": "Light liquid", "heavy_liquid": "Heavy liquid"}

COUNT = Number("count", "Number of pieces", whole=True, default="1", default_source="One piece of equipment")
SCREENING_VALUE = Quantity(
    "screening_value",
    "Screening value",
    ("ppmv",),
    bare="ppmv",
    maximum=1e6,
    required=True,
    yearly=True,
    example="20",
    help="The instrument's reading, less the background.",
)
PEGGED = Flag(
    "pegged",
    "Instrument pegged",
    yearly=True,
    help="Yes where the reading was off the scale. The screening value is then the scale's end: 10,000 or 100,000.",
)


def _screened_rate(sheet: Worksheet) -> None:
    equipment, ppmv = sheet["equipment"], sheet["screening_value"]
    rows = {row["equipment"]: row for row in npi_table("leak_screening")}
    row = rows.get(equipment, rows["light_liquid_pump"])
    source = f"{NPI}, Table 13" + ("" if equipment in rows else ", footnote b")
    peg = next((peg for peg in _PEGS_PPMV if math.isclose(ppmv, peg)), None)
    if sheet.optional("pegged"):
        if peg is None:
            raise InputError(
                "Table 13 has rates for instruments pegged at 10,000 or 100,000 ppmv only.", "screening_value"
            )
        equation, rate = f"pegged rate at {peg:,} ppmv", float(row[f"pegged_{peg}"])
    elif ppmv == 0:
        equation, rate = "default zero rate", float(row["zero"])
    else:
        if peg and not sheet.has("pegged"):
            sheet.warn(f"{peg:,} ppmv is the end of an instrument's scale. Say whether it was pegged.")
        equation = f"{row['coefficient']} × SV^{row['exponent']}"
        rate = float(row["coefficient"]) * math.pow(ppmv, float(row["exponent"]))
    _output(sheet, equation, rate, source)


def _average_rate(sheet: Worksheet) -> None:
    equipment, service = sheet["equipment"], sheet.optional("service")
    factors = {
        row["service"]: float(row["factor"]) for row in npi_table("leak_average") if row["equipment"] == equipment
    }
    factor = factors.get(_ANY_SERVICE) or factors.get(service)
    if factor is None:
        services = " or ".join(_SERVICES[name].lower() for name in factors)
        message = f"Table 14 has a factor for a {_AVERAGED[equipment].lower()} in {services} service. Choose that."
        raise (InputError if service else MissingInputError)(message, "service")
    _output(sheet, "average factor", factor, f"{NPI}, Table 14")


def _output(sheet: Worksheet, equation: str, rate: float, source: str) -> None:
    sheet.step(_LEAK_RATE, equation, rate, "kg/hr", source)
    leaking = rate * sheet["weight_percent"] / 100 * sheet["count"]
    sheet.output_mass("ER × C / 100 × number of sources", leaking, as_rate=True, source=f"{NPI}, Equation 17")


def show_leak_rate(sheet: Worksheet, line: Release) -> None:
    rate = next(step.value for step in sheet.steps if step.label == _LEAK_RATE)
    line.factor, line.factor_unit = format_number(rate, 6), "kg/hr/source"


def _finish(plant: Plant, row: Row, sheet: Worksheet, lines: Lines) -> None:
    show_leak_rate(sheet, lines["annual"])


def _as_estimate(technique: str) -> AsTailoredEstimate:
    return AsTailoredEstimate(technique, fugitive=True, additive=True, finish=_finish)


LEAK_SCREENING = Method(
    "leak_screening",
    "Equipment leak, by screening value",
    summary="A portable instrument's reading gives the leak rate: the default for zero, a correlation, or pegged.",
    citation=f"{NPI}, Equation 17 and Table 13",
    equations=("E = ER × C / 100 × OpHrs × number of sources", "ER = a × SV^b"),
    inputs=(
        Choice("equipment", "Equipment", SCREENED, required=True),
        SCREENING_VALUE,
        PEGGED,
        WEIGHT_PERCENT,
        COUNT,
        HOURS,
        IN_USAGE,
    ),
    outputs=(RATE_KG, ANNUAL_KG),
    calculate=_screened_rate,
    example={"equipment": "light_liquid_pump", "screening_value": "20", "weight_percent": "80", "hours": "8760 hr"},
    family=FAMILY,
    position=306,
    as_estimate=_as_estimate(ENGINEERING),
)
LEAK_AVERAGE = Method(
    "leak_average",
    "Equipment leak, by average factor",
    summary="For equipment that has not been screened: a factor for each kind of equipment and service.",
    citation=f"{NPI}, Equation 17 and Table 14",
    equations=("E = ER × C / 100 × OpHrs × number of sources",),
    inputs=(
        Choice("equipment", "Equipment", _AVERAGED, required=True),
        Choice("service", "Service", _SERVICES, help="For valves, pumps and compressors."),
        WEIGHT_PERCENT,
        COUNT,
        HOURS,
        IN_USAGE,
    ),
    outputs=(RATE_KG, ANNUAL_KG),
    calculate=_average_rate,
    example={"equipment": "valve", "service": "light_liquid", "weight_percent": "80", "count": 12, "hours": "8760 hr"},
    family=FAMILY,
    position=307,
    as_estimate=_as_estimate(EMISSION_FACTOR),
)

METHODS = (LEAK_SCREENING, LEAK_AVERAGE)
