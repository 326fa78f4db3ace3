"""Form E: materials, what is in them, and substances that our table lacks."""

from dataclasses import replace

from estimation.context import US
from estimation.errors import InputError, MissingInputError
from estimation.fields import (
    Cas,
    Choice,
    Density,
    Flag,
    Number,
    Percent,
    Quantity,
    Range,
    Reference,
    SubstanceName,
    Text,
    UnitName,
)
from estimation.methods.vapor_pressure import ANTOINE
from estimation.records.common import COMMENT
from estimation.records.declaration import RecordType, Row, key_field

_PROPERTIES = "Properties"

_MOLECULAR_WEIGHT = Quantity("molecular_weight", "Molecular weight", ("lb/lb-mole",), bare="g/mol", positive=True)


def voc_within_density(row: Row) -> None:
    content, density = row.get("voc_content"), row.get("density")
    if content and density and content.is_like("lb/gal") and content.to("lb/gal") > density.to("lb/gal") * 1.0001:
        raise InputError("This is more than the material's density. Check both figures and their units.", "voc_content")


def _antoine_is_whole(row: Row) -> None:
    if any(row.has(name) for name in ("antoine_a", "antoine_b", "antoine_c")):
        for field in ANTOINE:
            row.need(field.name)


def _has_one_share(row: Row) -> None:
    if row.has("weight") and row.has("ppmv"):
        raise InputError("Give a weight percent or ppmv, not both.", "ppmv")
    if not (row.cells.get("weight") or row.cells.get("ppmv")):
        raise MissingInputError(
            "Give the weight percent, as 25 or 10-30, or ppmv for a gas, or type unknown.", "weight"
        )


def names_a_substance(row: Row, name: str = "substance") -> None:
    if not (row.cells.get(name) or row.has("cas")):
        raise InputError("Give a name or a CAS number.", name)


SUBSTANCES = RecordType(
    "substances",
    "Own substance",
    "Own substances",
    help="Classify a substance that our table lacks, a proprietary one with no CAS number too.",
    form="E",
    identity=("substance",),
    keyed=True,
    fields=(
        Text("substance", "Name", required=True),
        Cas("cas", "CAS number"),
        Flag("voc", "Is a VOC", required=True),
        Flag("hap", "Is a HAP", required=True, programmes=(US,)),
        Flag("volatile", "Volatile", default="yes"),
        _MOLECULAR_WEIGHT,
        Text("synonyms", "Other names", help="Separate them with semicolons.", max_length=500),
        COMMENT,
    ),
    columns=("substance", "cas", "voc", "hap", "volatile", "molecular_weight"),
    position=44,
)

MATERIALS = RecordType(
    "materials",
    "Material",
    "Materials",
    help="Each solvent, resist, acid, gas or fuel, as its safety data sheet describes it.",
    form="E",
    identity=("material",),
    keyed=True,
    full_page=True,
    fields=(
        key_field("material", "Material code", "IPA"),
        Text("name", "Description or brand name", example="Isopropyl alcohol"),
        Text("manufacturer", "Manufacturer"),
        UnitName("unit", "Typical unit", ("gal", "lb"), example="L or gal", help="Offered when you enter its usage."),
        Density(
            "density",
            "Density",
            ("lb/gal",),
            positive=True,
            example="0.785 kg/L or 6.55 lb/gal",
            group=_PROPERTIES,
            help="Needed where usage is by volume. Type a liquid's specific gravity of 1.03 as 1.03 kg/L.",
        ),
        Quantity(
            "voc_content",
            "VOC content",
            ("lb/gal", "%"),
            example="75 %",
            group=_PROPERTIES,
            help="By weight or as a mass per volume, counting only what your program defines as VOC. "
            "What the components leave of it is unspeciated VOC.",
        ),
        Percent("solids", "Solids content", group=_PROPERTIES),
        Quantity(
            "vapor_pressure",
            "True vapor pressure at 21 °C (70 °F)",
            ("psia",),
            bare="psia",
            bare_metric="kPa",
            group=_PROPERTIES,
        ),
        Quantity(
            "boiling_point", "Boiling point", ("degF",), bare="°F", bare_metric="°C", minimum=None, group=_PROPERTIES
        ),
        replace(_MOLECULAR_WEIGHT, group=_PROPERTIES),
        Quantity(
            "heat_content",
            "Heat content",
            ("Btu/ft3", "Btu/lb"),
            positive=True,
            example="38 MJ/m3 or 1000 Btu/scf",
            group=_PROPERTIES,
            help="For fuels.",
        ),
        Choice(
            "range_basis",
            "A component's range counts as",
            {"midpoint": "Its midpoint", "upper": "Its upper end"},
            default="midpoint",
            group=_PROPERTIES,
        ),
        Text("property_source", "Source of the properties", max_length=1000, group=_PROPERTIES),
        *ANTOINE,
        Text("antoine_reference", "Reference", max_length=500, group=ANTOINE[0].group, advanced=True),
        COMMENT,
    ),
    columns=("material", "name", "manufacturer", "density", "voc_content", "solids"),
    rules=(voc_within_density, _antoine_is_whole),
    position=10,
)

COMPONENTS = RecordType(
    "components",
    "Component",
    "Components",
    help="What a material holds: a weight percent, the sheet's range (10-30, <1), or ppmv for a gas mixture.",
    form="E",
    identity=("material", "substance", "cas"),
    parent="material",
    fields=(
        Reference("material", "Material", "materials", required=True),
        SubstanceName("substance", "Component name", example="Toluene"),
        Cas("cas", "CAS number"),
        Range("weight", "Weight", example="25"),
        Number("ppmv", "ppmv", maximum=1e6),
        Flag("volatile", "Volatile", help="Blank follows the substance table. Resins and solids are not volatile."),
    ),
    columns=("material", "substance", "cas", "weight", "ppmv", "volatile"),
    rules=(names_a_substance, _has_one_share),
    position=11,
)

RECORD_TYPES = (MATERIALS, COMPONENTS, SUBSTANCES)
