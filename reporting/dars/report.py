"""The tables of the DARS page and of its printed report."""

from collections.abc import Callable, Iterable

from estimation.checks.estimated import Estimated
from estimation.dars.defaults import ATTRIBUTES, SIDES
from estimation.dars.scoring import Rating, RollUp, Scored, Scores
from estimation.fields import Span
from estimation.lists import listed
from estimation.numbers import format_number
from reporting.dars.kept import RunScores
from reporting.documents.blocks import Block, Cell, Column, Paragraph, Section, Table, figure
from reporting.printed.form_f import STALE
from reporting.printed.sources import FormData
from reporting.runs.reading import StoredResults

TITLE = "DATA QUALITY: DARS SCORES"
MOST_PRINTED = 25
NOT_SCORED = "not scored"
NOTES = (
    "An attribute's score is its factor score × its activity score, and the composite is the mean of the four. 1 is "
    "best. A range runs from low-quality to high-quality data. Defaults are from EIIP Volume II, Chapter 6, Tables "
    "6.6-1 to 6.6-4; * marks a score that the facility adjusted. Gain is how far the total's lower score would rise "
    "with perfect data for that estimate. One with no score counts as wholly in doubt."
)


def scores_of(data: FormData) -> Scores | RunScores:
    assert data.results is not None
    if isinstance(data.results, StoredResults):
        return RunScores(data.results.run)
    return Scores(Estimated(data.plant, data.results.lines()))


def score_text(score: Span | None) -> str:
    # A half goes up, as in the EIIP's tables, which print 0.825 as 0.83.
    return "–".join(dict.fromkeys(format_number(end + 1e-9, 2) for end in score)) if score else NOT_SCORED


def _percent(share: float) -> Cell:
    return Cell(f"{format_number(share * 100, 3)} %", value=share * 100)


def roll_up_table(data: FormData, roll_ups: Iterable[RollUp], link: Callable[[RollUp], str] = lambda one: "") -> Table:
    numeric = (f"Emissions ({data.units.annual})", "Score", "Share with a score")
    table = Table([Column("Total", 3), *(Column(title, numeric=True) for title in numeric)])
    for one in roll_ups:
        name = Cell(one.name, "incomplete" * one.incomplete, link=link(one), alert=one.incomplete)
        table.rows.append([name, figure(data.units.of(one.kg)), score_text(one.score), _percent(one.scored_share)])
    return table


def ranking_table(data: FormData, ranked: Iterable[Scored], adjust: Callable[[Scored], str] | None = None) -> Table:
    table = Table(
        [
            Column("Estimate", 3),
            Column("Technique", 2.2),
            Column("Share", 1.2, numeric=True),
            *(Column(title, 1.6, numeric=True) for title in ATTRIBUTES.values()),
            Column("Composite", 1.2, numeric=True),
            Column("Gain", numeric=True),
            *([Column("Adjust")] if adjust else []),
        ]
    )
    for one in ranked:
        line, rating = one.lines[0], one.rating
        link = data.links.line(max(one.lines, key=lambda line: line.kg or 0))
        table.rows.append(
            [
                Cell(line.record, listed((line.pollutant for line in one.lines), 3), link=link),
                Cell(rating.technique, " ".join(f"* {reason}" for reason in rating.reasons) or rating.table),
                Cell(_percent(one.share).text, f"{format_number(data.units.of(one.kg))} {data.units.mass}"),
                *(_attribute(rating, attribute) for attribute in ATTRIBUTES),
                Cell(score_text(rating.composite), strong=True),
                Cell(format_number(one.shortfall, 2), value=one.shortfall),
                *([Cell("Adjust", link=adjust(one))] if adjust else []),
            ]
        )
    return table


def _attribute(rating: Rating, attribute: str) -> Cell:
    if rating.attribute_score(attribute) is None:
        return Cell("–")
    sides = (score_text(rating.score(attribute, side)) + "*" * rating.is_adjusted(attribute, side) for side in SIDES)
    return Cell(score_text(rating.attribute_score(attribute)), " × ".join(sides))


def dars_report(data: FormData) -> list[Section]:
    scores = scores_of(data) if data.results else None
    if scores is None or not (roll_ups := scores.roll_ups()):
        return []
    first, name = roll_ups[0].id, roll_ups[0].name
    ranked = scores.ranked(first)
    by_total, ranking = roll_up_table(data, roll_ups), ranking_table(data, ranked[:MOST_PRINTED])
    by_total.title = "Scores weighted by emissions"
    cut = f" (the first {MOST_PRINTED} of {len(ranked):,})" * (len(ranked) > MOST_PRINTED)
    ranking.title = f"{name}: the estimates that most deserve better data{cut}"
    blocks: list[Block] = [Paragraph(STALE, "warning")] if data.is_stale else []
    return [Section(TITLE, [*blocks, by_total, ranking, Paragraph(NOTES, "small")], landscape=True)]
