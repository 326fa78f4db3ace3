from reporting.what_if.services import add_scenario
from tests.access.walk import EDITORS, Route, edits, inventory, reads


def prepare(world):
    values = {"name": "Growth", "changes": [{"kind": "scale_production", "production": 120}]}
    world.scenario = add_scenario(inventory=world.inventory, values=values, user=world.site.preparer)


def facility(world):
    return [world.site.facility.pk]


def scenario(*rest):
    return inventory(lambda world: world.scenario.pk, *rest)


ROUTES = {
    "dashboard": reads(facility),
    "inventory-dashboard": reads(inventory()),
    "dashboard-lines": reads(inventory(lambda world: world.run.pk), query="key=VOC"),
    "api:dashboard": reads(facility),
    "scenarios": edits(inventory(), "post"),
    "scenario": edits(scenario(), "post"),
    "scenario-file": reads(scenario("xlsx")),
    "scenario-add": Route({"get": EDITORS, "post": EDITORS}, scenario("add_device")),
    "scenario-change": Route({"get": EDITORS, "post": EDITORS}, scenario(1)),
    "scenario-trial": Route({"post": EDITORS}, scenario()),
    "scenario-delete": Route({"post": EDITORS}, scenario()),
    "api:scenarios-list": edits(inventory(), "post"),
    "api:scenarios-detail": edits(scenario(), "patch", "delete"),
    "api:scenarios-trial": Route({"post": EDITORS}, scenario()),
    "api:scenario-file": reads(scenario("xlsx")),
    "api:control-technologies": reads(inventory(lambda world: world.record_of("sources").pk)),
}
