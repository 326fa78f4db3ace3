"""The part of the compliance report on potential to emit."""

from estimation.limits.potential import ALL_HAP_TONS, BELOW, SINGLE_HAP_TONS, VERDICTS, Potential, PotentialToEmit, Rate
from estimation.lists import listed
from estimation.plant import Plant
from reporting.documents.blocks import Block, Cell, Column, Paragraph, Section, Table, figure
from reporting.printed.entries import entry
from reporting.printed.sources import UNIT_SYSTEMS, Units

_MOST_NAMED = 4
_THRESHOLDS = (
    f"A major source emits, or has the potential to emit considering controls, {SINGLE_HAP_TONS} tons a year or more "
    f"of one HAP or {ALL_HAP_TONS} tons of all together (40 CFR 63.2). A listed group, such as glycol ethers or "
    "xylenes, is one HAP. A permit's cap on emissions is not taken into account here."
)


def potential_section(plant: Plant, potential: PotentialToEmit, units: Units) -> Section:
    has_thresholds = not plant.context.is_metric
    # The thresholds are known by their figures in tons.
    units = UNIT_SYSTEMS["us_tons"] if has_thresholds else units
    columns = [
        Column("Pollutant", 1.5),
        Column(f"Actual ({units.annual})", numeric=True),
        Column(f"Potential ({units.annual})", numeric=True),
        Column("No maximum rate for", 2),
        *([Column(f"Major source ({units.annual})", numeric=True), Column("Status", 1.3)] * has_thresholds),
    ]
    blocks: list[Block] = [Table(columns, [_total_row(total, units)[: len(columns)] for total in potential.totals])]
    if has_thresholds:
        blocks.append(Paragraph(_THRESHOLDS, "small"))
    if potential.rates:
        columns = [Column("Source"), Column("Pollutant", 1.6), Column("Material"), Column("Maximum rate", numeric=True)]
        columns += [Column("Hours", numeric=True), Column(f"Potential ({units.annual})", 1.5, numeric=True)]
        blocks.append(Table(columns, [_rate_row(rate, units) for rate in potential.rates], "Maximum rate × hours"))
    else:
        blocks.append(Paragraph("Enter each release's maximum hourly rate under Maximum rates."))
    return Section("Potential to emit", blocks)


def _total_row(total: Potential, units: Units) -> list[Cell | str]:
    return [
        total.name,
        figure(units.of(total.known_actual_kg), prefix="≥ " * total.actual_is_incomplete),
        figure(units.of(total.known_kg), prefix="≥ " * total.is_lower_bound, strong=True),
        listed(total.unrated, _MOST_NAMED),
        figure(units.of(total.threshold_kg)),
        Cell(VERDICTS.get(total.verdict, ""), alert=total.verdict not in ("", BELOW)),
    ]


def _rate_row(rate: Rate, units: Units) -> list[Cell | str]:
    potential = figure(units.of(rate.kg))
    return [
        rate.source or "Whole site",
        rate.substance.name,
        rate.row.text("material") or "All",
        entry(rate.row, "rate"),
        entry(rate.row, "hours"),
        Cell(potential.text, rate.problem, alert=True) if rate.problem else potential,
    ]
