"""What a source's capture and control devices leave of a release to air."""

import math
from collections import defaultdict
from typing import NamedTuple

from estimation.numbers import format_number
from estimation.plant import Plant, RecordError, needed
from estimation.records.common import SCHEDULE
from estimation.records.declaration import Row
from estimation.substances import VOC, Substance
from estimation.trace import Block, Step


class Device(NamedTuple):
    """One device in one stage of one source, with its row for each pollutant by substance key."""

    name: str
    flow: float
    rows: dict[str, Row]


class Control(NamedTuple):
    """Shares of the uncontrolled mass. `fugitive` is part of `emitted`."""

    emitted: float
    fugitive: float
    steps: Block


def stages_of(plant: Plant, source: str) -> dict[int, list[Device]]:
    """A source's stages in order. Raises `RecordError` where its control rows contradict one another."""
    return plant.once(("stages", source), lambda: _stages(plant, source))


def control_of(plant: Plant, source: str, substance: Substance) -> Control:
    """All the VOCs that no device names are controlled alike, so they share one `Control`."""
    named, known = plant.once(("controls", source), lambda: (_named_at(plant, source), dict[str, Control]()))
    key = VOC if substance.key not in named and plant.context.programme in substance.voc_in else substance.key
    if key not in known:
        known[key] = _control(plant, source, substance)
    return known[key]


def has_stack(plant: Plant, source: str) -> bool:
    return plant.record("sources", source).has("stack") or bool(plant.rows_where("vents", "source", source))


def stack_shares(plant: Plant, source: str) -> dict[str, float]:
    """Each stack's fraction of a source's captured exhaust. The source's own stack takes the rest."""
    row, vents = plant.record("sources", source), plant.rows_where("vents", "source", source)
    shares: dict[str, float] = defaultdict(float)
    for vent in vents:
        shares[vent.text("stack")] += needed(vent, "share") / 100
    rest = round(1 - math.fsum(shares.values()), 6)
    if rest < 0 or (rest > 0 and vents and not row.has("stack")):
        message = f"The stack shares of {source} add up to {format_number((1 - rest) * 100)} %. Make them 100 %."
        raise RecordError(message, "share", vents[0], "stack_shares")
    if rest > 0 and row.has("stack"):
        shares[row.text("stack")] += rest
    return dict(shares)


def matching_row(plant: Plant, device: Device, substance: Substance) -> Row | None:
    """A named substance overrides its class."""
    return device.rows.get(substance.key) or (
        device.rows.get(VOC) if substance.is_voc(plant.context.programme) else None
    )


def _named_at(plant: Plant, source: str) -> set[str]:
    return {key for devices in stages_of(plant, source).values() for device in devices for key in device.rows}


def _stages(plant: Plant, source: str) -> dict[int, list[Device]]:
    by_device: dict[str, list[Row]] = defaultdict(list)
    for row in plant.rows_where("controls", "source", source):
        by_device[row.text("device")].append(row)
    stages: dict[int, list[Device]] = defaultdict(list)
    for name, rows in by_device.items():
        if len({needed(row, "stage") for row in rows}) > 1:
            raise RecordError(f"{name} is in two stages of {source}. Exhaust passes a device once.", "stage", rows[-1])
        flows = {needed(row, "flow") for row in [row for row in rows if row.cells.get("flow")] or rows}
        if len(flows) > 1:
            raise RecordError(
                f"{name} has two different flows at {source}. Give the same one on each row.", "flow", rows[-1]
            )
        by_pollutant: dict[str, Row] = {}
        for row in rows:
            substance = plant.substance_of(row, "pollutant")
            if by_pollutant.setdefault(substance.key, row) is not row:
                raise RecordError(f"{name} lists {substance.name} twice at {source}. Keep one row.", "pollutant", row)
        stages[rows[0].need("stage")].append(Device(name, flows.pop(), by_pollutant))
    for number, devices in stages.items():
        if (flow := math.fsum(device.flow for device in devices)) > 100 + 1e-9:
            message = (
                f"The devices in stage {number} of {source} take {format_number(flow)} % of the flow. "
                "Share 100 % among them, or give devices in series their own stage numbers."
            )
            raise RecordError(message, "flow", next(iter(devices[-1].rows.values())), "stage_over_100")
    return dict(sorted(stages.items()))


def _control(plant: Plant, source: str, substance: Substance) -> Control:
    row = plant.record("sources", source)
    steps: list[Step] = []
    passing = [
        _stage_passes(plant, row, number, devices, substance, steps)
        for number, devices in stages_of(plant, source).items()
    ]
    if not passing:
        steps.append(Step("note", "Controls", f"{source} has no control device."))
    capture = needed(row, "capture") / 100
    if row.has("capture"):
        steps.append(Step("input", "Capture efficiency", row.text("capture"), capture * 100, "%", f"Form B, {source}"))
    else:
        steps.append(Step("default", "Capture efficiency", "", 100, "%", row.fields["capture"].default_source))
    emitted = 1 - capture + capture * math.prod(passing)
    steps.append(Step("control", "Share emitted", "(1 − capture) + capture × product of the stages", emitted))
    if has_stack(plant, source):
        return Control(emitted, 1 - capture, tuple(steps))
    steps.append(Step("note", "Stack", f"{source} has no stack, so all of this is fugitive."))
    return Control(emitted, emitted, tuple(steps))


def _stage_passes(
    plant: Plant, source: Row, number: int, devices: list[Device], substance: Substance, steps: list[Step]
) -> float:
    removed = []
    for device in devices:
        label, row = f"Stage {number}, {device.name}", matching_row(plant, device, substance)
        if row is None:
            steps.append(_no_credit(plant, label, device, substance))
            continue
        efficiency, uptime = needed(row, "efficiency"), _uptime(plant, source, row, label, steps)
        removed.append(device.flow * efficiency * uptime / 1e6)
        terms = {"flow": device.flow, "efficiency": efficiency, "uptime": uptime}
        equation = " × ".join(f"{format_number(value, 6)} % {name}" for name, value in terms.items())
        listed = plant.substance_of(row, "pollutant")
        origin = f"Form C, listed as {VOC if listed.key == VOC else listed.name}"
        steps.append(Step("control", f"{label} removes", equation, removed[-1], "", origin))
    passes = max(1 - math.fsum(removed), 0.0)
    steps.append(Step("control", f"Stage {number} passes", "1 − Σ(flow × efficiency × uptime)", passes))
    return passes


def _no_credit(plant: Plant, label: str, device: Device, substance: Substance) -> Step:
    if VOC in device.rows and substance.is_organic:
        message = (
            f"{substance.name} is not a VOC, so {device.name}'s VOC efficiency does not apply to it. "
            "Add a control row that names it to take credit."
        )
        plant.warn("exempt_gets_no_credit", device.rows[VOC], message, "pollutant")
        return Step("warning", label, message)
    return Step("note", label, "It lists no efficiency for this substance, so it removes none.")


def _uptime(plant: Plant, source: Row, row: Row, label: str, steps: list[Step]) -> float:
    """In percent."""
    if row.has("uptime"):
        return float(row.need("uptime"))
    device = plant.record("devices", row.text("device"))
    if not any(device.cells.get(field.name) for field in SCHEDULE):
        if row.cells.get("uptime") == "unknown":
            needed(row, "uptime")
        message = f"{device.label} has no uptime and no schedule, so it is taken to run whenever its source does."
        plant.warn("uptime_assumed", device, message, "hours_per_day")
        steps.append(Step("default", f"{label}, uptime", "", 100, "%", message))
        return 100
    device_hours, source_hours = (math.prod(needed(one, field.name) for field in SCHEDULE) for one in (device, source))
    uptime = min(device_hours / source_hours, 1) * 100 if source_hours else 100
    equation = (
        f"{format_number(device_hours, 6)} device hours / {format_number(source_hours, 6)} source hours, at most 1"
    )
    steps.append(Step("default", f"{label}, uptime", equation, uptime, "%", "The schedules on Forms B and C"))
    return float(uptime)
