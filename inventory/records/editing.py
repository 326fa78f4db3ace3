"""The one door through which an inventory is changed."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction
from django.http import Http404

from inventory.access import require_role
from inventory.errors import ConflictError
from inventory.materials.models import ATTACHMENTS
from inventory.models import EDITORS, Inventory, User

PAGE = "page"
API = "API"


@contextmanager
def held_still(inventory: Inventory) -> Iterator[None]:
    """A transaction in which nobody else edits the inventory. It is read afresh."""
    with transaction.atomic():
        try:
            inventory.refresh_from_db(from_queryset=Inventory.objects.select_for_update(no_key=True))
        except Inventory.DoesNotExist:
            raise Http404 from None
        yield


@contextmanager
def editing(inventory: Inventory, user: User, via: str) -> Iterator[None]:
    """All or nothing, by an editor, while the inventory is open, and logged under their name."""
    with held_still(inventory):
        require_role(user, inventory.facility, EDITORS)
        if inventory.locked:
            raise ConflictError(inventory.locked)
        sign_changes(user, via)
        yield


@contextmanager
def checking_references_at_once() -> Iterator[None]:
    """Left for the commit, the checks queue up, and each row's entry in the change log gets slower than the last."""
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        yield
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def sign_changes(user: User, via: str) -> None:
    """Tell the change log's triggers who is writing, until this transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT set_config('fabledger.user', %s, true), set_config('fabledger.via', %s, true)", [str(user.pk), via]
        )


def revision_of(inventory: Inventory) -> int:
    """A number that goes up with every change to the snapshot."""
    return inventory.changes.exclude(sheet=ATTACHMENTS).values_list("id", flat=True).first() or 0
