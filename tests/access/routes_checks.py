from reporting.checks.services import checked_findings
from tests.access.walk import EDITORS, Route, edits, inventory, reads


def first_warning(world):
    return checked_findings(world.run)[0].key


ROUTES = {
    "checks": edits(inventory(), "post"),
    "api:checks": reads(inventory()),
    "api:explanation": Route({"put": EDITORS, "delete": EDITORS}, inventory(first_warning)),
}
