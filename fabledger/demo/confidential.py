"""Claims on the example fab's photoresist, and an edit for its history to show."""

from estimation.confidential.claims import CLAIMS, COMPOSITION, IDENTITY, USAGE
from fabledger.demo import ESTIMATED, Demo
from inventory.models import Role
from inventory.records.services import add_record, change_record, find_by_key

POSITION = ESTIMATED - 1
RESIST = "PR-1"
JUSTIFICATIONS = {
    IDENTITY: "The choice of resist took two years of qualification, and would tell a competitor our process node.",
    COMPOSITION: "The supplier gave us the formulation under a non-disclosure agreement.",
    USAGE: "Resist usage is proportional to wafer starts, which we do not disclose.",
}


def load(demo: Demo) -> None:
    for inventory in demo.inventories.values():
        if inventory.locked or not (resist := find_by_key(inventory.pk, "materials", RESIST)):
            continue
        for covers, justification in JUSTIFICATIONS.items():
            values = {"material": RESIST, "covers": covers, "justification": justification}
            add_record(inventory=inventory, kind=CLAIMS, values=values, user=demo.users[Role.PREPARER], via="demo")
        comment = {"comment": "Under a non-disclosure agreement. Do not forward its safety data sheet."}
        change_record(record=resist, values=comment, user=demo.users[Role.CERTIFIER], via="demo")
