from reporting.checks.services import checked_findings
from tests.access.routes_core import run
from tests.access.walk import EDITORS, Route, edits, inventory, reads


def first_warning(world):
    return checked_findings(world.run)[0].key


ROUTES = {
    "checks": edits(inventory(), "post"),
    "api:checks": reads(inventory()),
    "api:explanation": Route({"put": EDITORS, "delete": EDITORS}, inventory(first_warning)),
    "explanation-history": reads(inventory()),
    "api:explanation-history": reads(inventory()),
    "dars": reads(inventory()),
    "dars-adjust": Route({"get": EDITORS, "post": EDITORS}, inventory()),
    "run-dars": reads(run()),
    "api:dars-totals": reads(run()),
    "api:dars-estimates": reads(run()),
    "exports": reads(inventory()),
    "run-exports": reads(run()),
    "run-export": reads(run("cers.xml")),
    "api:run-exports": reads(run()),
    "api:run-export": reads(run("ff10-point.csv")),
}
