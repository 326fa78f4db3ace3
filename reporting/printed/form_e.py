"""Form E: material data."""

from estimation.records.declaration import Row
from estimation.units import parse_unit
from reporting.documents.blocks import Block, Checklist, Column, Fields, Paragraph, Section, Table
from reporting.printed.entries import entry
from reporting.printed.sources import FormData

_US_UNITS = {"Gallons": "gal", "Pounds": "lb", "Cubic Feet": "ft3"}
_METRIC_UNITS = {"Liters": "L", "Kilograms": "kg", "Cubic Meters": "m3"}
# Label, field, the units that the paper form asks for, and their metric counterparts.
_PROPERTIES = (
    ("Density", "density", "lb/gal or lb/ft³", "kg/L or kg/m³"),
    ("VOC Content", "voc_content", "lb/gal or wt %", "g/L or wt %"),
    ("Solids Content", "solids", "wt %", "wt %"),
    ("True Vapor Pressure @ {temperature}", "vapor_pressure", "psia", "kPa"),
    ("Boiling Point", "boiling_point", "°F", "°C"),
    ("Molecular Weight", "molecular_weight", "lb/lb-mole", "g/mol"),
    ("Fuels: Heat Content", "heat_content", "Btu/unit", "MJ/unit"),
)
_COMPONENT_COLUMNS = (
    Column("Component Name", 4),
    Column("CAS#", 1.5),
    Column("Wt % in Material", 1.5, numeric=True),
    Column("ppmv in Material", 1.5, numeric=True),
    Column("Volatile", 1),
)


def form_e(data: FormData) -> list[Section]:
    if data.is_blank:
        return [_section(data, None)]
    sections = [_section(data, material) for material in data.plant.rows("materials")]
    for section in sections[1::2]:
        section.runs_on = True  # Two fit a page.
    if own := data.plant.rows("substances"):
        names = [name for name in own[0].kind.columns if own[0].fields[name].applies_to(data.context)]
        columns = [Column(own[0].fields[name].label, 3 if name == "substance" else 1) for name in names]
        table = Table(columns, [[entry(row, name) for name in names] for row in own])
        sections.append(Section("FORM E: MATERIAL DATA - Substances classified by the facility", [table], runs_on=True))
    return sections


def _section(data: FormData, material: Row | None) -> Section:
    name = " - ".join(filter(None, (entry(material, "material"), entry(material, "name"))))
    components = data.plant.rows_where("components", "material", material.label) if material else []
    blocks: list[Block] = [
        Fields(
            [
                ("Manufacturer Name", entry(material, "manufacturer")),
                ("Material Description or Brand Name and Number", name),
            ],
            across=1,
        ),
        _typical_units(data, material),
        _properties(material, is_metric=data.context.is_metric),
        _antoine(material),
        Table(
            _COMPONENT_COLUMNS,
            [[entry(row, field) for field in ("substance", "cas", "weight", "ppmv", "volatile")] for row in components],
            blank_rows=12 if material is None else 0 if components else 1,
        ),
    ]
    notes = [
        f"{material.fields[field].label}: {entry(material, field)}"
        for field in ("range_basis", "property_source", "comment")
        if material and material.cells.get(field) not in (None, material.fields[field].default)
    ]
    blocks += [Paragraph(note, "small") for note in notes]
    return Section("FORM E: MATERIAL DATA", blocks)


def _properties(material: Row | None, *, is_metric: bool) -> Fields:
    pairs = []
    for template, field, us_unit, metric_unit in _PROPERTIES:
        label = template.format(temperature="21°C" if is_metric else "70°F")
        pairs.append(
            (label if material else f"{label} ({metric_unit if is_metric else us_unit})", entry(material, field))
        )
    return Fields(pairs)


def _typical_units(data: FormData, material: Row | None) -> Block:
    typical = _METRIC_UNITS if data.context.is_metric else _US_UNITS
    if material is None:
        return Checklist([(label, False) for label in (*typical, "Other: ____________")], "Typical Units (check one)")
    usage = data.plant.rows_where("usage", "material", material.label)
    unit = next((row.get("unit") for row in (material, *usage) if row.has("unit")), None)
    named = (
        label for label, name in typical.items() if unit and unit.is_like(name) and unit.scale == parse_unit(name).scale
    )
    return Fields([("Typical Units", next(named, unit.name if unit else ""))])


def _antoine(material: Row | None) -> Fields:
    reference = entry(material, "antoine_reference")
    if material and material.has("antoine_a"):
        log, pressure, temperature = (
            material.text(f"antoine_{name}") for name in ("log", "pressure_unit", "temperature_unit")
        )
        reference = f"{log} P in {pressure}, T in {temperature}. {reference}"
    pairs = [(f"Antoine's {letter}", entry(material, f"antoine_{letter.lower()}")) for letter in "ABC"]
    return Fields([*pairs, ("Ref", reference)])
