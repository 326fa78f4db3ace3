"""The example fab, with an account for each role."""

from pathlib import Path

from estimation.snapshot import Snapshot
from fabledger.demo import Demo
from inventory.facilities.services import create_facility
from inventory.models import Facility, Inventory, Role
from inventory.records.snapshots import create_from_snapshot
from inventory.spreadsheets.reader import read_inventory

POSITION = 0
FOLDER = Path(__file__).parent


def load(demo: Demo) -> None:
    for role in Role.values:
        demo.add_account(f"{role}@example.com", role)
    demo.inventories["example_fab"] = add_inventory(demo, read_inventory(FOLDER / "example_fab"))


def add_inventory(demo: Demo, snapshot: Snapshot) -> Inventory:
    """An inventory at the demo facility of its name, which is made if need be, with the demo accounts as members."""
    facility = Facility.objects.filter(name=snapshot.facility["name"]).first()
    if facility is None:
        facility = create_facility(name=snapshot.facility["name"], user=demo.users[Role.CERTIFIER])
        for role in (Role.PREPARER, Role.VIEWER):
            facility.memberships.create(user=demo.users[role], role=role)
    return create_from_snapshot(facility=facility, snapshot=snapshot, user=demo.users[Role.PREPARER], via="demo")
