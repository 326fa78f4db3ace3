from estimation.photoresist.scenario import SECTION_6
from reporting.assessments.services import add_assessment
from tests.access.walk import SIGNED_IN, Route, inventory, reads

OWNER = frozenset({"viewer"})


def prepare(world):
    # Named after the facility, so that the walk notices if a list shows it to an outsider.
    values = {"name": world.site.facility.name, "inputs": SECTION_6}
    world.assessment = add_assessment(values=values, user=world.site.viewer)


def owned(*methods, then=()):
    return Route(dict.fromkeys(methods, OWNER), lambda world: [world.assessment.pk, *then])


ROUTES = {
    "assessments": Route({"get": SIGNED_IN}),
    "assessment-new": Route({"get": SIGNED_IN, "post": SIGNED_IN}),
    "assessment": owned("get"),
    "assessment-edit": owned("get", "post"),
    "assessment-copy": owned("get", "post"),
    "assessment-delete": owned("post"),
    "assessment-file": owned("get", then=["xlsx"]),
    "photoresist-releases": reads(inventory()),
    "api:assessments-list": Route({"get": SIGNED_IN, "post": SIGNED_IN}),
    "api:assessments-detail": owned("get", "patch", "delete"),
    "api:assessment-file": owned("get", then=["xlsx"]),
}
