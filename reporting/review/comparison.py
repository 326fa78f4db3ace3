"""Two versions side by side: the totals that changed, and the inputs behind each.

The inputs are read from the stored traces. Nothing is estimated again, so new factors cannot change the answer,
and an edit that no figure depends on stays out of the causes.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from estimation.fields import Cells
from estimation.lines import Line
from estimation.numbers import format_number
from estimation.periods import period_text, periods_of
from estimation.records.common import COMPARISON
from estimation.records.declaration import CORE_SUBJECT
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot
from estimation.totals import Total
from estimation.trace import Step
from reporting.review.records import kind_of, labelled, sheets_of, shown_cells

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
ADDED, REMOVED, CHANGED = "added", "removed", "changed"
UNEXPLAINED = (
    "No input in the traces differs. Unless a changed record explains it, the method or a published table changed."
)


class Difference(NamedTuple):
    """One input. An empty side did not have it. `origin` says where it is entered, if not on the record itself."""

    input: str
    before: str
    after: str
    origin: str = ""


class RecordChange(NamedTuple):
    sheet: str
    record: str
    change: str
    differences: list[Difference]

    @property
    def title(self) -> str:
        return kind_of(self.sheet).title

    @property
    def in_brief(self) -> list[Difference]:
        return self.differences if self.change == CHANGED else [Difference(f"{self.title} {self.change}", "", "")]


class Cause(NamedTuple):
    """One record's part in a total's change. A mass is None where the record gave no figure."""

    sheet: str
    record: str
    before_kg: float | None
    after_kg: float | None
    differences: list[Difference]

    @property
    def change_kg(self) -> float:
        return (self.after_kg or 0) - (self.before_kg or 0)


class TotalChange(NamedTuple):
    """A mass is None where that version has no such total, or no figure for it."""

    key: str
    pollutant: str
    medium: str
    before_kg: float | None
    after_kg: float | None
    incomplete: bool
    mark: str
    causes: list[Cause]

    @property
    def change_kg(self) -> float:
        return (self.after_kg or 0) - (self.before_kg or 0)

    @property
    def percent(self) -> float | None:
        return 100 * self.change_kg / self.before_kg if self.before_kg and not self.incomplete else None

    def if_known(self, change_kg: float) -> float | None:
        """Its change or a part of it, as shown. A total that has lost its figure has not fallen to zero."""
        return None if self.incomplete and None in (self.before_kg, self.after_kg) else change_kg


class Comparison(NamedTuple):
    totals: list[TotalChange]
    unchanged_totals: int
    records: list[RecordChange]


@dataclass
class Side:
    snapshot: Snapshot
    totals: Sequence[Total]
    lines: Sequence[Line]
    trace: Callable[[Line], Sequence[Step]]

    @cached_property
    def periods(self) -> dict[str, str]:
        """Each period by its place in the year, so that one year's second quarter meets the other's."""
        context = self.snapshot.context
        return {period_text(one, context): f"@{n}" if n else "" for n, one in enumerate(periods_of(context))}

    def place(self, sheet: str, label: str) -> tuple[str, str]:
        """What a record is known by in any year."""
        if sheet == FACILITY.sheet:
            return sheet, ""
        if "period" not in kind_of(sheet).identity:
            return sheet, label
        parts = re.split(r" / | (?=#[0-9]+$)", label)
        return sheet, " / ".join(filter(None, (self.periods.get(part, part) for part in parts)))

    @cached_property
    def records(self) -> dict[tuple[tuple[str, str], int], tuple[str, Cells]]:
        return _numbered(
            (self.place(sheet, label), (label, cells))
            for sheet in sheets_of(self.snapshot)
            for label, cells in labelled(self.snapshot, sheet).items()
        )

    @cached_property
    def behind(self) -> dict[tuple[str, str], dict[tuple[str, str], list[Line]]]:
        """The lines of each total, by the place of their record."""
        found: dict[tuple[str, str], dict[tuple[str, str], list[Line]]] = defaultdict(lambda: defaultdict(list))
        for line in self.lines:
            if line.role != COMPARISON:
                place = self.place(line.sheet, line.record)
                for key in line.total_keys:
                    found[key, line.medium][place].append(line)
        return found


def compare(before: Side, after: Side) -> Comparison:
    records = dict(_record_changes(before, after))
    explain = _Explainer(before, after, records)
    totals = _paired(*({(total.key, total.medium): total for total in side.totals} for side in (before, after)))
    changes = []
    for which, old, new in totals:
        if old and new and _same(old.kg, new.kg) and old.failed_lines == new.failed_lines:
            continue
        both = [total for total in (new, old) if total]
        causes = [
            cause
            for place, was, now in _paired(before.behind[which], after.behind[which])
            if (cause := explain.cause(place, was or [], now or []))
        ]
        changes.append(
            TotalChange(
                key=both[0].key,
                pollutant=both[0].pollutant,
                medium=both[0].medium,
                before_kg=old.kg if old and old.has_figure else None,
                after_kg=new.kg if new and new.has_figure else None,
                incomplete=any(total.incomplete for total in both),
                mark=both[0].mark,
                causes=sorted(causes, key=lambda cause: -abs(cause.change_kg)),
            )
        )
    return Comparison(changes, len(totals) - len(changes), list(records.values()))


def _record_changes(before: Side, after: Side) -> Iterator[tuple[tuple[tuple[str, str], int], RecordChange]]:
    context = after.snapshot.context
    for place, old, new in _paired(before.records, after.records):
        if old and new and old[1] == new[1]:
            continue
        sheet, label = place[0][0], (new or old or ("", {}))[0]
        kind = kind_of(sheet)
        # Saving a form spells out the choices that a blank already stood for.
        defaults = {field.name: field.default for field in kind.fields if field.default and old and new}
        cells = (shown_cells(kind, defaults | side[1] if side else {}, context) for side in (old, new))
        differences = [
            Difference((now or was or ("", ""))[0], was[1] if was else "", now[1] if now else "")
            for name, was, now in _paired(*cells)
            if was != now and not (old and new and name == "period" and name in kind.identity)
        ]
        if differences:
            yield place, RecordChange(sheet, label, CHANGED if old and new else ADDED if new else REMOVED, differences)


class _Explainer:
    def __init__(self, before: Side, after: Side, records: dict[tuple[tuple[str, str], int], RecordChange]) -> None:
        self.before, self.after, self.records = before, after, records
        # By the numbers of a pair of lines, which is behind up to three totals.
        self._traced: dict[tuple[int, int], list[Difference]] = {}
        # Changed records, under each ID or name in their labels.
        self.naming: dict[str, list[RecordChange]] = defaultdict(list)
        for change in records.values():
            for part in change.record.split(" / "):
                self.naming[part].append(change)

    def cause(self, place: tuple[str, str], old: list[Line], new: list[Line]) -> Cause | None:
        old_kg, new_kg = _mass(old), _mass(new)
        if _same(old_kg, new_kg) and sum(bool(line.error) for line in old) == sum(bool(line.error) for line in new):
            return None
        own = self.records.get((place, 0))
        if own and own.change != CHANGED:
            differences = own.in_brief
        else:
            pairs = _paired(_by_release(self.before, old), _by_release(self.after, new))
            differences = [found for _, was, now in pairs for found in self._behind(was, now, own)]
        return Cause(place[0], (new or old)[0].record, old_kg, new_kg, list(dict.fromkeys(differences)))

    def _behind(self, old: Line | None, new: Line | None, own: RecordChange | None) -> list[Difference]:
        if old and new and _same(old.kg, new.kg):
            return []
        if old and new and not (old.error or new.error):
            pair = old.number, new.number
            if pair not in self._traced:
                steps = _paired(_inputs(self.before.trace(old)), _inputs(self.after.trace(new)))
                self._traced[pair] = [_step_difference(was, now) for _, was, now in steps if _differs(was, now)]
            if found := self._traced[pair]:
                return found
        line = new or old
        assert line is not None
        found = [*(own.differences if own else ()), *self._related(line, exactly=True)]
        return (
            found
            or self._related(line, exactly=False)
            or self._of_its_report(line)
            or [Difference(UNEXPLAINED, "", "")]
        )

    def _related(self, line: Line, *, exactly: bool) -> list[Difference]:
        """Where the traces cannot tell, as for a line that only one side has: the changed records that bear on it.

        Those of its source or material do. `exactly` asks for those that name its substance too, or that alone.
        """
        owners, substance = {line.source, line.material} - {""}, {line.pollutant, line.cas} - {""}

        def bears(change: RecordChange) -> bool:
            parts = set(change.record.split(" / "))
            return change.sheet != line.sheet and bool(parts & owners or len(parts) == 1)

        names = sorted(substance if exactly else owners)
        return _cited(change for name in names for change in filter(bears, self.naming.get(name, ())))

    def _of_its_report(self, line: Line) -> list[Difference]:
        """For a line of the whole site, such as a greenhouse gas: the changed records that feed no other report."""
        if line.subject == CORE_SUBJECT:
            return []
        others = (change for change in self.records.values() if change.sheet != line.sheet)
        return _cited(change for change in others if kind_of(change.sheet).subject == line.subject)


def _cited(changes: Iterable[RecordChange]) -> list[Difference]:
    return [one._replace(origin=f"{change.title} {change.record}") for change in changes for one in change.in_brief]


def _by_release(side: Side, lines: list[Line]) -> dict[tuple[tuple[str, ...], int], Line]:
    return _numbered(((one.key, one.source, one.material, side.periods.get(one.period, "")), one) for one in lines)


def _inputs(trace: Sequence[Step]) -> dict[tuple[str, int], Step]:
    return _numbered((step.label, step) for step in trace if _is_input(step))


def _is_input(step: Step) -> bool:
    if step.kind == "control":
        return bool(step.source)  # A device's own. The others only combine those.
    if step.kind == "equation":
        # Words in place of arithmetic mark a figure that is read from other records, such as a downtime log.
        return " " in step.text and not re.search(r"[×/−+Σ^(]", step.text)
    return step.kind in ("input", "default")


def _differs(old: Step | None, new: Step | None) -> bool:
    if old is None or new is None:
        return True
    if old == new:
        return False
    if old.value is None or new.value is None:
        return _shown(old) != _shown(new)
    return old.unit != new.unit or not _same(old.value, new.value)


def _step_difference(old: Step | None, new: Step | None) -> Difference:
    step = new or old
    assert step is not None
    if old and new and old.source != new.source:
        before, after = (f"{_shown(one)} ({one.source or 'as typed'})" for one in (old, new))
        return Difference(step.label, before, after)
    return Difference(step.label, _shown(old) if old else "", _shown(new) if new else "", step.source)


def _shown(step: Step) -> str:
    if step.kind == "control" or step.value is None:
        return step.text
    return f"{format_number(step.value, 10)} {step.unit}".strip()


def _mass(lines: list[Line]) -> float | None:
    masses = [line.kg for line in lines if line.kg is not None]
    return math.fsum(masses) if masses else None


def _same(old: float | None, new: float | None) -> bool:
    return old == new if old is None or new is None else math.isclose(old, new, rel_tol=1e-12)


def _numbered(items: Iterable[tuple[K, T]]) -> dict[tuple[K, int], T]:
    """By key and by how many had that key before, so that none is lost."""
    seen: Counter[K] = Counter()
    numbered = {}
    for key, item in items:
        numbered[key, seen[key]] = item
        seen[key] += 1
    return numbered


def _paired(old: dict[K, T], new: dict[K, T]) -> list[tuple[K, T | None, T | None]]:
    return [(key, old.get(key), new.get(key)) for key in {**new, **old}]
