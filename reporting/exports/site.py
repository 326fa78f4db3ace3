"""An estimated inventory as EIS sees it: units, processes, release points and coded pollutants."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from estimation.checks.codes import CodeLists, check_codes
from estimation.checks.counties import county_of
from estimation.checks.eis import check_export_needs, site_scc
from estimation.checks.estimated import Estimated, by_total, is_whole, mass_of, total_name
from estimation.checks.stacks import actual_flow, area_ft2, measure
from estimation.confidential.claims import CLAIMS, claims_in
from estimation.confidential.secrets import Secrets
from estimation.context import US
from estimation.controls import stack_shares
from estimation.ghg.rule import SUBJECT as GREENHOUSE_GASES
from estimation.lines import Line
from estimation.lists import grouped, listed
from estimation.media import AIR
from estimation.plant import RecordError
from estimation.records.declaration import Row
from estimation.substances import HAP, VOC
from reporting.exports import eis

CERS, FF10 = "CERS", "FF10"
# Among a process's release points, which are otherwise stack IDs.
NO_STACK = ""


class LeftOut(NamedTuple):
    """A total of Form F that no export holds. `kg` is None where it is incomplete."""

    pollutant: str
    cas: str
    medium: str
    kg: float | None
    reason: str


class StackFigures(NamedTuple):
    """In ft, °F, ft/s and actual ft³/s."""

    height: float | None
    diameter: float | None
    temperature: float | None
    velocity: float | None
    flow: float | None

    @classmethod
    def of(cls, stack: Row) -> "StackFigures":
        """A flow that depends on an unknown moisture is given only where there is no velocity, and then as dry gas."""
        limits, area, velocity = actual_flow(stack), area_ft2(stack), measure(stack, "velocity")
        flow = limits.low if limits and (velocity is None or limits.low == limits.high) else None
        if velocity is None and flow is not None and area:
            velocity = flow / area
        return cls(measure(stack, "height"), measure(stack, "diameter"), measure(stack, "temperature"), velocity, flow)


@dataclass
class Emission:
    """One pollutant of one process, however many lines make it up."""

    code: str
    lines: list[Line]

    @property
    def kg(self) -> float:
        return mass_of(self.lines)

    @cached_property
    def techniques(self) -> list[str]:
        """The one that gives most of the mass first."""
        groups = grouped(self.lines, lambda line: line.technique)
        return sorted(groups, key=lambda technique: -mass_of(groups[technique]))

    @property
    def method_code(self) -> str:
        lines = [line for line in self.lines if line.technique == self.techniques[0]]
        return eis.method_code(
            self.techniques[0],
            is_then_controlled=any(line.kg != line.uncontrolled_kg for line in lines),
            has_factor=any(line.factor for line in lines),
        )

    @property
    def comment(self) -> str:
        marks = dict.fromkeys(line.mark for line in self.lines if line.mark)
        return "; ".join([*self.techniques, *marks])


@dataclass
class Process:
    """What one source, or the whole site, emits under one SCC."""

    source: Row | None
    scc: str
    lines: list[Line]
    emissions: list[Emission]
    stacks: dict[str, float]

    @property
    def unit_id(self) -> str:
        return eis.identifier(self.source.label) if self.source else eis.WHOLE_SITE

    def by_release_point(self, lines: list[Line]) -> dict[str, float]:
        """kg through each stack, and with none. Empty where there is no mass."""
        masses: dict[str, float] = defaultdict(float)
        masses[NO_STACK] = math.fsum(line.fugitive_kg or 0 for line in lines)
        ducted = math.fsum((line.kg or 0) - (line.fugitive_kg or 0) for line in lines)
        for stack, share in (self.stacks or {NO_STACK: 1}).items():
            masses[stack] += ducted * share
        return {point: kg for point, kg in masses.items() if kg > 0}

    @property
    def usual_points(self) -> dict[str, float]:
        """Where it would vent, for a figure of zero."""
        return self.stacks or {NO_STACK: 1}


def release_point_id(point: str) -> str:
    return eis.identifier(point) if point else eis.FUGITIVE


class Site:
    def __init__(self, inventory: Estimated, codes: CodeLists, *, is_stale: bool = False) -> None:
        self.inventory, self.codes, self.is_stale = inventory, codes, is_stale
        self.plant, self.facility = inventory.plant, inventory.plant.facility
        self.county = county_of(self.facility)
        self._totals = by_total(inventory.summed)
        self._obstacles: dict[str, list[str]] = {}

    @cached_property
    def secrets(self) -> Secrets:
        """What goes to EIS is published. Every claim counts, since an export does not know the agency's decisions."""
        claims = claims_in(self.plant.snapshot.records.get(CLAIMS.sheet, ()))
        return Secrets(self.plant, claims, {key for _, key in self._totals})

    @cached_property
    def _has_failed_gas(self) -> bool:
        return not is_whole(line for line in self.inventory.summed if line.subject == GREENHOUSE_GASES)

    def _is_complete(self, lines: list[Line]) -> bool:
        """A greenhouse gas that failed may have formed any of the others, so each of them is then in doubt."""
        is_in_doubt = self._has_failed_gas and any(line.subject == GREENHOUSE_GASES for line in lines)
        return is_whole(lines) and not is_in_doubt

    @cached_property
    def _pollutant_codes(self) -> dict[str, str]:
        """For the key of each total to air that is whole and has a code."""
        codes = {
            key: VOC if key == VOC else self.inventory.substance(lines[0]).eis_code
            for (medium, key), lines in self._totals.items()
            if medium == AIR and key != HAP and (key == VOC or self._is_complete(lines))
        }
        return {key: code for key, code in codes.items() if code}

    @cached_property
    def processes(self) -> list[Process]:
        codes, default_scc = self._pollutant_codes, site_scc(self.facility)
        coded = (
            line
            for line in self.inventory.summed
            if line.medium == AIR and any(key in codes for key in line.total_keys)
        )
        groups = grouped(coded, lambda line: (line.source, line.scc or ("" if line.source else default_scc)))
        return [self._process(source, scc, lines) for (source, scc), lines in sorted(groups.items())]

    def _process(self, source: str, scc: str, lines: list[Line]) -> Process:
        codes, by_code = self._pollutant_codes, defaultdict(list)
        for line in lines:
            for code in {codes[key] for key in line.total_keys if key in codes}:
                by_code[code].append(line)
        emissions = [Emission(code, group) for code, group in sorted(by_code.items())]
        if not source:
            return Process(None, scc, lines, emissions, {})
        return Process(self.plant.record("sources", source), scc, lines, emissions, stack_shares(self.plant, source))

    @cached_property
    def left_out(self) -> list[LeftOut]:
        """Total HAP is not listed: it is only the sum of its species."""
        omitted = [
            LeftOut(
                total_name(key, lines),
                "" if key == VOC else lines[0].cas,
                medium,
                mass_of(lines) if self._is_complete(lines) else None,
                self._why_left_out(medium, lines),
            )
            for (medium, key), lines in self._totals.items()
            if key != HAP and not (medium == AIR and key in self._pollutant_codes)
        ]
        return sorted(omitted, key=lambda one: (one.medium != AIR, one.medium, -(one.kg or 0)))

    def _why_left_out(self, medium: str, lines: list[Line]) -> str:
        if medium != AIR:
            return "EIS and SMOKE take releases to air only."
        if not self._is_complete(lines):
            return "Its total is incomplete, or is part of a greenhouse gas report that is."
        notes = {
            " It is counted in VOC.": any(line.in_voc for line in lines),
            " It is a HAP: ask your agency how to report it.": any(line.in_hap for line in lines),
        }
        return "We have no current EIS code for it." + "".join(note for note, holds in notes.items() if holds)

    def obstacles(self, standard: str) -> list[str]:
        """Why a file in this standard cannot be written. With no standard, only what is wrong with the results."""
        if standard not in self._obstacles:
            found = self._unsound_results() or (self._gaps(standard) if standard else ())
            self._obstacles[standard] = list(dict.fromkeys(found))
        return self._obstacles[standard]

    def _unsound_results(self) -> list[str]:
        if self.plant.context.programme != US:
            return ["CERS and FF10 are formats of the US EPA, and this is not a US inventory."]
        if self.is_stale:
            return ["The records have changed since these results. Estimate again."]
        # A failed greenhouse gas line takes only the greenhouse gases out of the file, unless its gas is a VOC.
        failed = [
            line.record
            for line in self.inventory.summed
            if line.kg is None and (line.subject != GREENHOUSE_GASES or line.in_voc)
        ]
        message = f"The results are incomplete, so totals would be too low. These have no figure: {listed(failed)}."
        return [message] if failed else []

    def _gaps(self, standard: str) -> Iterator[str]:
        for need in check_export_needs(self.inventory):
            if standard == CERS or need.finding.field != "agency_code":
                yield need.finding.message
        if self.county is None or (self.county.last_year or math.inf) < self.facility.need("year"):
            yield "An export needs the FIPS code of a current county. Check the state and the county on Form A."
        if standard == FF10 and not (self.facility.has("latitude") and self.facility.has("longitude")):
            yield "FF10 needs the latitude and the longitude. Give them on Form A."
        try:
            processes = self.processes
        except RecordError as error:
            yield error.message
            return
        if not processes:
            yield "No pollutant in these results has an EIS code, so there is nothing to export."
        if uncoded := [process.source.label for process in processes if process.source and not process.scc]:
            yield f"An export needs an SCC for each source. These have none: {listed(uncoded)}."
        for one in check_codes(self.inventory, self.codes):
            if one.finding.level == "error" and one.finding.code in ("scc_retired", "scc_unknown"):
                yield f"{one.finding.record}: {one.finding.message}"

    def conversions(self) -> Iterator[str]:
        """What either format says otherwise than the inventory does. Only for a site with no obstacle."""
        sources = dict.fromkeys(process.source.label for process in self.processes if process.source)
        stacks = dict.fromkeys(stack for process in self.processes for stack in process.stacks)
        if renamed := [
            f"{name} as {eis.identifier(name)}" for name in sources | stacks if eis.identifier(name) != name
        ]:
            yield f"EIS takes IDs of up to 20 plain characters, so these are renamed: {listed(renamed, 50)}."
        devices = (row.text("device") for one in sources for row in self.plant.rows_where("controls", "source", one))
        if telling := [name for name in (*sources, *stacks, *devices) if self.secrets.are_named_in(name)]:
            yield (
                f"These IDs repeat a name that is claimed as confidential: {listed(telling, 50)}. EIS knows equipment "
                "by its ID from year to year, so the files keep them. Rename them before a file is published."
            )
        for process in self.processes:
            if process.source is None:
                yield f"Figures for the whole site are the unit {eis.WHOLE_SITE}, with SCC {process.scc} and no stack."
        rows = [self.plant.record("stacks", stack) for stack in stacks]
        if bare := [row.label for row in rows if None in StackFigures.of(row)[:4]]:
            yield f"A height, diameter, temperature or velocity is not known, and is left empty, for {listed(bare)}."
        flows = ((row, actual_flow(row)) for row in rows if not row.has("velocity"))
        if dry := [row.label for row, flow in flows if flow and flow.low != flow.high]:
            yield f"With no velocity and no moisture to go by, the flow is taken as dry gas for {listed(dry)}."
