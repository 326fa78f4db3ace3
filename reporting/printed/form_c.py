"""Forms C1 to C7: control device information."""

from collections.abc import Sequence

from estimation.codes import shipped_codes
from estimation.plant import Plant
from estimation.records.common import PROVENANCE, SCHEDULE
from estimation.records.declaration import Row
from estimation.records.equipment import EQUIPMENT_TYPES
from estimation.substances import VOC
from reporting.documents.blocks import Cell, Column, Section, Table
from reporting.printed.entries import entry
from reporting.printed.form_b import listed_units, printed_types
from reporting.printed.sources import FormData

_COLUMNS = (
    Column("Unit Description", 2.3),
    Column("Device Type", 2.5),
    Column("Device Number", 1.1),
    Column("% Flow", 0.9, numeric=True),
    Column("Pollutant Controlled", 1.7),
    Column("Control Efficiency", 1.35, numeric=True),
    Column("Manufacturer", 1.55),
    Column("Date Installed", 1.25),
    Column("Date Modified", 1.25),
    Column("Hours/ Day", 0.85, numeric=True),
    Column("Days/ Week", 0.85, numeric=True),
    Column("Weeks/ Year", 0.9, numeric=True),
)
_DEVICES_ON_PAPER = 4


def form_c(data: FormData) -> list[Section]:
    sections: list[Section] = []
    for name, kind in (printed_types(data.context) if data.is_blank else EQUIPMENT_TYPES).items():
        rows: list[Sequence[Cell | str]] = []
        if data.is_blank:
            for description in listed_units(kind):
                rows += [_padded(description if n == 0 else "", f"{n + 1})") for n in range(_DEVICES_ON_PAPER)]
        else:
            for source in data.plant.rows_where("sources", "equipment_type", name):
                rows += _source_rows(data.plant, source)
        if rows:
            title = f"FORM C{kind.number}: CONTROL DEVICE INFORMATION - {kind.title}"
            runs_on = bool(sections) and (not data.is_blank or kind.number == 2)
            sections.append(Section(title, [Table(_COLUMNS, rows)], landscape=True, runs_on=runs_on))
    return sections


def _padded(*cells: Cell | str) -> list[Cell | str]:
    return [*cells, *[""] * (len(_COLUMNS) - len(cells))]


def _source_rows(plant: Plant, source: Row) -> list[Sequence[Cell | str]]:
    unit = Cell(source.label, source.text("description"))
    controls = sorted(
        plant.rows_where("controls", "source", source.label),
        key=lambda row: (row.get("stage") or 0, row.text("device")),
    )
    rows: list[Sequence[Cell | str]] = []
    for control in controls:
        device = plant.record("devices", control.text("device"))
        code = shipped_codes("control_measures").get(device.text("code"))
        kind = f"{code.description} ({code.code})" if code else device.text("code")
        substance = plant.substance_of(control, "pollutant")
        uptime = f"uptime {entry(control, 'uptime')}" if control.cells.get("uptime") else ""
        rows.append(
            [
                unit if not rows else source.label,
                Cell(kind, device.text("description")),
                Cell(device.label, f"stage {control.text('stage')}"),
                _flow(control, controls),
                Cell(VOC if substance.key == VOC else substance.name, substance.cas),
                Cell(entry(control, "efficiency"), uptime),
                *(entry(device, field.name) for field in (*PROVENANCE, *SCHEDULE)),
            ]
        )
    return rows or [_padded(unit, "No control device")]


def _flow(control: Row, controls: list[Row]) -> str:
    """A device has one flow, which need be typed on only one of its rows."""
    siblings = (row for row in (control, *controls) if row.text("device") == control.text("device"))
    return entry(next((row for row in siblings if row.cells.get("flow")), control), "flow")
