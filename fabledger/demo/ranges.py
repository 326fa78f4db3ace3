"""Ranges on the example fab's inputs. They are made up for the demo, and change no figure."""

from fabledger.demo import Demo
from inventory.models import Role
from inventory.records.services import add_record
from inventory.records.storage import stored_kinds

POSITION = 25
_RANGES = (
    {"on_sheet": "usage", "input": "used", "plus_minus": "3", "basis": "Purchases against stock counts"},
    {
        "on_sheet": "usage",
        "input": "reclaimed",
        "plus_minus": "8",
        "together": "yes",
        "basis": "One contractor's meter",
    },
    {
        "on_sheet": "usage",
        "input": "to_waste",
        "plus_minus": "10",
        "distribution": "triangular",
        "basis": "Drum counts",
    },
    {"on_sheet": "materials", "input": "density", "plus_minus": "1", "distribution": "uniform"},
    {"on_sheet": "controls", "input": "efficiency", "device": "TO-1", "plus_minus": "1.5", "basis": "Stack test"},
    {"on_sheet": "controls", "input": "efficiency", "device": "SC-1", "plus_minus": "15", "basis": "Maker's figure"},
    {"on_sheet": "estimates", "input": "factor", "plus_minus": "50", "distribution": "lognormal"},
    {"on_sheet": "ghg_ledgers", "input": "acquired", "plus_minus": "2", "basis": "Supplier's fill tolerance"},
)


def load(demo: Demo) -> None:
    inventory, user = demo.inventories["example_fab"], demo.users[Role.PREPARER]
    for values in _RANGES:
        add_record(inventory=inventory, kind=stored_kinds()["input_ranges"], values=values, user=user, via="demo")
