"""A leak survey: a row for each piece of equipment, or for a group of like pieces."""

from dataclasses import replace
from itertools import combinations

from estimation.errors import InputError, MissingInputError
from estimation.estimates import check_fits_period, check_pollutant
from estimation.fields import UNKNOWN, Cas, Cells, Choice, Reference, SubstanceName, Text
from estimation.inheritance import Inheritance
from estimation.lists import grouped
from estimation.methods.declaration import HOURS, Method
from estimation.npi.common import IN_USAGE, WEIGHT_PERCENT
from estimation.npi.leaks import COUNT, LEAK_AVERAGE, LEAK_SCREENING, PEGGED, SCREENED, SCREENING_VALUE, show_leak_rate
from estimation.plant import Plant
from estimation.records.common import COMMENT, PERIOD
from estimation.records.declaration import RecordType, Row
from estimation.records.estimates import names_one_pollutant
from estimation.releases import Release

_UNSCREENED = {
    "heavy_liquid_valve": "Heavy liquid valve",
    "open_ended_line": "Open-ended line",
    "sampling_connection": "Sampling connection",
}
# The equipment and service of Table 14, where it names them differently from Table 13.
_IN_TABLE_14 = {
    "gas_valve": ("valve", "gas"),
    "light_liquid_valve": ("valve", "light_liquid"),
    "heavy_liquid_valve": ("valve", "heavy_liquid"),
    "light_liquid_pump": ("pump_seal", "light_liquid"),
    "heavy_liquid_pump": ("pump_seal", "heavy_liquid"),
}


def _method_of(row: Row) -> Method:
    return LEAK_AVERAGE if row.text("basis") == "average" else LEAK_SCREENING


def _inputs_of(row: Row) -> Cells:
    method, equipment = _method_of(row), row.need("equipment")
    inputs = {name: cell for name, cell in row.cells.items() if name in method.fields}
    if method is LEAK_AVERAGE:
        if row.has("screening_value") or row.get("pegged"):
            raise InputError("This row has a reading. Use the screening value, or clear the reading.", "basis")
        inputs["equipment"], inputs["service"] = _IN_TABLE_14.get(equipment, (equipment, "gas"))
    elif equipment in _UNSCREENED:
        raise InputError("Table 13 has no rates for this equipment. Use the average factor.", "basis")
    elif "screening_value" not in inputs:
        raise MissingInputError("Type the reading, or unknown, or use the average factor.", "screening_value")
    return inputs


def _works_out(row: Row) -> None:
    inputs = _inputs_of(row)
    if UNKNOWN not in inputs.values():
        _method_of(row).run(inputs, row.context)


LEAK_SURVEY = RecordType(
    "leak_survey",
    "Leak survey row",
    "Leak survey",
    help="Valves, pumps and connectors, each with its reading or an average factor. Leaks are fugitive emissions.",
    identity=("source", "tag", "pollutant", "cas", "period"),
    parent="source",
    fields=(
        Reference("source", "Source", "sources", required=True),
        Text("tag", "Tag", required=True, max_length=60, example="P-101", help="Of the piece, or of the group."),
        Choice("equipment", "Equipment", SCREENED | _UNSCREENED, required=True),
        SubstanceName("pollutant", "Pollutant", example="Ammonia", help="One substance, or VOC for the total."),
        Cas("cas", "CAS number"),
        replace(WEIGHT_PERCENT, label="By weight", inherits=""),
        Choice("basis", "Basis", {"screening": "Screening value", "average": "Average factor"}, default="screening"),
        replace(SCREENING_VALUE, required=False),
        replace(PEGGED, label="Pegged"),
        replace(COUNT, label="Pieces"),
        replace(HOURS, help="Blank is the source's schedule. A line that stays full leaks all year."),
        PERIOD,
        Reference("material", "Material", "materials", help="Blank is any that holds the pollutant."),
        IN_USAGE,
        COMMENT,
    ),
    columns=(
        "source",
        "tag",
        "equipment",
        "pollutant",
        "weight_percent",
        "basis",
        "screening_value",
        "pegged",
        "count",
    ),
    rules=(names_one_pollutant, _works_out),
    position=300,
)


def _release(plant: Plant, row: Row) -> Release:
    method, substance = _method_of(row), plant.substance_of(row, "pollutant")
    assert method.as_estimate is not None
    line = Release(
        row=row,
        substance=substance,
        period=plant.period_of(row),
        method=method.id,
        technique=method.as_estimate.technique,
        source=row.text("source"),
        material=row.text("material"),
        fugitive=True,
        additive=True,
        comment=row.text("comment"),
    )
    try:
        check_pollutant(row, substance)
    except InputError as error:
        line.in_hap = True  # Nothing says that it is no HAP.
        return line.fail(plant, error)
    try:
        sheet = method.run(_inputs_of(row), plant.context, Inheritance(plant, row, substance))
        check_fits_period(sheet, line.period)
    except InputError as error:
        return line.fail(plant, error)
    for message in sheet.warnings:
        plant.warn("method_warning", row, message)
    line.uncontrolled_kg, line.hours, line.trace = sheet.results["annual"].value, sheet.hours, (tuple(sheet.steps),)
    show_leak_rate(sheet, line)
    return line


def _fail_repeats(plant: Plant, lines: list[Release]) -> None:
    """Two readings of one piece would each be taken over the whole of their period."""
    by_piece = grouped(lines, lambda line: (line.source, line.row.text("tag").casefold(), line.substance.key))
    for readings in by_piece.values():
        for pair in combinations(readings, 2):
            if pair[0].period.overlaps(pair[1].period):
                message = "This tag has another row for the same time. Give each reading its own quarter or month."
                for line in pair:
                    line.fail(plant, InputError(message, "period"), "double_counted")


def survey_releases(plant: Plant) -> list[Release]:
    def make() -> list[Release]:
        lines = [_release(plant, row) for row in plant.rows(LEAK_SURVEY.sheet)]
        _fail_repeats(plant, lines)
        return lines

    return plant.once("leak survey", make)


RECORD_TYPES = (LEAK_SURVEY,)
RELEASE_SOURCES = (survey_releases,)
