import re

from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from knox.models import AuthToken

from estimation import catalog
from inventory.facilities.members import invite
from inventory.materials.services import attach
from inventory.records.storage import records_of, stored_kinds
from tests.access.walk import CERTIFIERS, EDITORS, MEMBERS, PUBLIC, SIGNED_IN, Route, edits, inventory, reads


def prepare(world):
    site, fab = world.site, world.inventory
    world.material, world.source = (
        records_of(fab.pk, stored_kinds()[sheet]).first() for sheet in ("materials", "sources")
    )
    sheet = SimpleUploadedFile("sheet.pdf", b"%PDF")
    world.attachment = attach(inventory=fab, material=world.material, file=sheet, user=site.preparer, via="test")
    world.lookup = world.material.property_lookups.create(cas="67-63-0", requested_by=site.preparer)
    world.invitation = invite(facility=site.facility, email="new@example.com", role="viewer", user=site.certifier)
    world.invitation_token = re.search(r"invitations/(\w+)/", mail.outbox[-1].body)[1]
    world.membership = site.facility.memberships.get(user=site.preparer)
    world.token = AuthToken.objects.create(site.certifier)[0]


def facility(*rest):
    return lambda world: [world.site.facility.pk, *(getattr(world, name).pk for name in rest)]


def run(*rest):
    return lambda world: [world.run.pk, *rest]


def pk_of(name):
    return lambda world: getattr(world, name).pk


def only(method, people, arguments=lambda world: [], **more):
    return Route({method: people}, arguments, **more)


def both(people, arguments=lambda world: []):
    return Route({"get": people, "post": people}, arguments)


def record_routes(sheet, kind):
    def first(world):
        return world.record_of(sheet).pk

    routes = {
        f"api:{sheet}-list": edits(inventory(), "post"),
        f"api:{sheet}-detail": edits(inventory(first), "put", "patch", "delete"),
    }
    return routes | ({f"api:{sheet}-duplicate": only("post", EDITORS, inventory(first))} if kind.keyed else {})


source = inventory("sources", pk_of("source"))
ROUTES = {
    "healthz": only("get", PUBLIC),
    "home": both(SIGNED_IN),
    "account": both(SIGNED_IN),
    "sign-in": Route({"get": PUBLIC, "post": PUBLIC, "put": PUBLIC}),
    "sign-out": only("post", SIGNED_IN),
    "password-change": Route({"get": SIGNED_IN, "post": SIGNED_IN, "put": SIGNED_IN}),
    "password-reset": Route({"get": PUBLIC, "post": PUBLIC, "put": PUBLIC}),
    "password-choose": Route(
        dict.fromkeys(("get", "post", "put", "patch", "delete"), PUBLIC), lambda world: ["MQ", "spent"]
    ),
    "token-revoke": only("post", CERTIFIERS, lambda world: [world.token.token_key]),
    "invitation": both(PUBLIC, lambda world: [world.invitation_token]),
    "calculators": only("get", PUBLIC),
    "calculator": both(PUBLIC, lambda world: ["source_test"]),
    "facility": Route({"get": MEMBERS, "post": CERTIFIERS}, facility()),
    "facility-delete": only("post", CERTIFIERS, facility()),
    "inventory-new": only("post", EDITORS, facility()),
    "invite": only("post", CERTIFIERS, facility()),
    "invitation-withdraw": only("post", CERTIFIERS, facility("invitation")),
    "member": only("post", CERTIFIERS, facility("membership"), body=lambda world: {"role": "certifier"}),
    "overview": reads(inventory()),
    "form-a": edits(inventory(), "post"),
    "inventory-delete": both(CERTIFIERS, inventory()),
    "records": edits(inventory("usage"), "post"),
    "record-new": both(EDITORS, inventory("sources")),
    "record-find": reads(inventory("sources"), query="record=SOLV-1"),
    "record": reads(source),
    "record-edit": both(EDITORS, source),
    "record-delete": both(EDITORS, source),
    "record-duplicate": only("post", EDITORS, source),
    "attach": only("post", EDITORS, inventory(pk_of("material"))),
    "look-up": only("post", EDITORS, inventory(pk_of("material"))),
    "attachment": reads(inventory(pk_of("attachment"))),
    "attachment-delete": only("post", EDITORS, inventory(pk_of("attachment"))),
    "property-lookup": edits(inventory(pk_of("lookup")), "post"),
    "estimate": only("post", EDITORS, inventory()),
    "results": reads(inventory()),
    "forms": reads(inventory()),
    "form": reads(inventory("b")),
    "form-file": reads(inventory("f", "csv")),
    "run": reads(run()),
    "run-total": reads(run(), query="key=VOC"),
    "run-line": reads(run(1)),
    "run-form": reads(run("e")),
    "run-form-file": reads(run("f", "csv")),
    "api:schema": only("get", PUBLIC),
    "api:docs": only("get", PUBLIC),
    "api:account": Route({"get": SIGNED_IN, "patch": SIGNED_IN}),
    "api:password-change": only("post", SIGNED_IN),
    "api:password-reset": only("post", PUBLIC),
    "api:invitation-accept": only("post", PUBLIC, lambda world: [world.invitation_token]),
    "api:tokens-list": Route({"get": SIGNED_IN, "post": PUBLIC}),
    "api:tokens-detail": only("delete", CERTIFIERS, lambda world: [world.token.token_key]),
    "api:lookup": only("get", PUBLIC, lambda world: ["sccs"]),
    "api:inventory-lookup": reads(inventory("materials")),
    "api:methods-list": only("get", PUBLIC),
    "api:methods-detail": only("get", PUBLIC, lambda world: ["direct"]),
    "api:facilities-list": both(SIGNED_IN),
    "api:facilities-detail": Route({"get": MEMBERS, "patch": CERTIFIERS, "delete": CERTIFIERS}, facility()),
    "api:members-list": reads(facility()),
    # The membership is the preparer's, who may leave.
    "api:members-detail": Route({"patch": CERTIFIERS, "delete": EDITORS}, facility("membership")),
    "api:invitations-list": both(CERTIFIERS, facility()),
    "api:invitations-detail": only("delete", CERTIFIERS, facility("invitation")),
    "api:inventories-list": both(SIGNED_IN),
    "api:inventories-detail": Route(
        {"get": MEMBERS, "put": EDITORS, "patch": EDITORS, "delete": CERTIFIERS}, inventory()
    ),
    "api:overview": reads(inventory()),
    "api:sources-suggestions": reads(inventory(pk_of("source"))),
    "api:attachments-list": edits(inventory(), "post"),
    "api:attachments-detail": edits(inventory(pk_of("attachment")), "delete"),
    "api:attachments-content": reads(inventory(pk_of("attachment"))),
    "api:property-lookups-list": only("post", EDITORS, inventory()),
    "api:property-lookups-detail": reads(inventory(pk_of("lookup"))),
    "api:property-lookups-adopt": only("post", EDITORS, inventory(pk_of("lookup"))),
    "api:form-file": reads(inventory("f", "csv")),
    "api:run-form-file": reads(run("f", "csv")),
    "api:inventory-runs-list": edits(inventory(), "post"),
    "api:runs-detail": reads(run()),
    "api:totals-list": reads(run()),
    "api:source-totals-list": reads(run()),
    "api:lines-list": reads(run()),
    "api:lines-detail": reads(run(1)),
    "api:findings-list": reads(run()),
    **{f"api:calculate-{name}": only("post", PUBLIC) for name in catalog.methods()},
    **{name: route for sheet, kind in stored_kinds().items() for name, route in record_routes(sheet, kind).items()},
}
