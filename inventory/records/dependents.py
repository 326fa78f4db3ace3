"""What deleting a record would take with it, and what stands in the way."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from estimation.records.declaration import RecordType
from inventory.records.services import child_kinds
from inventory.records.storage import Record, records_of, stored_kinds

Related = list[tuple[RecordType, QuerySet[Any]]]


def deleted_with(record: Record) -> Related:
    """Those that it owns, and those that they own in turn."""
    return list(_family(record.inventory_id, record.kind, _alone(record)))[1:]


def holding_back(record: Record) -> Related:
    """The records that would stay, and that name it or one that would go with it."""
    going = {kind.sheet: found for kind, found in _family(record.inventory_id, record.kind, _alone(record))}
    related: Related = []
    for sheet, kind in stored_kinds().items():
        naming = [Q(**{f"{field.name}__in": going[field.sheet]}) for field in kind.references if field.sheet in going]
        if naming:
            found = records_of(record.inventory_id, kind).filter(Q(*naming, _connector=Q.OR))
            related.append((kind, found.exclude(pk__in=going[sheet]) if sheet in going else found))
    return related


def _alone(record: Record) -> QuerySet[Any]:
    return records_of(record.inventory_id, record.kind).filter(pk=record.pk)


def _family(inventory_id: int, kind: RecordType, records: QuerySet[Any]) -> Iterator[tuple[RecordType, QuerySet[Any]]]:
    yield kind, records
    for child in child_kinds(kind):
        owned = records_of(inventory_id, child).filter(**{f"{child.parent}__in": records})
        yield from _family(inventory_id, child, owned)
