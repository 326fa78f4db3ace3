"""Control devices, and the tests made behind them."""

from collections.abc import Iterator

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, error, line_warning, warning
from estimation.fields.measures import fraction_doubt
from estimation.lists import grouped, listed
from estimation.media import AIR
from estimation.methods.declaration import SOURCE_TEST
from estimation.records.declaration import Row
from estimation.substances import VOC

# Each fine fraction with the coarser one that holds it, by EIS code.
PARTICULATE_PAIRS = (("PM25-PRI", "PM10-PRI"), ("PM25-FIL", "PM10-FIL"))
# Percentages that are seldom 1 or less, and that other forms ask for as fractions.
_LARGE_PERCENTS = {
    "sources": ("capture",),
    "controls": ("flow", "efficiency", "uptime"),
    "vents": ("share",),
    "tool_tests": ("control_efficiency",),
}


def check_controls(inventory: Estimated) -> Iterator[Found]:
    plant = inventory.plant
    for device in plant.rows("devices"):
        if not plant.rows_where("controls", "device", device.label):
            message = "No source lists this device among its controls, so it removes nothing. Assign it, or delete it."
            yield warning("device_unused", device, "", message)
    yield from _matching_nothing(inventory)
    yield from _shared_outlets(inventory)
    for sheet, names in _LARGE_PERCENTS.items():
        for row in plant.rows(sheet):
            for name in names:
                yield from _like_a_fraction(row, name, row.text(name))
    for row in plant.rows("estimates"):
        typed = row.cells.get("inputs", {}).get("control_efficiency", "")
        yield from _like_a_fraction(row, "inputs.control_efficiency", typed)


def _like_a_fraction(row: Row, field: str, typed: str) -> Iterator[Found]:
    if message := fraction_doubt(typed):
        yield warning("percent_like_fraction", row, field, message)


def _matching_nothing(inventory: Estimated) -> Iterator[Found]:
    plant = inventory.plant
    emitted = {(line.source, key) for line in inventory.lines if line.medium == AIR for key in line.total_keys}
    for row in plant.rows("controls"):
        source, substance = row.text("source"), plant.substance_of(row, "pollutant")
        if (source, substance.key) not in emitted:
            name = VOC if substance.key == VOC else substance.name
            message = f"{source} has no estimate of {name}, so this control removes nothing. Is an estimate missing?"
            yield warning("control_matches_nothing", row, "pollutant", message)


def _shared_outlets(inventory: Estimated) -> Iterator[Found]:
    plant = inventory.plant
    tests = (line for line in inventory.to_air if line.technique == SOURCE_TEST and line.after_controls)
    for line, *_ in grouped(tests, lambda line: (line.sheet, line.record)).values():
        devices = dict.fromkeys(row.text("device") for row in plant.rows_where("controls", "source", line.source))
        sharing = [
            (device, row.text("source"))
            for device in devices
            for row in plant.rows_where("controls", "device", device)
            if row.text("source") != line.source
        ]
        if sharing:
            shared, others = map(listed, zip(*sharing, strict=True))
            message = (
                f"This was measured after {shared}, which also takes the exhaust of {others}. The test may hold their "
                f"{line.pollutant} too, which would then be counted twice."
            )
            yield line_warning("outlet_test_on_shared_device", line, "after_controls", message)


def check_particulate_efficiencies(inventory: Estimated) -> Iterator[Found]:
    """CAERS's rule that a device removes no more of the fine fraction than of the coarse."""
    plant = inventory.plant
    rated = (row for row in plant.rows("controls") if row.has("efficiency"))
    for rows in grouped(rated, lambda row: (row.text("source"), row.text("device"))).values():
        by_code = {plant.substance_of(row, "pollutant").eis_code: row for row in rows}
        for fine, coarse in ((by_code.get(fine), by_code.get(coarse)) for fine, coarse in PARTICULATE_PAIRS):
            if fine and coarse and fine.need("efficiency") > coarse.need("efficiency"):
                message = f"This is above the device's efficiency for {coarse.text('pollutant')}. Check both."
                yield error("pm25_efficiency_above_pm10", fine, "efficiency", message)
