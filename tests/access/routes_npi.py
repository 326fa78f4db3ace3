from tests.access.walk import inventory, reads


def prepare(world):
    world.australian = world.site.empty(2024, programme="au")
    world.australian_run = world.site.estimate(world.australian)


ROUTES = {
    "closure": reads(inventory()),
    "npi-report": reads(lambda world: [world.australian.pk]),
    "api:run-closure": reads(lambda world: [world.run.pk]),
    "api:run-npi": reads(lambda world: [world.australian_run.pk]),
}
