"""Write the blank workbook to fill in."""

import argparse
from pathlib import Path

from fabledger.commands import write_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", type=Path, help="the .xlsx file to write")


def run(options: argparse.Namespace) -> int:
    from inventory.spreadsheets.template import template

    write_file(options.output, template())
    return 0
