"""Saving, copying and deleting records. Pages and the API both come through here."""

from collections import Counter
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.db.models import QuerySet, RestrictedError, Value
from django.db.models.functions import Lower
from django.http import Http404

from estimation.errors import ErrorCollector, InputError
from estimation.fields import Cells
from estimation.fields.base import as_text
from estimation.records.declaration import RecordType
from estimation.snapshot import key_is_taken, no_such_record
from inventory.errors import ConflictError, EditedMeanwhileError
from inventory.models import Inventory, User
from inventory.records.editing import editing
from inventory.records.storage import Record, Versioned, model_of, records_of, stored_kinds


def add_record(*, inventory: Inventory, kind: RecordType, values: Mapping[str, object], user: User, via: str) -> Record:
    with editing(inventory, user, via):
        return _write(inventory, model_of(kind.sheet)(inventory=inventory), values)


def change_record(
    *, record: Record, values: Mapping[str, object], version: object = None, user: User, via: str
) -> Record:
    """Change the fields named in `values`. With a `version`, refuse if the record has moved on since."""
    inventory = record.inventory
    with editing(inventory, user, via):
        current = _as_it_is_now(record, version)
        current.version += 1
        return _write(inventory, current, current.cells() | dict(values))


def _as_it_is_now(record: Record, version: object) -> Record:
    current: Record | None = records_of(record.inventory_id, record.kind).filter(pk=record.pk).first()
    if current is None:
        raise Http404
    check_version(current, version)
    return current


def check_version(current: Versioned, version: object) -> None:
    if version not in (None, "") and str(version) != str(current.version):
        raise EditedMeanwhileError(f"Someone else changed this {current.kind.title.lower()} after you opened it.")


def delete_record(*, record: Record, version: object = None, user: User, via: str) -> None:
    """Delete a record with those that it owns. One that others still refer to, or past `version`, is refused."""
    with editing(record.inventory, user, via):
        try:
            _as_it_is_now(record, version).delete()
        except RestrictedError as error:
            users = _counted(Counter(other.kind for other in error.restricted_objects if isinstance(other, Record)))
            raise ConflictError(f"{record} is still used by {users}. Change or delete those first.") from None


def duplicate_record(*, record: Record, key: object = "", user: User, via: str) -> Record:
    """Copy a record and all that it owns, under the ID `key` or the next free one."""
    inventory, kind = record.inventory, record.kind
    with editing(inventory, user, via):
        values = record.cells() | ({kind.key: key or _free_key(record)} if kind.keyed else {})
        copy = _write(inventory, model_of(kind.sheet)(inventory=inventory), values, allow_gaps=True)
        for child_kind, children in owned_by(record):
            # A child with an ID of its own cannot be copied under the same one.
            copies = [] if child_kind.keyed else list(children)
            for child in copies:
                child.pk, child.version = None, 1
                setattr(child, child_kind.parent, copy)
            model_of(child_kind.sheet).objects.bulk_create(copies)
    return copy


def child_kinds(kind: RecordType) -> list[RecordType]:
    return [
        other
        for other in stored_kinds().values()
        if any(field.name == other.parent and field.sheet == kind.sheet for field in other.references)
    ]


def owned_by(record: Record) -> list[tuple[RecordType, QuerySet[Any]]]:
    return [
        (kind, records_of(record.inventory_id, kind).filter(**{kind.parent: record}))
        for kind in child_kinds(record.kind)
    ]


def referring_to(record: Record) -> list[tuple[RecordType, QuerySet[Any]]]:
    """The records that name this one without belonging to it."""
    return [
        (kind, records_of(record.inventory_id, kind).filter(**{field.name: record}))
        for kind in stored_kinds().values()
        for field in kind.references
        if field.sheet == record.kind.sheet and field.name != kind.parent
    ]


def find_by_key(inventory_id: int, sheet: str, key: str) -> Record | None:
    model = model_of(sheet)
    keyed = model.objects.filter(inventory_id=inventory_id).alias(lower_key=Lower(model.kind.key))
    return keyed.filter(lower_key=Lower(Value(key))).first()


def _write(inventory: Inventory, record: Record, values: Mapping[str, object], *, allow_gaps: bool = False) -> Record:
    kind, collector = record.kind, ErrorCollector()
    cells: Cells = {}
    with collector.at():
        cells = kind.clean(values, inventory.context)
        kind.check(cells, inventory.context, allow_gaps=allow_gaps)
    referenced: dict[str, Record | None] = {}
    for field in kind.references:
        if field.name not in collector.errors and (typed := as_text(values.get(field.name))):
            referenced[field.name] = find_by_key(inventory.pk, field.sheet, typed)
            if referenced[field.name] is None:
                collector.add(field.name, no_such_record(field.sheet, typed))
    if kind.keyed and kind.key not in collector.errors:
        with collector.at(kind.key):
            typed = as_text(values.get(kind.key))
            if (other := find_by_key(inventory.pk, kind.sheet, typed)) and other.pk != record.pk:
                raise InputError(key_is_taken(kind, typed))
    collector.raise_any()
    record.set_cells(cells, referenced)
    record.save()
    return record


def _free_key(record: Record) -> str:
    """SOLV-2 after SOLV-1, or IPA-2 after IPA."""
    stem = record.key.rstrip("0123456789")
    digits = record.key[len(stem) :]
    stem = (stem if digits else f"{stem}-")[:50]
    keys = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits[-8:] or 1) + 1))
    return next(key for key in keys if not find_by_key(record.inventory_id, record.kind.sheet, key))


def _counted(counts: Counter[RecordType]) -> str:
    return " and ".join(f"{number} {kind.title.lower()}{'' if number == 1 else 's'}" for kind, number in counts.items())
