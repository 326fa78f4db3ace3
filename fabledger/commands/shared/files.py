"""Reading an inventory from the files that a command names, and writing one."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fabledger.commands import CommandError, write_file
from inventory.spreadsheets.options import DATE_ORDERS, DECIMAL_MARKS, ENCODINGS

if TYPE_CHECKING:
    from estimation.snapshot import Snapshot

PATH_HELP = "a workbook (.xlsx, .xls, .ods), a folder or zip of CSV files, or a snapshot (.json)"
OUTPUT_HELP = "the file to write: .xlsx, .json or .zip, or with --sheet, .csv or .xlsx"
UNIT_SYSTEMS = ("us", "us_tons", "metric", "tonnes")


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where the file can be read in two ways")
    group.add_argument("--decimal", choices=list(DECIMAL_MARKS), default="", help="the decimal mark, for 1,234")
    group.add_argument("--dates", choices=list(DATE_ORDERS), default="", help="the order, for 03/04/2025")
    group.add_argument("--encoding", choices=list(ENCODINGS), default="", help="of CSV files")
    group.add_argument("--unit", action="append", default=[], metavar="TYPED=MEANT", help="as in --unit mt=tonne")


def reading_options(options: argparse.Namespace) -> dict[str, Any]:
    pairs = [pair.partition("=") for pair in options.unit]
    if not all(typed and meant for typed, _, meant in pairs):
        raise CommandError("Give --unit the unit as typed and what it means, as in --unit mt=tonne.")
    units = {typed: meant for typed, _, meant in pairs}
    return {"decimal": options.decimal, "dates": options.dates, "encoding": options.encoding, "units": units}


def read_with_options(options: argparse.Namespace, path: Path | None = None) -> "Snapshot":
    from estimation.errors import InvalidInputsError
    from inventory.spreadsheets.answers import clean_options
    from inventory.spreadsheets.reader import UnreadableInventoryError, read_inventory

    try:
        return read_inventory(path or options.path, clean_options(reading_options(options)))
    except (InvalidInputsError, UnreadableInventoryError) as error:
        raise CommandError(str(error)) from None


def write_export(snapshot: "Snapshot", path: Path, sheet: str) -> None:
    from inventory.spreadsheets.layout import all_kinds
    from inventory.spreadsheets.writer import INVENTORY_FORMATS, SHEET_FORMATS, export_file

    extension, formats = path.suffix.lower().lstrip("."), SHEET_FORMATS if sheet else INVENTORY_FORMATS
    if sheet and sheet not in all_kinds():
        raise CommandError(f"There is no sheet {sheet}. Use one of: {', '.join(all_kinds())}.")
    if extension not in formats:
        raise CommandError(f"End the name of {path} with one of: {', '.join(f'.{one}' for one in formats)}.")
    write_file(path, export_file(snapshot, extension, sheet))
