"""From the lines of every draw to intervals, chances and the inputs that matter."""

from collections.abc import Callable, Iterator

import numpy as np

from estimation.errors import InputError
from estimation.limits.limit import Limit, read_limit
from estimation.lists import listed
from estimation.uncertainty.figures import Figure, Sum, limit_figure, total_figures
from estimation.uncertainty.inputs import UNUSED, range_title
from estimation.uncertainty.outcome import (
    RESPONSES,
    WHOLE_ENGINE,
    Driver,
    Interval,
    LimitOutcome,
    Note,
    Outcome,
    TotalOutcome,
)
from estimation.uncertainty.responses import Responses
from estimation.uncertainty.sampling import ENDS, Floats

MOST_DRIVERS = 10
_BINS = 30
_MOST_REFUSALS = 20
_MASSES_AT_ONCE = 400_000
# A share of a figure that is rounding. As on the compliance page, a total that equals its limit is within it.
_HAIR = 1e-9


def summarize(
    responses: Responses, masses: Callable[[slice], Floats], checks: Floats | None, notes: list[Note]
) -> Outcome:
    """`masses` gives the lines in some draws. Where those are not whole estimates, `checks` are, for the first few."""
    meter, plant = responses.meter, responses.meter.plant
    totals, limits, unread = list(total_figures(meter)), dict[str, tuple[Limit, Figure]](), {}
    for row in plant.rows("limits"):
        try:
            limit = read_limit(plant, row)
            limits[row.label] = limit, limit_figure(meter, row, limit)
        except InputError as error:
            unread[row.label] = LimitOutcome(row.label, caution=error.message)
    summary = _Summary(responses, checks)
    values = summary.draw([figure for _, figure in (*totals, *limits.values())], masses)
    outcomes = [TotalOutcome(*name, summary.interval(figure, next(values))) for name, figure in totals]
    chances = []
    for (label, (limit, figure)), drawn in zip(limits.items(), values, strict=True):
        chance, what = float(np.mean(drawn > limit.kg * (1 + _HAIR))), f"{limit.scope.what}; {limit.scope.where}"
        chances.append(LimitOutcome(label, what, limit.kg, chance, summary.interval(figure, drawn)))
    return Outcome(
        method=WHOLE_ENGINE if checks is None else RESPONSES,
        checked_draws=0 if checks is None else checks.shape[1],
        inputs=len({cell.name for cell in responses.cells}),
        totals=outcomes,
        limits=[*chances, *unread.values()],
        notes=sorted([*notes, *summary.notes()], key=lambda note: note.level != "warning"),
    )


class _Summary:
    def __init__(self, responses: Responses, checks: Floats | None) -> None:
        self.meter, self.cells, self.checks = responses.meter, responses.cells, checks
        self.draws, self.swings = responses.scales.shape[1], responses.swings()
        self.estimate = self.meter.estimate.sum(axis=1)
        self.is_moved = np.zeros(len(self.estimate), bool)
        self.inputs = list({cell.name: cell for cell in reversed(self.cells)}.values())
        numbers = {cell.name: number for number, cell in enumerate(self.inputs)}
        self.input_of_swing = np.array([numbers[cell.name] for cell in self.cells], np.intp)[self.swings.cells]

    def draw(self, figures: list[Figure], masses: Callable[[slice], Floats]) -> Iterator[Floats]:
        """Each figure in every draw. The lines are held for only a few draws at a time."""
        values, step = np.zeros((len(figures), self.draws)), max(_MASSES_AT_ONCE // max(len(self.estimate), 1), 1)
        for start in range(0, self.draws, step):
            kg = masses(chosen := slice(start, start + step))
            self.is_moved |= np.abs(kg - self.estimate[:, None]).max(axis=1) > self.estimate * _HAIR
            for number, figure in enumerate(figures):
                values[number, chosen] = figure.of(kg)
        return iter(values)

    def interval(self, figure: Figure, values: Floats) -> Interval:
        highest = max(figure.sums, key=lambda one: float(one.of(self.estimate)))
        estimate = float(highest.of(self.estimate))
        low, median, high = np.quantile(values, (ENDS[0], 0.5, ENDS[1]), method="hazen").tolist()
        error = None
        if self.checks is not None:
            miss = float(np.abs(figure.of(self.checks) - values[: self.checks.shape[1]]).max())
            error = miss / max((high - low) / 2, miss) if miss > estimate * _HAIR else 0.0
        # A long tail would squeeze the chart, so the outermost draws go in the end bars.
        start, end = np.quantile(values, (0.002, 0.998)).tolist()
        is_spread = end - start > end * _HAIR
        return Interval(
            estimate_kg=estimate,
            mean_kg=float(values.mean()),
            median_kg=median,
            low_kg=low,
            high_kg=high,
            exact_share=float(highest.of(self.estimate * ~self.is_moved)) / estimate if estimate else None,
            failed_lines=int(np.isin(figure.lines, list(self.meter.failed)).sum()),
            error=error,
            drivers=self._drivers(highest, estimate),
            histogram=np.histogram(np.clip(values, start, end), _BINS, (start, end))[0].tolist() if is_spread else [],
            histogram_from_kg=start,
            histogram_to_kg=end,
        )

    def notes(self) -> Iterator[Note]:
        meter = self.meter
        moving = {self.cells[number].given_by for number in np.unique(self.swings.cells)}
        for given in dict.fromkeys(cell.given_by for cell in self.cells):
            if given and given not in moving:
                message = "No figure moves with this input alone: none reads it, or the engine refuses the change."
                yield Note("warning", UNUSED, range_title(given), message)
        for record, count in meter.refused.most_common(_MOST_REFUSALS):
            message = (
                f"In {count:,} of {meter.draws:,} whole estimates the drawn inputs were refused, so its measured "
                f"response stood in. Its ranges may reach values that cannot be. {meter.reasons[record]}"
            )
            yield Note("warning", "draws_refused", record, message)
        if (more := len(meter.refused) - _MOST_REFUSALS) > 0:
            yield Note("warning", "draws_refused", f"{more:,} more records", "Some of their draws were refused too.")
        if meter.emptied:
            message = "In some draws more leaves than was used. The balance then emits nothing."
            records = listed((name for name, _ in meter.emptied.most_common()), 3, "; ")
            yield Note("note", "balance_emptied", records, message)

    def _drivers(self, total: Sum, estimate: float) -> list[Driver]:
        weights = np.zeros(len(self.estimate))
        weights[total.lines] = total.weights
        at_low, at_high = (
            np.bincount(self.input_of_swing, weights[self.swings.lines] * change, len(self.inputs))
            for change in (self.swings.at_low, self.swings.at_high)
        )
        swings = np.maximum(np.maximum(at_low, at_high), 0) - np.minimum(np.minimum(at_low, at_high), 0)
        whole = float(np.sum(swings**2))
        return [
            Driver(
                self.inputs[one].name,
                self.inputs[one].basis,
                float(at_low[one]),
                float(at_high[one]),
                float(swings[one] ** 2 / whole),
            )
            for one in np.argsort(-swings, kind="stable")[:MOST_DRIVERS]
            if swings[one] > estimate * _HAIR
        ]
