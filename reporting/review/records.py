"""A snapshot's records by label, as a reviewer reads them."""

import re
from collections.abc import Sequence
from typing import Any

from estimation import catalog
from estimation.context import Context
from estimation.fields import Cell, Cells, Field
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot
from reporting.kept.lazy import LazyList
from reporting.kept.lists import Lists, kept_lists
from reporting.runs.models import Run


def kind_of(sheet: str) -> RecordType:
    """A sheet that a later release has dropped is still shown, with its cells under their bare names."""
    known = FACILITY if sheet == FACILITY.sheet else catalog.record_types().get(sheet)
    return known or RecordType(sheet, sheet, sheet, help="", fields=(), identity=())


def sheets_of(snapshot: Snapshot) -> dict[str, list[Cells]]:
    """Form A and each sheet that has records, in the order of the menu."""
    sheets = {FACILITY.sheet: [snapshot.facility], **snapshot.records}
    return dict(sorted(sheets.items(), key=lambda item: kind_of(item[0]).position))


def labelled(snapshot: Snapshot, sheet: str) -> dict[str, Cells]:
    records = sheets_of(snapshot).get(sheet, [])
    return dict(zip(kind_of(sheet).labels(records), records, strict=True))


class RunRecords:
    """The same of a finished run, for pages that show a few records and should not load a large run's all."""

    def __init__(self, run: Run) -> None:
        self._lists = kept_lists(run, ["records"], lambda: _as_lists(run.snapshot()))
        self.counts = {sheet: len(self._lists[f"cells {sheet}"]) for sheet in self._lists["sheets"]}

    def labels(self, sheet: str) -> list[str]:
        return list(self._lists.get(f"labels {sheet}", ()))

    def listed(self, sheets: Sequence[str]) -> LazyList[dict[str, Any]]:
        """The records of these sheets in one list, each with its sheet and label."""

        def between(start: int, stop: int) -> list[dict[str, Any]]:
            records: list[dict[str, Any]] = []
            for sheet in sheets:
                labels, cells = (self._lists[f"{part} {sheet}"][start:stop] for part in ("labels", "cells"))
                records += (
                    {"sheet": sheet, "record": one, "cells": its} for one, its in zip(labels, cells, strict=True)
                )
                start, stop = max(start - self.counts[sheet], 0), max(stop - self.counts[sheet], 0)
            return records

        return LazyList(sum(self.counts[sheet] for sheet in sheets), between)

    def cells_of(self, sheet: str, labels: Sequence[str]) -> list[Cells]:
        """Empty for a label that no record has."""
        places = {label: at for at, label in enumerate(self.labels(sheet))}
        wanted = [places[label] for label in labels if label in places]
        first = min(wanted, default=0)
        span = self._lists[f"cells {sheet}"][first : max(wanted) + 1] if wanted else []
        return [span[places[label] - first] if label in places else {} for label in labels]


def _as_lists(snapshot: Snapshot) -> Lists:
    lists: dict[str, list[Any]] = {"sheets": list(sheets_of(snapshot))}
    for sheet in lists["sheets"]:
        records = labelled(snapshot, sheet)
        lists |= {f"labels {sheet}": list(records), f"cells {sheet}": list(records.values())}
    return lists


def shown_cells(kind: RecordType, cells: Cells, context: Context) -> dict[str, tuple[str, str]]:
    """The label and text of each filled cell, in the order of the form. A method's inputs stand one by one."""
    shown: dict[str, tuple[str, str]] = {}
    for name in sorted(cells, key=lambda name: [*kind.by_name, name].index(name)):
        if name == "inputs" and isinstance(cells[name], dict):
            method = catalog.methods().get(cells.get("method", ""))
            inputs = {one.name: one for one in method.inputs} if method else {}
            shown |= {f"inputs.{key}": _shown(inputs.get(key), key, cell, context) for key, cell in cells[name].items()}
        else:
            shown[name] = _shown(kind.by_name.get(name), name, cells[name], context)
    return shown


def _shown(field: Field | None, name: str, cell: Cell, context: Context) -> tuple[str, str]:
    """A number typed alone gets the unit that it was taken to be in."""
    if field is None:
        return name, str(cell)
    text = field.display(cell)
    unit = field.unit_hint(context) if re.fullmatch(r"[-+0-9.,eE ]+", text) else ""
    return field.label, f"{text} {unit}".strip()
