from inventory.ghg.models import SharedFactorSet
from tests.access.walk import EDITORS, SIGNED_IN, Route, edits, inventory, reads

ADMINISTRATORS = frozenset({"administrator"})


def prepare(world):
    cells = [["cvd", "N2O", "", "0.5"]]
    world.shared = SharedFactorSet.objects.create(table="I-8", edition="from_2025", citation="Test", cells=cells)


def shared(world):
    """As text, since the walk takes a number for a facility's own record, and any facility may take this one."""
    return str(world.shared.pk)


ROUTES = {
    "ghg": edits(inventory(), "post"),
    "ghg-report": reads(inventory()),
    "ghg-tables": edits(inventory(), "post"),
    "ghg-adopt": edits(inventory(shared), "post"),
    "ghg-library": Route({"get": ADMINISTRATORS, "post": ADMINISTRATORS}),
    "ghg-withdraw": Route({"post": ADMINISTRATORS}, lambda world: [shared(world)]),
    "api:ghg": reads(inventory()),
    "api:run-ghg": reads(lambda world: [world.run.pk]),
    "api:ghg-tables": Route({"post": EDITORS}, inventory()),
    "api:ghg-adopt": Route({"post": EDITORS}, inventory(shared)),
    "api:ghg-carry-stocks": Route({"post": EDITORS}, inventory()),
    "api:ghg-library-list": Route({"get": SIGNED_IN, "post": ADMINISTRATORS}),
    "api:ghg-library-detail": Route({"get": SIGNED_IN, "delete": ADMINISTRATORS}, lambda world: [shared(world)]),
}
