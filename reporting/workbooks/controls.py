"""Capture and control devices as formulas."""

from estimation.controls import Device, matching_row, stages_of
from estimation.plant import Plant
from estimation.records.common import SCHEDULE
from estimation.records.declaration import Row
from estimation.substances import Substance
from reporting.workbooks.formulas import HUNDRED, ONE, Formula, Workings, added, multiplied


class Controls:
    """Each input is written once, however many substances it serves, so that changing it changes them all."""

    def __init__(self, plant: Plant, tab: Workings) -> None:
        self.plant, self.tab = plant, tab

    def share_emitted(self, source: str, substance: Substance) -> Formula:
        stages = {
            number: tuple((device, row) for device in devices if (row := matching_row(self.plant, device, substance)))
            for number, devices in stages_of(self.plant, source).items()
        }
        rows = tuple(row.label for pairs in stages.values() for _, row in pairs)
        return self.tab.once((source, rows), lambda: self._emitted(source, stages)) if rows else ONE

    def _emitted(self, source: str, stages: dict[int, tuple[tuple[Device, Row], ...]]) -> Formula:
        tab, record = self.tab, self.plant.record("sources", source)
        listed = ", ".join(dict.fromkeys(row.text("pollutant") for pairs in stages.values() for _, row in pairs))
        passing = [
            tab.add(
                source,
                f"Stage {number} passes, as {listed}",
                ONE - added([self._removed(record, device, row) for device, row in pairs]),
                note="1 − Σ(flow × efficiency × uptime)",
            )
            for number, pairs in stages.items()
            if pairs
        ]
        capture = self._percent(record, "capture")
        emitted = ONE - capture + capture * multiplied(passing)
        return tab.add(source, f"Share emitted, as {listed}", emitted, note="(1 − capture) + capture × the stages")

    def _removed(self, source: Row, device: Device, row: Row) -> Formula:
        owner = f"{source.label} / {device.name}"
        flow = self.tab.once((owner, "flow"), lambda: self.tab.add(owner, "Flow", device.flow, "%")) / HUNDRED
        return flow * self._percent(row, "efficiency") * self._uptime(source, row)

    def _uptime(self, source: Row, row: Row) -> Formula:
        if row.has("uptime"):
            return self._percent(row, "uptime")
        device = self.plant.record("devices", row.text("device"))
        if not all(one.has(field.name) for one in (device, source) for field in SCHEDULE):
            return ONE
        running, needed = (multiplied([self._input(one, field.name) for field in SCHEDULE]) for one in (device, source))
        if not needed.value:
            return ONE
        ratio = running / needed
        uptime = Formula(f"MIN({ratio.text},1)", min(ratio.value, 1))
        note = "The device's hours over the source's"
        return self.tab.once((row.label, "scheduled"), lambda: self.tab.add(row.label, "Uptime", uptime, note=note))

    def _percent(self, row: Row, name: str) -> Formula:
        return self._input(row, name, "%") / HUNDRED

    def _input(self, row: Row, name: str, unit: str = "") -> Formula:
        key = row.kind.sheet, row.label, name
        return self.tab.once(key, lambda: self.tab.add(row.label, row.fields[name].label, row.need(name), unit))
