"""An agency with its staff, and inventories taken as far as a submitted version."""

from django.test import RequestFactory

from inventory.models import Agency, User
from reporting.checks.services import checked_findings, explain
from reporting.review.models import StaffRole
from reporting.submissions.services import submit
from tests.facilities import PASSWORD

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
        self.reviewer, self.administrator = (self.agency.staff.get(role=role).user for role in StaffRole.values)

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
    return site.estimate(inventory) if type(run).objects.get(pk=run.pk).is_stale else run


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
