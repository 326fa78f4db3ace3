"""A scenario beside today, as a page, a PDF and a workbook."""

from estimation.numbers import format_number
from estimation.substances import HAP
from inventory.errors import ConflictError
from reporting.cautions import overlap_caution
from reporting.dashboard.gauges import BAD, Gauge
from reporting.dashboard.pollutants import Pollutant, in_units, unit_of
from reporting.documents.blocks import Block, Cell, Column, Document, Paragraph, Section, Table, figure
from reporting.printed.sources import Units
from reporting.what_if.models import Scenario
from reporting.what_if.outcome import GaugeChange, Outcome, PollutantChange

STALE = (
    "The inventory, or last year's results, changed after this scenario was worked out, so its figures are out of date."
)
_KEY = "≥ marks a total with a line that could not be estimated, and no change is given for it."


def scenario_document(scenario: Scenario, units: Units) -> Document:
    trial = scenario.trial
    if trial is None:
        raise ConflictError("This scenario has no changes yet. Add one.")
    if trial.outcome is None:
        raise ConflictError(trial.error or "This scenario is still being worked out. Ask again in a moment.")
    changes = Table([Column("No.", 0.3), Column("Change", 6)])
    changes.rows += [[str(number), words] for number, words in enumerate(scenario.descriptions, start=1)]
    blocks: list[Block] = [Paragraph(STALE, "warning")] if trial.is_stale else []
    blocks += [
        changes,
        Paragraph(f"Worked out {trial.finished_at:%Y-%m-%d %H:%M} UTC on a copy of the records.", "small"),
    ]
    sections = [Section(f"What-if: {scenario.name}", blocks), *outcome_sections(trial.outcome, units)]
    inventory = scenario.inventory
    header = f"{inventory.facility.name}, reporting year {inventory.year_label}"
    return Document(f"What-if: {scenario.name}", header, sections, "Scenario" + ", out of date" * trial.is_stale)


def outcome_sections(outcome: Outcome, units: Units) -> list[Section]:
    sections: dict[str, list[Block]] = {
        "New errors and warnings": _findings(outcome),
        "What this scenario leaves as it is": [Paragraph(note) for note in outcome.notes],
        "Limits and thresholds": [_gauges(outcome.gauges, units)] if outcome.gauges else [],
        "Pollutants": _pollutants(outcome.pollutants, units),
    }
    return [Section(title, blocks, runs_on=True) for title, blocks in sections.items() if blocks]


def _findings(outcome: Outcome) -> list[Block]:
    blocks: list[Block] = [
        Paragraph(
            f"{one.level.capitalize()}, {one.record}: {one.message}", "warning" if one.level == "error" else "plain"
        )
        for one in outcome.findings
    ]
    rest = outcome.finding_count - len(outcome.findings)
    return [*blocks, Paragraph(f"There are {rest:,} more.", "small")] if rest else blocks


def _pollutants(pairs: list[PollutantChange], units: Units) -> list[Block]:
    if not pairs:
        return [Paragraph("Neither the inventory nor the scenario has any release.")]
    numbers = (Column(title, numeric=True) for title in ("Today", "Scenario", "Change", "Change (%)"))
    table = Table([Column("Pollutant", 2.8), Column("Unit", 0.8), *numbers])
    for pair in pairs:
        key = pair.today.key
        table.rows.append(
            [
                Cell(pair.today.title, strong=pair.today.is_headline),
                unit_of(key, units),
                _total(pair.today, units),
                _total(pair.scenario, units),
                _signed(in_units(pair.change_kg, key, units)),
                Cell("new") if pair.change_kg and not pair.today.kg else _signed(pair.change_percent, 3),
            ]
        )
    is_any_incomplete = any(pair.change_kg is None for pair in pairs)
    overlap = overlap_caution(has_haps=any(pair.today.key == HAP for pair in pairs))
    return [table, Paragraph(f"{_KEY} {overlap}", "small")] if is_any_incomplete else [table]


def _total(total: Pollutant, units: Units) -> Cell:
    detail = ", ".join(filter(None, ("incomplete" * total.incomplete, total.mark)))
    return figure(in_units(total.kg, total.key, units), prefix="≥ " * total.incomplete, detail=detail)


def signed(value: float, digits: int = 4) -> str:
    return ("+" if value > 0 else "−" * (value < 0)) + format_number(abs(value), digits)


def _signed(value: float | None, digits: int = 4) -> Cell:
    return figure(None) if value is None else Cell(signed(value, digits), value=value, strong=bool(value))


def _gauges(pairs: list[GaugeChange], units: Units) -> Table:
    numbers = (
        Column(title, 0.95, numeric=True) for title in ("Allowed", "Today", "Scenario", "Headroom in the scenario")
    )
    statuses = (Column(title, 1.5) for title in ("Status today", "Status in the scenario"))
    table = Table([Column("Limit or threshold", 2), Column("Unit", 0.7), *numbers, *statuses])
    for pair in pairs:
        gauge, after = pair.either, pair.scenario
        headroom = in_units(after.headroom_kg if after else gauge.allowed_kg, gauge.kind, units)
        table.rows.append(
            [
                Cell(gauge.name, gauge.basis, strong=True),
                unit_of(gauge.kind, units).replace(" ", "\N{NO-BREAK SPACE}"),
                figure(in_units(gauge.allowed_kg, gauge.kind, units)),
                _held(pair.today, units),
                _held(after, units),
                figure(headroom, prefix="≤ " * bool(after and after.is_lower_bound)),
                _status(pair.today),
                _status(after),
            ]
        )
    return table


def _held(gauge: Gauge | None, units: Units) -> Cell:
    if gauge is None:
        return figure(0)
    actual = "" if gauge.actual_kg is None else f"actual {format_number(units.of(gauge.actual_kg))}"
    return figure(in_units(gauge.kg, gauge.kind, units), prefix="≥ " * gauge.is_lower_bound, detail=actual)


def _status(gauge: Gauge | None) -> Cell:
    if gauge is None:
        return Cell("Has none")
    return Cell(gauge.status, gauge.note, strong=gauge.tone == BAD, alert=gauge.tone == BAD)
