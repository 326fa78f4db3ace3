"""Estimate an inventory from its sheets, with no server, and print Form F."""

import argparse
import json
import sys
from pathlib import Path

from fabledger.commands import read_snapshot, set_up_django, write_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, help="a folder or zip of CSV files, or a workbook")
    parser.add_argument("--format", choices=["table", "csv", "json"], default="table")
    parser.add_argument("--units", choices=["us", "us_tons", "metric", "tonnes"], help="for the table, CSV and PDF")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the packet of forms")


def run(options: argparse.Namespace) -> int:
    from estimation.engine import estimate
    from reporting.documents.spreadsheet import to_csv
    from reporting.documents.text import to_text
    from reporting.printed.form_f import facility_section, form_f_table
    from reporting.printed.sources import FormData
    from reporting.results import ComputedResults, totals_as_json

    results = estimate(read_snapshot(options.path))
    data = FormData.of(results.plant, ComputedResults(results), units=options.units)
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
