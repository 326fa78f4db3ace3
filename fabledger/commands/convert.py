"""Read an inventory from its sheets, with no server, and write it as a clean workbook, zip or snapshot."""

import argparse
from pathlib import Path

from fabledger.commands.shared.files import (
    OUTPUT_HELP,
    PATH_HELP,
    add_reading_arguments,
    read_with_options,
    write_export,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help=PATH_HELP)
    parser.add_argument("output", type=Path, help=OUTPUT_HELP)
    parser.add_argument("--sheet", default="", help="write only this sheet, such as usage")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    write_export(read_with_options(options), options.output, options.sheet)
    return 0
