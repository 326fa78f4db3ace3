"""The quarterly compliance report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from estimation.limits.compliance import EXCEEDED, NOT_ENTERED, STATUSES, WITHIN, Standing, Window, standings
from estimation.limits.emissions import Year, months_text, provisional_notes
from estimation.limits.ledger import Ledger
from estimation.limits.limit import Limit, Scope
from estimation.limits.potential import PotentialToEmit, potential_to_emit
from estimation.limits.records import SINGLE_HAP, TOTAL_HAP, TOTAL_VOC
from estimation.numbers import format_number
from estimation.periods import Period
from estimation.plant import Plant
from estimation.substances import has_haps
from reporting.cautions import overlap_caution
from reporting.documents.blocks import Block, Cell, Column, Fields, Paragraph, Section, Table, figure
from reporting.limits.chart import limit_chart
from reporting.limits.potential import potential_section
from reporting.limits.years import year_of
from reporting.printed.entries import entry
from reporting.printed.form_f import STALE
from reporting.printed.sources import FormData, Units

TITLE = "Quarterly compliance report"
_MOST_NOTES = 12
_KEY = (
    "≥ marks a total with a period missing or a line that could not be estimated. Spread marks a figure that takes a "
    "share of one known only for a longer period."
)


@dataclass
class Compliance:
    """`quarter` is the last one reported. With no `earlier` year, the figures that the plant holds for it are used."""

    plant: Plant
    year: Year
    earlier: Year | None = None
    quarter: Period | None = None

    @property
    def end(self) -> int:
        return (self.quarter or self.year.period).end

    @cached_property
    def standings(self) -> list[Standing]:
        return standings(self.plant, self.year, self.earlier, until=self.end)

    @cached_property
    def potential(self) -> PotentialToEmit:
        return potential_to_emit(self.plant, self.year.emissions)


def run_report(data: FormData) -> list[Section]:
    """Made from one run alone, so it never changes and shows no other inventory of the facility."""
    if not (data.plant.rows("limits") or data.plant.rows("maximum_rates")):
        return []
    if data.results is None:
        return [Section(TITLE, [Paragraph("This inventory has not been estimated yet.", "warning")])]
    return sections_of(Compliance(data.plant, year_of(data.results, data.context, is_stale=data.is_stale)), data.units)


def sections_of(compliance: Compliance, units: Units) -> list[Section]:
    blocks: list[Block] = [Paragraph(STALE, "warning")] if compliance.year.is_stale else []
    if compliance.earlier and compliance.earlier.is_stale:
        message = f"The records of {compliance.earlier.label} have changed since it was estimated. Estimate it again."
        blocks.append(Paragraph(message, "warning"))
    vocs = (one for one in compliance.year.emissions if one.counts_as_voc)
    blocks += [Paragraph(f"Total VOC of {text}", "warning") for text in provisional_notes(compliance.year, vocs)]
    if compliance.standings:
        blocks.append(_summary(compliance.standings, units))
    key = f"{_KEY} {overlap_caution(has_haps=has_haps(compliance.plant.context))}"
    blocks += [_by_quarter(compliance, units), Paragraph(key, "small")]
    title = f"{TITLE}, through {compliance.quarter}" if compliance.quarter else TITLE
    return [
        Section(title, blocks),
        *(_limit_section(standing, standing.limit, units) for standing in compliance.standings if standing.limit),
        potential_section(compliance.plant, compliance.potential, units),
    ]


def _summary(found: list[Standing], units: Units) -> Table:
    columns = [
        Column("Limit", 1.7),
        Column("Latest window", 1.7),
        *(Column(f"{name} ({units.mass})", 0.9, numeric=True) for name in ("Allowed", "Emitted", "Headroom")),
        Column("Status", 1.2),
        Column("Worst in the year", 1.2),
    ]
    table = Table(columns, title="Limits")
    for standing in found:
        row, limit, window = standing.row, standing.limit, standing.latest
        if limit is None or window is None:
            reason = standing.error or "Nothing has been entered for it yet."
            table.rows.append([Cell(row.label, strong=True), *["–"] * 4, Cell("Not known", reason, alert=True), "–"])
            continue
        about = [row.display("window"), window.pollutant, "spread" * window.is_spread, "out of date" * window.is_stale]
        about.append("later periods not entered" * (window is not standing.windows[-1]))
        table.rows.append(
            [
                Cell(row.label, f"{limit.scope.what}; {_shortened(limit.scope.where)}", strong=True),
                Cell(months_text(window.span.each_month), "; ".join(filter(None, about))),
                figure(units.of(limit.kg)),
                _emitted(window, units),
                _headroom(window, units),
                _status(window.status),
                _status(standing.status),
            ]
        )
    return table


def _by_quarter(compliance: Compliance, units: Units) -> Table:
    year = compliance.year
    quarters = [Period(start, 3) for start in range(year.period.start, compliance.end, 3)]
    whole = Period(year.period.start, 3 * len(quarters))
    columns = [
        Column("Pollutant", 2),
        *(Column(str(one), numeric=True) for one in (*quarters, "Sum")),
        Column("Spread", 1.8),
    ]
    table = Table(columns, title=f"The facility's emissions to air by quarter ({units.mass})")
    for measure in (TOTAL_VOC, TOTAL_HAP, SINGLE_HAP) if has_haps(compliance.plant.context) else (TOTAL_VOC,):
        ledger = Ledger(Scope(measure))
        ledger.add_year(year)
        sums = ledger.amounts(whole)
        for group in sorted(sums, key=lambda name: -sums[name]) if measure == SINGLE_HAP else [""]:
            spread = (month for one in quarters if ledger.is_spread(one, group) for month in one.each_month)
            cells = [
                _mass(ledger.known_amount(one, group), units, ledger.is_lower_bound(one)) for one in (*quarters, whole)
            ]
            table.rows.append([Cell(group or ledger.scope.what, strong=not group), *cells, months_text(spread)])
    return table


def _limit_section(standing: Standing, limit: Limit, units: Units) -> Section:
    row = standing.row
    facts = [
        ("Limit on", limit.scope.what),
        ("Applies to", limit.scope.where),
        ("Allowed", row.text("allowed")),
        ("Window", row.display("window")),
        ("Warning level", entry(row, "warning_level")),
        ("Permit and condition", row.text("condition")),
    ]
    columns = [
        Column("Ending", 0.8),
        Column(f"In the period ({units.mass})", numeric=True),
        Column(f"In the window ({units.mass})", 1.2, numeric=True),
        Column("Of the limit (%)", 0.8, numeric=True),
        Column(f"Headroom ({units.mass})", numeric=True),
        Column("Status", 1.6),
        Column("Notes", 2),
    ]
    table = Table(columns, [_window_row(window, limit, units) for window in standing.windows])
    blocks: list[Block] = [Fields(facts), limit_chart(standing, units), _projection(standing, units), table]
    blocks += _notes((text for window in standing.windows for text in window.gaps), "warning")
    blocks += _notes((text for window in standing.windows for text in window.remarks), "small")
    if standing.lacks_earlier_months:
        blocks.append(
            Paragraph(
                "Periods of the year before are missing. Enter or bring them in as Last year's figures.",
                "small",
            )
        )
    return Section(f"Limit {row.label}", blocks)


def _window_row(window: Window, limit: Limit, units: Units) -> list[Cell | str]:
    if window.status == NOT_ENTERED:
        return [str(window.period), *["–"] * 4, STATUSES[NOT_ENTERED], ""]
    return [
        str(window.period),
        _mass(window.period_kg, units, window.period_is_lower_bound),
        _emitted(window, units),
        figure(window.known_kg and window.kg / limit.kg * 100, prefix="≥ " * window.is_lower_bound),
        _headroom(window, units),
        _status(window.status),
        _window_notes(window, units),
    ]


def _window_notes(window: Window, units: Units) -> str:
    """In a cell of their own, since a workbook keeps nothing beside a number."""
    notes = [
        f"Largest: {window.pollutant}" * bool(window.pollutant),
        *(f"Also {name}: {format_number(units.of(kg))} {units.mass}" for name, kg in window.others),
        f"Missing: {window.missing}" * bool(window.missing),
        "Has gaps, listed below" * bool(window.gaps),
        "Uses results that are out of date" * window.is_stale,
        "Spread" if window.is_spread else "Spread in the period only" * window.period_is_spread,
        "See the remarks below" * bool(window.remarks),
    ]
    return ". ".join(filter(None, notes))


def _projection(standing: Standing, units: Units) -> Paragraph:
    projection = standing.projection
    if projection is None:
        return Paragraph("There is no projection, since the last three months entered are not complete.")
    last, first = projection.windows[-1], projection.first_exceeded
    rate = f"At the rate of {months_text(projection.recent.each_month)}" + " (in part spread)" * projection.is_spread
    amount = f"{format_number(units.of(last.kg))} {units.mass}" + f" of {last.pollutant}" * bool(last.pollutant)
    if first:
        outcome = f"The first window to come that would be over the limit ends with {first}."
    elif projection.is_lower_bound:
        outcome = "Earlier periods are incomplete, so the windows to come may be higher."
    else:
        outcome = "No window until then would be over the limit."
    text = f"{rate}, the window ending with {last.period} would hold {amount}. {outcome}"
    return Paragraph(text, "warning" if first else "plain")


def _mass(kg: float | None, units: Units, is_lower_bound: bool) -> Cell:
    return Cell("missing") if kg is None else figure(units.of(kg), prefix="≥ " * is_lower_bound)


def _emitted(window: Window, units: Units) -> Cell:
    return replace(_mass(window.known_kg, units, window.is_lower_bound), strong=True)


def _headroom(window: Window, units: Units) -> Cell:
    return figure(units.of(window.headroom_kg), prefix="≤ " * window.is_lower_bound)


def _status(status: str) -> Cell:
    return Cell(STATUSES[status], strong=status == EXCEEDED, alert=status != WITHIN)


def _notes(texts: Iterable[str], tone: Literal["small", "warning"]) -> list[Block]:
    distinct = list(dict.fromkeys(texts))
    rest = [f"There are {len(distinct) - _MOST_NOTES:,} more."] if len(distinct) > _MOST_NOTES else []
    return [Paragraph(" ".join([*distinct[:_MOST_NOTES], *rest]), tone)] if distinct else []


def _shortened(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:59]}…"
