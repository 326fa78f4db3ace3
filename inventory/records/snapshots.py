"""From Postgres to a snapshot, and back."""

from collections.abc import Mapping, Sequence

from django.db import transaction

from estimation.fields import Cells, Reference
from estimation.records.declaration import RecordType
from estimation.snapshot import Snapshot
from inventory.facilities.services import create_inventory
from inventory.models import Facility, Inventory, User
from inventory.records.editing import checking_references_at_once, editing, held_still
from inventory.records.storage import cell_path, model_of, stored_kinds

LARGE_FROM_RECORDS = 1000


def take_snapshot(inventory: Inventory) -> Snapshot:
    with held_still(inventory):
        sheets = {sheet: list(cells_by_id(inventory, kind).values()) for sheet, kind in stored_kinds().items()}
        return Snapshot(inventory.cells(), {sheet: records for sheet, records in sheets.items() if records})


def is_large(inventory_id: int) -> bool:
    """Whether estimating or printing the inventory may take more than a second or two."""
    ids = [
        model_of(sheet).objects.filter(inventory_id=inventory_id).order_by().values("id") for sheet in stored_kinds()
    ]
    return bool(ids[0].union(*ids[1:], all=True)[LARGE_FROM_RECORDS : LARGE_FROM_RECORDS + 1])


def cells_by_id(inventory: Inventory, kind: RecordType, only: Sequence[str] = ()) -> dict[int, Cells]:
    """The cells of every record of one kind, in the order of the snapshot. `only` names the fields wanted."""
    names = only or list(kind.by_name)
    paths = [cell_path(kind.by_name[name]) for name in names]
    rows = model_of(kind.sheet).objects.filter(inventory=inventory).values_list("id", *paths)
    return {pk: {name: cell for name, cell in zip(names, cells, strict=True) if cell} for pk, *cells in rows}


def id_of_label(inventory: Inventory, kind: RecordType, label: str) -> int | None:
    """The record that a finding or a result line names."""
    records = cells_by_id(inventory, kind, kind.identity)
    return dict(zip(kind.labels(records.values()), records, strict=True)).get(label)


@transaction.atomic
def create_from_snapshot(*, facility: Facility, snapshot: Snapshot, user: User, via: str) -> Inventory:
    inventory = create_inventory(facility=facility, values=snapshot.facility, user=user, via=via)
    add_records(inventory=inventory, records=snapshot.records, user=user, via=via)
    return inventory


def add_records(*, inventory: Inventory, records: Mapping[str, Sequence[Cells]], user: User, via: str) -> None:
    """Add cleaned records in bulk. Their references must be to records that exist or that come with them."""
    with editing(inventory, user, via), checking_references_at_once():
        for sheet, kind in stored_kinds().items():
            if records.get(sheet):
                ids = {field.name: ids_by_key(inventory, field.sheet) for field in kind.references}
                model = model_of(sheet)
                rows = (model(inventory=inventory, **columns_of(kind, cells, ids)) for cells in records[sheet])
                model.objects.bulk_create(rows, batch_size=2000)


def ids_by_key(inventory: Inventory, sheet: str) -> dict[str, int]:
    model = model_of(sheet)
    return dict(model.objects.filter(inventory=inventory).values_list(model.kind.key, "id"))


def columns_of(kind: RecordType, cells: Cells, ids: Mapping[str, Mapping[str, int]]) -> dict[str, object]:
    """The column values of the cells that are filled. `ids` has, for each reference field, the ids by key."""
    return dict(
        (f"{name}_id", ids[name][cell]) if isinstance(kind.by_name[name], Reference) else (name, cell)
        for name, cell in cells.items()
    )
