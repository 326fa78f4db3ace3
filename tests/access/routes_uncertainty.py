from reporting.uncertainty.services import start_analysis
from tests.access.walk import edits, inventory, reads


def prepare(world):
    world.analysis = start_analysis(
        inventory=world.inventory, user=world.site.preparer, settings={"draws": 200}, run_id=world.run.pk
    )


def analysis(world):
    return world.analysis.pk


ROUTES = {
    "range-pick": edits(inventory(), "post"),
    "uncertainty": edits(inventory(), "post"),
    "analysis": reads(inventory(analysis)),
    "analysis-file": reads(inventory(analysis, "xlsx")),
    "api:analyses-list": edits(inventory(), "post"),
    "api:analyses-detail": reads(inventory(analysis)),
    "api:analysis-file": reads(inventory(analysis, "xlsx")),
}
