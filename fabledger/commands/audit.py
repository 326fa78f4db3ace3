"""Estimate an inventory from its sheets, with no server, and write its arithmetic as a workbook of live formulas."""

import argparse
import sys
from pathlib import Path

from fabledger.commands import write_file
from fabledger.commands.shared.files import PATH_HELP, UNIT_SYSTEMS, add_reading_arguments, read_with_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help=PATH_HELP)
    parser.add_argument("output", type=Path, help="the .xlsx file to write")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, help="of the totals")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from estimation.engine import estimate
    from reporting.printed.sources import units_for
    from reporting.workbooks.audit import audit_workbook

    results = estimate(read_with_options(options))
    units = units_for(options.units, results.plant.context)
    write_file(options.output, audit_workbook(results, units, [*results.totals, *results.source_totals]))
    if results.incomplete:
        print("Some lines have no figure, so the totals marked incomplete are too low.", file=sys.stderr)
    return 1 if results.incomplete else 0
