"""The OECD scenario's sample assessment for each account, and a second photoresist at the example fab."""

from estimation.photoresist.scenario import SECTION_6
from fabledger.demo import Demo
from inventory.models import Role
from inventory.records.services import add_record
from inventory.records.storage import stored_kinds
from reporting.assessments.services import add_assessment

POSITION = 40

_ASSESSMENT = {
    "name": "Sample calculation of section 6",
    "notes": "The worked example of OECD Emission Scenario Document No. 9.",
    "inputs": SECTION_6,
}
_RESIST = {"material": "PR-2"}
_AT_COATER = _RESIST | {"source": "COAT-1"}
_RECORDS: tuple[tuple[str, dict[str, str]], ...] = (
    ("materials", _RESIST | {"name": "Thick positive photoresist", "density": "1.05 kg/L", "solids": "30"}),
    (
        "components",
        _RESIST | {"substance": "Propylene glycol monomethyl ether acetate", "cas": "108-65-6", "weight": "70"},
    ),
    ("components", _RESIST | {"substance": "Novolac resin", "cas": "9016-83-5", "weight": "25"}),
    ("components", _RESIST | {"substance": "Diazonaphthoquinone photoactive compound", "weight": "5"}),
    ("usage", _AT_COATER | {"used": "2000", "to_waste": "1500", "unit": "L", "method": "photoresist"}),
    ("photoresist_settings", _AT_COATER | {"equipment_medium": "incineration"}),
)


def load(demo: Demo) -> None:
    for user in demo.users.values():
        if not user.is_administrator:
            add_assessment(values=_ASSESSMENT, user=user)
    inventory, preparer = demo.inventories["example_fab"], demo.users[Role.PREPARER]
    for sheet, values in _RECORDS:
        add_record(inventory=inventory, kind=stored_kinds()[sheet], values=values, user=preparer, via="demo")
