"""The files that the manual page tells a user to import."""

import pytest

from inventory.spreadsheets.files.opening import File
from inventory.spreadsheets.options import Options
from inventory.spreadsheets.reader import plan_import
from tests.npi_plants import board_plant


def imported(name, text):
    return plan_import(File(name, text.encode()), Options(), board_plant(), checks_rules=True)


@pytest.mark.parametrize(
    ("sheet", "text"),
    [
        (
            "npi_substances",
            "substance,cas,category,includes\nn-Hexane,110-54-3,1,\n"
            "Copper & compounds,7440-50-8,1,Copper nitrate: 0.339\n",
        ),
        (
            "leak_survey",
            "source,tag,equipment,pollutant,weight_percent,screening_value (ppmv)\n"
            "ETCH-1,V-7,Gas valve,Ammonia,15,350\nETCH-1,V-8,Connector,Ammonia,15,0\n",
        ),
        (
            "estimates",
            "source,method,pollutant,spilled,vapor_pressure\n"
            "PLATE-1,spill,Copper sulfate,5 kg,0 kPa\nPLATE-1,spill,Copper sulfate,9 kg,0 kPa\n",
        ),
    ],
)
def test_a_sheet_by_itself_adds_its_rows(sheet, text):
    plan = imported(f"{sheet}.csv", text)
    assert (plan.issues.errors, len(plan.sheets[sheet].added)) == ([], 2)


def test_a_bad_survey_row_is_named():
    text = "source,tag,equipment,pollutant,weight_percent,screening_value,pegged\nETCH-1,V-7,Gas valve,NH3,15,10,yes\n"
    (error,) = map(str, imported("leak_survey.csv", text).issues.errors)
    assert all(words in error for words in ("row 2", "screening_value", "10,000 or 100,000"))
