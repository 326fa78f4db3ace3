"""Reaching the database from the command line."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from fabledger.commands import CommandError, set_up_django

if TYPE_CHECKING:
    from inventory.models import Inventory


@contextmanager
def database() -> Iterator[None]:
    """The configured database, or the one in FABLEDGER_HOME. None is made where there is none."""
    from fabledger.embedded.home import reaching_servers

    with reaching_servers(may_create=False):
        set_up_django()
        from django.db import OperationalError, ProgrammingError, connection

        try:
            yield
        except (OperationalError, ProgrammingError) as error:
            raise CommandError(f"Cannot use the database. Has `fabledger prepare` been run?\n{error}") from None
        finally:
            connection.close()


def inventory_numbered(pk: int) -> "Inventory":
    from inventory.models import Inventory

    if found := Inventory.objects.filter(pk=pk).first():
        return found
    known = "".join(f"\n  {one.pk}  {one}" for one in Inventory.objects.select_related("facility")[:50])
    raise CommandError(f"There is no inventory {pk}. These exist:{known or ' none.'}")
