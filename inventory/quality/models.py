from estimation.checks.tested_rates import TESTED_RATES
from estimation.dars.records import DARS_ADJUSTMENTS
from inventory.records.storage import Record, stores


@stores(DARS_ADJUSTMENTS)
class DarsAdjustment(Record):
    pass


@stores(TESTED_RATES)
class TestedRate(Record):
    pass
