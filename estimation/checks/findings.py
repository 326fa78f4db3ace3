"""What a check finds, and what that holds up."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from estimation import catalog
from estimation.plant import Finding, Level
from estimation.records.declaration import Row

SUBMISSION = "submission"
EXPORT = "export"
NOTHING = "nothing"

GREENHOUSE_GASES = "ghg"
_NUMBER = re.compile(r"\d[\d.,]*(e[-+]?\d+)?")


class Found(NamedTuple):
    """`about` tells apart the findings that one check makes on one field, such as one for each pollutant."""

    finding: Finding
    about: str = ""
    export_only: bool = False

    @property
    def place(self) -> tuple[str, str, str, str]:
        return self.finding.code, self.finding.sheet, self.finding.record, self.finding.field


class Checked(NamedTuple):
    """A finding with a key that it keeps from run to run. `holds_up` is what it stops until it is dealt with."""

    level: str
    code: str
    sheet: str
    record: str
    field: str
    message: str
    key: str
    holds_up: str


def found(level: Level, code: str, row: Row, field: str, message: str, about: str = "") -> Found:
    return Found(Finding(level, code, row.kind.sheet, row.label, field, message), about)


def error(code: str, row: Row, field: str, message: str, about: str = "") -> Found:
    return found("error", code, row, field, message, about)


def warning(code: str, row: Row, field: str, message: str, about: str = "") -> Found:
    return found("warning", code, row, field, message, about)


def export_note(code: str, row: Row, field: str, message: str, about: str = "") -> Found:
    """For a rule of EIS's own data model, which the inventory need not follow."""
    return warning(code, row, field, message, about)._replace(export_only=True)


def from_engine(finding: Finding) -> Found:
    """Its words say what it is about. Its figures are left out of that, since they move from run to run."""
    return Found(finding, _NUMBER.sub("", finding.message))


def keyed(all_found: Iterable[Found]) -> Iterator[Checked]:
    seen: Counter[tuple[str, ...]] = Counter()
    for one in all_found:
        identity = (*one.place, one.about)
        seen[identity] += 1
        key = hashlib.sha256(json.dumps([*identity, seen[identity]]).encode()).hexdigest()[:20]
        yield Checked(*one.finding, key=key, holds_up=_holds_up(one))


def _holds_up(one: Found) -> str:
    kind = catalog.record_types().get(one.finding.sheet)
    if kind and kind.subject == GREENHOUSE_GASES:
        return NOTHING
    return EXPORT if one.export_only else SUBMISSION
