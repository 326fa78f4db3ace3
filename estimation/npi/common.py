"""What the NPI methods share. They work in the manual's own units: kg, L and hours."""

from estimation.errors import InputError
from estimation.fields import Flag, Percent, Quantity
from estimation.methods.amounts import check_density_fits, is_rate, is_volume
from estimation.methods.declaration import Output
from estimation.methods.worksheet import Worksheet
from estimation.units import Measure

NPI = "NPI manual for the electronics and computer industry"
FAMILY = "Water, land, spills and leaks (NPI)"

RATE_KG = Output("rate", "Emission rate", "kg/hr")
ANNUAL_KG = Output("annual", "Mass in the reporting period", "kg")
MASS_OR_RATE = ("kg", "kg/hr")

DENSITY = Quantity(
    "density",
    "Density of the material",
    ("kg/L",),
    positive=True,
    example="0.79 kg/L",
    inherits="material.density",
    help="Needed to pass between volume and mass.",
)
WEIGHT_PERCENT = Percent(
    "weight_percent", "Pollutant by weight", required=True, example="80", inherits="material.weight_percent"
)
IN_USAGE = Flag(
    "in_usage",
    "Part of the source's usage",
    default="yes",
    default_source="Usage is all that was drawn, with whatever was then lost",
    help="In an inventory, yes takes this mass out of the source's material balance, so that it is counted once.",
)


def kg_output(name: str, label: str) -> Output:
    return Output(name, label, "kg")


def material_kg(sheet: Worksheet, name: str) -> float:
    """An input that is a mass or a volume of material, by mass. The method has the input `DENSITY`."""
    amount: Measure = sheet.need(name)
    if not is_volume(amount):
        return float(sheet[name])
    check_density_fits(amount.unit, sheet.need("density"), "density")
    return float(sheet[name] * sheet["density"])


def check_same_footing(sheet: Worksheet, first: str, *others: str) -> bool:
    """Whether these inputs are rates. Rates and amounts do not subtract, and neither do days and operating hours."""
    leading: Measure = sheet.need(first)
    label = sheet.fields[first].label.lower()
    for name in others:
        if (other := sheet.optional(name)) is None:
            continue
        if is_rate(other) != is_rate(leading):
            raise InputError(f"Give this and the {label} both as rates, or both as amounts.", name)
        if other.unit.in_days != leading.unit.in_days and sheet.inherited("source.part_day"):
            raise InputError("This source does not run all day. Give every rate per day, or every rate per hour.", name)
    return is_rate(leading)


def output_mass(sheet: Worksheet, equation: str, value: float, *, as_rate: bool, source: str = "") -> float | None:
    """Give `annual`, and `rate` for a rate. Returns what turns `value` into a mass, or None with no operating time."""
    if not as_rate:
        sheet.output("annual", equation, value, source)
        return 1.0
    sheet.output("rate", equation, value, source)
    if (hours := sheet.operating_hours()) is not None:
        sheet.output("annual", "rate × operating time", value * hours, source)
    return hours
