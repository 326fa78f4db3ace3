"""Stores results with COPY, since a large fab has tens of thousands of lines."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from operator import attrgetter

from django.apps import apps
from django.db import connection

from estimation.engine import Results, collector_paused
from estimation.lines import Line, flatten
from estimation.plant import Finding
from estimation.totals import Total
from reporting.runs.traces import packed_batches

TOTAL_COLUMNS = tuple(field.name for field in fields(Total))


@collector_paused()
def write_results(run_id: int, results: Results) -> None:
    # By identity: the engine hands out one object for a block that lines share.
    blocks = {id(block): block for release in results.lines for block in release.trace}
    numbers = {identity: number for number, identity in enumerate(blocks)}
    lines = ((*flatten(0, release)[1:], [numbers[id(block)] for block in release.trace]) for release in results.lines)
    _copy("ResultLine", run_id, (*Line._fields[1:], "trace_blocks"), lines)
    _copy("TraceBatch", run_id, ("blocks",), zip(packed_batches(list(blocks.values()))))
    _copy("ResultTotal", run_id, TOTAL_COLUMNS, map(attrgetter(*TOTAL_COLUMNS), results.totals + results.source_totals))
    _copy("ResultFinding", run_id, Finding._fields, sorted(results.findings, key=lambda finding: finding.level))


def _copy(model: str, run_id: int, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are numbered from 1. The binary format spares writing every figure out in decimal and reading it back."""
    table, columns = apps.get_model("reporting", model)._meta, ("run_id", "number", *columns)
    names = ", ".join(f'"{name}"' for name in columns)
    with (
        connection.cursor() as cursor,
        cursor.copy(f"COPY {table.db_table} ({names}) FROM STDIN (FORMAT BINARY)") as copy,
    ):
        copy.set_types([table.get_field(name).db_type(connection) for name in columns])
        for number, row in enumerate(rows, start=1):
            copy.write_row((run_id, number, *row))
