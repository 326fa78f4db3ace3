from tests.access.walk import MEMBERS, Route, inventory, reads
from tests.submissions import Office, submitted

CLAIM = {"material": "PR-1", "covers": "usage"}
READERS = MEMBERS | {"reviewer"}


def prepare(world):
    world.site.add(world.inventory, "confidential_claims", **CLAIM, justification="It gives our output away.")
    world.submission, world.people["reviewer"] = submitted(world.site, world.inventory)
    world.people["another agency's reviewer"] = Office("OTHER").reviewer


def submission(*rest):
    return lambda world: [world.submission.pk, *rest]


claims = Route(
    {"get": READERS, "post": frozenset({"reviewer"})}, submission(), body=lambda world: CLAIM | {"reason": "No."}
)
ROUTES = {
    "confidentiality": reads(inventory()),
    "public-preview": reads(inventory()),
    "public-preview-file": reads(inventory("json")),
    "submission-claims": claims,
    "public-copy": Route({"get": READERS}, submission()),
    "public-copy-file": Route({"get": READERS}, submission("json")),
    "api:confidentiality": reads(inventory()),
    "api:public-preview": reads(inventory("json")),
    "api:submission-claims": claims,
    "api:public-copy": Route({"get": READERS}, submission("json")),
}
