"""Writes the changes of a preview to Postgres."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.db import connection, models

from estimation.fields import Cells, Reference
from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY
from inventory.errors import ConflictError
from inventory.facilities.services import change_form_a, create_facility_with_inventory, create_inventory
from inventory.models import Facility, Inventory, User
from inventory.records.editing import checking_references_at_once, editing, revision_of
from inventory.records.snapshots import columns_of, ids_by_key
from inventory.records.storage import model_of, stored_kinds

VIA = "import"
CHANGED_SINCE = "The inventory has changed since this preview was made, so nothing was imported. Preview it again."
_BATCH = 4000


def create_from_changes(
    facility: Facility | None, changes: Mapping[str, Any], user: User, progress: Callable[[float], None]
) -> Inventory:
    """In the caller's transaction. With no facility, one is made under the name on Form A."""
    form_a = changes[FACILITY.sheet]["add"][0]
    if facility is None:
        inventory = create_facility_with_inventory(values=form_a, user=user, via=VIA)
    else:
        inventory = create_inventory(facility=facility, values=form_a, user=user, via=VIA)
    save_changes(inventory, revision_of(inventory), changes, user, progress)
    return inventory


def save_changes(
    inventory: Inventory, revision: int, changes: Mapping[str, Any], user: User, progress: Callable[[float], None]
) -> None:
    """`revision` is the one that the changes were worked out from: they name records by their positions in it."""
    total = sum(len(sheet["add"]) + len(sheet["change"]) for sheet in changes.values())
    done = 0
    with editing(inventory, user, VIA), checking_references_at_once():
        if revision_of(inventory) != revision:
            raise ConflictError(CHANGED_SINCE)
        for _, cells in changes.get(FACILITY.sheet, {}).get("change", ()):
            change_form_a(inventory=inventory, values=dict.fromkeys(FACILITY.by_name, "") | cells, user=user, via=VIA)
        for sheet, kind in stored_kinds().items():
            added, changed = (changes.get(sheet, {}).get(name, []) for name in ("add", "change"))
            for start in range(0, len(added), _BATCH):
                _add_records(inventory, kind, added[start : start + _BATCH])
                done += len(added[start : start + _BATCH])
                progress(done / total)
            for start in range(0, len(changed), _BATCH):
                _change_records(inventory, kind, changed[start : start + _BATCH])
                done += len(changed[start : start + _BATCH])
                progress(done / total)


def _add_records(inventory: Inventory, kind: RecordType, added: Sequence[Cells]) -> None:
    """By COPY, which takes a fifth of the Python time of `bulk_create`. The change log's trigger fires all the same."""
    model, quote = model_of(kind.sheet), connection.ops.quote_name
    ids = {item.name: ids_by_key(inventory, item.sheet) for item in kind.references}
    columns: list[Any] = [column for column in model._meta.concrete_fields if not column.primary_key]
    blank = {column.attname: column.get_default() for column in columns} | {"inventory_id": inventory.pk}
    as_json = [column for column in columns if isinstance(column, models.JSONField)]
    names = ", ".join(quote(column.column) for column in columns)
    with connection.cursor() as cursor, cursor.copy(f"COPY {quote(model._meta.db_table)} ({names}) FROM STDIN") as copy:
        for cells in added:
            row = blank | columns_of(kind, cells, ids)
            row |= {column.attname: column.get_db_prep_save(row[column.attname], connection) for column in as_json}
            copy.write_row(list(row.values()))


def _change_records(inventory: Inventory, kind: RecordType, changed: Sequence[tuple[int, Cells]]) -> None:
    """A plain UPDATE for each, sent together. `bulk_update` builds a CASE for every cell, which is far slower."""
    model, quote = model_of(kind.sheet), connection.ops.quote_name
    pks = list(model.objects.filter(inventory=inventory).values_list("id", flat=True))
    ids = {item.name: ids_by_key(inventory, item.sheet) for item in kind.references}
    columns: dict[str, Any] = {item.name: model._meta.get_field(item.name) for item in kind.fields}

    def values(cells: Cells) -> list[Any]:
        return [
            ids[item.name].get(cells.get(item.name, ""))
            if isinstance(item, Reference)
            else columns[item.name].get_db_prep_save(cells.get(item.name, ""), connection)
            for item in kind.fields
        ]

    settings = ", ".join(f"{quote(column.column)} = %s" for column in columns.values())
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {quote(model._meta.db_table)} SET {settings}, version = version + 1 WHERE id = %s",
            [[*values(cells), pks[position]] for position, cells in changed],
        )
