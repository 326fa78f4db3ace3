"""What a gas ledger's page shows beyond its records."""

from typing import Any

from estimation.ghg.ledger import all_ledgers
from estimation.ghg.workings import Workings
from estimation.plant import RecordError
from inventory.ghg.models import GasLedger
from inventory.ghg.stocks import check_stocks, ghg_plant
from inventory.records.panels import RecordPanel


def consumption(record: GasLedger) -> dict[str, Any]:
    plant, work = ghg_plant(record.inventory), Workings()
    ledger = next((one for one in all_ledgers(plant) if one.row.label == record.key), None)
    if ledger is None:  # Deleted or renamed since the page began.
        return {}
    try:
        ledger.consumed(work)
    except RecordError as error:
        plant.report("error", error.code, error.row, error.message, error.field)
    own = list(plant.findings)
    check_stocks(record.inventory, plant)
    own += [one for one in plant.findings[len(own) :] if (one.sheet, one.record) == (record.kind.sheet, record.key)]
    return {"steps": work.steps, "findings": own}


RECORD_PANELS = (RecordPanel("ghg/consumption.html", consumption, 10, "ghg_ledgers"),)
