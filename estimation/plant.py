"""A snapshot made ready to work on: rows with values, look-ups between them, and a place for findings."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

from estimation import catalog
from estimation.errors import InputError
from estimation.periods import Period, reporting_year
from estimation.records.common import scheduled_hours
from estimation.records.declaration import Row
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot
from estimation.substances import Substance, SubstanceBook, find_listed, is_no_name

T = TypeVar("T")
Level = Literal["error", "warning"]


class Finding(NamedTuple):
    """Something that a user should see, and the record and field that it is about. `code` is stable."""

    level: Level
    code: str
    sheet: str
    record: str
    field: str
    message: str


class Plant:
    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.context = snapshot.context
        self.facility = Row(FACILITY, snapshot.facility, self.context)
        self.year = reporting_year(self.context)
        self._findings: dict[Finding, None] = {}
        self._by_key: dict[str, dict[str, Row]] = {}
        self._memo: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """Work something out once for this plant. An `InputError` is remembered and raised again."""
        if key not in self._memo:
            try:
                self._memo[key] = make()
            except InputError as error:
                self._memo[key] = error
        found: T = self._memo[key]
        if isinstance(found, InputError):
            raise found.with_traceback(None)
        return found

    def rows(self, sheet: str) -> list[Row]:
        def make() -> list[Row]:
            kind, records = catalog.record_types()[sheet], self.snapshot.records.get(sheet, [])
            return [
                Row(kind, cells, self.context, label)
                for cells, label in zip(records, kind.labels(records), strict=True)
            ]

        return self.once(("rows", sheet), make)

    def record(self, sheet: str, key: str) -> Row:
        if sheet not in self._by_key:
            self._by_key[sheet] = {row.cells[row.kind.key]: row for row in self.rows(sheet)}
        return self._by_key[sheet][key]

    def rows_where(self, sheet: str, field: str, value: str) -> list[Row]:
        """For the sheet `usage`, this includes rows worked out from other records."""

        def make() -> dict[str, list[Row]]:
            groups = defaultdict(list)
            for row in self.usage if sheet == "usage" else self.rows(sheet):
                groups[row.cells.get(field, "")].append(row)
            return groups

        return self.once(("groups", sheet, field), make).get(value, [])

    @cached_property
    def usage(self) -> list[Row]:
        """The usage rows typed in, then those worked out from other records."""
        return [*self.rows("usage"), *(row for source in catalog.declared("USAGE_SOURCES") for row in source(self))]

    @cached_property
    def substances(self) -> SubstanceBook:
        book = SubstanceBook(self.rows("substances"))
        # Names that come with a CAS number go first, so that a control may use either for an unlisted substance.
        for sheet, name in (("components", "substance"), ("estimates", "pollutant")):
            for row in self.rows(sheet):
                if row.has("cas"):
                    book.find(row.text(name), row.need("cas"))
        return book

    def substance_of(self, row: Row, name_field: str) -> Substance:
        """The substance that a record names, by its `cas` field where it has one."""
        name = row.text(name_field)
        cas = row.get("cas") or "" if "cas" in row.fields else ""
        if "cas" in row.fields and is_no_name(name):
            name = ""
        substance = self.substances.find(name, cas)
        by_name = find_listed(name) if name and cas else None
        if by_name and by_name.cas and by_name.key != substance.key:
            self.warn(
                "name_cas_mismatch",
                row,
                f"{name} is {by_name.cas}, not {cas}. The CAS number is used, so check that it is the right one.",
                "cas",
            )
        return substance

    def period_of(self, row: Row) -> Period:
        return row.optional("period") or self.year

    def source_hours(self, source: str, period: Period) -> float | None:
        """A source's scheduled hours in a period, or None where its schedule has a gap."""
        try:
            return (
                self.once(("hours", source), lambda: scheduled_hours(self.record("sources", source)))
                * period.share_of_year
            )
        except InputError:
            return None

    def warn(self, code: str, row: Row, message: str, field: str = "") -> None:
        self.report("warning", code, row, message, field)

    def report(self, level: Level, code: str, row: Row, message: str, field: str = "") -> None:
        self._findings[Finding(level, code, row.kind.sheet, row.label, field, message)] = None

    @property
    def findings(self) -> list[Finding]:
        return list(self._findings)


class RecordError(InputError):
    """A line fails because of a record other than its own, such as its material or a control."""

    def __init__(self, message: str, field: str, row: Row, code: str = "line_failed") -> None:
        super().__init__(message, field)
        self.row = row
        self.code = code


def needed(row: Row, name: str) -> Any:
    """`row.need(name)`, with an error that points at `row` whichever line was asking."""
    try:
        return row.need(name)
    except InputError as error:
        raise RecordError(f"{row.kind.title} {row.label}: {error.message}", name, row) from None
