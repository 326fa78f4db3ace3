"""Check an inventory from its sheets, with no server. Exits 1 if there is an error."""

import argparse
import datetime
import json
from pathlib import Path

from fabledger.commands import CommandError
from fabledger.commands.shared.files import PATH_HELP, add_reading_arguments, read_with_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help=PATH_HELP)
    parser.add_argument("--format", choices=["table", "json"], default="table")
    parser.add_argument("--last-year", type=Path, metavar="PATH", help="the previous inventory, to compare with")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from estimation.checks.findings import SUBMISSION
    from estimation.checks.suite import check
    from estimation.engine import estimate
    from reporting.checks.computed import as_estimated, findings_text

    results = estimate(read_with_options(options))
    year, previous = results.plant.facility.need("year"), None
    if options.last_year:
        previous = as_estimated(estimate(read_with_options(options, options.last_year)))
        if (other := previous.plant.facility.need("year")) >= year:
            raise CommandError(f"--last-year is an inventory of {other}. Give one from before {year}.")
    findings = check(as_estimated(results), results.findings, this_year=datetime.date.today().year, previous=previous)
    errors = sum(one.level == "error" for one in findings)
    if options.format == "json":
        shown = [one._asdict() | {"blocks_submission": one.holds_up == SUBMISSION} for one in findings]
        print(json.dumps({"errors": errors, "warnings": len(findings) - errors, "findings": shown}, indent=2))
    else:
        print(findings_text(findings))
    return 1 if errors else 0
