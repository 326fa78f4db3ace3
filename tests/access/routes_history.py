from tests.access.walk import EDITORS, Route, inventory, reads

ROUTES = {
    "history": reads(inventory()),
    "api:history-list": reads(inventory()),
    "next-year": Route({"get": EDITORS, "post": EDITORS}, inventory()),
    "api:next-year": Route({"post": EDITORS}, inventory()),
    "api:last-year": reads(inventory("usage")),
}
