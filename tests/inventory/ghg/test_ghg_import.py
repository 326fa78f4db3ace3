import openpyxl

from inventory.spreadsheets.reader import read_inventory
from tests.estimation.ghg.fabs import MADE_UP_I4, MADE_UP_I16, STACK, abated, dre, ledger, loaded, records, stack_test


def test_every_sheet_comes_back_from_a_workbook(tmp_path):
    volumes = dict.fromkeys(("opening", "acquired", "installed", "retired", "closing", "disbursed"), 0)
    original = records(
        ledger("SF6", etch=1),
        fab_cells=STACK,
        ghg_containers=[{"ledger": "SF6", "container": "44 L", "full": 50, "returned": 0, "exceptional": "6; 4"}],
        ghg_dres=[dre("SF6", "95 %")],
        ghg_fluids=[{"fab": "F", "fluid": "Coolant X", "density": 2} | volumes],
        ghg_gwps=[{"chemical": "Coolant X", "edition": "from_2025", "group": "other"}],
        **abated("SF6"),
        **stack_test({"SF6": 2}, {"SF6": 30}),
        **loaded({"I-4": MADE_UP_I4, "I-16": MADE_UP_I16}),
    )
    workbook = openpyxl.Workbook(write_only=True)
    for sheet, rows in ({"facility": [original.facility]} | original.records).items():
        tab, names = workbook.create_sheet(sheet), list(dict.fromkeys(name for row in rows for name in row))
        for cells in (names, *([row.get(name) for name in names] for row in rows)):
            tab.append(cells)
    workbook.save(tmp_path / "fab.xlsx")
    assert read_inventory(tmp_path / "fab.xlsx").records == original.records
