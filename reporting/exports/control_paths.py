"""A source's stages of control as an EIS path, within CAERS's ranges. No total depends on these figures."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from estimation.checks.codes import AIRS_SCRUBBERS, is_retired
from estimation.controls import control_of, stages_of
from estimation.errors import InputError
from estimation.lists import grouped, listed
from estimation.records.common import scheduled_hours
from estimation.records.declaration import Row
from reporting.exports import eis
from reporting.exports.site import Site

_LEAST_EFFICIENCY, _MOST_EFFICIENCY = 5, 99.9


class Control(NamedTuple):
    """A device has one efficiency for each pollutant in EIS, and one effectiveness: the lowest at any source."""

    device: Row
    code: str
    effectiveness: float
    efficiencies: dict[str, float]


class Path(NamedTuple):
    """Each stage's shares total 100. Any bypass shows in `efficiencies`, which are for the whole path."""

    stages: list[dict[str, float]]
    efficiencies: dict[str, float]


def _one_decimal(percent: float) -> float:
    """Rounded down, so that the file never claims more control than the inventory does."""
    return min(math.floor(round(percent * 10, 6)) / 10, _MOST_EFFICIENCY)


class Controls:
    def __init__(self, site: Site) -> None:
        self.site, self.plant = site, site.plant
        sources = dict.fromkeys(process.source.label for process in site.processes if process.source)
        self._rows = [row for source in sources for row in self.plant.rows_where("controls", "source", source)]
        by_device = grouped(self._rows, lambda row: row.text("device"))
        self._candidates = {name: self._control(name, rows) for name, rows in by_device.items()}
        self._usable = {name: one for name, one in self._candidates.items() if one.code and one.efficiencies}
        self.paths = {source: path for source in sources if (path := self._path(source))}
        on_a_path = {name for path in self.paths.values() for stage in path.stages for name in stage}
        self.controls = [control for name, control in self._usable.items() if name in on_a_path]

    def _control(self, name: str, rows: list[Row]) -> Control:
        device, efficiencies = self.plant.record("devices", name), {}
        rated = (row for row in rows if row.has("efficiency"))
        for code, group in grouped(rated, lambda row: self.plant.substance_of(row, "pollutant").eis_code).items():
            if code and (lowest := min(row.need("efficiency") for row in group)) >= _LEAST_EFFICIENCY:
                efficiencies[code] = _one_decimal(lowest)
        uptime = min(self._uptime(row, device) for row in rows)
        return Control(device, self._measure_code(device), max(math.floor(round(uptime * 10, 6)) / 10, 1), efficiencies)

    def _uptime(self, row: Row, device: Row) -> float:
        if row.has("uptime"):
            return float(row.need("uptime"))
        with suppress(InputError, ZeroDivisionError):
            source = self.plant.record("sources", row.text("source"))
            return min(scheduled_hours(device) / scheduled_hours(source), 1) * 100
        return 100

    def _measure_code(self, device: Row) -> str:
        code = self.site.codes.control_measures.get(device.text("code"))
        if code is None:
            return ""
        return AIRS_SCRUBBERS.get(code.code, "") if is_retired(code, self.site.facility.need("year")) else code.code

    def _path(self, source: str) -> Path | None:
        try:
            stages = stages_of(self.plant, source).values()
        except InputError:
            return None
        flows = [{one.name: one.flow for one in stage if one.flow and one.name in self._usable} for stage in stages]
        shares = [eis.percentages(stage, least=0.1) for stage in flows if stage]
        efficiencies = dict(self._path_efficiencies(source))
        return Path(shares, efficiencies) if shares and efficiencies else None

    def _path_efficiencies(self, source: str) -> Iterator[tuple[str, float]]:
        """Of the captured exhaust, through every stage."""
        capture = (self.plant.record("sources", source).get("capture") or 0) / 100
        for row in self.plant.rows_where("controls", "source", source):
            substance = self.plant.substance_of(row, "pollutant")
            with suppress(InputError, ZeroDivisionError):
                percent = (1 - control_of(self.plant, source, substance).emitted) / capture * 100
                if substance.eis_code and round(percent, 6) >= _LEAST_EFFICIENCY:
                    yield substance.eis_code, _one_decimal(percent)

    def conversions(self) -> Iterator[str]:
        exported = {control.device.label: control for control in self.controls}
        if dropped := [name for name in self._candidates if name not in exported]:
            yield (
                f"CERS leaves out these devices: {listed(dropped, 50)}. EIS takes one only with a current control "
                "code and a coded pollutant that it reduces by 5 % or more. The totals still take credit for them."
            )
        if recoded := [name for name, control in exported.items() if control.code != control.device.text("code")]:
            yield f"CERS has the control code 141, Wet Scrubber, in place of the retired code of {listed(recoded)}."
        if renamed := [f"{name} as {eis.identifier(name)}" for name in exported if eis.identifier(name) != name]:
            yield f"CERS renames these devices: {listed(renamed, 50)}."
        if lowered := [row.text("device") for row in self._rows if self._is_lowered(row, exported)]:
            yield (
                f"CERS has a lower efficiency than Form C for {listed(lowered)}: EIS takes one for each device and "
                "pollutant, to one decimal and at most 99.9 %. The totals use Form C's."
            )

    def _is_lowered(self, row: Row, exported: dict[str, Control]) -> bool:
        control, code = exported.get(row.text("device")), self.plant.substance_of(row, "pollutant").eis_code
        return bool(control and code and control.efficiencies.get(code, 0) < (row.get("efficiency") or 0))
