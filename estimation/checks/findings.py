"""What a check finds, and what that holds up."""

import hashlib
import json
import re
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from estimation import catalog
from estimation.fields import NA, UNKNOWN
from estimation.ghg.rule import SUBJECT as GREENHOUSE_GASES
from estimation.lines import Line
from estimation.plant import Finding, Level
from estimation.records.declaration import Row

SUBMISSION = "submission"
EXPORT = "export"
NOTHING = "nothing"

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


def line_warning(code: str, line: Line, field: str, message: str, about: str = "") -> Found:
    """At the record that a line came from. The field is dropped where that kind of record has no such field."""
    kind = catalog.record_types().get(line.sheet)
    field = field if kind and field.partition(".")[0] in kind.by_name else ""
    return Found(Finding("warning", code, line.sheet, line.record, field, message), about)


def is_given(row: Row, field: str) -> bool:
    """`Row.has`, for text fields too, which keep "unknown" and "NA" as plain words."""
    return row.has(field) and row.text(field).lower() not in (UNKNOWN, NA.lower(), "n/a")


def required(code: str, row: Row, *fields: str) -> Iterator[Found]:
    """A blank is an error. The forms allow "unknown" and "NA" as answers, so those need only an explanation."""
    for field in fields:
        label = row.fields[field].label
        if not row.cells.get(field):
            yield error(code, row, field, f"{label} is blank, and EPA's inventory needs it. Fill it in.")
        elif not is_given(row, field):
            message = f"{label} is {row.text(field)}, and EPA's inventory needs it. Fill it in, or explain why not."
            yield warning(code, row, field, message)


def required_together(code: str, row: Row, *fields: str) -> Iterator[Found]:
    """One finding for fields that are filled in together. It is at the first of the blanks, and names them all."""
    blank = [field for field in fields if not row.cells.get(field)]
    gaps = blank or [field for field in fields if not is_given(row, field)]
    if len(gaps) < 2:
        yield from required(code, row, *gaps)
        return
    *others, last = (row.fields[field].label for field in gaps)
    names = f"{', '.join(others)} and {last}"
    if blank:
        yield error(code, row, gaps[0], f"{names} are blank, and EPA's inventory needs them. Fill them in.")
    else:
        message = f"{names} have no figure, and EPA's inventory needs them. Fill them in, or explain why not."
        yield warning(code, row, gaps[0], message)


def export_note(code: str, row: Row, field: str, message: str, about: str = "") -> Found:
    """For a rule of EIS's own data model, which the inventory need not follow."""
    return warning(code, row, field, message, about)._replace(export_only=True)


def from_engine(finding: Finding) -> Found:
    """Its words say what it is about. Its figures are left out of that, since they move from run to run."""
    return Found(finding, _NUMBER.sub("", finding.message))


def keyed(all_found: Iterable[Found], greenhouse_records: Container[tuple[str, str]] = ()) -> Iterator[Checked]:
    """`greenhouse_records` are those, by sheet and label, that give only greenhouse gas lines."""
    seen: Counter[tuple[str, ...]] = Counter()
    for one in all_found:
        identity = (*one.place, one.about)
        seen[identity] += 1
        key = hashlib.sha256(json.dumps([*identity, seen[identity]]).encode()).hexdigest()[:20]
        yield Checked(*one.finding, key=key, holds_up=_holds_up(one, greenhouse_records))


def _holds_up(one: Found, greenhouse_records: Container[tuple[str, str]]) -> str:
    kind = catalog.record_types().get(one.finding.sheet)
    if (kind and kind.subject == GREENHOUSE_GASES) or (one.finding.sheet, one.finding.record) in greenhouse_records:
        return NOTHING
    return EXPORT if one.export_only else SUBMISSION
