"""Where the solids of a facility's own photoresist went, beside the amount that it bought."""

import math

from estimation.composition import Constituent
from estimation.errors import InputError
from estimation.photoresist.usage import Resist, photoresist_rows
from estimation.records.common import COMPARISON
from reporting.assessments.diagram import release_flow
from reporting.assessments.report import SOURCE
from reporting.closure.document import as_estimated
from reporting.documents.blocks import Block, Cell, Column, Paragraph, Section, Table, figure
from reporting.printed.form_f import STALE
from reporting.printed.registry import PrintedForm
from reporting.printed.sources import FormData

FORM_ID = "photoresist"
_TITLE = "PHOTORESIST RELEASES"
_INTRODUCTION = (
    "These are screening estimates of where each non-volatile component goes, before any waste treatment. "
    "The solvents are in the material balance, on Form F. A row's waste and wastewater are within these amounts."
)


def photoresist_sections(data: FormData) -> list[Section]:
    data = as_estimated(data)
    rows = photoresist_rows(data.plant)
    if not rows:
        return []
    if data.results is None:
        return [Section(_TITLE, [Paragraph("This inventory has not been estimated yet.", "warning")])]
    # The engine fails some lines that work by themselves, such as those that another record also estimates.
    failed = {
        (line.record, line.pollutant): line.error
        for line in data.results.failed_lines()
        if line.sheet == "usage" and line.method == FORM_ID
    }
    blocks: list[Block] = [Paragraph(STALE, "warning")] if data.is_stale else []
    blocks.append(Paragraph(_INTRODUCTION))
    for row in rows:
        resist = Resist(data.plant, row)
        heading = row.label + " (a comparison, not summed)" * (row.text("role") == COMPARISON)
        if not resist.solids:
            blocks.append(Paragraph("The material lists no non-volatile component.", "warning", heading))
        for item in resist.solids:
            error = failed.get((row.label, item.substance.name), "")
            blocks += _component(data, resist, item, f"{item.substance.name}: {heading}", error)
    return [Section(_TITLE, [*blocks, Paragraph(SOURCE, "small")])]


def _component(data: FormData, resist: Resist, item: Constituent, title: str, error: str) -> list[Block]:
    try:
        division = resist.divide(item)
    except InputError as failure:
        error = failure.message
    if error:
        return [Paragraph(f"There is no figure. {error}", "warning", title)]
    units = data.units
    bought, amounts = units.of(division.bought_kg) or 0, [units.of(part.kg) or 0 for part in division.parts]
    parts = list(zip(division.parts, amounts, strict=True))
    table = Table(
        [Column("Part", 3), Column("Goes to", 4), Column(f"Amount ({units.mass})", 1.6, numeric=True)],
        [[part.label, part.destination, figure(amount)] for part, amount in parts],
    )
    for label, total in (("All parts", math.fsum(amounts)), ("Bought", bought)):
        table.rows.append([Cell(label, strong=True), "", figure(total, strong=True)])
    branches = [(part.label, part.medium, amount) for part, amount in parts]
    return [release_flow(item.substance.name, bought, branches, units.mass, title), table]


PRINTED_FORMS = (
    PrintedForm(FORM_ID, "Photoresist releases", photoresist_sections, 400, needs_results=True, is_often_empty=True),
)
