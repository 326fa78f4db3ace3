"""A run's scores, worked out once for a large one. A page then reads only the result lines that it shows."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from estimation.dars.records import DARS_ADJUSTMENTS
from estimation.dars.scoring import Rating, RollUp, Scored, Scores
from estimation.fields import Span
from estimation.lines import Line
from estimation.plant import Plant
from estimation.snapshot import Snapshot
from reporting.checks.stored import estimated_of
from reporting.kept.lazy import read_as
from reporting.kept.lists import Lists, kept_lists
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults

_SHEET = DARS_ADJUSTMENTS.sheet


class RunScores:
    """Answers as `Scores` does."""

    def __init__(self, run: Run) -> None:
        self._run, self._lists = run, kept_lists(run, ["dars"], lambda: _as_lists(run))
        self._roll_ups = [
            RollUp(total_id, name, kg, score and Span(*score), share, incomplete)
            for total_id, name, kg, score, share, incomplete in self._lists["roll-ups"]
        ]
        self.names = {one.id: one.name for one in self._roll_ups}

    def roll_ups(self) -> list[RollUp]:
        return self._roll_ups

    def ranked(self, total_id: str) -> Sequence[Scored]:
        return read_as(self._lists[f"ranked {total_id}"], self._scored)

    @cached_property
    def _ratings(self) -> list[Rating]:
        rows = Plant(Snapshot(self._run.form_a, {_SHEET: list(self._lists[_SHEET])})).rows(_SHEET)
        return [Rating(technique, tuple(rows[at] for at in places)) for technique, places in self._lists["ratings"]]

    def _scored(self, items: Sequence[Any]) -> list[Scored]:
        rows = StoredResults(self._run).line_rows.filter(number__in=[number for item in items for number in item[0]])
        lines = {values[0]: Line(*values) for values in rows.values_list(*Line._fields)}
        return [
            Scored([lines[number] for number in numbers], self._ratings[rating], kg, share)
            for numbers, rating, kg, share in items
        ]


def _as_lists(run: Run) -> Lists:
    scores = Scores(estimated_of(run))
    places = {row: at for at, row in enumerate(scores.inventory.plant.rows(_SHEET))}
    ratings: dict[Rating, int] = {}
    ranked = {
        f"ranked {total_id}": [
            ([line.number for line in one.lines], ratings.setdefault(one.rating, len(ratings)), one.kg, one.share)
            for one in scores.ranked(total_id)
        ]
        for total_id in scores.totals
    }
    return {
        "roll-ups": scores.roll_ups(),
        "ratings": [(one.technique, [places[row] for row in one.adjustments]) for one in ratings],
        _SHEET: [row.cells for row in places],
        **ranked,
    }
