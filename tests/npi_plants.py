"""Small plants in kg, and their closure and NPI screening."""

from pathlib import Path

from estimation.engine import estimate
from inventory.spreadsheets.reader import read_inventory
from reporting.closure.document import ledger_of
from reporting.npi.report import screened_in
from reporting.printed.sources import FormData
from reporting.results import ComputedResults
from tests.estimation.helpers import run

BOARD_PLANT = Path(__file__).parents[1] / "fabledger" / "demo" / "board_plant_sheets"
TREATMENT_PLANT = {"source": "WWT", "equipment_type": "other"}
# 92.14 × K × 2 m² × 3.8 kPa × 3,600 × 1 hr / (8.314 × 298 K),
# with K = 0.00438 × 6.2138^0.78 × (18/92.14)^(1/3) / 3.2808
TOLUENE_SPILL = {
    "vapor_pressure": "3.8 kPa",
    "area": "2 m2",
    "duration": "1 hr",
    "wind_speed": "10 km/hr",
    "temperature": "298 K",
}
TOLUENE_EVAPORATED = 3.2770


def board_plant():
    return read_inventory(BOARD_PLANT)


def kg_used(used=1000, **cells):
    return {"source": "S", "material": "M", "used": used, "unit": "kg", **cells}


def australian(**sheets):
    return run(programme="au", **sheets)


def data_of(results):
    return FormData.of(results.plant, ComputedResults(results))


def board_plant_data():
    return data_of(estimate(board_plant()))


def account(results, name):
    return next(one for one in ledger_of(data_of(results)).accounts if one.name == name)


def screening(results):
    return {one.listed.name: one for one in screened_in(data_of(results))}


def masses(results):
    """kg by substance and medium. Every total must be complete."""
    assert not results.incomplete, results.findings
    return {(total.pollutant, total.medium): total.kg for total in results.totals if not total.is_group}
