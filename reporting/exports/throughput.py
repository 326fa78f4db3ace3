"""The one throughput that EIS wants of each process, from records that may have many or none."""

import math
from contextlib import suppress
from typing import NamedTuple

from estimation.confidential.claims import CLAIMS
from estimation.errors import InputError
from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row
from estimation.streams import Stream
from estimation.units import convert
from reporting.exports.site import Process

_INPUT, _EXISTING = "I", "E"
_MATERIAL = "189"


class Throughput(NamedTuple):
    value: float
    unit: str
    kind: str
    description: str
    material: str = _MATERIAL


def throughput_of(plant: Plant, process: Process) -> Throughput | None:
    """The materials used where they add up, or else the scheduled hours."""
    if process.source is None:
        return None
    source = process.source
    rows = [
        row
        for row in plant.rows_where("usage", "source", source.label)
        if row.text("role") != COMPARISON and (row.get("scc") or source.get("scc")) == process.scc
    ]
    # What goes to EIS is published, and a sum of one or two amounts would give a claimed one away.
    claimed = {cells["material"] for cells in plant.snapshot.records.get(CLAIMS.sheet, ())}
    if rows and all(row.has("used") and row.text("material") not in claimed for row in rows):
        with suppress(InputError):
            return _materials_used(plant, rows)
    hours = plant.source_hours(source.label, plant.year)
    return None if hours is None else Throughput(hours, "HR", _EXISTING, "Scheduled operating hours")


def _materials_used(plant: Plant, rows: list[Row]) -> Throughput:
    streams = [
        Stream(amount, plant.record("materials", row.text("material")), "used")
        for row in rows
        if (amount := row.amount("used"))
    ]
    try:
        value, unit = convert(math.fsum(stream.kg() for stream in streams), "kg", "lb"), "LB"
    except InputError:
        units = {(stream.is_volume, stream.amount.unit.of_liquid, stream.amount.unit.basis) for stream in streams}
        if len(units) > 1:
            raise
        ours, unit = ("gal", "GAL") if streams[0].amount.unit.of_liquid else ("ft3", "FT3")
        value = convert(math.fsum(stream.m3() for stream in streams), "m3", ours)
    return Throughput(value, unit, _INPUT, "All materials used")
