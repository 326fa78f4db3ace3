"""A facility's Subpart I emissions for the year, and their totals."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from estimation.context import US
from estimation.ghg.checks import check_fab
from estimation.ghg.default_method import fuel_emissions, ledger_emissions
from estimation.ghg.gases import F2, N2O
from estimation.ghg.ledger import fluid_emissions, ledgers_of
from estimation.ghg.library import gwp_of
from estimation.ghg.records.fabs import STACK_TEST
from estimation.ghg.rule import FIRST_YEAR, PROVISIONAL, UNCONFIRMED, cfr
from estimation.ghg.stack_method import stack_emissions
from estimation.ghg.workings import FLUID, Emission, blaming
from estimation.lists import grouped
from estimation.plant import Plant, RecordError
from estimation.records.declaration import Row

K = TypeVar("K", bound=Hashable)


class Tally:
    """Some emissions together. A sum leaves out what has no figure, and `marks` then says so."""

    def __init__(self, emissions: Iterable[Emission]) -> None:
        self.emissions = list(emissions)

    def by(self, key: Callable[[Emission], K]) -> "dict[K, Tally]":
        return {name: Tally(group) for name, group in grouped(self.emissions, key).items()}

    def of_fab(self, fab: Row) -> "Tally":
        return Tally(emission for emission in self.emissions if emission.fab is fab)

    @property
    def tonnes(self) -> float | None:
        return _sum(None if one.kg is None else one.kg / 1000 for one in self.emissions)

    @property
    def co2e_t(self) -> float | None:
        return _sum(one.co2e_t for one in self.emissions)

    @property
    def incomplete(self) -> bool:
        return any(one.co2e_t is None for one in self.emissions)

    @property
    def provisional(self) -> list[str]:
        """Each table that stands in for one that is not loaded."""
        return list(dict.fromkeys(why for one in self.emissions for why in one.work.provisional))

    @property
    def unconfirmed(self) -> bool:
        return any(one.unconfirmed for one in self.emissions)

    @property
    def marks(self) -> str:
        marks = {"incomplete": self.incomplete, PROVISIONAL: self.provisional, UNCONFIRMED: self.unconfirmed}
        return ", ".join(mark for mark, holds in marks.items() if holds)

    @property
    def effective_dre(self) -> float | None:
        """Equation I-26. Fluids are left out; small uses count as unabated, and CF4 from fuel only as emitted."""
        gases = Tally(one for one in self.emissions if one.process != FLUID)
        unabated = math.fsum((one.unabated_kg or 0) * one.gwp.value / 1000 for one in gases.emissions if one.gwp)
        return None if gases.incomplete or not unabated else 1 - (gases.co2e_t or 0) / unabated


def _sum(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return math.fsum(known) if known else None


def assess(plant: Plant) -> Tally:
    """Every emission of every fab. What is wrong goes to the plant's findings."""
    return plant.once(
        "ghg assessment", lambda: Tally(one for fab in plant.rows("ghg_fabs") for one in _assess_fab(plant, fab))
    )


def _assess_fab(plant: Plant, fab: Row) -> list[Emission]:
    if plant.context.programme != US:
        plant.warn(
            "ghg_no_effect", fab, "Subpart I goes by the calendar year of a US inventory, so this fab is left out."
        )
        return []
    if (plant.context.year or 0) < FIRST_YEAR:
        plant.warn(
            "ghg_before_edition", fab, f"The rule was different before {FIRST_YEAR}. That of {FIRST_YEAR} is used."
        )
    by_stack = fab.text("method") == STACK_TEST
    emissions = stack_emissions(plant, fab) if by_stack else []
    for ledger in ledgers_of(plant, fab):
        if ledger.gas == N2O or not (by_stack or ledger.gas == F2):
            emissions += ledger_emissions(ledger)
        if not by_stack:
            emissions += fuel_emissions(ledger)
    emissions += fluid_emissions(plant, fab)
    for emission in emissions:
        _weigh(plant, emission)
        if error := emission.error:
            plant.report("error", error.code, error.row, error.message, error.field)
        for why in emission.work.provisional:
            plant.warn("ghg_provisional", fab, f"Provisional: {why}. Load the table before this report is certified.")
    check_fab(plant, fab)
    return emissions


def _weigh(plant: Plant, emission: Emission) -> None:
    """A gas with no GWP keeps its mass."""
    try:
        with blaming(emission.row):
            gwp = emission.gwp = gwp_of(plant, emission.gas)
    except RecordError as error:
        if emission.error is None:
            plant.report("error", "ghg_no_gwp", error.row, error.message, error.field)
            emission.work.warn(error.message)
        return
    if emission.co2e_t is not None:
        emission.work.default("GWP", emission.gas.name, gwp.value, gwp.source)
        emission.work.step("CO2e", "emitted × GWP × 0.001", emission.co2e_t, "tonne", cfr("98.2(b)", "A-1"))
