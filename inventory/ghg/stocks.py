"""Each opening stock beside last year's closing stock, which only the database has."""

from collections.abc import Iterator
from typing import NamedTuple

from estimation import catalog
from estimation.errors import InvalidInputsError
from estimation.ghg.checks import STOCK_BREAK, stock_break
from estimation.ghg.ledger import all_ledgers, fluid_of
from estimation.ghg.rule import SUBJECT
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.snapshot import Snapshot
from inventory.errors import ConflictError
from inventory.models import Inventory, User
from inventory.records.editing import editing, held_still
from inventory.records.services import change_record
from inventory.records.snapshots import cells_by_id
from inventory.records.storage import records_of


class Stock(NamedTuple):
    """`problem` is empty where the two agree, or where the opening stock has yet to be typed."""

    row: Row
    last_closing: str
    problem: str

    @property
    def is_carried(self) -> bool:
        return self.row.has("opening")


def ghg_plant(inventory: Inventory) -> Plant:
    """Only the sheets that Subpart I reads, so that the rest of a large inventory is not loaded."""
    kinds = [kind for kind in catalog.record_types().values() if kind.subject == SUBJECT or kind.sheet == "substances"]
    with held_still(inventory):
        return Plant(
            Snapshot(inventory.cells(), {kind.sheet: list(cells_by_id(inventory, kind).values()) for kind in kinds})
        )


def _stocked(plant: Plant) -> Iterator[tuple[tuple[str, str, str], Row]]:
    """By fab and chemical, which outlast a change of a ledger's ID or of a gas's spelling."""
    named = [(ledger.row, ledger.gas) for ledger in all_ledgers(plant)]
    for row, gas in named + [(row, fluid_of(plant, row)) for row in plant.rows("ghg_fluids")]:
        yield (row.kind.sheet, row.text("fab").lower(), gas.key), row


def _closed_last_year(inventory: Inventory, plant: Plant) -> dict[tuple[str, str, str], Row]:
    def read() -> dict[tuple[str, str, str], Row]:
        earlier = inventory.facility.inventories.filter(year=inventory.year - 1, programme=inventory.programme).first()
        return {key: row for key, row in _stocked(ghg_plant(earlier)) if row.has("closing")} if earlier else {}

    return plant.once("ghg closed last year", read)


def stocks_of(inventory: Inventory, plant: Plant) -> list[Stock]:
    """Those that had a closing stock in the facility's inventory of the year before."""
    closed = _closed_last_year(inventory, plant)
    return [
        Stock(row, closed[key].text("closing"), stock_break(row, closed[key].need("closing")))
        for key, row in _stocked(plant)
        if key in closed
    ]


def check_stocks(inventory: Inventory, plant: Plant) -> None:
    """Report each stock that does not follow on from last year's inventory, and each that has gone from it."""
    for stock in stocks_of(inventory, plant):
        if stock.problem:
            plant.report("error", STOCK_BREAK, stock.row, stock.problem, "opening")
    held, fabs = dict(_stocked(plant)), plant.rows("ghg_fabs")
    for key, row in _closed_last_year(inventory, plant).items():
        if fabs and key not in held and row.need("closing").value:
            fab = next((one for one in fabs if one.label.lower() == row.text("fab").lower()), fabs[0])
            message = (
                f"{row.kind.title} {row.label} closed last year with {row.text('closing')} in {row.text('fab')}, and "
                "no record of this year follows on from it. Add one, unless that fab has been renamed or closed."
            )
            plant.warn("ghg_stock_gone", fab, message)


def carry_stocks(*, inventory: Inventory, user: User, via: str) -> int:
    """Write last year's closing stock into each opening stock that is still blank."""
    with editing(inventory, user, via):
        plant = ghg_plant(inventory)
        stocks = [stock for stock in stocks_of(inventory, plant) if not stock.is_carried]
        for row, closing, _ in stocks:
            record = records_of(inventory.pk, row.kind)[plant.rows(row.kind.sheet).index(row)]
            try:
                change_record(record=record, values={"opening": closing}, user=user, via=via)
            except InvalidInputsError as error:
                reasons = " ".join(message for messages in error.errors.values() for message in messages)
                raise ConflictError(f"{row.label} cannot open with {closing}. {reasons}") from None
    return len(stocks)
