"""Spills, leaks and container residues are part of what a source used, so its balance must not emit them again."""

import math
from collections import defaultdict
from typing import NamedTuple

from estimation.errors import InputError
from estimation.estimates import releases_of, worksheet_of
from estimation.lists import grouped, listed
from estimation.methods.declaration import EMISSION_FACTOR
from estimation.npi.spills import SPILL
from estimation.npi.survey import survey_releases
from estimation.numbers import format_number
from estimation.periods import Period
from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row
from estimation.releases import Release
from estimation.substances import VOC, Substance
from estimation.trace import Step

LOSS_METHODS = (SPILL, "leak_screening", "leak_average", "washed_containers")
_MOST_NAMED = 5


class Loss(NamedTuple):
    """`kg` is None where the record has no figure. It includes `recovered_kg`, which is in no release."""

    row: Row
    substance: Substance
    period: Period
    kg: float | None
    recovered_kg: float
    in_usage: bool

    @property
    def material(self) -> str:
        return str(self.row.text("material"))


def losses_by_source(plant: Plant) -> dict[str, list[Loss]]:
    def make() -> dict[str, list[Loss]]:
        losses = [
            Loss(line.row, line.substance, line.period, line.uncontrolled_kg, 0, line.row.need("in_usage"))
            for line in survey_releases(plant)
        ] + [
            _of_estimate(plant, row)
            for row in plant.rows("estimates")
            if row.text("method") in LOSS_METHODS and row.text("role") != COMPARISON
        ]
        return grouped(losses, lambda loss: loss.row.text("source"))

    return plant.once("losses", make)


def _of_estimate(plant: Plant, row: Row) -> Loss:
    lines = releases_of(plant, row)
    figures = [line.uncontrolled_kg for line in lines if line.uncontrolled_kg is not None]
    recovered = 0.0
    if row.text("method") == SPILL:
        try:
            found = worksheet_of(plant, row).results.get("pollutant_recovered")
            recovered = found.value if found else 0.0
        except InputError:
            figures = []
    kg = math.fsum(figures) + recovered if figures else None
    in_usage = row.cells.get("inputs", {}).get("in_usage") != "no"
    return Loss(row, lines[0].substance, lines[0].period, kg, recovered, in_usage)


def take_losses_out(plant: Plant, usage_lines: list[Release]) -> None:
    """Take each loss out of the usage lines that would have released it, in proportion to their size."""
    losses = losses_by_source(plant)
    by_source = defaultdict(list)
    for line in usage_lines if losses else ():
        # A factor gives only what the process emits, so no loss is within its figure.
        is_balance = line.technique != EMISSION_FACTOR and line.uncontrolled_kg is not None
        if line.source in losses and line.is_summed and is_balance:
            by_source[line.source].append(line)
    for source, lines in by_source.items():
        taken: dict[Release, list[tuple[str, float]]] = defaultdict(list)
        for loss in losses[source]:
            holding = [line for line in lines if _holds(plant, line, loss)] if loss.in_usage else []
            if not (holding and loss.kg):
                continue
            whole = math.fsum(line.uncontrolled_kg or 0 for line in holding)
            if loss.kg > whole * (1 + 1e-9):
                message = (
                    f"This is {format_number(loss.kg)} kg, but the usage of {source} leaves only "
                    f"{format_number(whole)} kg. Check both, or say that it is not part of the source's usage."
                )
                plant.warn("loss_above_balance", loss.row, message)
            share = min(loss.kg / whole, 1) if whole else 0
            for line in holding:
                kg = line.uncontrolled_kg or 0
                line.uncontrolled_kg = kg * (1 - share)
                taken[line].append((loss.row.label, kg * share))
        for line, parts in taken.items():
            line.trace = (*line.trace, _steps(line, parts))


def _holds(plant: Plant, line: Release, loss: Loss) -> bool:
    is_voc = loss.substance.key == VOC and line.substance.is_voc(plant.context.programme)
    return (
        (is_voc or line.substance.key == loss.substance.key)
        and loss.material in ("", line.material)
        and loss.period.overlaps(line.period)
    )


def _steps(line: Release, parts: list[tuple[str, float]]) -> tuple[Step, ...]:
    names = listed((name for name, _ in parts), _MOST_NAMED, "; ")
    lost = math.fsum(kg for _, kg in parts)
    return (
        Step("equation", "Spilled, leaked or left in containers", names, lost, "kg", "Estimated apart"),
        Step("equation", "Left for the process to emit", "the balance − those losses", line.uncontrolled_kg, "kg"),
    )


BALANCE_ADJUSTMENTS = (take_losses_out,)
