"""A snapshot's records by label, as a reviewer reads them."""

import re

from estimation import catalog
from estimation.context import Context
from estimation.fields import Cell, Cells, Field
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot


def kind_of(sheet: str) -> RecordType:
    """A sheet that a later release has dropped is still shown, with its cells under their bare names."""
    known = FACILITY if sheet == FACILITY.sheet else catalog.record_types().get(sheet)
    return known or RecordType(sheet, sheet, sheet, help="", fields=(), identity=())


def sheets_of(snapshot: Snapshot) -> dict[str, list[Cells]]:
    """Form A and each sheet that has records, in the order of the menu."""
    sheets = {FACILITY.sheet: [snapshot.facility], **snapshot.records}
    return dict(sorted(sheets.items(), key=lambda item: kind_of(item[0]).position))


def labelled(snapshot: Snapshot, sheet: str) -> dict[str, Cells]:
    records = sheets_of(snapshot).get(sheet, [])
    return dict(zip(kind_of(sheet).labels(records), records, strict=True))


def shown_cells(kind: RecordType, cells: Cells, context: Context) -> dict[str, tuple[str, str]]:
    """The label and text of each filled cell, in the order of the form. A method's inputs stand one by one."""
    shown: dict[str, tuple[str, str]] = {}
    for name in sorted(cells, key=lambda name: [*kind.by_name, name].index(name)):
        if name == "inputs" and isinstance(cells[name], dict):
            method = catalog.methods().get(cells.get("method", ""))
            inputs = {one.name: one for one in method.inputs} if method else {}
            shown |= {f"inputs.{key}": _shown(inputs.get(key), key, cell, context) for key, cell in cells[name].items()}
        else:
            shown[name] = _shown(kind.by_name.get(name), name, cells[name], context)
    return shown


def _shown(field: Field | None, name: str, cell: Cell, context: Context) -> tuple[str, str]:
    """A number typed alone gets the unit that it was taken to be in."""
    if field is None:
        return name, str(cell)
    text = field.display(cell)
    unit = field.unit_hint(context) if re.fullmatch(r"[-+0-9.,eE ]+", text) else ""
    return field.label, f"{text} {unit}".strip()
