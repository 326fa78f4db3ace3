"""The change log as people read it: labels for columns, and for ids the IDs that records had at the time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Q
from django.urls import reverse

from estimation.fields import Cells, Field, Reference, Text
from estimation.records.declaration import RecordType
from estimation.records.estimates import MethodInputs, estimate_methods
from estimation.records.facility import FACILITY
from inventory.materials.models import ATTACHMENTS
from inventory.models import Change, User
from inventory.records.storage import stored_kinds

ADDED, CHANGED, DELETED = "added", "changed", "deleted"
ACTIONS = {ADDED: "Added", CHANGED: "Changed", DELETED: "Deleted"}

_ATTACHMENT = RecordType(
    ATTACHMENTS,
    "Attachment",
    "Attachments",
    help="",
    identity=("material", "name"),
    fields=(
        Reference("material", "Material", "materials"),
        Text("name", "File name"),
        Text("size", "Size in bytes"),
        Text("sha256", "SHA-256"),
    ),
)


class Difference(NamedTuple):
    """`field` is `inputs.flow` for a method's input. A blank is empty text."""

    field: str
    label: str
    before: str
    after: str


class Entry(NamedTuple):
    """`record` is the label that the record had then. `url` is empty once it has been deleted."""

    id: int
    at: datetime
    user: User | None
    via: str
    action: str
    sheet: str
    title: str
    record_id: int
    record: str
    url: str
    differences: list[Difference]


def logged_kinds() -> dict[str, RecordType]:
    return {FACILITY.sheet: FACILITY, **stored_kinds(), ATTACHMENTS: _ATTACHMENT}


def entries_of(inventory_id: int, changes: Sequence[Change]) -> list[Entry]:
    """Makes one query however many changes there are. Select their users with them."""
    kinds = logged_kinds()
    past = _Past(inventory_id, changes, kinds)
    entries = []
    for change in changes:
        kind = kinds.get(change.sheet) or _undeclared(change)
        before, after = (past.cells(kind, columns or {}, change.pk) for columns in (change.before, change.after))
        entries.append(
            Entry(
                id=change.pk,
                at=change.at,
                user=change.user,
                via=change.via,
                action=ADDED if change.before is None else DELETED if change.after is None else CHANGED,
                sheet=change.sheet,
                title=kind.title,
                record_id=change.record_id,
                record=kind.label(after or before),
                url="" if (change.sheet, change.record_id) in past.deleted else _url_of(change),
                differences=list(_differences(kind, before, after)),
            )
        )
    return entries


class _Past:
    """What the log knows of the records that some changes are about or refer to. Their rows may be long gone."""

    def __init__(self, inventory_id: int, changes: Sequence[Change], kinds: Mapping[str, RecordType]) -> None:
        own: dict[str, set[int]] = defaultdict(set)
        referred: dict[str, set[int]] = defaultdict(set)
        for change in changes:
            own[change.sheet].add(change.record_id)
            for field in kinds[change.sheet].references if change.sheet in kinds else ():
                ids = ((columns or {}).get(f"{field.name}_id") for columns in (change.before, change.after))
                referred[field.sheet].update(filter(None, ids))
        wanted = Q(pk__in=[])
        for sheet, pks in own.items():
            wanted |= Q(sheet=sheet, record_id__in=pks, after__isnull=True)
        for sheet, pks in referred.items():
            wanted |= Q(sheet=sheet, record_id__in=pks)

        self.deleted: set[tuple[str, int]] = set()
        self._keys: dict[tuple[str, int], list[tuple[int, str]]] = defaultdict(list)
        for change in Change.objects.filter(wanted, inventory_id=inventory_id).order_by("id"):
            record = change.sheet, change.record_id
            if change.after is None:
                self.deleted.add(record)
            if change.sheet in referred:
                columns = change.after or change.before or {}
                self._keys[record].append((change.pk, columns.get(kinds[change.sheet].key, "")))

    def cells(self, kind: RecordType, columns: Mapping[str, Any], moment: int) -> Cells:
        cells = {}
        for field in kind.fields:
            if not isinstance(field, Reference):
                value = columns.get(field.name)
                cells[field.name] = str(value) if isinstance(value, int | float) else value
            elif pk := columns.get(f"{field.name}_id"):
                cells[field.name] = self._key(field.sheet, pk, moment)
        return {name: cell for name, cell in cells.items() if cell}

    def _key(self, sheet: str, pk: int, moment: int) -> str:
        keys = self._keys.get((sheet, pk)) or [(0, f"record {pk}")]
        return next((key for since, key in reversed(keys) if since <= moment), keys[0][1])


def _undeclared(change: Change) -> RecordType:
    """For a table that logs its changes and is no kind of record, or is one no longer."""
    title = change.sheet.replace("_", " ").capitalize()
    fields = tuple(Text(name, name.replace("_", " ").capitalize()) for name in change.after or change.before or ())
    return RecordType(change.sheet, title, title, help="", identity=(), fields=fields)


def _url_of(change: Change) -> str:
    if change.sheet == FACILITY.sheet:
        return reverse("form-a", args=[change.inventory_id])
    if change.sheet == ATTACHMENTS:
        return reverse("attachment", args=[change.inventory_id, change.record_id])
    is_record = change.sheet in stored_kinds()
    return reverse("record", args=[change.inventory_id, change.sheet, change.record_id]) if is_record else ""


def _differences(kind: RecordType, before: Cells, after: Cells) -> Iterator[Difference]:
    for field in kind.fields:
        if not isinstance(field, MethodInputs):
            yield from _difference(field, field.name, before, after)
            continue
        methods = filter(None, (estimate_methods().get(cells.get("method", "")) for cells in (before, after)))
        inputs = {name: one for method in methods for name, one in method.fields.items()}
        old, new = before.get(field.name, {}), after.get(field.name, {})
        for name in dict.fromkeys([*inputs, *old, *new]):
            yield from _difference(inputs.get(name) or Text(name, name), f"{field.name}.{name}", old, new)


def _difference(field: Field, path: str, before: Cells, after: Cells) -> Iterator[Difference]:
    old, new = before.get(field.name), after.get(field.name)
    if old != new:
        yield Difference(path, field.label, field.display(old) if old else "", field.display(new) if new else "")
