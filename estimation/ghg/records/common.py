"""What the greenhouse gas records share."""

from functools import partial

from estimation.context import US
from estimation.fields import Choice, Quantity, Reference
from estimation.ghg.rule import EDITIONS, PROCESSES, SECTION, SUBJECT
from estimation.records.declaration import RecordType

ghg_record = partial(RecordType, section=SECTION, subject=SUBJECT, programmes=(US,))

FAB = Reference("fab", "Fab", "ghg_fabs", required=True)
LEDGER = Reference("ledger", "Gas ledger", "ghg_ledgers", required=True)
PROCESS = Choice("process", "Process", PROCESSES, required=True)
EDITION = Choice(
    "edition", "Edition of the rule", EDITIONS, required=True, help="It is used only in the years of that edition."
)


def mass_of_year(name: str, label: str, help: str = "", group: str = "") -> Quantity:
    return Quantity(name, label, ("kg",), bare="kg", yearly=True, help=help, group=group)
