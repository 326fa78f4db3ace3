"""The factor library, the tool tests behind it, and the production that weights it."""

from estimation.errors import InputError
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.site_factors.records import MATERIAL_USES, PRODUCTION, WAFER_USE
from estimation.site_factors.tested import pathway_of, result_of
from reporting.documents.blocks import Block, Cell, Column, Fields, Paragraph, Section, Table, figure
from reporting.printed.entries import entry
from reporting.printed.registry import PrintedForm
from reporting.printed.sources import FormData

TITLE = "Site-specific factors"
_SPREAD = (
    *("Runs", "Mean use (lb/wafer)", "Mean emitted (lb/wafer)", "Lowest factor", "Highest factor"),
    *("Standard deviation", "Relative (%)"),
)


def site_factors(data: FormData) -> list[Section]:
    plant = data.plant
    weighting: list[Block] = [
        Table(
            [Column(kind.by_name[name].label) for name in names],
            [[entry(row, name) for name in names] for row in plant.rows(kind.sheet)],
            kind.plural,
        )
        for kind in (PRODUCTION, WAFER_USE, MATERIAL_USES)
        if plant.rows(kind.sheet) and (names := kind.columns or tuple(kind.by_name))
    ]
    parts: dict[str, list[Block]] = {
        "Factor library": [_library(plant)] if plant.rows("site_factors") else [],
        "Tool tests": [block for test in plant.rows("tool_tests") for block in _tool_test(plant, test)],
        "Production weighting": weighting,
    }
    return [Section(title, blocks, landscape=True) for title, blocks in parts.items() if blocks]


def _library(plant: Plant) -> Table:
    columns = [Column("Chemical and pollutant", 2), Column("Use"), Column("Technology"), Column("Factor", numeric=True)]
    columns += [Column("Includes controls", 0.8), Column("Version", 0.7, numeric=True), Column("In effect", 1.4)]
    columns += [Column("Rating", 0.6), Column("Source and approval", 3)]
    return Table(columns, [_factor_row(plant, row) for row in plant.rows("site_factors")])


def _factor_row(plant: Plant, row: Row) -> list[Cell | str]:
    dates = (("from", row.text("effective_from")), ("through", row.text("effective_to")))
    origin = row.text("citation") or (f"Tool test {row.text('test')}" if row.has("test") else "")
    return [
        _pathway(plant, row),
        row.text("use") or "Any",
        row.text("technology") or "Site-wide",
        entry(row, "factor") or "As tested",
        entry(row, "includes_controls"),
        entry(row, "revision"),
        " ".join(f"{word} {day}" for word, day in dates if day) or "from the start",
        row.text("rating"),
        Cell("Another site's figure. " * row.need("other_site") + origin, row.text("approval")),
    ]


def _tool_test(plant: Plant, test: Row) -> list[Block]:
    title = f"{test.label}: {_pathway(plant, test)}"
    try:
        tested = result_of(plant, test)
    except InputError as error:
        return [Paragraph(error.message, "warning", title)]
    facts = [
        (test.fields[name].label, entry(test, name)) for name in ("technology", "use", "tested", "control_efficiency")
    ]
    facts += [("Overall factor", figure(tested.factor).text), ("Abated factor", figure(tested.abated_factor).text)]
    columns = [Column("Step", 1.5), *(Column(name, numeric=True) for name in _SPREAD)]
    table = Table(columns, [[step.name, figure(len(step.used)), *map(figure, step.summary)] for step in tested.steps])
    return [Fields(facts, title, across=3), table]


def _pathway(plant: Plant, row: Row) -> str:
    return " to ".join(dict.fromkeys(substance.name for substance in pathway_of(plant, row)))


PRINTED_FORMS = (PrintedForm("site-factors", TITLE, site_factors, 100, is_often_empty=True),)
