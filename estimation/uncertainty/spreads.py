"""The ranges that the inventory already holds: a safety data sheet's span, and the spread of a test's runs."""

import math
from collections.abc import Iterator
from statistics import fmean, stdev

import numpy as np

from estimation.errors import InputError
from estimation.estimates import worksheet_of
from estimation.fields import Series
from estimation.methods.runs import runs_of
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.records.estimates import method_of
from estimation.site_factors.tested import result_of
from estimation.uncertainty.cells import Drawn, inputs_of, number_in
from estimation.uncertainty.records import UNIFORM
from estimation.uncertainty.sampling import Floats, Sampler


def spans(plant: Plant, sampler: Sampler) -> Iterator[Drawn]:
    for position, row in enumerate(plant.rows("components")):
        span = row.get("weight")
        if span and span.low < span.high and (found := number_in(row, "weight")):
            name = f"Component {row.label}: weight"
            basis = f"Span of {format_number(span.low)} to {format_number(span.high)} %, uniform"
            scales = sampler.around(name, UNIFORM, (span.high - span.low) / (span.high + span.low))
            yield Drawn(row, position, *found, name, basis, scales)


def source_test_spreads(plant: Plant, sampler: Sampler) -> Iterator[Drawn]:
    """The spread is that of the runs' masses. It is put on the concentration, which the mass is proportional to."""
    for position, row in enumerate(plant.rows("estimates")):
        masses = _masses_by_run(plant, row)
        name = f"Estimate {row.label}: mean of the runs"
        found = number_in(row, "concentration") or number_in(row, "flow") if masses else None
        if found and (spread := _spread(sampler, name, masses)):
            yield Drawn(row, position, *found, name, *spread)


def tool_test_spreads(plant: Plant, sampler: Sampler) -> Iterator[Drawn]:
    """A test's spread goes on the factors that cite it, or on its runs where a factor is left to follow them."""
    factors, runs = (dict(enumerate(plant.rows(sheet))) for sheet in ("site_factors", "tool_test_runs"))
    for test in plant.rows("tool_tests"):
        citing = {at: row for at, row in factors.items() if row.text("test") == test.label}
        if not (citing and (spread := _tool_test_spread(plant, sampler, test))):
            continue
        cells = [(at, row, number_in(row, "factor")) for at, row in citing.items()]
        if not all(row.cells.get("factor") for row in citing.values()):
            cells += [
                (at, row, number_in(row, "emitted") or number_in(row, "concentration"))
                for at, row in runs.items()
                if row.text("test") == test.label
            ]
        name = f"Tool test {test.label}: mean of the runs"
        yield from (Drawn(row, at, *found, name, *spread) for at, row, found in cells if found)


def _tool_test_spread(plant: Plant, sampler: Sampler, test: Row) -> tuple[str, Floats] | None:
    """Each process step with repeats is drawn by the spread of their factors, and weighs as much as it emits."""
    try:
        steps = result_of(plant, test).steps
    except InputError:
        return None  # The lines that need this test have failed, and say why.
    whole = math.fsum(step.mean_emitted for step in steps)
    spreads = [
        (step, spread)
        for step in steps
        if (spread := _spread(sampler, f"Tool test {test.label}, {step.name}", step.run_factors))
    ]
    if not spreads:
        return None
    changes = np.array([step.mean_emitted / whole * (scales - 1) for step, (_, scales) in spreads])
    return "; ".join(f"{step.name}: {basis}" for step, (basis, _) in spreads), 1 + changes.sum(axis=0)


def _masses_by_run(plant: Plant, row: Row) -> list[float]:
    """What the estimate would be from each run alone. Empty where it has one run, or fails."""
    method, inputs = method_of(row), inputs_of(row)
    series = {
        name: text.split(";")
        for name, text in inputs.items()
        if isinstance(method.fields[name], Series) and ";" in text
    }
    if not series or method.as_estimate is None:
        return []
    try:
        sheets = [
            worksheet_of(plant, row, inputs | {name: runs[run.index].strip() for name, runs in series.items()})
            for run in runs_of(worksheet_of(plant, row))
        ]
    except InputError:
        return []
    outputs = method.as_estimate.outputs
    return [math.fsum(sheet.results[name].value for name in outputs if name in sheet.results) for sheet in sheets]


def _spread(sampler: Sampler, name: str, runs: list[float]) -> tuple[str, Floats] | None:
    if len(set(runs)) < 2:
        return None
    error = stdev(runs) / math.sqrt(len(runs)) / fmean(runs)
    basis = f"{len(runs)} runs, standard error {format_number(error * 100, 3)} %, Student's t"
    return basis, sampler.mean_of_runs(name, len(runs), error)
