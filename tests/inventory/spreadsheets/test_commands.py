"""The commands that read and write spreadsheets."""

from contextlib import nullcontext
from importlib import import_module

import openpyxl
import pytest

from benchmarks.large_fab import large_fab
from estimation.engine import estimate
from fabledger.cli import main
from inventory.models import Inventory
from inventory.spreadsheets.models import Upload
from inventory.spreadsheets.reader import read_inventory
from tests.plants import EXAMPLE_FAB, example_fab


def fabledger(*arguments):
    return main([str(argument) for argument in arguments])


@pytest.fixture
def test_database(monkeypatch, site):
    for name in ("import", "export"):
        monkeypatch.setattr(import_module(f"fabledger.commands.{name}"), "database", nullcontext)


def test_convert_template_and_audit_write_only_their_files(tmp_path):
    assert fabledger("convert", EXAMPLE_FAB, tmp_path / "fab.xlsx") == 0
    assert fabledger("convert", tmp_path / "fab.xlsx", tmp_path / "fab.json") == 0
    assert fabledger("template", tmp_path / "blank.xlsx") == 0
    assert fabledger("audit", tmp_path / "fab.json", tmp_path / "audit.xlsx", "--units", "tonnes") == 0
    assert read_inventory(tmp_path / "fab.json") == example_fab()
    assert openpyxl.load_workbook(tmp_path / "audit.xlsx")["Totals"]["E1"].value == "Emissions (tonne/yr)"
    assert len(list(tmp_path.iterdir())) == 4


def test_convert_takes_answers(tmp_path, capsys):
    (tmp_path / "facility.csv").write_text("name,year,initial_operation\nFab,2025,03/04/2005\n")
    assert fabledger("convert", tmp_path, tmp_path / "fab.json") == 2
    assert "facility, row 2, column initial_operation" in capsys.readouterr().err
    assert fabledger("convert", tmp_path, tmp_path / "fab.json", "--dates", "day_first") == 0
    assert read_inventory(tmp_path / "fab.json").facility["initial_operation"] == "2005-04-03"


def test_import_and_export(test_database, site, tmp_path, capsys):
    importing = ("import", EXAMPLE_FAB, "--user", site.preparer.email)
    assert fabledger(*importing, "--facility", site.facility.pk, "--preview") == 0
    assert not Inventory.objects.exists()
    assert fabledger(*importing, "--facility", site.facility.pk) == 0
    number = Inventory.objects.get().pk
    assert fabledger(*importing, "--inventory", number) == 0
    assert "usage: 0 to add, 0 to change, 11 the same" in capsys.readouterr().out
    assert fabledger("export", number, tmp_path / "fab.zip") == 0
    assert read_inventory(tmp_path / "fab.zip").records == example_fab().records
    assert fabledger("import", EXAMPLE_FAB, "--user", site.viewer.email, "--inventory", number) == 2
    assert not Upload.objects.exists()


def test_no_database_is_made_where_there_is_none(tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setenv("FABLEDGER_HOME", str(tmp_path / "home"))
    assert fabledger("export", 1, tmp_path / "fab.xlsx") == 2
    assert ("There is no database" in capsys.readouterr().err, list(tmp_path.iterdir())) == (True, [])


def test_the_large_fab_scales_and_is_whole():
    fab = large_fab(0.01)
    assert [len(fab.records[sheet]) for sheet in ("sources", "usage")] == [20, 200]
    results = estimate(fab)
    # Four materials, with 2, 3, 4 and 5 components.
    assert 200 * 2 < len(results.lines) < 200 * 5
    assert not results.incomplete
