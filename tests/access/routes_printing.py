from reporting.printing.services import start_printout
from tests.access.walk import CERTIFIERS, MEMBERS, SIGNED_IN, Route, inventory


def prepare(world):
    world.printout = start_printout(inventory=world.inventory, run=None, form="a", units="", user=world.site.certifier)


def printout(world):
    return [world.printout.pk]


ROUTES = {
    "print-inventory": Route({"post": MEMBERS}, inventory()),
    "print-run": Route({"post": MEMBERS}, lambda world: [world.run.pk]),
    "api:printouts-list": Route({"post": SIGNED_IN}),
    # The certifier asked for it, so it is theirs alone.
    **{
        name: Route({"get": CERTIFIERS}, printout)
        for name in ("printout", "printout-content", "api:printouts-detail", "api:printouts-content")
    },
}
