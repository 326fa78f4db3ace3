"""From a snapshot to intervals: draw the inputs, turn the draws into lines, and sum them up."""

from collections.abc import Callable

import numpy as np

from estimation.engine import Progress, estimate
from estimation.snapshot import Snapshot
from estimation.uncertainty.cells import with_scales
from estimation.uncertainty.inputs import drawn_cells
from estimation.uncertainty.outcome import AUTOMATIC, RESPONSES, WHOLE_ENGINE, Note, Outcome, TooLargeError
from estimation.uncertainty.readings import Meter
from estimation.uncertainty.responses import Responses
from estimation.uncertainty.sampling import Floats, Sampler
from estimation.uncertainty.summary import summarize

# Work is counted in lines and records that pass through the engine, so that the choice of method is repeatable.
QUICK_WORK, MOST_WORK = 200_000, 12_000_000
CHECKED_DRAWS = 8


def analyze(
    snapshot: Snapshot,
    *,
    draws: int = 1000,
    seed: int = 1,
    method: str = AUTOMATIC,
    progress: Progress = lambda share: None,
) -> Outcome:
    """The same arguments give the same outcome. Raises `TooLargeError`."""
    meter, notes = Meter(estimate(snapshot)), list[Note]()
    most_runs = MOST_WORK // max(meter.size, 1)
    if method == WHOLE_ENGINE and draws > most_runs:
        raise TooLargeError(f"An inventory of this size allows {most_runs:,} whole estimates at most.")
    responses = Responses(meter, drawn_cells(meter.plant, Sampler(seed, draws), notes), draws)
    if len(responses.batches) > most_runs:
        raise TooLargeError(
            f"{len(responses.batches):,} ranged inputs bear on the same lines, and an inventory of this size allows "
            f"{most_runs:,}. Give ranges to fewer of them."
        )
    responses.measure(_stretch(progress, 0.05, 0.3))

    if method == RESPONSES or (method == AUTOMATIC and meter.size * draws > QUICK_WORK):
        checks = _whole_draws(responses, min(CHECKED_DRAWS, draws), _stretch(progress, 0.3, 0.45))
        outcome = summarize(responses, responses.masses, checks, notes)
        if method == RESPONSES or draws > most_runs or not any(one.is_rough for one in outcome.intervals):
            return outcome
        message = "Measured responses missed their check, so every draw is a whole estimate."
        notes.append(Note("note", "fell_back", "Method", message))
    masses = _whole_draws(responses, draws, _stretch(progress, 0.45, 0.98))
    return summarize(responses, lambda chosen: masses[:, chosen], None, notes)


def _whole_draws(responses: Responses, count: int, progress: Progress) -> Floats:
    """The first `count` draws through the engine: a row for each line and a column for each draw."""
    meter, columns = responses.meter, list[Floats]()
    meter.forget_draws()
    for draw in range(count):
        progress(draw / count)
        if responses.cells or not columns:
            scales = zip(responses.cells, responses.scales[:, draw].tolist(), strict=True)
            columns.append(meter.draw(with_scales(meter.plant.snapshot, scales)))
        else:
            columns.append(columns[0])
    masses = np.stack([meter.padded(column) for column in columns], axis=1)
    # The engine refuses mostly the extreme draws, so leaving those out would cut off the very tails that are sought.
    for draw in np.flatnonzero(np.isnan(masses).any(axis=0)).tolist():
        refused = np.isnan(masses[:, draw])
        masses[refused, draw] = responses.masses(slice(draw, draw + 1))[refused, 0]
    return masses


def _stretch(progress: Progress, start: float, end: float) -> Callable[[float], None]:
    return lambda share: progress(start + (end - start) * share)
