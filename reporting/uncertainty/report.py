"""An analysis as a document, for its page and its files."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from estimation.media import AIR, MEDIA
from estimation.numbers import format_number
from estimation.periods import year_label
from estimation.records.facility import context_of
from estimation.uncertainty.outcome import TOLERANCE, WHOLE_ENGINE, Interval, LimitOutcome, Outcome
from reporting.documents.blocks import Block, Cell, Column, Document, Paragraph, Section, Table, figure
from reporting.printed.sources import Units
from reporting.uncertainty.charts import histogram, swing_chart
from reporting.uncertainty.models import Analysis

TITLE = "Uncertainty"
_DETAILS_ON_PAPER = 3
_EXACT = (
    "An input with no range is counted as exact. “Counted as exact” is the share of the estimate in lines that no "
    "range moves. Any other line may still have inputs with no range, so the true interval is wider than this one."
)
_DISTRIBUTIONS = (
    "A ± % range is normal, with 95 % of draws within it, unless it names another distribution. A safety data sheet's "
    "span is uniform. The mean of a test's runs follows Student's t. An input that many lines share is drawn once for "
    "all of them, and one device's efficiency once for all its sources. Other inputs are independent."
)


class Detail(NamedTuple):
    """A total or a limit that can be looked into."""

    title: str
    interval: Interval
    limit_kg: float | None = None


def details_of(outcome: Outcome) -> dict[str, Detail]:
    """By the id that `?total=` takes."""
    details = {
        total.id: Detail(f"{total.pollutant} to {MEDIA[total.medium].lower()}", total.interval)
        for total in outcome.totals
    }
    return details | {
        _limit_id(limit): Detail(f"Limit {limit.limit}, highest window", limit.interval, limit.allowed_kg)
        for limit in outcome.limits
        if limit.interval
    }


def document_of(
    analysis: Analysis, units: Units, chosen: str = "", link: Callable[[str], str] | None = None
) -> Document:
    """A page, which has `link`, looks into one figure: the `chosen` one, or else the first that has a spread."""
    outcome, run = analysis.outcome, analysis.run
    assert outcome is not None
    details = details_of(outcome)
    shown = [chosen] if chosen in details else []
    shown += [name for name, detail in details.items() if detail.interval.histogram and name != chosen]
    sections = [_detail_section(details[name], units) for name in shown[: 1 if link else _DETAILS_ON_PAPER]]
    tables = [
        *([Section("Permit limits", list(_limits(analysis, outcome, units, link)))] if outcome.limits else []),
        Section("95 % intervals on the totals", [_totals(outcome, units, link), Paragraph(_EXACT, "small")]),
    ]
    ordered = [*sections, *tables] if link else [*tables, *sections]
    if warnings := [Paragraph(words, "warning") for words in _warnings(analysis, outcome)]:
        ordered.insert(0, Section("Read this first", list(warnings)))
    ordered.append(Section("Method", list(_method(analysis, outcome))))
    for section in ordered[1:]:
        section.runs_on = True
    marks = ["results out of date" * run.is_stale, "some totals incomplete" * run.incomplete]
    header = f"{run.form_a['name']}, reporting year {year_label(context_of(run.form_a))}"
    return Document(TITLE, header, ordered, "; ".join(filter(None, marks)).capitalize())


def _warnings(analysis: Analysis, outcome: Outcome) -> Iterator[str]:
    if analysis.run.is_stale:
        yield "The records have changed since the estimate that was analyzed. Analyze again to take in the changes."
    if any(total.interval.failed_lines for total in outcome.totals):
        yield "Some lines have no figure and are in no draw, so the totals marked incomplete are too low."
    if not outcome.inputs:
        yield "No input has a range, so every total is counted as exact. That does not make it so: add ranges."
    if any(interval.is_rough for interval in outcome.intervals):
        yield "Measured responses missed their check for the figures marked rough. Use whole estimates for those."
    yield from (f"{note.about}: {note.message}" for note in outcome.notes if note.level == "warning")


def _totals(outcome: Outcome, units: Units, link: Callable[[str], str] | None) -> Table:
    table = Table(
        [
            Column("Pollutant", 2.4),
            *(Column(f"{title} ({units.annual})", numeric=True) for title in ("Estimate", "Low", "Median", "High")),
            Column("Around the estimate", 1.5, numeric=True),
            Column("Counted as exact", numeric=True),
        ]
    )
    medium = AIR
    for total in outcome.totals:
        if total.medium != medium:
            medium = total.medium
            table.rows.append([MEDIA[medium]])
        one = total.interval
        table.rows.append(
            [
                _name(total.pollutant, one, link(total.id) if link else "", total.mark),
                *(figure(units.of(kg)) for kg in (one.estimate_kg, one.low_kg, one.median_kg, one.high_kg)),
                _around(one),
                _percent(one.exact_share),
            ]
        )
    return table


def _limits(analysis: Analysis, outcome: Outcome, units: Units, link: Callable[[str], str] | None) -> Iterator[Block]:
    masses = (Column(f"{title} ({units.mass})", numeric=True) for title in ("Allowed", "Estimate", "Low", "High"))
    shares = (
        Column(title, 1.1, True) for title in ("Chance of exceeding", "Chance of staying within", "Counted as exact")
    )
    table = Table([Column("Limit", 2), *masses, *shares])
    for limit in outcome.limits:
        if (one := limit.interval) and limit.chance_exceeded is not None:
            # With no spread there is no chance to speak of, and the answer is all or nothing.
            finest = 1 / analysis.draws if one.histogram else 0
            table.rows.append(
                [
                    _name(limit.limit, one, link(_limit_id(limit)) if link else "", limit.what, bool(limit.caution)),
                    *(figure(units.of(kg)) for kg in (limit.allowed_kg, one.estimate_kg, one.low_kg, one.high_kg)),
                    _chance(limit.chance_exceeded, finest, "at least" * bool(limit.caution)),
                    _chance(1 - limit.chance_exceeded, finest, "at most" * bool(limit.caution)),
                    _percent(one.exact_share),
                ]
            )
    if table.rows:
        yield table
    yield from (Paragraph(f"{limit.limit}: {limit.caution}", "warning") for limit in outcome.limits if limit.caution)
    yield Paragraph(
        "The figures are those of the year's highest window, and a draw exceeds a limit if any window does. "
        "Months of the year before come from Last year's figures.",
        "small",
    )


def _detail_section(detail: Detail, units: Units) -> Section:
    one, blocks = detail.interval, list[Block]()
    if one.histogram:
        blocks.append(histogram(one, units, detail.limit_kg))
    if one.exact_share is not None:
        blocks.append(
            Paragraph(f"{_percent(one.exact_share).text} of this estimate has no range and is counted as exact.")
        )
    if one.drivers:
        changes = (Column(f"Change at its {end} end ({units.mass})", numeric=True) for end in ("low", "high"))
        table = Table([Column("Input", 3.5), *changes, Column("Share of the spread", numeric=True)])
        for driver in one.drivers:
            ends = (figure(units.of(kg), prefix="+" * (kg > 0)) for kg in (driver.at_low_kg, driver.at_high_kg))
            table.rows.append([Cell(driver.input, driver.basis), *ends, _percent(driver.share)])
        chart = swing_chart(one)
        chart.title = "The inputs that matter most"
        blocks += [chart, table]
    return Section(detail.title, blocks or [Paragraph("This is zero in every draw.")])


def _method(analysis: Analysis, outcome: Outcome) -> Iterator[Block]:
    if outcome.method == WHOLE_ENGINE:
        how = "Each draw is a whole estimate of the inventory, so the only error is that of sampling."
    else:
        worst = max((interval.error or 0 for interval in outcome.intervals), default=0)
        how = (
            "Each line's response to each input was measured by estimating with that input changed, and the draws "
            f"combine those responses. Against whole estimates of {outcome.checked_draws} of the draws, the largest "
            f"miss in any figure was {_percent(worst).text} of half its interval. {TOLERANCE * 100:g} % is allowed."
        )
    yield Paragraph(
        f"{analysis.draws:,} Latin hypercube draws of {outcome.inputs:,} input{'s' * (outcome.inputs != 1)}, with seed "
        f"{analysis.seed}, on the estimate of {analysis.run.finished_at:%Y-%m-%d}. {how} Another seed shows how much "
        "the figures owe to sampling."
    )
    yield Paragraph(_DISTRIBUTIONS)
    yield from (
        Paragraph(f"{note.about}: {note.message}", "small") for note in outcome.notes if note.level != "warning"
    )


def _limit_id(limit: LimitOutcome) -> str:
    return f"limit:{limit.limit}"


def _name(words: str, interval: Interval, link: str, detail: str, has_gaps: bool = False) -> Cell:
    marks = ["incomplete"] * bool(interval.failed_lines or has_gaps) + ["rough"] * interval.is_rough
    return Cell(words, "; ".join(filter(None, [detail, *marks])), link=link, alert=bool(marks))


def _around(interval: Interval) -> str:
    if not (interval.estimate_kg and interval.histogram):
        return "–"
    ends = (round((kg / interval.estimate_kg - 1) * 100, 6) for kg in (interval.low_kg, interval.high_kg))
    return " to ".join("+" * (end > 0) + format_number(end, 2).replace("-", "−") for end in ends) + " %"


def _percent(share: float | None) -> Cell:
    if share is None:
        return Cell("–")
    words = "< 0.1" if 0 < share < 0.001 else "> 99.9" if 0.999 < share < 1 - 1e-9 else f"{share * 100:.1f}"
    return Cell(f"{words.removesuffix('.0')} %", value=share * 100)


def _chance(share: float, finest: float, bound: str) -> Cell:
    """That no draw did something shows only that it is rarer than one draw."""
    if finest and share in (0, 1):
        words = f"> {100 - finest * 100:.5g}" if share else f"< {finest * 100:.2g}"
        return Cell(f"{words} %", bound, share * 100)
    return Cell(_percent(share).text, bound, share * 100)
