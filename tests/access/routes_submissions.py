from tests.access.walk import MEMBERS, Route
from tests.submissions import submitted


def prepare(world):
    world.submission, world.people["reviewer"] = submitted(world.site, world.inventory)


ROUTES = {"submission": Route({"get": MEMBERS | {"reviewer"}}, lambda world: [world.submission.pk])}
