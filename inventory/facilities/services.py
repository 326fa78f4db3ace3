"""Making, changing and deleting facilities and inventories."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models import ProtectedError

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Text, clean_cells
from estimation.records.facility import FACILITY, context_of
from inventory.access import CERTIFIERS, require_role
from inventory.errors import ConflictError
from inventory.models import EDITORS, Change, Facility, Inventory, Role, User
from inventory.records.editing import editing, sign_changes
from inventory.records.services import check_version
from inventory.records.storage import records_of, stored_kinds

NAME = Text("name", "Facility name", required=True, example="Chandler Fab 2")


@transaction.atomic
def create_facility(*, name: object, user: User) -> Facility:
    """Whoever makes a facility is its first certifier."""
    facility = Facility.objects.create(name=_clean_name(name))
    facility.memberships.create(user=user, role=Role.CERTIFIER)
    return facility


def rename_facility(*, facility: Facility, name: object, user: User) -> None:
    require_role(user, facility, CERTIFIERS)
    facility.name = _clean_name(name)
    facility.save(update_fields=["name"])


def delete_facility(*, facility: Facility, user: User) -> None:
    require_role(user, facility, CERTIFIERS)
    if facility.inventories.exists():
        raise ConflictError(f"{facility} still has inventories. Delete those first.")
    try:
        facility.delete()
    except ProtectedError:
        raise ConflictError(f"{facility} has records that must be kept, so it cannot be deleted.") from None


@transaction.atomic
def create_inventory(*, facility: Facility, values: Mapping[str, object], user: User, via: str) -> Inventory:
    require_role(user, facility, EDITORS)
    sign_changes(user, via)
    inventory = Inventory(facility=facility)
    _write_form_a(inventory, {**values, "name": values.get("name") or facility.name})
    return inventory


@transaction.atomic
def create_facility_with_inventory(*, values: Mapping[str, object], user: User, via: str) -> Inventory:
    FACILITY.clean(values, CALCULATOR)  # So that a bad name and a bad year are shown together.
    facility = create_facility(name=values.get("name"), user=user)
    return create_inventory(facility=facility, values=values, user=user, via=via)


def change_form_a(
    *, inventory: Inventory, values: Mapping[str, object], version: object = None, user: User, via: str
) -> None:
    with editing(inventory, user, via):
        check_version(inventory, version)
        _write_form_a(inventory, inventory.cells() | dict(values))


def delete_inventory(*, inventory: Inventory, user: User, via: str) -> None:
    require_role(user, inventory.facility, CERTIFIERS)
    pk = inventory.pk
    with editing(inventory, user, via):
        try:
            inventory.delete()
        except ProtectedError:
            raise ConflictError("This inventory has been submitted, so it is kept.") from None
        Change.objects.filter(inventory_id=pk).delete()


def _clean_name(name: object) -> str:
    return str(clean_cells([NAME], {"name": name}, CALCULATOR)["name"])


def _write_form_a(inventory: Inventory, values: Mapping[str, object]) -> None:
    cells = FACILITY.clean(values, CALCULATOR)
    context = context_of(cells)
    assert context.year is not None
    FACILITY.check(cells, context)
    is_moving = inventory.pk and context != inventory.context
    # Periods and units were read under the old year and programme.
    if is_moving and any(records_of(inventory.pk, kind).exists() for kind in stored_kinds().values()):
        field = "year" if context.year != inventory.year else "programme"
        raise InvalidInputsError({field: ["This cannot change once there are records. Start another inventory."]})
    siblings = Facility.objects.select_for_update(no_key=True).get(pk=inventory.facility_id).inventories
    if siblings.filter(year=context.year).exclude(pk=inventory.pk).exists():
        raise InvalidInputsError(
            {"year": [f"This facility already has an inventory for {context.year}. Open that one."]}
        )
    inventory.set_cells(cells, {})
    inventory.year, inventory.programme = context.year, context.programme
    inventory.version += bool(inventory.pk)
    inventory.save()
