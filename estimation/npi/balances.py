"""Mass balances: streams that differ in concentration, and what stays in a container."""

from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.fields import Field, Number, Percent, Quantity
from estimation.media import AIR, LAND, LANDFILL, TRANSFER, WATER
from estimation.methods.amounts import check_same_footing, content_fits, is_volume
from estimation.methods.declaration import ANNUAL_KG, ENGINEERING, HOURS, MATERIAL_BALANCE, RATE_KG, AsEstimate, Method
from estimation.methods.material_balance import net_amount
from estimation.methods.worksheet import Worksheet
from estimation.npi.common import DENSITY, FAMILY, IN_USAGE, NPI, WEIGHT_PERCENT, kg_output, material_kg
from estimation.units import Measure

# No liquid or solid is denser than this, so a greater concentration is a slip in the unit.
_DENSEST_KG_L = 23
# The amount, its concentration, and the output that shows the pollutant in it.
_STREAMS = (
    ("material_in", "concentration_in", "entering"),
    ("product", "concentration_product", "in_product"),
    ("waste", "concentration_waste", "in_waste"),
)


def concentration_field(name: str, label: str, example: str) -> Quantity:
    return Quantity(name, label, ("kg/L", "%"), example=example, help="Per volume, or by weight for a mass.")


def pollutant_kg(sheet: Worksheet, amount_name: str, concentration_name: str) -> float:
    """An amount times its own concentration: kg, or kg/hr for a rate."""
    amount: Measure = sheet.need(amount_name)
    concentration: Measure = sheet.need(concentration_name)
    by_volume = concentration.is_like("kg/L")
    if by_volume != is_volume(amount):
        advice = "per volume, as in 0.85 kg/L" if is_volume(amount) else "by weight, as in 25 % or 300 mg/kg"
        raise InputError(f"The amount is in {amount.unit.name}, so give this {advice}.", concentration_name)
    if by_volume and not content_fits(amount.unit, concentration):
        raise InputError(f"Give this per {(amount.unit.top or amount.unit).name}.", concentration_name)
    if by_volume and sheet[concentration_name] > _DENSEST_KG_L:
        raise InputError("This is more than any material weighs. Check the unit: mg is not Mg.", concentration_name)
    return float(sheet[amount_name] * sheet[concentration_name] / (1 if by_volume else 100))


def _stream_balance(sheet: Worksheet) -> None:
    as_rate = check_same_footing(sheet, "material_in", "product", "waste")
    masses = {}
    for amount, concentration, output in _STREAMS:
        if sheet.optional(amount) is not None:
            label = f"Pollutant in: {sheet.fields[amount].label.lower()}"
            kg = pollutant_kg(sheet, amount, concentration)
            masses[output] = sheet.step(label, "Q × C", kg, "kg/hr" if as_rate else "kg")
        elif sheet.has(concentration):
            raise MissingInputError("This stream has a concentration. Give its amount too.", amount)
    net = net_amount(entering=masses["entering"], leaving=masses.get("in_product", 0) + masses.get("in_waste", 0))
    if net < 0:
        field = "waste" if "in_waste" in masses else "product"
        raise InputError("More of the pollutant leaves than enters. Check the amounts and concentrations.", field)
    scale = sheet.output_mass("Q_in × C_in − Q_pr × C_pr − Q_rec × C_rec", net, as_rate=as_rate)
    if scale is not None:
        for output, kg in masses.items():
            sheet.output(output, "Q × C" + " × operating time" * as_rate, kg * scale)


def _washed_containers(sheet: Worksheet) -> None:
    content = material_kg(sheet, "content") * sheet["weight_percent"] / 100
    sheet.step("Pollutant in one full container", "content × wt% / 100", content, "kg")
    sheet.output("annual", "pollutant × residue / 100 × count", content * sheet["residue"] / 100 * sheet["count"])


def _stream(name: str, label: str, example: str, concentration: Quantity) -> tuple[Field, Field]:
    amount = Quantity(name, label, ("L", "kg", "L/hr", "kg/hr"), yearly=True, example=example, help="Blank is none.")
    if name == "material_in":
        amount = replace(amount, required=True, help="A rate, or the amount in the reporting period.")
    return amount, replace(concentration, required=amount.required)


METHODS = (
    Method(
        "stream_balance",
        "Balance with a concentration for each stream",
        summary="A mass balance where the product and the waste differ in concentration from what enters.",
        citation=f"{NPI}, Equation 2",
        equations=("E = Q_in × C_in − Q_pr × C_pr − Q_rec × C_rec",),
        inputs=(
            *_stream(
                "material_in",
                "Material entering",
                "6 L/hr",
                concentration_field("concentration_in", "Concentration entering", "0.85 kg/L"),
            ),
            *_stream(
                "product",
                "Product",
                "1 L/hr",
                concentration_field("concentration_product", "Concentration in the product", "0.1 kg/L"),
            ),
            *_stream(
                "waste",
                "Waste or recycled",
                "4 L/hr",
                concentration_field("concentration_waste", "Concentration in the waste", "0.7 kg/L"),
            ),
            HOURS,
        ),
        outputs=(
            RATE_KG,
            ANNUAL_KG,
            kg_output("entering", "Entering"),
            kg_output("in_product", "In product"),
            kg_output("in_waste", "In waste or recycled"),
        ),
        calculate=_stream_balance,
        example={
            "material_in": "6 L/hr",
            "concentration_in": "0.85 kg/L",
            "waste": "4 L/hr",
            "concentration_waste": "0.7 kg/L",
            "hours": "2000 hr",
        },
        family=FAMILY,
        position=300,
        as_estimate=AsEstimate(MATERIAL_BALANCE, media=(AIR, WATER, LAND)),
    ),
    Method(
        "washed_containers",
        "Washed containers and vessels",
        summary="What stays in a drum or vessel. It goes to water once washed, or off site with an unwashed drum.",
        citation=f"{NPI}, section 4.5",
        equations=("E = content × wt% / 100 × residue / 100 × count",),
        inputs=(
            Quantity("content", "Normal content of one", ("L", "kg"), required=True, example="205 L"),
            Number("count", "Containers or cleanings", required=True, whole=True, yearly=True, example="40"),
            WEIGHT_PERCENT,
            Percent("residue", "Residue", default="1", default_source="Up to 1 % of the content (NPI section 4.5)"),
            DENSITY,
            IN_USAGE,
        ),
        outputs=(ANNUAL_KG,),
        calculate=_washed_containers,
        example={"content": "205 L", "count": 40, "weight_percent": "100", "density": "0.79 kg/L"},
        family=FAMILY,
        position=308,
        as_estimate=AsEstimate(ENGINEERING, media=(WATER, TRANSFER, LANDFILL, LAND), additive=True),
    ),
)
