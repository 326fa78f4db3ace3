"""Reads a folder of CSV files, one for each sheet, into a snapshot."""

import csv
import re
from pathlib import Path

from estimation import catalog
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot, SnapshotError, clean_snapshot


class UnreadableInventoryError(ValueError):
    """Each message names the sheet, the row and the column."""

    def __init__(self, messages: list[str]) -> None:
        self.messages = messages
        super().__init__("\n".join(messages))


def read_inventory(path: Path) -> Snapshot:
    sheets = {file.stem: _read_sheet(file) for file in sorted(path.glob("*.csv"))}
    if not sheets.get(FACILITY.sheet):
        raise UnreadableInventoryError([f"{path} has no facility.csv with a row in it."])
    try:
        return clean_snapshot(sheets.pop(FACILITY.sheet)[0], sheets)
    except SnapshotError as error:
        raise UnreadableInventoryError(
            [f"{p.sheet}, row {p.position + 2}, column {p.field}: {p.message}" for p in error.problems]
        ) from None


def _read_sheet(file: Path) -> list[dict[str, object]]:
    kind = catalog.record_types().get(file.stem)
    records = []
    with file.open(encoding="utf-8-sig", newline="") as text:
        for row in csv.DictReader(text):
            record: dict[str, object] = {}
            inputs: dict[str, str] = {}
            for header, value in row.items():
                name, _, unit = (part.strip(" )") for part in header.partition("("))
                if unit and unit != "%" and re.fullmatch(r"[-0-9.,eE]+", value):
                    value = f"{value} {unit}"
                if kind and "inputs" in kind.by_name and name not in kind.by_name:
                    inputs[name] = value
                    record["inputs"] = inputs
                else:
                    record[name] = value
            records.append(record)
    return records
