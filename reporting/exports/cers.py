"""The Consolidated Emissions Reporting Schema, version 2.0. Elements stand in the order that it demands."""

import math
import re
from collections.abc import Iterator
from typing import Any

from lxml import etree

from estimation.checks.counties import find_state
from estimation.checks.findings import is_given
from estimation.lists import grouped, listed
from estimation.numbers import format_number
from estimation.records.common import SCHEDULE, scheduled_hours
from estimation.records.declaration import Row
from estimation.records.equipment import SEASONS
from reporting.exports import eis
from reporting.exports.control_paths import Controls
from reporting.exports.eis import plain
from reporting.exports.site import NO_STACK, Emission, Process, Site, StackFigures, release_point_id
from reporting.exports.throughput import Throughput, throughput_of

NAMESPACE = "http://www.exchangenetwork.net/schema/cer/2"
_OPERATING, _ANNUAL, _ROUTINE = "OP", "A", "R"
_LONGEST_COMMENT = 400
_LEAST_APPORTIONMENT = 1
_SEASON_ELEMENTS = dict(zip(SEASONS, ("Winter", "Spring", "Summer", "Fall"), strict=True))

Element = Any


def _add(parent: Element, name: str, **children: str | float | None) -> Element:
    return _fill(etree.SubElement(parent, f"{{{NAMESPACE}}}{name}"), **children)


def _fill(parent: Element, **children: str | float | None) -> Element:
    """A child for each value that there is."""
    for name, value in children.items():
        if text := value[:_LONGEST_COMMENT] if isinstance(value, str) else plain(value):
            etree.SubElement(parent, f"{{{NAMESPACE}}}{name}").text = text
    return parent


def _given(row: Row | None, field: str) -> str:
    return row.text(field) if row and is_given(row, field) else ""


def apportionment(process: Process) -> dict[str, float]:
    """EIS has one split for all of a process's pollutants, so it is their average by mass."""
    return eis.percentages(process.by_release_point(process.lines) or process.usual_points, _LEAST_APPORTIONMENT)


class Cers:
    """CAERS sends the equipment and the emissions as two documents. With both, this is one that holds everything."""

    def __init__(self, site: Site, *, equipment: bool = True, emissions: bool = True) -> None:
        self.site, self.facility = site, site.facility
        self.has_equipment, self.has_emissions = equipment, emissions
        self.agency = self.facility.text("agency_code")
        self.controls = Controls(site)

    def xml(self) -> bytes:
        root = etree.Element(f"{{{NAMESPACE}}}CERS", nsmap={None: NAMESPACE})
        _fill(
            root,
            UserIdentifier=_given(self.facility, "contact_email") or self.agency,
            ProgramSystemCode=self.agency,
            EmissionsYear=self.facility.text("year"),
            Model="Fabledger",
        )
        site = self._facility_site(root)
        if self.has_equipment:
            self._paths(site)
            self._devices(site)
        for processes in grouped(self.site.processes, lambda process: process.unit_id).values():
            self._unit(site, processes)
        if self.has_equipment:
            for point in sorted({point for process in self.site.processes for point in apportionment(process)}):
                self._release_point(site, point)
        return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))

    def conversions(self) -> Iterator[str]:
        yield from self.controls.conversions()
        if averaged := [process.unit_id for process in self.site.processes if _is_averaged(process)]:
            yield (
                f"CERS has one split among release points for all pollutants of {listed(averaged)}: their average by "
                "mass, with no share under 1 %. FF10 has each pollutant's own."
            )
        if bare := [one.unit_id for one in self.site.processes if throughput_of(self.site.plant, one) is None]:
            yield f"CERS has no throughput for {listed(bare)}, and EIS may ask for one."

    def _identify(self, parent: Element, name: str, identifier: str) -> None:
        _add(parent, name, Identifier=identifier, ProgramSystemCode=self.agency)

    def _description(self, row: Row) -> str:
        return self.site.secrets.free_text(_given(row, "description"))

    def _coordinates(self, parent: Element, name: str) -> None:
        latitude, longitude = self.facility.get("latitude"), self.facility.get("longitude")
        if latitude is not None and longitude is not None:
            _add(parent, name, LatitudeMeasure=f"{latitude:.6f}", LongitudeMeasure=f"{longitude:.6f}")

    def _facility_site(self, root: Element) -> Element:
        facility, county, state = self.facility, self.site.county, find_state(self.facility.text("state"))
        assert county is not None
        assert state is not None
        site = _add(root, "FacilitySite", FacilitySiteName=facility.text("name"), FacilitySiteStatusCode=_OPERATING)
        if naics := _given(facility, "naics"):
            _add(site, "FacilityNAICS", NAICSCode=naics, NAICSType="PRIMARY")
        _add(
            site,
            "FacilityIdentification",
            FacilitySiteIdentifier=facility.text("agency_facility_id"),
            ProgramSystemCode=self.agency,
            StateAndCountyFIPSCode=county.code,
        )
        _add(
            site,
            "FacilitySiteAddress",
            LocationAddressText=_given(facility, "address"),
            LocalityName=_given(facility, "city"),
            LocationAddressStateCode=state.code,
            LocationAddressPostalCode=re.sub(r"[^0-9]", "", facility.text("postal_code")),
        )
        self._coordinates(site, "FacilitySiteGeographicCoordinates")
        return site

    def _paths(self, site: Element) -> None:
        for source, path in self.controls.paths.items():
            element = _add(site, "FacilitySitePath", PathName=eis.identifier(source))
            self._identify(element, "ControlPathIdentification", eis.identifier(source))
            for number, stage in enumerate(path.stages, start=1):
                for device, share in stage.items():
                    step = _add(
                        element, "ControlPathDefinition", SequenceNumber=number, AveragePercentApportionment=share
                    )
                    self._identify(step, "ControlPathDefinitionControlIdentification", eis.identifier(device))
            _efficiencies(element, "ControlPathControlPollutant", path.efficiencies)

    def _devices(self, site: Element) -> None:
        for control in self.controls.controls:
            element = _add(
                site,
                "FacilitySiteControl",
                ControlMeasureCode=control.code,
                ControlDescription=self._description(control.device),
                PercentControlEffectiveness=control.effectiveness,
                ControlUpgradeDate=_given(control.device, "modified"),
                ControlStatusCode=_OPERATING,
                ControlStartDate=_given(control.device, "installed"),
            )
            self._identify(element, "SiteControlIdentification", eis.identifier(control.device.label))
            _efficiencies(element, "SiteControlPollutant", control.efficiencies)

    def _unit(self, site: Element, processes: list[Process]) -> None:
        source = processes[0].source
        unit = _add(
            site,
            "EmissionsUnit",
            UnitDescription=(self._description(source) or source.label) if source else "Whole site",
            UnitTypeCode=eis.unit_type(source),
            UnitStatusCode=_OPERATING,
            UnitOperationDate=_given(source, "installed"),
        )
        self._identify(unit, "UnitIdentification", processes[0].unit_id)
        for process in processes:
            code = self.site.codes.sccs.get(process.scc)
            element = _add(
                unit,
                "UnitEmissionsProcess",
                SourceClassificationCode=process.scc,
                ProcessDescription=code.description if code else None,
                ProcessStatusCode=_OPERATING,
            )
            self._identify(element, "ProcessIdentification", process.scc)
            if self.has_emissions:
                self._period(element, process)
            if self.has_equipment:
                self._apportion(element, process)

    def _period(self, parent: Element, process: Process) -> None:
        period = _add(parent, "ReportingPeriod", ReportingPeriodTypeCode=_ANNUAL, EmissionOperatingTypeCode=_ROUTINE)
        if throughput := throughput_of(self.site.plant, process):
            _fill(
                period,
                CalculationParameterTypeCode=throughput.kind,
                CalculationParameterValue=throughput.value,
                CalculationParameterUnitofMeasure=throughput.unit,
                CalculationMaterialCode=throughput.material,
                ReportingPeriodComment=f"Throughput: {throughput.description.lower()}",
            )
        if process.source:
            _operating_details(period, process.source)
        for emission in process.emissions:
            _emission(period, emission, throughput)

    def _apportion(self, parent: Element, process: Process) -> None:
        has_path = process.source is not None and process.source.label in self.controls.paths
        for point, share in apportionment(process).items():
            # Beside a stack, the fugitive share is what the hoods missed, and it meets no device.
            is_controlled = has_path and (point != NO_STACK or not process.stacks)
            element = _add(
                parent,
                "ReleasePointApportionment",
                AveragePercentEmissions=share,
                ReleasePointApportionmentIsUncontrolled="false" if is_controlled else "true",
            )
            self._identify(element, "ReleasePointApportionmentIdentification", release_point_id(point))
            if is_controlled:
                self._identify(element, "ReleasePointApportionmentPathIdentification", process.unit_id)

    def _release_point(self, site: Element, point: str) -> None:
        if point == NO_STACK:
            element = _add(
                site,
                "ReleasePoint",
                ReleasePointTypeCode=eis.FUGITIVE_AREA,
                ReleasePointDescription="Fugitive releases",
            )
        else:
            stack = self.site.plant.record("stacks", point)
            figures = StackFigures.of(stack)
            element = _add(
                site,
                "ReleasePoint",
                ReleasePointTypeCode=eis.VERTICAL_STACK,
                ReleasePointDescription=self._description(stack) or point,
            )
            for name, value, unit in (
                ("StackHeight", figures.height, "FT"),
                ("StackDiameter", figures.diameter, "FT"),
                ("ExitGasVelocity", figures.velocity, "FPS"),
                ("ExitGasFlowRate", figures.flow, "ACFS"),
                ("ExitGasTemperature", figures.temperature, None),
            ):
                if value is not None:
                    _fill(element, **{f"ReleasePoint{name}Measure": plain(round(value, 9), 6)})
                    _fill(element, **{f"ReleasePoint{name}UnitofMeasureCode": unit})
        _fill(element, ReleasePointStatusCode=_OPERATING)
        self._identify(element, "ReleasePointIdentification", release_point_id(point))
        self._coordinates(element, "ReleasePointGeographicCoordinates")


def _is_averaged(process: Process) -> bool:
    shares = apportionment(process)
    return any(
        point not in shares or abs(kg / emission.kg * 100 - shares[point]) > 0.1
        for emission in process.emissions
        for point, kg in process.by_release_point(emission.lines).items()
    )


def _efficiencies(parent: Element, name: str, efficiencies: dict[str, float]) -> None:
    for code, percent in efficiencies.items():
        _add(parent, name, PollutantCode=code, PercentControlMeasuresReductionEfficiency=percent)


def _operating_details(period: Element, source: Row) -> None:
    """Weeks and hours are rounded down to whole numbers, as CAERS does."""
    weeks = source.get("weeks_per_year")
    is_scheduled = all(source.has(field.name) for field in SCHEDULE)
    details = {
        "ActualHoursPerPeriod": math.floor(round(scheduled_hours(source), 6)) if is_scheduled else None,
        "AverageDaysPerWeek": source.get("days_per_week"),
        "AverageHoursPerDay": source.get("hours_per_day"),
        "AverageWeeksPerPeriod": None if weeks is None else math.floor(weeks),
    } | {f"Percent{season}Activity": source.get(name) for name, season in _SEASON_ELEMENTS.items()}
    if any(value is not None for value in details.values()):
        _add(period, "OperatingDetails", **details)


def _emission(period: Element, emission: Emission, throughput: Throughput | None) -> None:
    total, unit = eis.in_eis_unit(emission.code, emission.kg)
    element = _add(
        period,
        "ReportingPeriodEmissions",
        PollutantCode=emission.code,
        TotalEmissions=total,
        EmissionsUnitofMeasureCode=unit,
    )
    # CAERS recomputes a factor's total from the process's one throughput, which our own factors need not be per.
    if emission.method_code == eis.OTHER_EMISSION_FACTOR and total and throughput and throughput.value:
        _fill(
            element,
            EmissionFactor=total / throughput.value,
            EmissionFactorNumeratorUnitofMeasureCode=unit,
            EmissionFactorDenominatorUnitofMeasureCode=throughput.unit,
            EmissionFactorText=f"Total after controls over {format_number(throughput.value)} {throughput.unit}",
        )
    _fill(element, EmissionCalculationMethodCode=emission.method_code, EmissionsComment=emission.comment)
