"""Stores results with COPY, since a large fab has tens of thousands of lines."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import fields
from operator import attrgetter

from django.db import connection

from estimation.engine import Results, collector_paused
from estimation.lines import Line, flatten
from estimation.plant import Finding
from estimation.totals import Total

TOTAL_COLUMNS = tuple(field.name for field in fields(Total))
# Part of the stored format: block n is at n % BLOCKS_A_BATCH in batch n // BLOCKS_A_BATCH + 1.
BLOCKS_A_BATCH = 200


@collector_paused()
def write_results(run_id: int, results: Results) -> None:
    # By identity: the engine hands out one object for a block that lines share.
    blocks = {id(block): block for release in results.lines for block in release.trace}
    numbers = {identity: str(number) for number, identity in enumerate(blocks)}
    lines = (
        (*flatten(0, release)[1:], f"{{{','.join([numbers[id(block)] for block in release.trace])}}}")
        for release in results.lines
    )
    _copy("resultline", run_id, (*Line._fields[1:], "trace_blocks"), lines)
    in_order = list(blocks.values())
    batches = (in_order[start : start + BLOCKS_A_BATCH] for start in range(0, len(in_order), BLOCKS_A_BATCH))
    _copy("tracebatch", run_id, ("blocks",), ((json.dumps(batch, ensure_ascii=False),) for batch in batches))
    _copy("resulttotal", run_id, TOTAL_COLUMNS, map(attrgetter(*TOTAL_COLUMNS), results.totals + results.source_totals))
    _copy("resultfinding", run_id, Finding._fields, sorted(results.findings, key=lambda finding: finding.level))


def _copy(table: str, run_id: int, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are numbered from 1."""
    names = ", ".join(f'"{name}"' for name in ("run_id", "number", *columns))
    with connection.cursor() as cursor, cursor.copy(f"COPY reporting_{table} ({names}) FROM STDIN") as copy:
        for number, row in enumerate(rows, start=1):
            copy.write_row((run_id, number, *row))
