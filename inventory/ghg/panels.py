"""What a gas ledger's page shows beyond its records."""

from typing import Any

from estimation.ghg.ledger import all_ledgers
from estimation.ghg.workings import Workings
from estimation.plant import RecordError
from inventory.ghg.models import GasLedger
from inventory.ghg.stocks import ghg_plant, stocks_of


def consumption(record: GasLedger) -> dict[str, Any]:
    plant, work = ghg_plant(record.inventory), Workings()
    ledger = next((one for one in all_ledgers(plant) if one.row.label == record.key), None)
    if ledger is None:  # Deleted or renamed since the page began.
        return {}
    try:
        ledger.consumed(work)
    except RecordError as error:
        plant.report("error", error.code, error.row, error.message, error.field)
    for stock in stocks_of(record.inventory, plant):
        if stock.row is ledger.row and stock.problem:
            plant.report("error", "ghg_stock_break", stock.row, stock.problem, "opening")
    return {"steps": work.steps, "findings": plant.findings}


RECORD_PANELS = (("ghg_ledgers", "ghg/consumption.html", consumption),)
