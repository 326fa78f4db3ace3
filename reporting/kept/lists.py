"""A finished run never changes, so what takes seconds to work out from it is kept until the code changes."""

import gc
import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet

import estimation
import inventory
import reporting
from estimation.engine import collector_paused
from inventory.errors import ConflictError
from reporting.kept.lazy import LazyList
from reporting.kept.models import Batch
from reporting.runs.models import Run

KEPT_FROM_LINES = 1000
ITEMS_A_BATCH = 200

Lists = Mapping[str, Sequence[Any]]


def kept_lists(run: Run, subject: Sequence[object], work: Callable[[], Lists]) -> Lists:
    """The named lists that `work` gives, whose items must suit JSON: a tuple may come back as a list.

    `subject` names the work and all that it depends on besides the run. A small run's is simply done each time.
    """
    if run.line_count < KEPT_FROM_LINES:
        return work()
    digest = hashlib.sha256(json.dumps([run.pk, *subject]).encode()).hexdigest()
    which = {"run": run, "release": release(), "subject": digest}
    batches = Batch.objects.filter(**which)
    index = batches.filter(number=0).first()
    if index is None:
        with transaction.atomic(), connection.cursor() as cursor, collector_paused():
            # Whoever asks meanwhile waits for this answer, and does not work it out as well.
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [int(digest[:15], 16)])
            if not batches.exists():
                Batch.objects.filter(run=run).exclude(release=release()).delete()
                made = (Batch(**which, number=number, items=json.dumps(items)) for number, items in _cut(work()))
                Batch.objects.bulk_create(made, batch_size=100)
            index = batches.get(number=0)
        # The work leaves hundreds of megabytes in cycles, and a web process seldom collects by itself.
        gc.collect()
    return {name: LazyList(length, partial(_read, batches, first)) for name, first, length in json.loads(index.items)}


def kept_value(run: Run, subject: Sequence[object], work: Callable[[], Any]) -> Any:
    """The same for one value, which is read whole."""
    return kept_lists(run, subject, lambda: {"value": [work()]})["value"][0]


def _cut(lists: Lists) -> Iterator[tuple[int, Sequence[Any]]]:
    index, number = [], 1
    for name, items in lists.items():
        index.append((name, number, len(items)))
        for start in range(0, len(items), ITEMS_A_BATCH):
            yield number, items[start : start + ITEMS_A_BATCH]
            number += 1
    yield 0, index


def _read(batches: QuerySet[Batch], first: int, start: int, stop: int) -> list[Any]:
    numbers = (first + start // ITEMS_A_BATCH, first + (stop - 1) // ITEMS_A_BATCH)
    texts = batches.filter(number__range=numbers).order_by("number").values_list("items", flat=True)
    items = [item for text in texts for item in json.loads(text)][start % ITEMS_A_BATCH :][: stop - start]
    if len(items) < stop - start:
        raise ConflictError("Fabledger was upgraded while this was being read. Load it again.")
    return items


@cache
def release() -> str:
    """A digest of the code and the tables."""
    digest = hashlib.sha256()
    for package in (estimation, inventory, reporting):
        for file in sorted(Path(package.__path__[0]).rglob("*")):
            if file.suffix in (".py", ".csv", ".json"):
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]
