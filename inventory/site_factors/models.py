from estimation.limits import records as limits
from estimation.site_factors import records as factors
from inventory.records.storage import Record, stores


@stores(factors.TECHNOLOGIES)
class Technology(Record):
    pass


@stores(factors.PRODUCTION)
class Production(Record):
    pass


@stores(factors.WAFER_USE)
class WaferUse(Record):
    pass


@stores(factors.TOOL_TESTS)
class ToolTest(Record):
    pass


@stores(factors.TOOL_TEST_RUNS)
class ToolTestRun(Record):
    pass


@stores(factors.SITE_FACTORS)
class SiteFactor(Record):
    pass


@stores(factors.MATERIAL_USES)
class MaterialUse(Record):
    pass


@stores(limits.LIMITS)
class Limit(Record):
    pass


@stores(limits.LIMIT_SOURCES)
class LimitSource(Record):
    pass


@stores(limits.EARLIER_EMISSIONS)
class EarlierEmission(Record):
    pass


@stores(limits.MAXIMUM_RATES)
class MaximumRate(Record):
    pass
