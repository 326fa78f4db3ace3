"""Checks raw records and matches them with those that an inventory already has."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from estimation import fields
from estimation.context import Context
from estimation.errors import WHOLE_RECORD, InputError, InvalidInputsError, quoted
from estimation.fields import NA, UNKNOWN, Cell, Cells, Field
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot, key_is_taken, no_such_record
from estimation.units import Measure, Unit
from inventory.spreadsheets.cells import NUMERIC, own_unit
from inventory.spreadsheets.issues import Issues
from inventory.spreadsheets.layout import slots_of
from inventory.spreadsheets.rows import RawRow, RawSheet


class Changed(NamedTuple):
    """`position` is that of the record on its sheet of the inventory's snapshot."""

    row: int
    position: int
    before: Cells
    after: Cells


@dataclass
class SheetPlan:
    """What an import does to one sheet. `untouched` counts the inventory's records that the file does not have."""

    kind: RecordType
    added: list[tuple[int, Cells]] = field(default_factory=list)
    changed: list[Changed] = field(default_factory=list)
    unchanged: int = 0
    untouched: int = 0


class Ids:
    """The IDs of one sheet, found in any case, and without the leading zeros that a spreadsheet drops."""

    def __init__(self, keys: Iterable[str] = ()) -> None:
        self.exact: dict[str, str] = {}
        self._by_number: dict[str, list[str]] = {}
        for key in keys:
            self.add(key)

    def add(self, key: str) -> None:
        if key.lower() not in self.exact:
            self.exact[key.lower()] = key
            if key.isdigit():
                self._by_number.setdefault(key.lstrip("0"), []).append(key)

    def find(self, typed: str) -> str | None:
        if found := self.exact.get(typed.lower()):
            return found
        alike = self._by_number.get(typed.lstrip("0"), []) if typed.isdigit() else []
        return alike[0] if len(alike) == 1 else None


def flattened(cells: Cells) -> Cells:
    """By path: a method's inputs stand beside the record's own cells."""
    flat: Cells = {}
    for name, cell in cells.items():
        flat |= {f"{name}.{part}": value for part, value in cell.items()} if isinstance(cell, dict) else {name: cell}
    return flat


def _nested(flat: Cells) -> Cells:
    cells: Cells = {}
    for path, cell in flat.items():
        if cell != "":
            name, _, part = path.partition(".")
            if part and isinstance(cells.setdefault(name, {}), dict):
                cells[name][part] = cell
            else:
                cells[path] = cell
    return cells


class Matcher:
    """Give it the sheets in the catalog's order. `checks_rules` adds the checks across a record's fields."""

    def __init__(self, context: Context, existing: Snapshot | None, issues: Issues, *, checks_rules: bool) -> None:
        self.context, self.issues, self.checks_rules = context, issues, checks_rules
        self.existing = {FACILITY.sheet: [existing.facility], **existing.records} if existing else {}
        self.ids: dict[str, Ids] = {}
        self._clean_cell = lru_cache(maxsize=2**16, typed=True)(lambda item, raw, context: item.clean(raw, context))

    def ids_of(self, kind: RecordType) -> Ids:
        if kind.sheet not in self.ids:
            self.ids[kind.sheet] = Ids(cells[kind.key] for cells in self.existing.get(kind.sheet, ()))
        return self.ids[kind.sheet]

    def plan(self, sheet: RawSheet, kinds: dict[str, RecordType], step: Callable[[], None]) -> SheetPlan:
        kind, olds = sheet.kind, self.existing.get(sheet.kind.sheet, [])
        plan = SheetPlan(kind, untouched=len(olds))
        self._check_columns(sheet)
        if kind.keyed:
            self._take_ids(sheet)
        references = [(item, self.ids_of(kinds[item.sheet])) for item in kind.references]
        counts: Counter[tuple[str, ...]] = Counter()
        names = _matched_by(sheet)
        positions = {self._nth(counts, kind, names, cells): position for position, cells in enumerate(olds)}
        counts.clear()
        for row in sheet.rows:
            step()
            self._resolve(sheet, row, references)
            position = positions.get(self._nth(counts, kind, names, row.values)) if positions else None
            old = None if position is None else olds[position]
            plan.untouched -= old is not None
            cells = self._clean(sheet, row, old)
            if cells is None or row.unread:
                continue
            if old is not None and (cells := self._keeping_spellings(kind, old, cells)) == old:
                plan.unchanged += 1
            elif not self._obeys_rules(sheet, row, cells):
                continue
            elif position is None or old is None:
                plan.added.append((row.number, cells))
            else:
                plan.changed.append(Changed(row.number, position, old, cells))
        self._note_near_matches(sheet, plan, names, olds)
        return plan

    def _note_near_matches(self, sheet: RawSheet, plan: SheetPlan, names: list[str], olds: list[Cells]) -> None:
        """A row that is added beside one that differs only in a column that the file lacks may count twice."""
        given = [name for name in names if any(name in row.values for row in sheet.rows[:1])]
        lacking = [name for name in names if name not in given and any(name in cells for cells in olds)]
        if sheet.is_whole or not lacking:
            return

        def identity(cells: Cells) -> tuple[str, ...]:
            return tuple(self._identity_part(sheet.kind.by_name[name], cells.get(name)) for name in given)

        known = {identity(cells) for cells in olds if any(name in cells for name in lacking)}
        for number, cells in plan.added:
            if identity(cells) in known:
                message = (
                    f"This is added beside a record that differs only in its {' or '.join(lacking)}. "
                    "To change that record instead, add the column."
                )
                self.issues.notice(sheet.name, message, number)

    def _check_columns(self, sheet: RawSheet) -> None:
        """A missing column is one error, not one in every row."""
        kind = sheet.kind
        needed = [
            item.name
            for item in kind.fields
            if item.required and (kind.sheet not in self.existing or item.name in _identity_of(kind))
        ]
        missing = [name for name in needed if sheet.rows and sheet.columns and name not in sheet.columns]
        for name in missing:
            self.issues.error(sheet.name, f"This column is missing. Add one headed {name}.", column=name)
        for row in sheet.rows if missing else ():
            row.unread.update(dict.fromkeys(missing))

    def _take_ids(self, sheet: RawSheet) -> None:
        """A record with other mistakes still has its ID, so that one slip gives one error."""
        kind, ids, seen = sheet.kind, self.ids_of(sheet.kind), set()
        before = Ids(ids.exact.values())
        typed = [_as_id(row.values.get(kind.key)) for row in sheet.rows]
        in_file = set(typed)
        for row, key in zip(sheet.rows, typed, strict=True):
            if not key:
                continue
            known = before.find(key)
            if known and (known.lower() == key.lower() or (known not in in_file and len(known) > len(key))):
                self._note_zeros(sheet, row, kind.key, key, known)
                row.values[kind.key] = key = known
            if key.lower() in seen:
                self._error(sheet, row, kind.key, key_is_taken(kind, key))
                row.unread[kind.key] = None
            seen.add(key.lower())
            ids.add(key)

    def _resolve(self, sheet: RawSheet, row: RawRow, references: list[tuple[fields.Reference, Ids]]) -> None:
        for reference, ids in references:
            if typed := _as_id(row.values.get(reference.name)):
                if key := ids.find(typed):
                    self._note_zeros(sheet, row, reference.name, typed, key)
                    row.values[reference.name] = key
                else:
                    self._error(sheet, row, reference.name, no_such_record(reference.sheet, typed))
                    row.unread[reference.name] = None

    def _note_zeros(self, sheet: RawSheet, row: RawRow, path: str, typed: str, key: str) -> None:
        if len(typed) != len(key) and key.isdigit():
            message = f"This is taken as {quoted(key)}, which differs only in its leading zeros."
            self.issues.notice(sheet.name, message, row.number, *sheet.place(row, path))

    def _nth(
        self, counts: Counter[tuple[str, ...]], kind: RecordType, names: list[str], values: Cells
    ) -> tuple[object, ...]:
        """A record's identity, and which of the records with that identity it is, as its label has them."""
        identity = tuple(self._identity_part(kind.by_name[name], values.get(name)) for name in names)
        counts[identity] += 1
        return identity, counts[identity]

    def _identity_part(self, item: Field, raw: object) -> str:
        default = str(self.context.year) if isinstance(item, fields.PeriodField) else item.default
        try:
            return str(self._clean_cell(item, raw, self.context) or default).lower()
        except (InputError, TypeError):
            return str(raw)

    def _clean(self, sheet: RawSheet, row: RawRow, old: Cells | None) -> Cells | None:
        kind = sheet.kind
        values = row.values if old is None or sheet.is_whole else self._kept(kind, old, row) | row.values
        try:
            return self._clean_from_memory(kind, values) or kind.clean(_nested(values), self.context)
        except InvalidInputsError as invalid:
            self._report(sheet, row, invalid)
            return None

    def _clean_from_memory(self, kind: RecordType, values: Cells) -> Cells | None:
        """The same cells as `kind.clean` gives a sound row, several times faster, since a column repeats itself."""
        if type(kind) is not RecordType:
            return None
        try:
            cells = {
                name: cell
                for name, text in values.items()
                if text != "" and (cell := self._clean_cell(kind.by_name[name], text, self.context))
            }
        except (InputError, KeyError, TypeError):
            return None
        return cells if all(item.name in cells for item in kind.fields if item.required) else None

    def _kept(self, kind: RecordType, old: Cells, row: RawRow) -> Cells:
        """The cells that the file has no column for. An amount among them keeps the unit that it was given in."""
        kept = flattened(old)
        if (unit := old.get("unit")) and not self._is_same(kind.by_name["unit"], unit, row.values.get("unit", unit)):
            for name, cell in old.items():
                if isinstance(kind.by_name[name], fields.Amount) and own_unit(cell) == "":
                    kept[name] = f"{cell} {unit}"
        return kept

    def _keeping_spellings(self, kind: RecordType, old: Cells, new: Cells) -> Cells:
        """`new`, with the inventory's own text wherever the file only spells the same value differently."""
        if old == new:
            return new
        before, after, slots = flattened(old), flattened(new), slots_of(kind)
        for path in before.keys() | after.keys():
            was, now = before.get(path, ""), after.get(path, "")
            if was != now and path in slots and self._is_same(slots[path].field, was, now):
                after[path] = was
        return _nested(after)

    def _is_same(self, item: Field, was: Cell, now: Cell) -> bool:
        if isinstance(item, fields.PeriodField) or item.name == "programme":
            return self._identity_part(item, was) == self._identity_part(item, now)
        if not (was and now) or {str(was), str(now)} & {UNKNOWN, NA}:
            return False
        if isinstance(item, fields.Text):
            return bool(now.isdigit() and was.isdigit() and was.lstrip("0") == now)
        if not isinstance(item, (*NUMERIC, fields.UnitName)):
            return False
        try:
            return _comparable(item.parse(was, self.context)) == _comparable(item.parse(now, self.context))
        except InputError:
            return False

    def _obeys_rules(self, sheet: RawSheet, row: RawRow, cells: Cells) -> bool:
        if self.checks_rules and self.context.year:
            try:
                sheet.kind.check(cells, self.context, allow_gaps=True)
            except InvalidInputsError as invalid:
                self._report(sheet, row, invalid)
                return False
        return True

    def _report(self, sheet: RawSheet, row: RawRow, invalid: InvalidInputsError) -> None:
        for path, messages in invalid.errors.items():
            # With no year, every period would repeat the one error on the facility sheet.
            awaits_year = not self.context.year and isinstance(sheet.kind.by_name.get(path), fields.PeriodField)
            if path not in row.unread and not awaits_year:
                self._error(sheet, row, path, " ".join(messages))

    def _error(self, sheet: RawSheet, row: RawRow, path: str, message: str) -> None:
        column, value = ("", "") if path == WHOLE_RECORD else sheet.place(row, path)
        self.issues.error(sheet.name, message, row.number, column, value)


def _identity_of(kind: RecordType) -> tuple[str, ...]:
    """There is only one Form A, whatever name it bears."""
    return () if kind is FACILITY else kind.identity


def _matched_by(sheet: RawSheet) -> list[str]:
    """The identity fields. A substance has a name and a CAS number, and a file may give it by either alone."""
    identity, by_name = _identity_of(sheet.kind), sheet.kind.by_name
    pair = [name for name in identity if isinstance(by_name[name], fields.Cas | fields.SubstanceName)]
    absent = [name for name in pair if name not in sheet.columns]
    is_half = len(pair) == 2 and len(absent) == 1 and any(isinstance(by_name[name], fields.Cas) for name in pair)
    return [name for name in identity if not (is_half and name in absent)]


def _as_id(raw: object) -> str:
    return str(raw).strip().replace("\r\n", " ").replace("\r", " ").replace("\n", " ") if raw else ""


def _comparable(value: Any) -> object:
    """A parsed value without the spelling of its unit."""
    if isinstance(value, list):
        return [_comparable(part) for part in value]
    if isinstance(value, Measure):
        return value.value, value.below, _comparable(value.unit)
    if isinstance(value, Unit):
        return value.dimension, value.scale, value.offset, value.basis, value.per_year, value.in_days, value.of_liquid
    return value
