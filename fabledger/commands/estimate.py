"""Estimate an inventory from its sheets, with no server, and print Form F."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from fabledger.commands import CommandError, set_up_django, write_file
from fabledger.commands.shared.files import PATH_HELP, UNIT_SYSTEMS, add_reading_arguments, read_with_options

if TYPE_CHECKING:
    from estimation.engine import Results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help=PATH_HELP)
    parser.add_argument("--format", choices=["table", "csv", "json"], default="table")
    parser.add_argument("--units", choices=UNIT_SYSTEMS, help="for the table, CSV and PDF")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the packet of forms")
    parser.add_argument("--cers", type=Path, metavar="FILE", help="write CERS v2.0 XML for EPA's EIS")
    parser.add_argument("--ff10", type=Path, metavar="FILE", help="write an FF10 point file for SMOKE")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from estimation.engine import estimate
    from reporting.documents.spreadsheet import to_csv
    from reporting.documents.text import to_text
    from reporting.printed.form_f import facility_section, form_f_table
    from reporting.printed.sources import FormData
    from reporting.results import ComputedResults, totals_as_json

    results = estimate(read_with_options(options))
    data = FormData.of(results.plant, ComputedResults(results), units=options.units)
    if paths := {name: path for name, path in (("cers.xml", options.cers), ("ff10-point.csv", options.ff10)) if path}:
        _export(results, paths)
    if options.pdf:
        set_up_django()
        from reporting.documents.pdf import to_pdf
        from reporting.printed.registry import PACKET, build_document

        write_file(options.pdf, to_pdf(build_document(PACKET, data)))
    if options.format == "json":
        print(json.dumps(totals_as_json(results), indent=2))
    elif options.format == "csv":
        sys.stdout.write(to_csv(form_f_table(data)))
    else:
        print(to_text(facility_section(data)))
    for finding in results.findings:
        print(f"{finding.level}: {finding.sheet}, {finding.record}: {finding.message}", file=sys.stderr)
    # The totals are printed either way, marked; the status keeps a script from taking them as whole.
    return 1 if results.incomplete else 0


def _export(results: "Results", paths: dict[str, Path]) -> None:
    """Writes every file or none, and says on standard error what they leave out."""
    from estimation.checks.codes import CodeLists
    from inventory.errors import ConflictError
    from reporting.checks.computed import as_estimated
    from reporting.exports.files import conversions, export
    from reporting.exports.site import Site

    site = Site(as_estimated(results), CodeLists.shipped())
    try:
        contents = {path: export(site, name) for name, path in paths.items()}
    except ConflictError as refusal:
        raise CommandError(str(refusal)) from None
    for path, content in contents.items():
        write_file(path, content)
    for one in site.left_out:
        print(f"not exported: {one.pollutant}, to {one.medium}: {one.reason}", file=sys.stderr)
    for conversion in conversions(site):
        print(f"converted: {conversion}", file=sys.stderr)
