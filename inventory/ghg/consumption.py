"""Refuses a ledger or a container type that would make a gas's consumption negative.

A ledger with a stock still blank has no consumption, and a change that leaves one no further below zero is let
through. So rows can be entered in any order, and an import's mistakes can be mended one at a time.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from estimation.errors import InvalidInputsError
from estimation.ghg.ledger import all_ledgers
from estimation.numbers import format_number
from inventory.ghg.stocks import ghg_plant
from inventory.models import Inventory


@contextmanager
def refusing_negative_consumption(inventory: Inventory, ledger: str, field: str, advice: str) -> Iterator[None]:
    """Undo what is saved inside, with a message at `field`, if it takes that ledger further below zero."""
    with transaction.atomic():
        before = _shortfalls(inventory)
        yield
        after = _shortfalls(inventory)
        # Sums, since the save may have renamed the ledger.
        if after.get(ledger) and math.fsum(after.values()) > math.fsum(before.values()):
            kg = format_number(-after[ledger], 6)
            message = f"With this, the consumption of {ledger} comes to {kg} kg, and it cannot be negative. {advice}"
            raise InvalidInputsError({field: [message]})


def _shortfalls(inventory: Inventory) -> dict[str, float]:
    return {ledger.row.label: ledger.shortfall_kg() for ledger in all_ledgers(ghg_plant(inventory))}
