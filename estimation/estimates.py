"""The releases of an inventory's estimates: each runs its method, with blanks filled from other records."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from estimation.errors import InputError
from estimation.fields import Cells, Quantity
from estimation.inheritance import Inheritance
from estimation.media import AIR
from estimation.methods.declaration import AsEstimate, Method
from estimation.methods.worksheet import Worksheet
from estimation.numbers import format_number, split_number
from estimation.periods import Period
from estimation.plant import Plant, RecordError
from estimation.records.declaration import Row
from estimation.records.estimates import medium_of, method_of, names_one_pollutant
from estimation.releases import Release
from estimation.substances import Substance
from estimation.units import Measure, convert

# By the name of the output that gives each its figure.
Lines = dict[str, Release]


@dataclass(frozen=True, kw_only=True)
class AsTailoredEstimate(AsEstimate):
    """For a method whose lines depend on its inputs: more of them, or another substance, medium or technique.

    `plan` changes the lines before they have figures, so that a failure marks every total that it touches.
    `finish` sees the worked sheet, and may raise `InputError`.
    """

    plan: Callable[[Plant, Row, Lines], None] = lambda plant, row, lines: None
    finish: Callable[[Plant, Row, Worksheet, Lines], None] = lambda plant, row, sheet, lines: None


def estimate_releases(plant: Plant) -> Iterator[Release]:
    for row in plant.rows("estimates"):
        yield from releases_of(plant, row)


def releases_of(plant: Plant, row: Row) -> list[Release]:
    """The lines of one estimate."""
    return plant.once(("estimate lines", row), lambda: _releases(plant, row))


def worksheet_of(plant: Plant, row: Row, inputs: Cells | None = None) -> Worksheet:
    """One estimate worked through, with its own inputs or with others. Raises `InputError`."""
    period, inheritance = plant.period_of(row), Inheritance(plant, row, plant.substance_of(row, "pollutant"))
    try:
        sheet = method_of(row).run(
            row.cells.get("inputs", {}) if inputs is None else inputs, plant.context, inheritance
        )
        if sheet.hours is None and "hours" in sheet.fields and sheet.has("hours"):
            sheet.operating_hours()  # Not behind the mass, but Form F's hourly figure is over this time.
        check_fits_period(sheet, period)
    except RecordError:
        raise
    except InputError as error:
        raise InputError(error.message, f"inputs.{error.field}" if error.field else "") from None
    return sheet


def _releases(plant: Plant, row: Row) -> list[Release]:
    method, substance = method_of(row), plant.substance_of(row, "pollutant")
    lines = _empty_lines(plant, row, method, substance)
    tailored = method.as_estimate if isinstance(method.as_estimate, AsTailoredEstimate) else None
    if tailored:
        tailored.plan(plant, row, lines)
    try:
        check_pollutant(row, substance)
    except InputError as error:
        for line in lines.values():
            line.in_hap = line.medium == AIR  # Nothing says that it is no HAP.
        return [line.fail(plant, error) for line in lines.values()]
    try:
        medium_of(row)
        sheet = worksheet_of(plant, row)
        if tailored:
            tailored.finish(plant, row, sheet, lines)
    except InputError as error:
        return [line.fail(plant, error) for line in lines.values()]

    trace = (tuple(sheet.steps),)
    for message in sheet.warnings:
        plant.warn("method_warning", row, message)
    for output, line in lines.items():
        line.trace, line.hours = trace, sheet.hours or line.hours
        if result := sheet.results.get(output):
            line.uncontrolled_kg = convert(result.value, result.unit, "kg")
    given = [line for line in lines.values() if line.uncontrolled_kg is not None or line.error]
    return given or [
        line.fail(plant, InputError("These inputs give no mass for the period.")) for line in lines.values()
    ]


def check_pollutant(row: Row, substance: Substance) -> None:
    names_one_pollutant(row)
    if not substance.name:
        raise InputError("The pollutant is not known. Give its name or CAS number when you have it.", "pollutant")


def _empty_lines(plant: Plant, row: Row, method: Method, substance: Substance) -> Lines:
    use, inputs, period = method.as_estimate, row.cells.get("inputs", {}), plant.period_of(row)
    assert use is not None
    factor, factor_unit = _factor(inputs.get(use.factor_input, ""))
    return {
        output: Release(
            row=row,
            substance=substance,
            period=period,
            method=method.id,
            technique=use.technique,
            source=row.text("source"),
            material=row.text("material"),
            scc=row.get("scc") or "",
            medium=medium or row.text("medium") or use.media[0],
            role=row.need("role"),
            hours=plant.source_hours(row.text("source"), period),
            after_controls=row.need("after_controls"),
            fugitive=use.fugitive,
            additive=use.additive,
            factor=factor,
            factor_unit=factor_unit,
            comment=row.text("comment") or inputs.get("justification", ""),
        )
        for output, medium in use.outputs.items()
    }


def _factor(typed: str) -> tuple[str, str]:
    try:
        value, unit = split_number(typed)
    except InputError:
        return typed, ""
    return format_number(value, 6), unit


def check_fits_period(sheet: Worksheet, period: Period) -> None:
    """Refuse a year's time or amount on an estimate for a quarter or a month."""
    if period.months == 12:
        return
    if sheet.hours and sheet.has("hours") and sheet["hours"] > period.days * 24:
        raise InputError(f"{period} has only {period.days * 24:,} hours. Give the operating time within it.", "hours")
    if sheet.has("days") and sheet["days"] > period.days:
        raise InputError(f"{period} has only {period.days} days. Give the operating days within it.", "days")
    for name, field in sheet.fields.items():
        if isinstance(field, Quantity) and sheet.has(name):
            value = field.parse(sheet.cells[name], sheet.context)
            if isinstance(value, Measure) and value.unit.per_year:
                raise InputError(
                    f"This is per year, but the estimate is for {period}. Give the amount in {period}.", name
                )


RELEASE_SOURCES = (estimate_releases,)
