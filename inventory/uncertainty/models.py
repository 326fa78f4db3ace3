from estimation.uncertainty.records import RANGES
from inventory.records.storage import Record, stores


@stores(RANGES)
class InputRange(Record):
    pass
