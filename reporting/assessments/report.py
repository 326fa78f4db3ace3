"""An assessment as a document, for its page, its PDF and its workbook."""

from collections.abc import Iterable

from estimation.numbers import format_number
from estimation.photoresist.outcome import Amounts, Outcome
from estimation.photoresist.scenario import FACILITY_OUTPUTS
from estimation.trace import Step
from reporting.assessments.diagram import release_flow
from reporting.assessments.models import Assessment
from reporting.documents.blocks import Block, Cell, Column, Document, Fields, Paragraph, Section, Table, figure

SCREENING = (
    "These are screening estimates, not measurements. They rest on generic and mostly cautious defaults, "
    "with no credit for gloves, waste treatment or other controls. Use site data wherever you have them."
)
SOURCE = (
    "Method: OECD Emission Scenario Document No. 9, Photoresist Use in Semiconductor Manufacturing, "
    "as revised in 2010 (OECD ESD 9). It expects no release to air and no inhalation of a non-volatile chemical."
)
_AMOUNTS = [
    Column(title, 1.3, numeric=True) for title in ("kg a\nsite-day", "kg a\nsite-year", "kg a year,\nall sites")
]


def assessment_document(assessment: Assessment) -> Document:
    outcome = assessment.outcome
    sections = [
        _summary(assessment),
        Section("Releases", _releases(outcome, assessment.chemical), runs_on=True),
        Section("Worker exposure", _exposures(outcome), runs_on=True),
        Section("Inputs and defaults", _inputs(outcome), runs_on=True),
        Section("Working", [_working(outcome.sheet.steps)], runs_on=True),
    ]
    return Document("Photoresist assessment", assessment.name, sections, stamp="Screening estimates")


def _summary(assessment: Assessment) -> Section:
    outcome, sheet = assessment.outcome, assessment.outcome.sheet
    about = [
        ("Chemical", assessment.chemical or "Not named"),
        ("CAS number", assessment.cas or "Not given"),
        ("Production volume", f"{format_number(sheet['production_volume'])} kg a year"),
        ("In the photoresist", f"{format_number(sheet['weight_percent'])} % by weight"),
        ("Days of application", f"{format_number(sheet['days'])} a year"),
        ("Saved", f"{assessment.saved_at:%Y-%m-%d}"),
    ]
    facility = Table(
        [Column("Estimate", 5), Column("Value", 1.3, numeric=True), Column("Unit", 1.3)],
        [[output.label, figure(outcome[output.name]), output.unit] for output in FACILITY_OUTPUTS],
        "Facility estimates",
    )
    blocks: list[Block] = [Paragraph(SCREENING), *(Paragraph(text, "warning") for text in assessment.warnings)]
    blocks += [Fields(about), *([Paragraph(assessment.notes, title="Notes")] if assessment.notes else [])]
    return Section("Photoresist assessment summary", [*blocks, facility, Paragraph(SOURCE, "small")])


def _releases(outcome: Outcome, chemical: str) -> list[Block]:
    bought, released = outcome.sheet["production_volume"], outcome["total_released"]
    parts = [(one.point.label, one.medium, one.amounts.all_sites) for one in outcome.releases]
    table = Table(
        [Column("Release", 2.4), Column("Goes to", 3), Column("Days a\nyear", 1, numeric=True), *_AMOUNTS],
        [[one.point.label, one.destination, figure(one.days), *map(figure, one.amounts)] for one in outcome.releases],
        f"With {format_number(outcome.sheet['on_wafer'])} % staying on the wafer",
    )
    totals = (figure(kg, strong=True) for kg in (released / outcome["sites"], released))
    table.rows.append([Cell("All releases", strong=True), "", "", "", *totals])
    by_medium = Table(
        [Column("Goes to", 6.4), *_AMOUNTS],
        [[name, *map(figure, amounts)] for name, amounts in outcome.by_destination.items()],
        "By medium",
    )
    return [
        release_flow(f"{chemical or 'Chemical'} bought", bought, parts, "kg", "A year, all sites"),
        table,
        Paragraph(
            f"The five releases add up to {format_number(released)} kg a year. "
            f"The amount bought is {format_number(bought)} kg."
        ),
        by_medium,
        Paragraph(
            "A medium's site-day is a day on which all of its releases happen. "
            "An undivided amount is counted once, and could go wholly to any of the media that it names.",
            "small",
        ),
        _ranges(outcome),
    ]


def _ranges(outcome: Outcome) -> Table:
    least, most = (f"{format_number(outcome.sheet[f'{end}_on_wafer'])} %" for end in ("least", "most"))
    table = Table(
        [Column("Release", 4), Column("On the wafer", 2.4), *_AMOUNTS],
        title=f"Range for {least} to {most} staying on the wafer",
    )
    for one in outcome.releases:
        ends: list[tuple[str, Amounts | None]] = [(least, one.at_least), (most, one.at_most)]
        table.rows += [[one.point.label, share, *map(figure, amounts)] for share, amounts in ends if amounts]
    return table


def _exposures(outcome: Outcome) -> list[Block]:
    titles = ("People at\na site", "People at\nall sites", "Low\n(mg/day)", "High\n(mg/day)", "Days a\nyear")
    columns = [Column("Activity", 3.6), Column("Workers", 1.3), *(Column(title, 1.1, numeric=True) for title in titles)]
    table = Table(columns, title="On the skin of one worker")
    for one in outcome.exposures:
        figures = (one.people, one.people * outcome["sites"], one.low, one.high, one.days)
        table.rows.append([one.contact.label, one.contact.workers.capitalize(), *map(figure, figures)])
    note = (
        "The same technicians do B to E, so do not add up their numbers. "
        "An exposure is what stays on bare skin, not what is absorbed, and it is no part of any release."
    )
    return [table, Paragraph(note, "small")]


def _inputs(outcome: Outcome) -> list[Block]:
    steps = outcome.sheet.steps
    typed = Table(
        [Column("Input", 3), Column("As typed", 6)],
        [
            [field.label, field.display(outcome.sheet.cells[field.name])]
            for field in outcome.sheet.fields.values()
            if field.name in outcome.sheet.cells
        ],
        "Inputs",
    )
    defaults = Table(
        [Column("Input", 3), Column("Default", 2.6), Column("Source", 3.4)],
        [[step.label, _with_unit(step), step.source] for step in steps if step.kind == "default"],
        "Defaults used",
    )
    return [typed, defaults]


def _with_unit(step: Step) -> str:
    return f"{step.text} %" if step.unit == "%" and "%" not in step.text else step.text


def _working(steps: Iterable[Step]) -> Table:
    return Table(
        [
            Column("Step", 3),
            Column("Equation", 3.6),
            Column("Value", 1, True),
            Column("Unit", 0.8),
            Column("Source", 2.2),
        ],
        [[one.label, one.text, figure(one.value), one.unit, one.source] for one in steps if one.kind == "equation"],
    )
