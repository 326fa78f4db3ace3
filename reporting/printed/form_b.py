"""Forms B1 to B7: source information."""

from estimation.context import AUSTRALIA, Context
from estimation.plant import Plant
from estimation.records.common import SCHEDULE
from estimation.records.declaration import Row
from estimation.records.equipment import EQUIPMENT_TYPES, GASEOUS_OPERATION, SEASONS, SOURCES, EquipmentType
from estimation.records.usage import FATES
from reporting.documents.blocks import Block, Cell, Column, Fields, Paragraph, Section, Table
from reporting.printed.entries import amount, entry, in_unit
from reporting.printed.sources import FormData

PRINTED_TYPES = {name: kind for name, kind in EQUIPMENT_TYPES.items() if kind.number <= 4}


def printed_types(context: Context) -> dict[str, EquipmentType]:
    """The types that have a blank form. The NPI manual also covers circuit boards and cathode ray tubes."""
    if context.programme == AUSTRALIA:
        return {name: kind for name, kind in EQUIPMENT_TYPES.items() if name != "other"}
    return PRINTED_TYPES


def form_b(data: FormData) -> list[Section]:
    if data.is_blank:
        return [_section(data, name, None) for name in printed_types(data.context)]
    return [
        _section(data, name, source)
        for name in EQUIPMENT_TYPES
        for source in data.plant.rows_where("sources", "equipment_type", name)
    ]


def listed_units(kind: EquipmentType) -> list[str]:
    """The rows that the paper form has ready."""
    return [*kind.unit_descriptions, *(["Other: (Describe)"] if len(kind.unit_descriptions) > 1 else [])]


def _section(data: FormData, type_name: str, source: Row | None) -> Section:
    kind = EQUIPMENT_TYPES[type_name]
    identity = [("Unit ID", "source"), ("Location", "location"), ("SCC", "scc"), ("Capture efficiency", "capture")]
    asked = [(label, name) for label, name in identity if SOURCES.by_name[name].applies_to(data.context)]
    blocks: list[Block] = [
        Fields([(label, entry(source, name)) for label, name in asked]),
        _units_table(kind, source, "m2" if data.context.is_metric else "ft2"),
        Fields([(field.label, entry(source, field.name)) for field in SCHEDULE], "Operating Schedule", across=3),
        Fields([(label, entry(source, name)) for name, label in SEASONS.items()], "Typical % of Total Annual Usage", 4),
        _usage_table(data.plant, source) if source else _blank_usage_table(type_name, data.context),
    ]
    if source and source.has("comment"):
        blocks.append(Paragraph(source.text("comment"), title="Comment"))
    return Section(f"FORM B{kind.number}: SOURCE INFORMATION - {kind.title}", blocks)


def _units_table(kind: EquipmentType, source: Row | None, area_unit: str) -> Table:
    has_area = kind.number <= 2 or bool(source and source.has("surface_area"))
    columns = [
        Column("Unit Description", 3),
        Column("Number of Units", 1, numeric=True),
        *([Column(f"Surface Area ({area_unit.replace('2', '²')})", 1.2, numeric=True)] if has_area else []),
        Column("Manufacturer", 2),
        Column("Date Installed", 1.3),
        Column("Date Modified", 1.3),
    ]
    if source is None:
        return Table(columns, [[description, *[""] * (len(columns) - 1)] for description in listed_units(kind)])
    area = [in_unit(source, "surface_area", area_unit)] if has_area else []
    rest = (entry(source, name) for name in ("manufacturer", "installed", "modified"))
    return Table(columns, [[entry(source, "description"), entry(source, "units"), *area, *rest]])


def _blank_usage_table(type_name: str, context: Context) -> Table:
    gas, liquid = ("cubic meters", "liters") if context.is_metric else ("cubic feet", "gallons")
    unit = gas if type_name == GASEOUS_OPERATION else liquid
    titles = {
        "Material Name and Code": 2,
        "Constituents": 2,
        "Mass %": 1,
        f"Annual Usage ({unit})": 1.3,
        f"Reclaim ({unit})": 1.3,
    }
    return Table([Column(title, width) for title, width in titles.items()], title="Raw Material Used", blank_rows=12)


def _usage_table(plant: Plant, source: Row) -> Table:
    columns = [
        Column("Material Name and Code", 2.1),
        Column("Constituents and Mass %", 3.3),
        Column("Period", 1),
        Column("Usage", 1.3, numeric=True),
        Column("Reclaim", 1.2, numeric=True),
        Column("Other Fates", 2.1),
    ]
    table, last = Table(columns, title="Raw Material Used"), None
    for row in sorted(plant.rows_where("usage", "source", source.label), key=lambda row: row.text("material")):
        material = plant.record("materials", row.text("material"))
        is_new, last = material is not last, material
        fates = [
            f"{fate.label}: {amount(row, fate.name)}" + (f" as {own}" if (own := row.text(fate.composition)) else "")
            for fate in FATES
            if row.cells.get(fate.name) and (fate.name != "reclaimed" or row.has(fate.composition))
        ]
        notes = [entry(row, "method") if row.text("method") != row.fields["method"].default else "", entry(row, "scc")]
        notes.append(row.text("role") if row.text("role") != row.fields["role"].default else "")
        table.rows.append(
            [
                Cell(material.label, material.text("name")) if is_new else "",
                _constituents(plant, material) if is_new else "",
                row.text("period") or str(plant.year),
                Cell(amount(row, "used"), ", ".join(filter(None, notes))),
                amount(row, "reclaimed"),
                "\n".join(fates),
            ]
        )
    table.blank_rows = 0 if table.rows else 1
    return table


def _constituents(plant: Plant, material: Row) -> str:
    return "\n".join(
        f"{row.text('substance') or row.text('cas')}: "
        + (f"{row.text('ppmv')} ppmv" if row.has("ppmv") else entry(row, "weight"))
        for row in plant.rows_where("components", "material", material.label)
    )
