"""Stores results with COPY, since a large fab has tens of thousands of lines."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import fields
from operator import attrgetter

from django.db import connection

from estimation.engine import Results
from estimation.plant import Finding
from estimation.totals import Total
from estimation.trace import Block
from reporting.results import Line, flatten

TOTAL_COLUMNS = tuple(field.name for field in fields(Total))


def write_results(run_id: int, results: Results) -> None:
    # By identity: the engine hands out one object for a block that lines share.
    numbers: dict[int, int] = {}
    blocks: list[Block] = []

    def number_of(block: Block) -> int:
        if id(block) not in numbers:
            blocks.append(block)
            numbers[id(block)] = len(blocks)
        return numbers[id(block)]

    lines = ((*flatten(0, release)[1:], [number_of(block) for block in release.trace]) for release in results.lines)
    _copy("resultline", run_id, (*Line._fields[1:], "trace_blocks"), lines)
    _copy("traceblock", run_id, ("steps",), ((json.dumps(block),) for block in blocks))
    _copy("resulttotal", run_id, TOTAL_COLUMNS, map(attrgetter(*TOTAL_COLUMNS), results.totals + results.source_totals))
    _copy("resultfinding", run_id, Finding._fields, sorted(results.findings, key=lambda finding: finding.level))


def _copy(table: str, run_id: int, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are numbered from 1."""
    names = ", ".join(f'"{name}"' for name in ("run_id", "number", *columns))
    with connection.cursor() as cursor, cursor.copy(f"COPY reporting_{table} ({names}) FROM STDIN") as copy:
        for number, row in enumerate(rows, start=1):
            copy.write_row((run_id, number, *row))
