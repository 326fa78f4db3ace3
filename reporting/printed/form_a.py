"""Form A: general information."""

import utm

from estimation.codes import shipped_codes
from estimation.fields.codes import scc_with_dashes
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.records.equipment import EQUIPMENT_TYPES
from estimation.records.facility import FACILITY
from reporting.documents.blocks import Block, Checklist, Column, Fields, Section, Table
from reporting.printed.entries import entry
from reporting.printed.form_b import printed_types
from reporting.printed.sources import FormData


def form_a(data: FormData) -> list[Section]:
    row = None if data.is_blank else data.plant.facility
    in_use = set() if data.is_blank else {source.text("equipment_type") for source in data.plant.rows("sources")}

    def pairs(group: str) -> list[tuple[str, str]]:
        fields = (field for field in FACILITY.fields if field.group == group and field.applies_to(data.context))
        return [
            (field.label, _utm_zone(row) if field.name == "utm_zone" else entry(row, field.name))
            for field in fields
            if field.name not in ("name", "programme", "scc")
        ]

    equipment = [
        (f"{kind.title} {{Forms B{kind.number}, C{kind.number}, D - F}}", name in in_use)
        for name, kind in EQUIPMENT_TYPES.items()
        if name in printed_types(data.context) or name in in_use
    ]
    blocks: list[Block] = [Fields([("Business name", entry(row, "name"))], across=1), Fields(pairs(""))]
    if FACILITY.by_name["scc"].applies_to(data.context):
        blocks.append(_scc_table(None if data.is_blank else data.plant))
    blocks += [
        Fields(pairs("Location"), "Location and plant geographical coordinates"),
        Checklist(equipment, "Equipment type (check one or more and complete the corresponding forms)"),
        Fields(pairs("Contact"), "Contact"),
        Fields(pairs("Agency"), "Agency"),
    ]
    return [Section("FORM A: GENERAL INFORMATION", blocks)]


def _scc_table(plant: Plant | None) -> Table:
    rows = [plant.facility, *plant.rows("sources"), *plant.usage, *plant.rows("estimates")] if plant else []
    codes, known = sorted({row.text("scc") for row in rows if row.has("scc")}), shipped_codes("sccs")
    return Table(
        [Column("SCC"), Column("SCC Description", 6)],
        [[scc_with_dashes(code), known[code].description if code in known else ""] for code in codes],
        blank_rows=0 if codes else 3,
    )


def _utm_zone(row: Row | None) -> str:
    if row is None or row.cells.get("utm_zone") or not (row.has("latitude") and row.has("longitude")):
        return entry(row, "utm_zone")
    try:
        return str(utm.from_latlon(row.need("latitude"), row.need("longitude"))[2])
    except utm.OutOfRangeError:
        return "NA"
