"""The annual report of 40 CFR 98.96: the facility's totals, and every figure in one flat table."""

from collections.abc import Sequence

from estimation.ghg.assessment import Tally
from estimation.ghg.library import edition
from estimation.ghg.rule import (
    CHAMBER_CLEAN,
    EDITIONS,
    ETCH,
    N2O_PROCESSES,
    SEMICONDUCTOR,
    TECHNOLOGY_REPORT_T,
    THRESHOLD_T,
)
from estimation.ghg.workings import FLUID, PROCESS_TITLES, STACK, Emission
from estimation.numbers import format_number
from reporting.documents.blocks import Block, Cell, Column, Fields, Figure, Paragraph, Section, Table
from reporting.documents.charts import Bar, bar_chart
from reporting.ghg.fab_report import cautions, fab_section, marked
from reporting.ghg.standing import THRESHOLD_NOTE, Standing, standing_in
from reporting.printed.entries import entry
from reporting.printed.form_f import STALE
from reporting.printed.sources import FormData

TITLE = "GREENHOUSE GASES: 40 CFR PART 98 SUBPART I"
_MOST_ERRORS_LISTED = 100


def ghg_report(data: FormData) -> list[Section]:
    if not data.plant.rows("ghg_fabs"):
        return []
    if data.results is None:
        return [Section(TITLE, [Paragraph("This inventory has not been estimated yet.", "warning")])]
    standing = standing_in(data)
    return [_facility_section(data, standing), *(fab_section(standing, fab) for fab in data.plant.rows("ghg_fabs"))]


def why_uncertifiable(data: FormData) -> str:
    return standing_in(data).why_uncertifiable if data.results and data.plant.rows("ghg_fabs") else ""


def chart_of(tally: Tally) -> Figure | None:
    """A bar for each gas, divided by process type."""
    gases = sorted(tally.by(lambda one: one.gas).items(), key=lambda pair: -(pair[1].co2e_t or 0))
    bars = [
        Bar(gas.name, {name: part.co2e_t or 0 for name, part in own.by(_series).items() if part.co2e_t})
        for gas, own in gases
        if own.co2e_t
    ]
    title = "CO2e by gas and process" + (f" ({tally.marks})" if tally.marks else "")
    return bar_chart(bars, "t CO2e", title=title) if bars else None


def _series(emission: Emission) -> str:
    """The chart has six colors, so the rarer origins share one."""
    kind = emission.process_type
    if kind in (ETCH, CHAMBER_CLEAN, FLUID, STACK):
        return PROCESS_TITLES[kind]
    return "Processes that use N2O" if kind in N2O_PROCESSES else "Small uses and abatement fuel"


def _facility_section(data: FormData, standing: Standing) -> Section:
    plant, tally, facility = standing.plant, standing.tally, standing.plant.facility
    blocks: list[Block] = [Paragraph(STALE, "warning")] * data.is_stale
    if why := standing.why_uncertifiable:
        blocks.append(Paragraph(f"This report cannot be certified. {why}", "warning"))
    blocks += cautions(tally, provisional=False)
    address = (facility.text(name) for name in ("address", "city", "state", "postal_code"))
    parents = dict.fromkeys(fab.text("parent_companies") for fab in plant.rows("ghg_fabs"))
    facts = [
        ("Facility", facility.text("name")),
        ("Address", ", ".join(filter(None, address))),
        ("Period", f"January 1 to December 31, {plant.context.year}"),
        ("Edition of the rule", EDITIONS[edition(plant)]),
        ("NAICS code", entry(facility, "naics")),
        ("Parent companies", "; ".join(filter(None, parents))),
    ]
    blocks += [Fields(facts), _totals(standing), Paragraph(THRESHOLD_NOTE, "small")]
    makes_chips = any(fab.text("product") == SEMICONDUCTOR for fab in plant.rows("ghg_fabs"))
    if makes_chips and (tally.co2e_t or 0) > TECHNOLOGY_REPORT_T:
        note = f"Above {TECHNOLOGY_REPORT_T:,} t CO2e, 40 CFR 98.96(y) may also call for a technology assessment."
        blocks.append(Paragraph(note, "small"))
    blocks += filter(None, [chart_of(tally), _gases(tally), _gwp_sources(tally)])
    if standing.errors:
        rows: list[Sequence[Cell | str]] = [[one.record, one.message] for one in standing.errors[:_MOST_ERRORS_LISTED]]
        blocks.append(Table([Column("Record"), Column("What is wrong", 4)], rows, "Errors"))
    return Section(TITLE, blocks)


def _totals(standing: Standing) -> Table:
    tally, table = (
        standing.tally,
        Table([Column("Scope", 3), Column("CO2e (metric tons)", numeric=True)], title="Total"),
    )
    for fab in standing.plant.rows("ghg_fabs"):
        table.rows.append([f"Fab {fab.label}", marked(tally.of_fab(fab).co2e_t, tally.of_fab(fab))])
    share = f"{format_number(tally.co2e_t / THRESHOLD_T * 100, 3)} % of the threshold" if tally.co2e_t else ""
    table.rows += [
        [Cell("Facility, Subpart I", share, strong=True), marked(tally.co2e_t, tally, strong=True)],
        ["Reporting threshold", Cell(f"{THRESHOLD_T:,}", value=THRESHOLD_T)],
    ]
    return table


def _gases(tally: Tally) -> Table:
    numbers = [Column(title, 1.2, numeric=True) for title in ("Metric tons", "GWP", "CO2e (metric tons)")]
    table = Table([Column("Gas", 2.6), Column("CAS number", 1.3), Column("Formula", 1.8), *numbers], title="By gas")
    for gas, own in sorted(tally.by(lambda one: one.gas).items(), key=lambda pair: -(pair[1].co2e_t or 0)):
        gwp = own.emissions[0].gwp
        table.rows.append(
            [
                Cell(gas.title or gas.name, f"Group: {gwp.group}" if gwp and gwp.group else ""),
                gas.cas,
                gas.formula,
                marked(own.tonnes, own),
                Cell(format_number(gwp.value), value=gwp.value) if gwp else Cell("none", alert=True),
                marked(own.co2e_t, own),
            ]
        )
    return table


def _gwp_sources(tally: Tally) -> Paragraph | None:
    sources: dict[str, dict[str, None]] = {}
    for one in tally.emissions:
        if one.gwp:
            sources.setdefault(one.gwp.source, {})[one.gas.name] = None
    text = " ".join(f"GWP of {', '.join(names)}: {source}." for source, names in sources.items())
    return Paragraph(text, "small") if text else None


def ghg_table(data: FormData) -> Table:
    titles = (
        "fab,record,gas,cas,process_type,process,formed_from,metric_tons,unabated_metric_tons,gwp,co2e_metric_tons,"
        "basis,status"
    )
    table = Table([Column(title) for title in titles.split(",")])
    for one in standing_in(data).tally.emissions:
        tonnes = (None if kg is None else kg / 1000 for kg in (one.kg, one.unabated_kg))
        status = (
            Tally([one]).marks,
            *one.work.provisional,
            one.error.message if one.error else "",
            "stale" * data.is_stale,
        )
        table.rows.append(
            [
                *(one.fab.label, one.row.label, one.gas.name, one.gas.cas, one.process_type, one.process, one.origin),
                *(Cell("", value=value) for value in (*tonnes, one.gwp.value if one.gwp else None, one.co2e_t)),
                one.basis,
                "; ".join(filter(None, status)),
            ]
        )
    return table
