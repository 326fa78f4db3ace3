"""An agency with its staff, and inventories taken as far as a submitted version."""

from django.test import RequestFactory
from rest_framework.test import APIClient

from inventory.models import Agency, User
from inventory.records.models import Usage
from inventory.records.services import change_record
from reporting.checks.services import checked_findings, explain
from reporting.review.decisions import decide
from reporting.review.models import StaffRole
from reporting.submissions.models import Status
from reporting.submissions.services import amend, submit
from tests.facilities import PASSWORD
from tests.plants import example_fab, snapshot

SIGNATURE = {"name": "The certifier", "title": "Plant manager"}
EXPLANATION = "Checked against the purchasing records."


class Office:
    """An agency with a reviewer and an administrator. The same code gives the same one again."""

    def __init__(self, code="AIR"):
        self.agency, is_new = Agency.objects.get_or_create(code=code, defaults={"name": f"{code} District"})
        if is_new:
            for role in StaffRole.values:
                user = User.objects.create_user(f"{role}@{code.lower()}.example", PASSWORD)
                self.agency.staff.create(user=user, role=role)
        self.reviewer, self.administrator = (self.agency.staff.filter(role=role)[0].user for role in StaffRole.values)

    def take_on(self, site):
        site.facility.agency = self.agency
        site.facility.save()
        return self


def make_ready(site, inventory):
    """A fresh run, with every warning explained."""
    run = site.estimate(inventory)
    for finding in checked_findings(run):
        if finding.level == "warning" and finding.blocks_submission:
            explain(inventory=inventory, key=finding.key, text=EXPLANATION, user=site.preparer)
    return run


def sign(site, inventory, run, *, user=None, password=PASSWORD, **values):
    return submit(
        inventory=inventory,
        run_id=run.pk,
        values=SIGNATURE | values,
        password=password,
        user=user or site.certifier,
        request=RequestFactory().post("/"),
    )


def submitted(site, inventory, *, agency="AIR"):
    """The inventory's next version, and a reviewer of the agency that it went to."""
    office = Office(agency).take_on(site)
    note = "Corrected." if inventory.submissions.exists() else ""
    return sign(site, inventory, make_ready(site, inventory), note=note), office.reviewer


def small_plant(*, year=2025, used="100 lb", efficiency=90, facility=(), **sheets):
    """One hood uses a thinner that is 60 % toluene and 40 % isopropyl alcohol. As it stands it emits 10 lb."""
    schedule = {"hours_per_day": 8, "days_per_week": 5, "weeks_per_year": 50}
    schedule |= dict.fromkeys(("dec_feb", "mar_may", "jun_aug", "sep_nov"), 25)
    records = {
        "sources": [{"source": "HOOD", "equipment_type": "solvent_station", "scc": "31306501", **schedule}],
        "devices": [{"device": "TO", "code": "20"}],
        "controls": [{"source": "HOOD", "device": "TO", "pollutant": "VOC", "efficiency": efficiency, "uptime": 100}],
        "materials": [{"material": "THINNER", "name": "Thinner"}],
        "components": [
            {"material": "THINNER", "substance": "Toluene", "weight": 60},
            {"material": "THINNER", "substance": "Isopropyl alcohol", "weight": 40},
        ],
        "usage": [{"source": "HOOD", "material": "THINNER", "period": year, "used": used}],
    }
    return snapshot(year=year, facility=example_fab().facility | {"year": year} | dict(facility), **records | sheets)


def decided(submission, reviewer, verdict):
    decide(submission=submission, verdict=Status(verdict), reasons="As discussed.", user=reviewer)
    return submission


def amended(site, inventory, **usage):
    """The next version, with these cells on the first usage row."""
    amend(inventory=inventory, user=site.preparer)
    row = Usage.objects.filter(inventory=inventory).first()
    change_record(record=row, values=usage, user=site.preparer, via="test")
    return submitted(site, inventory, agency=site.facility.agency.code)[0]


def as_user(user):
    """A client for both the pages and the API."""
    client = APIClient()
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    return client


def post_form(client, url, **values):
    return client.post(url, values, format="multipart", follow=True)
