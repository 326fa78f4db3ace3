"""Two scenarios at the example fab. Their efficiencies and the new cleaner are made up for the demo."""

from estimation.what_if.scenario import clean_change
from fabledger.demo import ESTIMATED, Demo
from inventory.models import Role

POSITION = ESTIMATED + 20

_OXIDIZER = {
    "kind": "add_device",
    "source": "SOLV-2",
    "device": "RTO-3",
    "technology": "Regenerative thermal oxidizer",
    "pollutant": "VOC",
    "efficiency": 95,
}
_SCENARIOS: dict[str, list[dict[str, object]]] = {
    "A cleaner with no HAPs, and an oxidizer for parts cleaning": [
        {
            "kind": "swap_material",
            "material": "BLEND",
            "replacement": "EL-60",
            "components": "Ethyl lactate: 60; Water: 40",
            "density": "8.5 lb/gal",
        },
        _OXIDIZER,
    ],
    "10 % more wafers, with a better scrubber": [
        {"kind": "scale_production", "production": 110},
        {"kind": "improve_device", "device": "SC-1", "pollutant": "Chlorine", "efficiency": 75},
    ],
}


def load(demo: Demo) -> None:
    inventory = demo.inventories["example_fab"]
    for name, changes in _SCENARIOS.items():
        scenario = inventory.scenarios.create(
            name=name, changes=[clean_change(one, inventory.context) for one in changes]
        )
        scenario.trials.create(requested_by=demo.users[Role.PREPARER]).perform_here()
