"""A finished run's results, read from Postgres."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, cached_property
from typing import Any

from django.db.models import QuerySet

from estimation.lines import Line
from estimation.plant import Finding
from estimation.records.common import COMPARISON
from estimation.substances import HAP, VOC
from estimation.totals import Total
from estimation.trace import Step
from reporting.results import ResultSet
from reporting.runs.models import ResultFinding, ResultLine, ResultTotal, Run, TraceBatch
from reporting.runs.traces import BLOCKS_A_BATCH, unpacked
from reporting.runs.writing import TOTAL_COLUMNS


def as_lines(rows: QuerySet[ResultLine]) -> list[Line]:
    return [Line(*values) for values in rows.values_list(*Line._fields)]


def as_totals(rows: QuerySet[ResultTotal]) -> list[Total]:
    return [Total(*values) for values in rows.values_list(*TOTAL_COLUMNS)]


class StoredResults(ResultSet):
    def __init__(self, run: Run) -> None:
        self.run = run
        self.line_rows = ResultLine.objects.filter(run=run)
        self.total_rows = ResultTotal.objects.filter(run=run)
        self.finding_rows = ResultFinding.objects.filter(run=run)
        self._batch_rows = TraceBatch.objects.filter(run=run)
        # By number: packed until first read.
        self._batches: dict[int, Any] = {}

    @cached_property
    def _totals(self) -> list[Total]:
        return as_totals(self.total_rows.filter(source=None))

    def totals(self) -> list[Total]:
        return self._totals

    def source_totals(self, sources: Collection[str] | None = None) -> list[Total]:
        rows = self.total_rows
        return as_totals(rows.exclude(source=None) if sources is None else rows.filter(source__in=sources))

    def lines(self, **equal: object) -> list[Line]:
        return as_lines(self.line_rows.filter(**equal))

    def failed_lines(self) -> list[Line]:
        return as_lines(self.line_rows.exclude(error=""))

    def trace(self, line: Line) -> list[Step]:
        numbers = self.line_rows.values_list("trace_blocks", flat=True).get(number=line.number)
        return [step for number in numbers for step in self._block(number)]

    def tracer(self) -> Callable[[Line], list[Step]]:
        """`trace`, for reading many lines: everything is loaded in two queries when first needed."""

        @cache
        def numbers() -> dict[int, list[int]]:
            self._batches = dict(self._batch_rows.values_list("number", "blocks"))
            return dict(self.line_rows.values_list("number", "trace_blocks"))

        return lambda line: [step for number in numbers()[line.number] for step in self._block(number)]

    def blocks(self) -> Iterator[list[Step]]:
        """Every block, in the order of the numbers in a line's `trace_blocks`, which start at 0."""
        for batch in self._batch_rows.values_list("blocks", flat=True).iterator(chunk_size=20):
            yield from ([Step(*step) for step in block] for block in unpacked(batch))

    def _block(self, number: int) -> list[Step]:
        batch, position = number // BLOCKS_A_BATCH + 1, number % BLOCKS_A_BATCH
        if batch not in self._batches:
            self._batches[batch] = self._batch_rows.values_list("blocks", flat=True).get(number=batch)
        if not isinstance(self._batches[batch], list):
            self._batches[batch] = unpacked(self._batches[batch])
        return [Step(*step) for step in self._batches[batch][position]]

    def findings(self) -> Sequence[Finding]:
        return [Finding(*values) for values in self.finding_rows.values_list(*Finding._fields)]

    def sources(self) -> list[str]:
        """Those with a total or a comparison, in the order of Form F."""
        summed = self.total_rows.exclude(source=None).order_by().values_list("source", flat=True)
        compared = self.line_rows.filter(role=COMPARISON).order_by().values_list("source", flat=True)
        return sorted(map(str, summed.union(compared)))

    def lines_behind(self, key: str, medium: str, source: str | None) -> QuerySet[ResultLine]:
        """The lines that a total adds up: the database's form of `estimation.releases.total_keys`."""
        lines = self.line_rows.filter(medium=medium).exclude(role=COMPARISON)
        if source is not None:
            lines = lines.filter(source=source)
        if key == VOC:
            return lines.filter(in_voc=True) | lines.filter(key=VOC)
        return lines.filter(in_hap=True) if key == HAP else lines.filter(key=key)
