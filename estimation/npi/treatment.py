"""What becomes of a pollutant in wastewater: neutralized, removed to sludge, biodegraded or discharged."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from estimation.errors import InputError, MissingInputError
from estimation.estimates import Lines
from estimation.fields import UNKNOWN, Choice, Field, Number, Percent, SubstanceName
from estimation.media import INCINERATION, LAND, LANDFILL, MEDIA, TRANSFER
from estimation.methods.declaration import ANNUAL_KG, RATE_KG
from estimation.methods.worksheet import Worksheet
from estimation.npi.common import NPI, kg_output
from estimation.npi.tables import npi_table
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.records.estimates import POLLUTANT_NAME
from estimation.substances import Substance, find_listed

NEUTRAL_PH = (6, 8)
SLUDGE_MEDIA = (LAND, LANDFILL, INCINERATION, TRANSFER)
_NEUTRALIZATION = "Neutralization of a mineral acid or base"
_SLUDGE = "What treatment removes"
_SECTION_4_1_2 = f"{NPI}, section 4.1.2"

SUBSTANCE = SubstanceName(
    "substance",
    "Substance",
    calculator_only=True,
    inherits=POLLUTANT_NAME,
    example="Hydrogen fluoride",
    help="Needed for Table 12 and for a pH.",
)
BIODEGRADED = Percent(
    "biodegraded",
    "Share of the removal that biodegrades",
    default="0",
    default_source="Where this is not known, all that is removed goes to sludge (NPI section 4.1.3)",
)
TREATMENT: tuple[Field, ...] = (
    Choice(
        "sludge_to",
        "The sludge goes to",
        {medium: MEDIA[medium] for medium in SLUDGE_MEDIA},
        group=_SLUDGE,
        help="In an inventory. Blank leaves the sludge to an estimate of its own.",
    ),
    replace(BIODEGRADED, group=_SLUDGE),
    Number(
        "ph",
        "pH at discharge",
        maximum=14,
        example="7.2",
        yearly=True,
        group=_NEUTRALIZATION,
        help="From 6 to 8 the acid or base is not emitted. The fluoride, nitrate, phosphate or ammonium left still is.",
    ),
    SubstanceName(
        "turns_into",
        "It turns into",
        group=_NEUTRALIZATION,
        example="Hydrogen sulfide",
        help="Only for another product than those four.",
    ),
    Number("product_yield", "Yield (kg per kg neutralized)", maximum=10, example="0.01", group=_NEUTRALIZATION),
)
OUTPUTS = (
    RATE_KG,
    ANNUAL_KG,
    kg_output("load", "In the wastewater before treatment"),
    kg_output("neutralized", "Neutralized"),
    kg_output("formed", "Formed by neutralization"),
    kg_output("converted", "Discharged as what it turns into"),
    kg_output("sludge", "In sludge"),
    kg_output("degraded", "Biodegraded"),
)


class Product(NamedTuple):
    """What a neutralized acid or base leaves, and how many kg of it for each kg."""

    name: str
    kg_per_kg: float


@cache
def _acids_and_bases() -> dict[str, Product | None]:
    found = {}
    for row in npi_table("acids_and_bases"):
        substance = find_listed(row["substance"])
        assert substance is not None
        assert substance.molecular_weight
        weight = substance.molecular_weight
        found[substance.key] = Product(row["leaves"], float(row["ion_weight"]) / weight) if row["leaves"] else None
    return found


def _is_neutral(ph: float) -> bool:
    return NEUTRAL_PH[0] <= ph <= NEUTRAL_PH[1]


def _neutralization(sheet: Worksheet) -> tuple[bool, Product | None]:
    """Whether the pollutant is neutralized, and what it then leaves."""
    ph = sheet.optional("ph")
    if ph is None:
        if sheet.has("turns_into") or sheet.has("product_yield"):
            raise MissingInputError("A product of neutralization needs the pH at discharge.", "ph")
        return False, None
    substance = find_listed(sheet.need("substance"))
    if substance is None or substance.key not in _acids_and_bases():
        names = ", ".join(row["substance"].lower() for row in npi_table("acids_and_bases"))
        raise InputError(f"Neutralization takes away only these: {names}. Leave the pH blank.", "ph")
    if not _is_neutral(ph):
        sheet.note(f"pH {ph:g} is outside 6 to 8, so {substance.name} counts as discharged.", _SECTION_4_1_2)
        return False, None
    sheet.note(f"{substance.name} is neutralized to pH 6 to 8, so none of it is emitted.", _SECTION_4_1_2)
    product = _acids_and_bases()[substance.key]
    if sheet.has("turns_into") or sheet.has("product_yield"):
        if product:
            raise InputError(f"{substance.name} leaves {product.name.lower()}. Leave this blank.", "turns_into")
        product = Product(sheet.need("turns_into"), sheet["product_yield"])
    return True, product


def discharge(sheet: Worksheet, load: float, removed: float, equation: str, *, as_rate: bool, source: str) -> None:
    """Give the `OUTPUTS` for a load in kg or kg/hr, of which treatment takes out the share `removed`.

    Where the load is neutralized, that share is taken out of what it turns into.
    """
    is_neutralized, product = _neutralization(sheet)
    if is_neutralized:
        scale = sheet.output_mass("none, once neutralized", 0, as_rate=as_rate, source=_SECTION_4_1_2)
    else:
        scale = sheet.output_mass(equation, load * (1 - removed), as_rate=as_rate, source=source)
    if scale is None:
        if product:
            raise MissingInputError(
                f"Give the operating time, to get the {product.name.lower()} that is left.", "hours"
            )
        return
    treated = sheet.output("load", "load" + " × operating time" * as_rate, load * scale, source)
    if is_neutralized:
        sheet.output("neutralized", "all of the load", treated, _SECTION_4_1_2)
        if product is None:
            return
        name, ratio = product.name, f"neutralized × {product.kg_per_kg:.4g} kg/kg"
        treated = sheet.output("formed", ratio, treated * product.kg_per_kg, _SECTION_4_1_2)
        sheet.output("converted", f"{name} formed × (1 − share removed)", treated * (1 - removed), _SECTION_4_1_2)
        sheet.results["converted"] = sheet.results["converted"]._replace(label=f"Discharged as {name.lower()}")
    if removed:
        degraded, section = sheet["biodegraded"] / 100, f"{NPI}, section 4.1.3"
        sheet.output("sludge", "removed × (1 − biodegraded / 100)", treated * removed * (1 - degraded), section)
        if degraded:
            sheet.output("degraded", "removed × biodegraded / 100", treated * removed * degraded, section)


def product_of(plant: Plant, row: Row) -> Substance | None:
    """What an estimate's pollutant turns into. With an unknown pH, what it might turn into."""
    inputs = Worksheet({field.name: field for field in TREATMENT}, row.cells.get("inputs", {}), row.context)
    ph, key = inputs.get("ph"), plant.substance_of(row, "pollutant").key
    may_be_neutral = inputs.cells.get("ph") == UNKNOWN if ph is None else _is_neutral(ph)
    if not may_be_neutral or key not in _acids_and_bases():
        return None
    known = _acids_and_bases()[key]
    name = known.name if known else inputs.get("turns_into")
    return plant.substances.find(name) if name else None


def plan_treatment(plant: Plant, row: Row, lines: Lines) -> None:
    """Add the lines of what the pollutant turns into, and of the sludge."""
    discharged = lines["annual"]
    if product := product_of(plant, row):
        lines["converted"] = replace(discharged, substance=product, factor="", factor_unit="")
    if medium := row.cells.get("inputs", {}).get("sludge_to"):
        # Additive, since a transfer of sludge is no rival of the same wastewater's transfer to a sewer.
        substance = product or discharged.substance
        lines["sludge"] = replace(
            discharged, substance=substance, medium=medium, additive=True, factor="", factor_unit=""
        )
