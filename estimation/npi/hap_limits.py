"""An Australian inventory has no HAP total, so a limit on one would seem to be met whatever is emitted."""

from collections.abc import Iterator

from estimation.limits.records import LIMITS, SINGLE_HAP, TOTAL_HAP
from estimation.plant import Plant
from estimation.releases import Release
from estimation.substances import has_haps


def refuse_hap_limits(plant: Plant) -> Iterator[Release]:
    for row in () if has_haps(plant.context) else plant.rows(LIMITS.sheet):
        if row.text("measure") in (TOTAL_HAP, SINGLE_HAP):
            message = "HAPs are a US class, so nothing counts toward this limit here. Set a limit on each pollutant."
            plant.report("error", "hap_limit_outside_us", row, message, "measure")
    return iter(())


RELEASE_SOURCES = (refuse_hap_limits,)
