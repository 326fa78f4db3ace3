"""Facilities and their people, for tests on the database."""

import io

from pypdf import PdfReader

from estimation.fields.plain import squash
from inventory.facilities.services import create_facility, create_inventory
from inventory.models import Role, User
from inventory.records.services import add_record
from inventory.records.snapshots import create_from_snapshot
from inventory.records.storage import stored_kinds
from reporting.runs.services import start_run

PASSWORD = "a long test password"


class Site:
    def __init__(self, name):
        self.preparer, self.certifier, self.viewer = (
            User.objects.create_user(f"{role}@{squash(name)}.example", PASSWORD) for role in Role.values
        )
        self.facility = create_facility(name=name, user=self.certifier)
        self.facility.memberships.create(user=self.preparer, role=Role.PREPARER)
        self.facility.memberships.create(user=self.viewer, role=Role.VIEWER)

    def empty(self, year=2025, **form_a):
        return create_inventory(facility=self.facility, values={"year": year, **form_a}, user=self.preparer, via="test")

    def load(self, snapshot):
        return create_from_snapshot(facility=self.facility, snapshot=snapshot, user=self.preparer, via="test")

    def add(self, inventory, sheet, **values):
        return add_record(
            inventory=inventory, kind=stored_kinds()[sheet], values=values, user=self.preparer, via="test"
        )

    def estimate(self, inventory):
        run = start_run(inventory=inventory, user=self.preparer)
        run.refresh_from_db()
        assert run.status == "done", run.error
        return run


def pdf_pages(content):
    """The text of each page, with its white space folded."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]
