"""The records of a public copy: the allowed fields, less those that are claimed."""

from estimation.confidential.claims import COMPOSITION, IDENTITY, USAGE
from estimation.confidential.secrets import CONTENT_FIELDS, NAMING_FIELDS, PROPERTY_FIELDS, WITHHELD, Secrets
from estimation.fields import Cells, Reference, SubstanceName, Text
from estimation.records.declaration import Row
from estimation.records.usage import AMOUNTS, FATES
from estimation.substances import VOC, find_listed
from reporting.confidential import allowed


def public_records(secrets: Secrets) -> dict[str, list[Cells]]:
    """A claimed field is marked whether or not it was filled in, and claimed components are one row however many."""
    records: dict[str, list[Cells]] = {}
    marked: set[str] = set()
    for sheet, names in allowed.SHEETS.items():
        for row in secrets.plant.rows(sheet):
            if sheet == "components" and secrets.hides_components(material := row.text("material")):
                if material in marked:
                    continue
                marked.add(material)
            claimed = _claimed_fields(secrets, row) - {"material"}
            cells = {name: WITHHELD if name in claimed else _public_cell(secrets, row, name) for name in names}
            records.setdefault(sheet, []).append({name: cell for name, cell in cells.items() if cell})
    return records


def _claimed_fields(secrets: Secrets, row: Row) -> set[str]:
    material, claimed = row.cells.get("material", ""), set[str]()
    if row.kind.sheet == "materials":
        claimed.update(NAMING_FIELDS if secrets.covers(material, IDENTITY) else ())
        claimed.update(CONTENT_FIELDS if secrets.covers(material, COMPOSITION) else ())
        claimed.update(PROPERTY_FIELDS if secrets.covers(material, IDENTITY, COMPOSITION) else ())
    elif row.kind.sheet == "components" and secrets.hides_components(material):
        claimed.update(row.fields)
    elif row.kind.sheet == "usage":
        claimed.update((*AMOUNTS, "unit") if secrets.covers(material, USAGE) else ())
        claimed.update(fate.name for fate in FATES if secrets.covers(row.text(fate.composition), USAGE))
    return claimed


def _public_cell(secrets: Secrets, row: Row, name: str) -> str:
    field, cell = row.fields[name], row.cells.get(name, "")
    if isinstance(field, SubstanceName):
        # By our table's name where it has one, since what was typed may be a trade name.
        substance = secrets.plant.substance_of(row, name)
        if substance.key == VOC:
            return VOC
        if substance.key in secrets.emitted:
            return secrets.pollutant(substance.key, substance.name)
        is_listed_component = row.kind.sheet == "components" and find_listed(substance.name)
        return substance.name if is_listed_component else secrets.unless_named(substance.name)
    if name == row.kind.key or isinstance(field, Reference):
        return secrets.public_id(getattr(field, "sheet", row.kind.sheet), cell)
    return secrets.free_text(cell) if isinstance(field, Text) else str(cell)
