"""Whether everything used has an estimate, and whether its method suits it (EIIP sections 3.2 and 6)."""

from collections.abc import Iterator

from estimation import catalog
from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, line_warning, warning
from estimation.composition import composition_of
from estimation.lines import Line
from estimation.lists import grouped, listed
from estimation.methods.declaration import MATERIAL_BALANCE, SOURCE_TEST
from estimation.methods.preferred import suggest_method
from estimation.periods import Period, period_text
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row
from estimation.records.equipment import EQUIPMENT_TYPES, GASEOUS_OPERATION
from estimation.records.usage import BALANCE
from estimation.substances import VOC

# Table 6.3-1 is about the semiconductor tools of Forms B1 to B4. It says nothing of boilers, tanks or circuit boards.
_BEYOND_THE_EIIP = {name for name, kind in EQUIPMENT_TYPES.items() if kind.number > 4}


def is_routine(line: Line) -> bool:
    """Not a leak, a spill or another release that happens apart from the source's running."""
    method = catalog.methods().get(line.method)
    return not (method and method.as_estimate and (method.as_estimate.fugitive or method.as_estimate.additive))


def check_coverage(inventory: Estimated) -> Iterator[Found]:
    plant = inventory.plant
    with_lines = {(line.sheet, line.record) for line in inventory.lines}
    idle = (
        row
        for row in plant.usage
        if (row.kind.sheet, row.label) not in with_lines and row.text("role") != COMPARISON and not _is_zero(row)
    )
    for (source, material), rows in grouped(idle, lambda row: (row.text("source"), row.text("material"))).items():
        covered = _months_covered(inventory, source, material)
        periods = {row: plant.period_of(row) for row in rows}
        if bare := [row for row, period in periods.items() if not covered.issuperset(period.each_month)]:
            when = f" in all of {listed(str(periods[row]) for row in bare)}" if covered else ""
            message = (
                f"{source} used {material}, but no estimate covers it{when}, so it counts as emitting nothing. "
                "Add a source test, an emission factor or a material balance."
            )
            yield warning("usage_without_estimate", bare[0], "method", message)
    for row in plant.rows("sources"):
        if row.label not in inventory.by_source and not plant.rows_where("usage", "source", row.label):
            message = "This source has no usage and no estimate. Add them, or say that it did not run or does not emit."
            yield warning("source_without_emissions", row, "", message)
    if not inventory.summed and not plant.rows("sources"):
        yield warning("nothing_estimated", plant.facility, "", "No record gives any emissions.")


def check_usage_periods(inventory: Estimated) -> Iterator[Found]:
    """A period with no row counts in the year's total as a zero, which nobody has said that it is."""
    plant = inventory.plant
    counted = (row for row in plant.rows("usage") if row.text("role") != COMPARISON)
    for (source, material), rows in grouped(counted, lambda row: (row.text("source"), row.text("material"))).items():
        entered = {month for row in rows for month in plant.period_of(row).each_month}
        if gaps := [period_text(gap, plant.context) for gap in _gaps(plant.year, entered)]:
            message = (
                f"{source} / {material} has no usage row for {', '.join(gaps)}, so the year's total may be too low. "
                "Add the usage, with 0 for a period that had none."
            )
            yield warning("usage_missing_for_period", rows[0], "period", message, ", ".join(gaps))


def _gaps(period: Period, entered: set[int]) -> Iterator[Period]:
    if entered.isdisjoint(period.each_month):
        yield period
    elif not entered.issuperset(period.each_month):
        for part in period.parts:
            yield from _gaps(part, entered)


def _is_zero(row: Row) -> bool:
    used = row.get("used")
    return bool(getattr(used, "value", used) == 0)


def _months_covered(inventory: Estimated, source: str, material: str) -> set[int]:
    """The months in which some line accounts for a material that gives none itself."""
    plant = inventory.plant
    composition = composition_of(plant, material)
    held = [item for item in composition.constituents if item.substance.is_pollutant]
    if composition.constituents and not held and not composition.stated_voc:
        return set(plant.year.each_month)
    keys = {item.substance.key for item in held}
    if composition.stated_voc or any(item.substance.is_voc(plant.context.programme) for item in held):
        keys.add(VOC)
    # What is burned or reacts comes out as something else, so any estimate at the source may be its own.
    is_transformed = (
        not keys
        or composition.material.has("heat_content")
        or any(item.substance.reacts for item in held)
        or plant.record("sources", source).text("equipment_type") == GASEOUS_OPERATION
    )
    does_not_evaporate = bool(held) and not composition.stated_voc and not any(item.is_volatile for item in held)
    periods = {
        inventory.period(line)
        for line in (*inventory.by_source.get(source, ()), *inventory.by_source.get("", ()))
        if line.material == material
        or (not line.material and (line.key in keys or (line.source and is_transformed)))
        or (line.source and does_not_evaporate)
    }
    return {month for period in periods for month in period.each_month}


def check_reacting_balances(inventory: Estimated) -> Iterator[Found]:
    """The engine already warns of a balance in a gaseous operation."""
    reacting = (
        line
        for line in inventory.to_air
        if line.technique == MATERIAL_BALANCE
        and inventory.substance(line).reacts
        and _equipment_type(inventory, line) != GASEOUS_OPERATION
    )
    for lines in grouped(reacting, lambda line: (line.source, line.material)).values():
        message = (
            f"A material balance sends to air all the {listed(line.pollutant for line in lines)} that is not accounted "
            "for, but acids and bases react or are neutralized. Set the row to record only, and add a source test."
        )
        yield line_warning("balance_on_reacting_acid", lines[0], "method", message)


def check_preferred_methods(inventory: Estimated) -> Iterator[Found]:
    """One warning for each source, method used and method preferred."""

    def preference(line: Line) -> str:
        equipment_type = _equipment_type(inventory, line)
        substance = inventory.substance(line)
        suggestion = suggest_method(substance, equipment_type)
        has_own_warning = line.technique == MATERIAL_BALANCE and (
            substance.reacts or equipment_type == GASEOUS_OPERATION
        )
        if suggestion is None or has_own_warning or equipment_type in _BEYOND_THE_EIIP or not is_routine(line):
            return ""
        return MATERIAL_BALANCE if suggestion.method == BALANCE else SOURCE_TEST

    groups = grouped(inventory.to_air, lambda line: (line.source, line.technique, preference(line)))
    for (_, technique, preferred), lines in groups.items():
        if preferred and preferred != technique:
            message = (
                f"The EIIP prefers a {preferred.lower()} to “{technique}” for "
                f"{listed(line.pollutant for line in lines)} (Table 6.3-1 and section 3.2.1). "
                "Say why that is not viable here."
            )
            yield line_warning("method_not_preferred", lines[0], "method", message, f"{technique}, {preferred}")


def _equipment_type(inventory: Estimated, line: Line) -> str:
    return inventory.plant.record("sources", line.source).text("equipment_type") if line.source else ""
