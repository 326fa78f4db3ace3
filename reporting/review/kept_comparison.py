"""The comparison of two submitted versions, worked out once for large ones and read a page at a time."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from estimation.errors import InvalidInputsError
from reporting.kept.lazy import read_as
from reporting.kept.lists import Lists, kept_lists
from reporting.review.comparison import Cause, Difference, RecordChange, Side, TotalChange, compare
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults
from reporting.submissions.models import Submission

CAUSES_SHOWN = 10


class ShownChange(NamedTuple):
    """`total` has only some of its causes. The others come to `other_causes_kg`."""

    total: TotalChange
    cause_count: int
    other_causes_kg: float

    def with_causes(self, causes: Sequence[Cause]) -> "ShownChange":
        others = self.total.change_kg - math.fsum(cause.change_kg for cause in causes)
        total = self.total._replace(causes=list(causes))
        return ShownChange(total, self.cause_count, others if len(causes) < self.cause_count else 0)


class KeptComparison:
    """`totals` have their largest causes, and `causes_of` gives all of one total's."""

    def __init__(self, before: Submission, after: Submission) -> None:
        self._lists = kept_lists(after.run, ["comparison", before.run_id], lambda: _as_lists(before.run, after.run))
        self.unchanged_totals: int = self._lists["unchanged"][0]
        self.totals = read_as(self._lists["totals"], lambda items: [_shown_change(*item) for item in items])
        self.records = read_as(
            self._lists["records"], lambda items: [_with_differences(RecordChange, item) for item in items]
        )

    def causes_of(self, key: str, medium: str) -> tuple[ShownChange, Sequence[Cause]]:
        for one in self.totals:
            if (one.total.key, one.total.medium) == (key, medium):
                return one, read_as(self._lists[f"causes {medium} {key}"], _causes)
        raise InvalidInputsError({"key": ["No changed total has this key and medium."]})


def _as_lists(before: Run, after: Run) -> Lists:
    compared = compare(_side(before), _side(after))
    return {
        "unchanged": [compared.unchanged_totals],
        "totals": [(one._replace(causes=one.causes[:CAUSES_SHOWN]), len(one.causes)) for one in compared.totals],
        "records": compared.records,
        **{f"causes {one.medium} {one.key}": one.causes for one in compared.totals},
    }


def _side(run: Run) -> Side:
    stored = StoredResults(run)
    return Side(run.snapshot(), stored.totals(), stored.lines(), stored.tracer())


def _shown_change(values: Sequence[Any], cause_count: int) -> ShownChange:
    return ShownChange(TotalChange(*values), cause_count, 0).with_causes(_causes(values[-1]))


def _causes(items: Sequence[Any]) -> list[Cause]:
    return [_with_differences(Cause, item) for item in items]


def _with_differences(kind: Any, values: Sequence[Any]) -> Any:
    return kind(*values[:-1], [Difference(*difference) for difference in values[-1]])
