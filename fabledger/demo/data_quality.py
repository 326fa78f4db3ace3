"""A DARS adjustment and a tested rate for the example fab. Neither changes a figure."""

from fabledger.demo import Demo
from inventory.models import Role
from inventory.records.services import add_record
from inventory.records.storage import stored_kinds

POSITION = 20
_RECORDS = {
    "tested_rates": {"source": "ETCH-1", "rate": "36 wafers/hr"},
    "dars_adjustments": {
        "source": "ETCH-1",
        "technique": "Emission factor",
        "specificity_factor": "1",
        "spatial_factor": "1",
        "measurement_factor": "0.9",
        "reason": "From repeated tests on these very chambers.",
    },
}


def load(demo: Demo) -> None:
    inventory, user = demo.inventories["example_fab"], demo.users[Role.PREPARER]
    for sheet, values in _RECORDS.items():
        add_record(inventory=inventory, kind=stored_kinds()[sheet], values=values, user=user, via="demo")
