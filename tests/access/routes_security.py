from tests.access.walk import SIGNED_IN, Route
from tests.submissions import Office

MANAGERS = frozenset({"agency administrator"})


def prepare(world):
    office = Office().take_on(world.site)
    world.agency = office.agency
    world.people |= {"reviewer": office.reviewer, "agency administrator": office.administrator}


def agency(world):
    return [world.agency.pk]


ROUTES = {
    **{
        name: Route({"get": SIGNED_IN, "post": SIGNED_IN})
        for name in ("sign-in-code", "second-factor", "api:second-factor")
    },
    **{f"api:second-factor-{step}": Route({"post": SIGNED_IN}) for step in ("confirm", "renew", "remove")},
    "agency-second-factor": Route({"get": MANAGERS, "post": MANAGERS}, agency),
    "api:agency-second-factor": Route({"get": MANAGERS, "put": MANAGERS}, agency),
}
