import csv

from inventory.spreadsheets.reader import read_inventory
from tests.estimation.ghg.fabs import MADE_UP_I4, abated, dre, ledger, loaded, records
from tests.estimation.ghg.test_abatement import MADE_UP_I16
from tests.estimation.ghg.test_stack_method import STACK, stack_test


def test_every_sheet_comes_back_from_csv_files(tmp_path):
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
    for sheet, rows in ({"facility": [original.facility]} | original.records).items():
        with (tmp_path / f"{sheet}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
            writer.writeheader()
            writer.writerows(rows)
    assert read_inventory(tmp_path).records == original.records
