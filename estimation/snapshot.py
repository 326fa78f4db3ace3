"""The snapshot: one facility-year as a plain, versioned document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from estimation import catalog
from estimation.context import Context
from estimation.errors import WHOLE_RECORD, InputError, InvalidInputsError, quoted
from estimation.fields import Cells
from estimation.fields.base import as_text
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY, context_of

FORMAT = "fabledger-snapshot"
VERSION = 1

RawRecord = Mapping[str, object]


@dataclass
class Snapshot:
    """Cleaned cells, typed by the record declarations. Blank cells and empty sheets are left out."""

    facility: Cells
    records: dict[str, list[Cells]] = field(default_factory=dict)

    @property
    def context(self) -> Context:
        return context_of(self.facility)

    def as_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "version": VERSION, "facility": self.facility, "records": self.records}

    @classmethod
    def from_json(cls, document: Mapping[str, Any]) -> "Snapshot":
        """For a document that this product stored. One from outside goes through `clean_snapshot` too."""
        if document.get("format") != FORMAT or document.get("version") != VERSION:
            raise ValueError(f"This is not a Fabledger snapshot of version {VERSION}.")
        return cls(document["facility"], document["records"])


class Problem(NamedTuple):
    """One bad cell. `position` counts the records given for that sheet, from 0."""

    sheet: str
    position: int
    field: str
    message: str


class SnapshotError(ValueError):
    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems
        super().__init__("; ".join(f"{p.sheet} record {p.position + 1}, {p.field}: {p.message}" for p in problems[:20]))


def clean_snapshot(facility: RawRecord, records: Mapping[str, Sequence[RawRecord]]) -> Snapshot:
    """Check every cell, ID and reference. Raises `SnapshotError` with all the problems at once.

    Checks across fields are left to the engine, which fails the line and goes on.
    """
    problems: list[Problem] = []
    try:
        context = context_of(facility)
    except InvalidInputsError as invalid:
        raise SnapshotError(_problems(FACILITY.sheet, 0, invalid)) from None
    snapshot = Snapshot({})
    try:
        snapshot.facility = FACILITY.clean(facility, context)
    except InvalidInputsError as invalid:
        problems += _problems(FACILITY.sheet, 0, invalid)

    kinds = catalog.record_types()
    problems += [Problem(sheet, 0, WHOLE_RECORD, "There is no such sheet.") for sheet in records if sheet not in kinds]
    keys = {sheet: _keys(kind, records.get(sheet, ()), problems) for sheet, kind in kinds.items() if kind.keyed}
    for sheet, kind in kinds.items():
        for position, raw in enumerate(records.get(sheet, ())):
            resolved = dict(raw)
            for reference in kind.references:
                if typed := _as_key(raw.get(reference.name)):
                    resolved[reference.name] = keys[reference.sheet].get(typed.lower(), typed)
                    if typed.lower() not in keys[reference.sheet]:
                        problems.append(
                            Problem(sheet, position, reference.name, no_such_record(reference.sheet, typed))
                        )
            try:
                snapshot.records.setdefault(sheet, []).append(kind.clean(resolved, context))
            except InvalidInputsError as invalid:
                problems += _problems(sheet, position, invalid)
    if problems:
        raise SnapshotError(problems)
    return snapshot


def no_such_record(sheet: str, typed: str) -> str:
    title = catalog.record_types()[sheet].title.lower()
    return f"There is no {title} {quoted(typed)}. Add that {title} first, or type the ID of one that exists."


def key_is_taken(kind: RecordType, typed: str) -> str:
    return f"There is already a {kind.title.lower()} {quoted(typed)}. Give this one another ID."


def _as_key(raw: object) -> str:
    """An ID as its own record will store it. One that cannot be read is reported when that record is cleaned."""
    try:
        return as_text(raw).replace("\n", " ")
    except InputError:
        return ""


def _keys(kind: RecordType, records: Sequence[RawRecord], problems: list[Problem]) -> dict[str, str]:
    """IDs by their lower case. A record with other mistakes still counts, so that one slip gives one error."""
    keys: dict[str, str] = {}
    for position, raw in enumerate(records):
        key = _as_key(raw.get(kind.key))
        if key and key.lower() in keys:
            problems.append(Problem(kind.sheet, position, kind.key, key_is_taken(kind, key)))
        keys.setdefault(key.lower(), key)
    return keys


def _problems(sheet: str, position: int, invalid: InvalidInputsError) -> list[Problem]:
    return [Problem(sheet, position, name, text) for name, texts in invalid.errors.items() for text in texts]
