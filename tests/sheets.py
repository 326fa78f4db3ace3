"""Spreadsheet files for tests."""

import csv
import io
import os
import shutil
import subprocess

import pytest
import xlsxwriter

from inventory.spreadsheets.files.opening import File, zipped
from inventory.spreadsheets.options import Options
from inventory.spreadsheets.reader import plan_import
from tests.plants import EXAMPLE_FAB, snapshot

SMALL_FAB = {
    "materials": [{"material": "IPA", "density": "6.55 lb/gal"}, {"material": "007"}],
    "sources": [{"source": "S-1", "equipment_type": "solvent_station"}, {"source": "S-2", "equipment_type": "other"}],
    "devices": [{"device": "TO-1"}],
}


def workbook(**sheets):
    """Each keyword is a tab's rows. A cell is a value, or a value and its number format."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if callable(cell):
                        cell(sheet, row, column)
                    elif isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(row, column, cell)
    return output.getvalue()


def formula(text, stored):
    return lambda sheet, row, column: sheet.write_formula(row, column, text, None, stored)


def example_rows():
    return {path.stem: list(csv.reader(path.read_text().splitlines())) for path in sorted(EXAMPLE_FAB.glob("*.csv"))}


def csv_zip(**sheets):
    return zipped("fab.zip", [File(f"{name}.csv", text.encode()) for name, text in sheets.items()]).content


def plan(content, name="usage.csv", *, into=None, mappings=(), **options):
    """Read into `into`, which is a small fab unless it is given, or False for a new inventory."""
    existing = snapshot(**SMALL_FAB) if into is None else into or None
    file = File(name, content.encode() if isinstance(content, str) else content)
    return plan_import(file, Options(**options), existing, checks_rules=bool(existing), mappings=mappings)


def added(content, name="usage.csv", **more):
    """The records that a file with no errors adds."""
    made = plan(content, name, **more)
    assert [str(error) for error in made.issues.errors] == []
    return [cells for sheet in made.sheets.values() for _, cells in sheet.added]


def errors(content, name="usage.csv", **more):
    return [str(error) for error in plan(content, name, **more).issues.errors]


def notices(content, name="usage.csv", **more):
    return "\n".join(map(str, plan(content, name, **more).issues.notices))


def through_libreoffice(folder, extension, **workbooks):
    """Each workbook as LibreOffice saves it in another format, having worked out any formula with no stored value."""
    program = shutil.which("soffice")
    if not program:
        reason = "LibreOffice (soffice) was not found. Install it to test .xls, .ods and the audit workbook."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    for name, content in workbooks.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    files = [folder / f"{name}.xlsx" for name in workbooks]
    command = [program, profile, "--headless", "--convert-to", extension, "--outdir", folder / "saved", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return {name: (folder / "saved" / f"{name}.{extension}").read_bytes() for name in workbooks}
