"""What the NPI methods share. They work in the manual's own units: kg, L and hours."""

from estimation.fields import Flag, Percent, Quantity
from estimation.methods.amounts import check_density_fits, is_volume
from estimation.methods.declaration import Output
from estimation.methods.worksheet import Worksheet
from estimation.units import Measure

NPI = "NPI manual for the electronics and computer industry"
FAMILY = "Water, land, spills and leaks (NPI)"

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
