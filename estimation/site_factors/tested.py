"""What the tool tests recorded in an inventory come to."""

from typing import NamedTuple

from estimation.errors import InputError
from estimation.methods.worksheet import Inherited, Worksheet
from estimation.plant import Plant, RecordError
from estimation.records.declaration import Row
from estimation.site_factors.tool_tests import TOOL_TEST_FACTOR, RunError, StepRuns, work_through
from estimation.substances import Substance
from estimation.trace import Block


class Tested(NamedTuple):
    steps: list[StepRuns]
    factor: float
    # None where the test gives no removal efficiency.
    abated_factor: float | None
    trace: Block


def pathway_of(plant: Plant, row: Row) -> tuple[Substance, Substance]:
    """The chemical used and the pollutant, of a test or a factor."""
    precursor = plant.substance_of(row, "precursor")
    return precursor, plant.substance_of(row, "pollutant") if row.has("pollutant") else precursor


def result_of(plant: Plant, test: Row) -> Tested:
    """Raises `RecordError`, naming the test or the run at fault."""
    return plant.once(("tool test", test.label), lambda: _work_out(plant, test))


def _work_out(plant: Plant, test: Row) -> Tested:
    runs, method = plant.rows_where("tool_test_runs", "test", test.label), TOOL_TEST_FACTOR
    if not runs:
        raise RecordError(f"Tool test {test.label} has no runs yet. Add them.", "", test)
    weight = pathway_of(plant, test)[1].molecular_weight
    sheet = Worksheet(
        method.fields,
        test.cells | {"runs": [run.cells for run in runs]},
        plant.context,
        lambda key: Inherited(f"{weight} g/mol", "Substance table") if weight else None,
        citation=method.citation,
        outputs=method.outputs,
    )
    try:
        steps = work_through(sheet)
    except RunError as error:
        run = runs[error.index]
        raise RecordError(f"Test run {run.label}: {error.reason}", error.column, run) from None
    except InputError as error:
        raise RecordError(f"Tool test {test.label}: {error.message}", error.field, test) from None
    abated = sheet.results.get("abated_factor")
    return Tested(steps, sheet.results["factor"].value, abated.value if abated else None, tuple(sheet.steps))
