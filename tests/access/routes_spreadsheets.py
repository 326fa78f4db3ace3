from inventory.spreadsheets.files.opening import File
from inventory.spreadsheets.services import start_preview
from reporting.workbooks.services import start_workbook
from tests.access.walk import EDITORS, MEMBERS, SIGNED_IN, Route, edits, inventory, reads


def prepare(world):
    site, rows = world.site, File("stacks.csv", b"stack,height\nST-9,40\n")
    world.preview = start_preview(file=rows, inventory=world.inventory, options={}, user=site.preparer)
    world.mapping = site.facility.purchase_mappings.create(name="orders.csv", mapping={"columns": {}, "parts": {}})
    start_workbook(run=world.run, user=site.preparer)


def preview(world):
    return [world.preview.pk]


def run(world):
    return [world.run.pk]


mapping = inventory(lambda world: world.mapping.pk)
BOTH = {
    "template": Route({"get": SIGNED_IN}),
    "inventory-template": reads(inventory()),
    "inventory-export": reads(inventory("json")),
    "sheet-export": reads(inventory("usage", "csv")),
    "run-audit": Route({"get": MEMBERS, "post": MEMBERS}, run),
    "run-audit-file": reads(run),
}
ROUTES = {
    **BOTH,
    **{f"api:{name}": route for name, route in BOTH.items()},
    "audit": reads(inventory()),
    "spreadsheets": edits(inventory(), "post"),
    "import-new": Route({"get": SIGNED_IN, "post": SIGNED_IN}),
    "import-preview": Route({"get": EDITORS, "post": EDITORS}, preview),
    "import-apply": Route({"post": EDITORS}, preview),
    "purchase-mapping-delete": Route({"post": EDITORS}, mapping),
    "api:imports-list": Route({"post": SIGNED_IN}),
    "api:imports-detail": Route({"get": EDITORS}, preview),
    "api:imports-again": Route({"post": EDITORS}, preview),
    "api:imports-apply": Route({"post": EDITORS}, preview),
    "api:inventory-imports-list": Route({"post": EDITORS}, inventory()),
    "api:purchase-mappings-list": reads(inventory()),
    "api:purchase-mappings-detail": Route({"delete": EDITORS}, mapping),
}
