"""A snapshot's records by label, as a reviewer reads them."""

from estimation import catalog
from estimation.fields import Cell, Cells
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


def shown_cells(kind: RecordType, cells: Cells) -> dict[str, tuple[str, str]]:
    """The label and text of each filled cell, in the order of the form. A method's inputs stand one by one."""
    shown = {}
    for name in sorted(cells, key=lambda name: [*kind.by_name, name].index(name)):
        field, cell = kind.by_name.get(name), cells[name]
        if name == "inputs" and isinstance(cell, dict):
            method = catalog.methods().get(cells.get("method", ""))
            labels = {one.name: one.label for one in method.inputs} if method else {}
            shown |= {f"inputs.{key}": (labels.get(key, key), _plain(value)) for key, value in cell.items()}
        else:
            shown[name] = (field.label, field.display(cell)) if field else (name, _plain(cell))
    return shown


def _plain(cell: Cell) -> str:
    if isinstance(cell, list):
        return "; ".join(map(_plain, cell))
    return ", ".join(f"{name} {_plain(value)}" for name, value in cell.items()) if isinstance(cell, dict) else str(cell)
