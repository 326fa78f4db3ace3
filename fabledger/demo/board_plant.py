"""A small Australian circuit board plant, which reports to the NPI."""

from fabledger.demo import Demo
from fabledger.demo.example import FOLDER, add_inventory
from inventory.spreadsheets.reader import read_inventory

POSITION = 30


def load(demo: Demo) -> None:
    demo.inventories["board_plant"] = add_inventory(demo, read_inventory(FOLDER / "board_plant_sheets"))
