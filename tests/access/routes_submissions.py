import re

from django.core import mail

from reporting.review import agencies, due_dates, joining, threads
from reporting.review.models import JoinRequest
from tests.access.walk import CERTIFIERS, EDITORS, MEMBERS, PUBLIC, SIGNED_IN, Route, inventory
from tests.facilities import Site
from tests.submissions import Office, submitted

MANAGERS = frozenset({"agency administrator"})
STAFF = MANAGERS | {"reviewer"}
READERS = MEMBERS | STAFF
INSTALLATION = frozenset({"administrator"})


def prepare(world):
    world.submission, reviewer = submitted(world.site, world.inventory)
    office = Office()
    world.agency, manager = office.agency, office.administrator
    world.people |= {
        "reviewer": reviewer,
        "agency administrator": manager,
        "another agency's administrator": Office("OTHER").administrator,
    }
    world.file = world.submission.files.first()
    world.thread = threads.open_thread(
        submission=world.submission, sheet="sources", record="SOLV-1", text="Why?", user=reviewer
    )
    world.post = world.agency.staff.get(user=reviewer)
    world.due = due_dates.set_due_date(agency=world.agency, values={"year": 2025, "due_on": "2026-04-30"}, user=manager)
    asking = Site("Asking Plant")
    joining.ask_to_join(facility=asking.facility, code="AIR", user=asking.certifier)
    world.asking = JoinRequest.objects.get()
    invited = {"email": "new@example.com", "role": "reviewer"}
    world.invitation = agencies.invite_staff(agency=world.agency, values=invited, user=manager)
    world.token = re.search(r"invitations/(\w+)/", mail.outbox[-1].body)[1]
    world.facility = world.site.facility
    new_agency = {"name": "New", "code": "NEW", "email": "first@example.com"}
    world.new_agency = agencies.create_agency(values=new_agency, user=world.people["administrator"])


def ids(*names):
    """Each name is an attribute of the world, or else stands for itself."""
    return lambda world: [getattr(world, name).pk if hasattr(world, name) else name for name in names]


def route(arguments=(), query="", **allowed):
    return Route(allowed, ids(*arguments), query)


version, agency = ["submission"], ["agency"]
ROUTES = {
    "submit": Route({"get": MEMBERS, "post": CERTIFIERS}, inventory()),
    "amend": Route({"post": EDITORS}, inventory()),
    "submission": route(version, get=READERS),
    "submission-copy": route(version, get=READERS),
    "submission-file": route([*version, "file"], get=READERS),
    "submission-verify": route(version, get=READERS),
    "submission-decide": route(version, post=STAFF),
    "submission-comparison": route(version, get=READERS),
    "submission-records": route([*version, "sources"], get=READERS),
    "submission-record": route([*version, "sources"], "record=SOLV-1", get=READERS, post=STAFF),
    "thread": route(["thread"], get=READERS, post=EDITORS | STAFF),
    "review": route(get=SIGNED_IN),
    "agencies": route(get=SIGNED_IN, post=INSTALLATION),
    "agency": route(agency, get=STAFF),
    "agency-remind": route(agency, post=STAFF),
    "agency-totals": route(agency, get=STAFF),
    "agency-totals-file": route(agency, get=STAFF),
    "agency-settings": route(agency, get=MANAGERS, post=MANAGERS),
    "agency-invite-first": route(["new_agency"], post=INSTALLATION),
    "agency-staff": route([*agency, "post"], post=MANAGERS),
    "agency-invitation-withdraw": route([*agency, "invitation"], post=MANAGERS),
    "agency-request": route([*agency, "asking"], post=MANAGERS),
    "agency-release": route([*agency, "facility"], post=MANAGERS),
    "agency-due-date-delete": route([*agency, "due"], post=MANAGERS),
    "agency-invitation": Route({"get": PUBLIC, "post": PUBLIC}, lambda world: [world.token]),
    "facility-agency": route(["facility"], get=MEMBERS, post=CERTIFIERS),
    "api:submit": Route({"get": MEMBERS, "post": CERTIFIERS}, inventory()),
    "api:amend": Route({"post": EDITORS}, inventory()),
    "api:submissions-list": route(get=SIGNED_IN),
    "api:submissions-detail": route(version, get=READERS),
    "api:submissions-copy": route(version, get=READERS),
    "api:submissions-file": route([*version, "file"], get=READERS),
    "api:submissions-verify": route(version, get=READERS),
    "api:submissions-findings": route(version, get=READERS),
    "api:submission-decide": route(version, post=STAFF),
    "api:submission-comparison": route(version, get=READERS),
    "api:submission-records-list": route(version, get=READERS),
    "api:submission-threads-list": route(version, get=READERS, post=STAFF),
    "api:threads-detail": route(["thread"], get=READERS),
    "api:threads-comments": route(["thread"], post=EDITORS | STAFF),
    "api:agencies-list": route(get=SIGNED_IN, post=INSTALLATION),
    "api:agencies-detail": route(agency, get=SIGNED_IN, patch=MANAGERS),
    "api:agency-staff-list": route(agency, get=STAFF),
    "api:agency-staff-detail": route([*agency, "post"], patch=MANAGERS, delete=MANAGERS),
    "api:agency-invitations-list": route(agency, get=MANAGERS, post=MANAGERS),
    "api:agency-invitations-detail": route([*agency, "invitation"], delete=MANAGERS),
    "api:agency-invitation": Route({"post": PUBLIC}, lambda world: [world.token]),
    "api:agency-facilities-list": route(agency, get=STAFF),
    "api:agency-facilities-detail": route([*agency, "facility"], delete=MANAGERS),
    "api:agency-requests-list": route(agency, get=MANAGERS),
    "api:agency-requests-detail": route([*agency, "asking"], delete=MANAGERS),
    "api:agency-requests-accept": route([*agency, "asking"], post=MANAGERS),
    "api:agency-due-dates-list": route(agency, get=STAFF, post=MANAGERS),
    "api:agency-due-dates-detail": route([*agency, "due"], delete=MANAGERS),
    "api:agency-queue-list": route(agency, get=STAFF),
    "api:agency-not-filed-list": route(agency, get=STAFF),
    "api:agency-not-filed-remind": route(agency, post=STAFF),
    "api:agency-totals": route(agency, get=STAFF),
    "api:facility-agency": route(["facility"], get=MEMBERS, put=CERTIFIERS, delete=CERTIFIERS),
}
