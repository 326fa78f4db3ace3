"""Snapshots for tests, cleaned as the product cleans them."""

from pathlib import Path

from estimation.snapshot import clean_snapshot

EXAMPLE_FAB = Path(__file__).parent.parent / "fabledger" / "demo" / "example_fab"


def snapshot(*, year=2025, programme="us", **sheets):
    """Each keyword is a sheet, as a list of dicts. `facility` is one dict of further Form A cells."""
    facility = {"name": "Test Fab", "year": year, "programme": programme} | sheets.pop("facility", {})
    return clean_snapshot(facility, sheets)


def example_fab():
    # Imported here, so that tests of estimation alone do not depend on the spreadsheet reader.
    from inventory.spreadsheets.reader import read_inventory

    return read_inventory(EXAMPLE_FAB)
