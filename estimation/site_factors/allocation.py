"""Shares one usage row's chemical among the parts of its period and the technologies that ran in them."""

import datetime
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from estimation.errors import InputError
from estimation.fields import NA
from estimation.fields.plain import squash
from estimation.numbers import format_number
from estimation.periods import Period, first_day
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row
from estimation.site_factors.fields import pounds
from estimation.site_factors.library import Chemical, ends_before, is_not_used, starts_on
from estimation.site_factors.weighting import SHARE_EQUATION, shares_of
from estimation.trace import Block, Step


class NoProductionError(InputError):
    """A chemical was used in a period in which nothing that uses it ran."""


class Stretch(NamedTuple):
    """Days in which no factor and no production figure changes. `period` is that of the line that they go to."""

    period: Period
    first_day: datetime.date
    months: float
    name: str


class Share(NamedTuple):
    """A fraction of the row's use. `technology` is empty where no factor depends on one."""

    stretch: Stretch
    technology: str
    fraction: float
    steps: Block


class _Running(NamedTuple):
    stretch: Stretch
    technology: str
    wafers: float
    wafer_use: Row | None
    step: Step


def allocate(plant: Plant, chemical: Chemical, period: Period) -> list[Share]:
    """The fractions add up to 1. Raises `InputError` where production cannot account for the use."""
    return plant.once(("allocation", chemical, period), lambda: _allocate(plant, chemical, period))


def _allocate(plant: Plant, chemical: Chemical, period: Period) -> list[Share]:
    start, end = first_day(period.start), first_day(period.end)
    factors = [row for row in chemical.factors if starts_on(row) < end and ends_before(row) > start]
    changes = {day for row in factors for day in (starts_on(row), ends_before(row))}
    if not any(row.has("technology") for row in factors):
        stretches = list(_stretches(period, changes))
        return [_by_time(stretch, period, is_whole=len(stretches) == 1) for stretch in stretches]

    changes |= {starts_on(row) for row in chemical.wafer_uses} | _production_changes(plant)
    stretches = list(_stretches(period, changes))
    running = [
        found
        for stretch in stretches
        for technology in plant.rows("technologies")
        if (found := _running(plant, chemical, technology, stretch))
    ]
    if not running:
        raise NoProductionError(
            f"{chemical.substance.name} was used in {period}, but no technology that uses it has production then. "
            "Enter the wafers under Production, or give it a site-wide factor.",
            "period",
        )
    return _by_production(plant, chemical, running, has_parts=len(stretches) > 1)


def _by_time(stretch: Stretch, period: Period, *, is_whole: bool) -> Share:
    fraction = stretch.months / period.months
    step = Step("equation", f"Share of the use, {stretch.name}", f"its part of {period}", fraction * 100, "%")
    return Share(stretch, "", fraction, () if is_whole else (step,))


def _by_production(plant: Plant, chemical: Chemical, running: list[_Running], *, has_parts: bool) -> list[Share]:
    # A technology that runs alone takes all of the use, whatever it uses on a wafer.
    by_wafers = len({one.technology for one in running}) == 1 and not all(one.wafer_use for one in running)
    expected, inputs = [], []
    for one in running:
        if by_wafers:
            expected.append(one.wafers)
            inputs.append([one.step])
            continue
        if one.wafer_use is None:
            message = (
                f"Technology {one.technology} ran in {one.stretch.period}, but has no use per wafer for "
                f"{chemical.substance.name}. Give it one, or say that it is not used."
            )
            raise RecordError(message, "", plant.record("technologies", one.technology), "no_use_per_wafer")
        per_wafer, typed = pounds(needed(one.wafer_use, "use_per_wafer")), one.wafer_use.text("use_per_wafer")
        expected.append(one.wafers * per_wafer)
        inputs.append([one.step, Step("input", f"Use per wafer, {one.technology}", typed, per_wafer, "lb")])
    shares = []
    for one, fraction, steps in zip(running, shares_of(expected), inputs, strict=True):
        label = f"Share of the use, {one.technology}" + f", {one.stretch.name}" * has_parts
        equation = "wafers / Σ wafers" if by_wafers else SHARE_EQUATION
        steps.append(Step("equation", label, equation, fraction * 100, "%"))
        shares.append(Share(one.stretch, one.technology, fraction, tuple(steps)))
    return shares


def _running(plant: Plant, chemical: Chemical, technology: Row, stretch: Stretch) -> _Running | None:
    """None where the technology made no wafers in the stretch, or does not use the chemical."""
    name, day = technology.label, stretch.first_day
    wafer_use = chemical.wafer_use_row(name, day)
    if wafer_use and (wafer_use.cells["use_per_wafer"] == NA or _is_zero(wafer_use)):
        return None
    factors = [row for key in chemical.pollutants if (row := chemical.factor_row(key, name, day))]
    # Against a use per wafer for the same use, "not used" is a contradiction, and the line says so.
    is_contradicted = wafer_use and any(squash(row.text("use")) == squash(wafer_use.text("use")) for row in factors)
    if factors and all(map(is_not_used, factors)) and not is_contradicted:
        return None
    if not plant.rows_where("production", "technology", name):
        message = "It has no production in this year, so it takes no share of any chemical. Enter its wafers, or 0."
        plant.warn("technology_without_production", technology, message)
        return None
    row = _production_row(plant, technology, stretch.period)
    reported, wafers = plant.period_of(row), needed(row, "wafers")
    text = f"{format_number(wafers, 9)} in {reported}" + ", spread evenly" * (stretch.months < reported.months)
    wafers *= stretch.months / reported.months
    step = Step("input", f"Wafers, {name}, {stretch.name}", text, wafers, "wafers", "Production")
    return _Running(stretch, name, wafers, wafer_use, step) if wafers else None


def _is_zero(wafer_use: Row) -> bool:
    return wafer_use.has("use_per_wafer") and not wafer_use.need("use_per_wafer").value


def _production_row(plant: Plant, technology: Row, period: Period) -> Row:
    own = plant.rows_where("production", "technology", technology.label)
    rows = [row for row in own if plant.period_of(row).overlaps(period)]
    if not rows:
        message = f"Technology {technology.label} has no production for {period}. Enter its wafers, or 0."
        raise RecordError(message, "", technology, "use_without_production")
    if len(rows) > 1:
        message = f"Production rows {rows[0].label} and {rows[1].label} overlap. Keep one."
        raise RecordError(message, "period", rows[1], "production_overlaps")
    return rows[0]


def _production_changes(plant: Plant) -> set[datetime.date]:
    periods = map(plant.period_of, plant.rows("production"))
    return plant.once(
        "production changes", lambda: {first_day(month) for one in periods for month in (one.start, one.end)}
    )


def _stretches(period: Period, changes: Collection[datetime.date]) -> Iterator[Stretch]:
    """A year divides into quarters, a quarter into months and a month into days, only where something changes."""
    start, end = first_day(period.start), first_day(period.end)
    inside = sorted(day for day in changes if start < day < end)
    if not inside:
        yield Stretch(period, start, period.months, str(period))
    elif period.months > 1:
        for part in period.parts:
            yield from _stretches(part, inside)
    else:
        for first, after in pairwise([start, *inside, end]):
            days = (after - first).days
            yield Stretch(period, first, days / period.days, f"{first} to day {first.day + days - 1}")
