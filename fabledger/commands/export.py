"""Write an inventory of the database, or one of its sheets, to a file."""

import argparse
from pathlib import Path

from fabledger.commands.shared.database import database, inventory_numbered
from fabledger.commands.shared.files import OUTPUT_HELP, write_export


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inventory", type=int, help="its number, as in the address of its pages")
    parser.add_argument("output", type=Path, help=OUTPUT_HELP)
    parser.add_argument("--sheet", default="", help="write only this sheet, such as usage")


def run(options: argparse.Namespace) -> int:
    with database():
        from inventory.records.snapshots import take_snapshot

        snapshot = take_snapshot(inventory_numbered(options.inventory))
    write_export(snapshot, options.output, options.sheet)
    return 0
