"""From a snapshot to results."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

from estimation import catalog
from estimation.controls import control_of, has_stack, stack_shares
from estimation.errors import InputError
from estimation.media import AIR
from estimation.methods.declaration import ENTERED, SOURCE_TEST
from estimation.overlaps import settle_overlaps
from estimation.plant import Finding, Plant, RecordError
from estimation.records.declaration import CORE_SUBJECT
from estimation.releases import Release
from estimation.snapshot import Snapshot
from estimation.substances import find_listed, has_haps
from estimation.totals import Total, add_up
from estimation.trace import Step

Progress = Callable[[float], None]
_LINES_BETWEEN_REPORTS = 5000


@contextmanager
def collector_paused() -> Iterator[None]:
    """Results are hundreds of thousands of small objects that all stay alive, so scanning them only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            # This moves them to the oldest generation unscanned, or the next allocation would scan them all.
            gc.freeze()
            gc.unfreeze()
            gc.enable()


@dataclass
class Results:
    plant: Plant
    lines: list[Release]
    findings: list[Finding]

    @cached_property
    @collector_paused()
    def totals(self) -> list[Total]:
        return add_up(self.lines, self.plant.context.programme)

    @cached_property
    @collector_paused()
    def source_totals(self) -> list[Total]:
        return add_up(self.lines, self.plant.context.programme, by_source=True)

    @property
    def incomplete(self) -> bool:
        return any(line.error and line.is_summed for line in self.lines)


@collector_paused()
def estimate(snapshot: Snapshot, progress: Progress = lambda share: None) -> Results:
    """Estimate every release. A line that cannot be made fails by itself, with its reason."""
    plant = Plant(snapshot)
    lines = [line for source in catalog.declared("RELEASE_SOURCES") for line in source(plant)]
    for number, line in enumerate(lines):
        if number % _LINES_BETWEEN_REPORTS == 0:
            progress(0.5 + 0.5 * number / len(lines))
        _classify(plant, line)
        if not line.error:
            try:
                _apply_controls(plant, line)
            except InputError as error:
                line.fail(plant, error)
    settle_overlaps(plant, lines)
    _check_control_names(plant, lines)
    _check_stack_shares(plant)
    _check_overrides(plant)
    return Results(plant, lines, plant.findings)


def _classify(plant: Plant, line: Release) -> None:
    substance = line.substance
    if line.source and not line.scc:
        line.scc = plant.record("sources", line.source).get("scc") or ""
    if line.medium != AIR:
        return
    line.in_voc = substance.is_voc(plant.context.programme)
    counts_haps = has_haps(plant.context)
    line.in_hap = counts_haps and (line.in_hap or substance.is_hap)
    if substance.is_hap and not counts_haps:
        # The totals take their HAP tag from the line's substance.
        line.substance = plant.once(("no HAP", substance), lambda: replace(substance, is_hap=False))
    if not substance.is_classified and substance.name:
        counts_as = "a VOC and not as a HAP" if counts_haps else "a VOC"
        message = (
            f"{substance.name} is not in our substance table, so it counts as {counts_as}. "
            "Check its name and CAS number, or classify it under Own substances."
        )
        plant.once(("unclassified", substance.key), lambda: plant.warn("unclassified_substance", line.row, message))


def _apply_controls(plant: Plant, line: Release) -> None:
    mass = line.uncontrolled_kg
    assert mass is not None, "A release needs a figure or an error."
    if line.medium != AIR or line.fugitive or not line.source:
        line.kg, line.fugitive_kg = mass, mass if line.medium == AIR and line.fugitive else 0.0
    elif line.after_controls:
        line.kg, line.fugitive_kg = mass, 0.0 if has_stack(plant, line.source) else mass
        line.note("This figure is after controls, so the source's controls are not applied again.")
        # Another report's figures, such as Subpart I's, are for all of the gas, captured or not.
        if plant.record("sources", line.source).get("capture") != 100 and line.subject == CORE_SUBJECT:
            message = "A figure after controls leaves out what the hoods miss. Add that as a separate release."
            plant.warn("uncaptured_not_counted", line.row, message, "after_controls")
    else:
        control = control_of(plant, line.source, line.substance)
        line.kg, line.fugitive_kg = mass * control.emitted, mass * control.fugitive
        line.trace = (*line.trace, control.steps)
        if line.technique in (SOURCE_TEST, ENTERED):
            _check_figure_is_before_controls(plant, line, is_controlled=control.emitted < 1)
    if line.after_controls and line.unabated_kg is not None:
        line.uncontrolled_kg = line.unabated_kg
        if line.unabated_kg > mass:
            share = Step("control", "Share emitted", "after abatement / before it", mass / line.unabated_kg)
            line.trace = (*line.trace, (share,))


def _check_figure_is_before_controls(plant: Plant, line: Release, *, is_controlled: bool) -> None:
    if is_controlled and not line.row.cells.get("after_controls"):
        if line.technique == SOURCE_TEST:
            # An outlet test that is controlled again understates many times over, so this is never assumed.
            raise InputError(f"{line.source} has controls. Say whether this was measured after them.", "after_controls")
        if line.technique == ENTERED:
            message = f"The controls of {line.source} are applied to this figure. Say whether it is already after them."
            plant.warn("taken_as_before_controls", line.row, message, "after_controls")
    if line.technique == SOURCE_TEST and plant.record("sources", line.source).get("capture") != 100:
        message = (
            "This test is taken as all that the source gives off, though a test in the duct sees only what the hoods "
            "capture. If it was in the duct, it understates the release."
        )
        plant.warn("uncaptured_not_counted", line.row, message, "after_controls")


def _check_control_names(plant: Plant, lines: list[Release]) -> None:
    """A misspelt substance would leave the real one with its class's efficiency, or with none."""
    released = {line.substance.key for line in lines}
    for row in plant.rows("controls"):
        substance = plant.substance_of(row, "pollutant")
        if not substance.is_classified and substance.key not in released:
            message = f"{substance.name} is not in our table and nothing emits it, so this row has no effect. Check it."
            plant.warn("control_names_nothing", row, message, "pollutant")


def _check_stack_shares(plant: Plant) -> None:
    for source in dict.fromkeys(row.text("source") for row in plant.rows("vents")):
        try:
            stack_shares(plant, source)
        except RecordError as error:
            plant.report("error", error.code, error.row, error.message, error.field)


def _check_overrides(plant: Plant) -> None:
    for row in plant.rows("substances"):
        listed = find_listed(row.get("cas") or row.text("substance"))
        if listed is None:
            continue
        differs_as_hap = has_haps(plant.context) and listed.is_hap != row.need("hap")
        if differs_as_hap or listed.is_voc(plant.context.programme) != row.need("voc"):
            message = f"This classifies {listed.name} differently from our table. Yours is used."
            plant.warn("classification_overridden", row, message, "voc")
