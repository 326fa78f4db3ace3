"""An emission factor from the runs of a tool test."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, stdev
from typing import NamedTuple

from estimation import catalog
from estimation.errors import InputError, MissingInputError, quoted
from estimation.fields import Field, Number, Percent, Quantity, Table, Text
from estimation.methods.declaration import MOLECULAR_WEIGHT, Method, Output
from estimation.methods.runs import GAS_CONDITIONS, NON_DETECTS
from estimation.methods.worksheet import Worksheet
from estimation.site_factors.fields import ENCLOSURE, FAMILY, PER_WAFER, PerWafer, pounds
from estimation.values import Values

_MEASURED = "Or from the exhaust: concentration × flow × time / wafers"
_EXHAUST = ("concentration", "flow", "duration", "wafers")

STEP = Text("step", "Step", example="Etch 1", help="Runs of one step are repeats, and are averaged.")
RUN_FIELDS: tuple[Field, ...] = (
    PerWafer("used", "Use per wafer", PER_WAFER, required=True, positive=True),
    PerWafer(
        "emitted", "Emitted per wafer", PER_WAFER, example="2.3 g or 0.0051 lb", help="At the tool, before controls."
    ),
    Quantity("concentration", "Concentration", ("ppmvd", "lb/dscf"), limits=True, example="120 ppmvd", group=_MEASURED),
    Quantity("flow", "Exhaust flow", ("dscf/hr",), positive=True, example="7 dscm/min or 250 dscfm", group=_MEASURED),
    Quantity("duration", "Time", ("hr",), positive=True, example="10 min", group=_MEASURED),
    Number("wafers", "Wafers", positive=True, example="5", group=_MEASURED),
)
# The inputs that hold for every run of a test.
TEST_FIELDS: tuple[Field, ...] = (
    Percent("control_efficiency", "Removal efficiency", example="97", help="It gives the abated factor."),
    replace(MOLECULAR_WEIGHT, help="Of the pollutant, for a concentration by volume."),
    NON_DETECTS,
    *(Quantity(**vars(field)) for field in GAS_CONDITIONS),
)


class RunError(InputError):
    """A fault in one run. `index` counts from 0, and `column` is the run's field."""

    def __init__(self, index: int, error: InputError) -> None:
        super().__init__(f"Row {index + 1}: {error.message}", "runs")
        self.index, self.column, self.reason = index, error.field, error.message


class StepRuns(NamedTuple):
    """The repeats of one process step, in pounds per wafer."""

    name: str
    used: list[float]
    emitted: list[float]

    @property
    def mean_used(self) -> float:
        return fmean(self.used)

    @property
    def mean_emitted(self) -> float:
        return fmean(self.emitted)

    @property
    def run_factors(self) -> list[float]:
        return [emitted / used for emitted, used in zip(self.emitted, self.used, strict=True)]

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation of the runs' factors. One run has none."""
        return stdev(self.run_factors) if len(self.used) > 1 else None

    @property
    def relative_deviation(self) -> float | None:
        """In percent of the mean of the runs' factors."""
        deviation, mean = self.deviation, fmean(self.run_factors)
        return deviation / mean * 100 if deviation is not None and mean else None

    @property
    def summary(self) -> tuple[float | None, ...]:
        """Mean use and emissions, the lowest and highest factors, and their deviation, plain and relative."""
        factors = self.run_factors
        return self.mean_used, self.mean_emitted, min(factors), max(factors), self.deviation, self.relative_deviation


def overall_factor(steps: Sequence[StepRuns]) -> float:
    """Total emitted over total used, across steps. Enclosure 2, Examples 1 and 3."""
    return math.fsum(step.mean_emitted for step in steps) / math.fsum(step.mean_used for step in steps)


def abated_factor(*, factor: float, removal_percent: float) -> float:
    """Enclosure 2, Removal Efficiencies."""
    return factor * (1 - removal_percent / 100)


def gives_emissions_one_way(run: Values) -> None:
    if run.has("emitted") and run.has("concentration"):
        raise InputError("Give the mass emitted or a concentration, not both.", "concentration")
    if run.has("concentration"):
        if blank := next((name for name in _EXHAUST if not run.cells.get(name)), None):
            run.need(blank)
        if (flow := run.get("flow")) and not flow.unit.basis:
            message = f"{quoted(flow.unit.name)} does not say what kind of gas volume it is. Type dscfm, scfm or acfm."
            raise InputError(message, "flow")
    elif not (run.cells.get("emitted") or run.cells.get("concentration")):
        raise MissingInputError("Give the mass emitted, or the concentration, flow, time and wafers.", "emitted")


def work_through(sheet: Worksheet) -> list[StepRuns]:
    """Give the outputs of a test, and return the runs by step. A run that names no step is a step by itself."""
    by_name: dict[object, StepRuns] = {}
    for index, run in enumerate(sheet.rows("runs")):
        try:
            gives_emissions_one_way(run)
            used, emitted = pounds(run.need("used")), _emitted(sheet, run)
        except InputError as error:
            if error.field in sheet.fields:
                raise
            raise RunError(index, error) from None
        name = run.text("step")
        step = by_name.setdefault(
            " ".join(name.casefold().split()) or index, StepRuns(name or f"Row {index + 1}", [], [])
        )
        step.used.append(used)
        step.emitted.append(emitted)
    steps = list(by_name.values())
    _give_outputs(sheet, steps)
    return steps


def _emitted(sheet: Worksheet, run: Worksheet) -> float:
    if not run.has("concentration"):
        return pounds(run.need("emitted"))
    measured = run.need("concentration")
    run.need("flow")
    cells = {name: run.cells[name] for name in ("concentration", "flow")}
    for name in ("non_detects", *(field.name for field in GAS_CONDITIONS)):
        if sheet.cells.get(name):
            cells[name] = sheet.cells[name]
    if measured.is_like("ppmv"):
        cells["molecular_weight"] = f"{sheet['molecular_weight']} g/mol"
    exhaust = catalog.methods()["source_test"].run(cells, sheet.context)
    for step in exhaust.steps:
        if step.kind == "equation" and step.value is not None:
            run.step(step.label, step.text, step.value, step.unit, step.source)
        elif step.label not in ("Concentration", "Exhaust flow", "Molecular weight") and step not in sheet.steps:
            sheet.steps.append(step)
    mass = exhaust.results["rate"].value * run["duration"] / run["wafers"]
    return run.step("Emitted per wafer", "emission rate × time / wafers", mass, "lb")


def _give_outputs(sheet: Worksheet, steps: list[StepRuns]) -> None:
    for step in steps:
        if step.deviation is not None:
            repeats = f"mean of {len(step.used)} runs"
            sheet.step(f"{step.name}: use per wafer", repeats, step.mean_used, "lb")
            sheet.step(f"{step.name}: emitted per wafer", repeats, step.mean_emitted, "lb")
            sheet.step(f"{step.name}: spread", "sample standard deviation of the runs' factors", step.deviation)
    factor = sheet.output("factor", "Σ emitted per wafer / Σ use per wafer, over the steps", overall_factor(steps))
    if factor > 1:
        sheet.warn("More is emitted than is used. Only a heavier by-product can do that, so check the units.")
    if (removal := sheet.get("control_efficiency")) is not None:
        if 0 < removal <= 1:
            sheet.warn(f"The removal efficiency is read as {removal:g} %. For {removal * 100:g} %, type that number.")
        abated = abated_factor(factor=factor, removal_percent=removal)
        sheet.output("abated_factor", "factor × (1 − removal efficiency)", abated)
    run_factors = [one for step in steps for one in step.run_factors]
    sheet.output("lowest_run", "emitted / used", min(run_factors))
    sheet.output("highest_run", "emitted / used", max(run_factors))


def _calculate(sheet: Worksheet) -> None:
    work_through(sheet)


TOOL_TEST_FACTOR = Method(
    "tool_test_factor",
    "Factor from a tool test",
    summary="The mass of a pollutant emitted for each mass of its precursor used, from runs on the process tools.",
    citation=ENCLOSURE,
    equations=("EF = Σ emitted per wafer / Σ use per wafer", "EF abated = EF × (1 − removal efficiency)"),
    inputs=(
        Table(
            "runs",
            "Runs",
            (STEP, *RUN_FIELDS),
            required=True,
            help="Give the mass emitted, or the concentration, flow, time and wafers. Runs of one step are averaged.",
        ),
        *TEST_FIELDS,
    ),
    outputs=(
        Output("factor", "Emission factor"),
        Output("abated_factor", "Abated factor"),
        Output("lowest_run", "Factor of the lowest run"),
        Output("highest_run", "Factor of the highest run"),
    ),
    calculate=_calculate,
    example={
        "runs": [
            {"step": "Lithography", "used": "0.0162 lb", "emitted": f"{emitted} lb"}
            for emitted in ("0.0051", "0.0039", "0.0062", "0.0046")
        ],
        "control_efficiency": "96",
    },
    family=FAMILY,
    position=100,
)
METHODS = (TOOL_TEST_FACTOR,)
