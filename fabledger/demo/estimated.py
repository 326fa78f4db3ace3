"""Estimates every demo inventory, so that the first page a newcomer opens has figures on it."""

from fabledger.demo import ESTIMATED, Demo
from inventory.models import Role
from reporting.models import Run

POSITION = ESTIMATED


def load(demo: Demo) -> None:
    for inventory in sorted(demo.inventories.values(), key=lambda inventory: inventory.year):
        Run.objects.create(inventory=inventory, requested_by=demo.users[Role.PREPARER]).perform_here()
