"""The models of this app, which live with their subjects."""

from inventory.accounts.models import User
from inventory.codes import LoadedCode
from inventory.facilities.models import EDITORS, Agency, Facility, Inventory, Invitation, Membership, Role
from inventory.materials.models import Attachment, PropertyLookup
from inventory.records.models import Change, Material, Source

__all__ = [
    "EDITORS",
    "Agency",
    "Attachment",
    "Change",
    "Facility",
    "Inventory",
    "Invitation",
    "LoadedCode",
    "Material",
    "Membership",
    "PropertyLookup",
    "Role",
    "Source",
    "User",
]
