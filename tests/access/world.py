"""The records and people that the routes of one `routes_*.py` are tried on."""

import importlib
from pathlib import Path

from inventory.models import User
from inventory.records.storage import model_of, stored_kinds
from tests.access.walk import MEMBERS
from tests.facilities import Site
from tests.submissions import Office

MODULES = [
    importlib.import_module(f"tests.access.{path.stem}") for path in sorted(Path(__file__).parent.glob("routes_*.py"))
]


def name_of(module):
    return module.__name__.rpartition(".")[2]


class World:
    """One facility's records, and the people who might try to reach them."""

    def __init__(self, site, inventory, module):
        self.site, self.inventory, self.run = site, inventory, site.estimate(inventory)
        self.other_site = Site("Other Plant")
        self.other_inventory = self.other_site.empty()
        self.other_office = Office("OTHER").take_on(self.other_site)
        removed = User.objects.create_user("removed@example.com")
        site.facility.memberships.create(user=removed, role="certifier").delete()
        self.people = {role: getattr(site, role) for role in MEMBERS} | {
            "outsider": self.other_site.certifier,
            "removed": removed,
            "administrator": User.objects.create_superuser("admin@example.com"),
            "another agency's reviewer": self.other_office.reviewer,
            "another agency's administrator": self.other_office.administrator,
            "anonymous": None,
        }
        if hasattr(module, "prepare"):
            module.prepare(self)
        if site.facility.agency is None:
            self.people["its agency's reviewer, before any submission"] = Office().take_on(site).reviewer

    def record_of(self, sheet):
        """One of the inventory's, or else one with only its references and ID filled in."""
        model, kind = model_of(sheet), stored_kinds()[sheet]
        if found := model.objects.filter(inventory=self.inventory).first():
            return found
        references = {field.name: self.record_of(field.sheet) for field in kind.references if field.required}
        return model.objects.create(inventory=self.inventory, **references, **({kind.key: "X"} if kind.keyed else {}))
