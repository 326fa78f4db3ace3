"""Starting next year's inventory. The page and the API both come through here."""

from django.db import transaction

from estimation.errors import InvalidInputsError
from inventory.errors import ConflictError
from inventory.models import Attachment, Inventory, User
from inventory.next_year.rollover import Rollover, roll_over
from inventory.records.editing import held_still
from inventory.records.snapshots import create_from_snapshot, ids_by_key, take_snapshot

NEXT_YEAR = "Start next year"


def following(inventory: Inventory) -> Inventory | None:
    return inventory.facility.inventories.filter(year=inventory.year + 1).first()


@transaction.atomic
def start_next_year(*, inventory: Inventory, user: User) -> tuple[Inventory, Rollover]:
    """`inventory` is only read, so a submitted one will do."""
    with held_still(inventory):
        if existing := following(inventory):
            raise ConflictError(f"This facility already has an inventory for {existing.year_label}. Open that one.")
        rollover = roll_over(take_snapshot(inventory))
        try:
            started = create_from_snapshot(
                facility=inventory.facility, snapshot=rollover.snapshot, user=user, via=NEXT_YEAR
            )
        except InvalidInputsError as invalid:
            raise ConflictError(f"Next year's Form A cannot be made from this one. {invalid}") from None
        _copy_attachments(inventory, started)
    return started, rollover


def _copy_attachments(inventory: Inventory, started: Inventory) -> None:
    """Those of materials. One that belongs to the inventory as a whole is that year's paper."""
    materials = ids_by_key(started, "materials")
    for pk, code in inventory.attachments.exclude(material=None).values_list("pk", "material__material"):
        attachment = Attachment.objects.get(pk=pk)  # One at a time, since each may be 20 MB.
        attachment.pk, attachment.inventory, attachment.material_id = None, started, materials[code]
        attachment.save(force_insert=True)
