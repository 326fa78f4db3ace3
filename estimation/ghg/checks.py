"""The conditions that the rule puts on a fab's records, beyond those that a figure needs."""

import math
from contextlib import suppress
from typing import NamedTuple

from estimation.errors import InputError
from estimation.ghg import equations
from estimation.ghg.abatement import connections_of
from estimation.ghg.gases import F2, N2O
from estimation.ghg.ledger import Ledger, ledgers_of
from estimation.ghg.library import gas_named, is_greenhouse_gas
from estimation.ghg.records.fabs import METERED
from estimation.ghg.rule import PROCESSES
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.units import Measure

STOCK_BREAK = "ghg_stock_break"
_MOST_MODEL_ERROR_PERCENT = 20


class Verification(NamedTuple):
    error_percent: float
    passes: bool


def verification_of(fab: Row) -> Verification | None:
    if not (fab.has("actual") and fab.has("modeled")):
        return None
    error = equations.model_error_percent(modeled=fab.need("modeled").to("kg"), actual=fab.need("actual").to("kg"))
    return Verification(error, error <= _MOST_MODEL_ERROR_PERCENT)


def stock_break(row: Row, last_closing: Measure | None) -> str:
    """Why a ledger's or a fluid's opening stock does not follow on from last year, if it does not."""
    opening = row.get("opening")
    if opening is None or last_closing is None:
        return ""
    unit = opening.unit.name
    if math.isclose(opening.value, last_closing.to(unit), rel_tol=1e-4):
        return ""
    return (
        f"The opening stock, {format_number(opening.value, 7)} {unit}, must equal last year's closing stock, "
        f"{format_number(last_closing.to(unit), 7)} {unit}."
    )


def check_fab(plant: Plant, fab: Row) -> None:
    ledgers = ledgers_of(plant, fab)
    for row in (*(ledger.row for ledger in ledgers), *plant.rows_where("ghg_fluids", "fab", fab.label)):
        if message := stock_break(row, row.get("last_closing")):
            plant.report("error", STOCK_BREAK, row, message, "opening")
    for row in plant.rows_where("ghg_dres", "fab", fab.label):
        if not is_greenhouse_gas(plant, gas := gas_named(plant, row.text("gas"))):
            plant.warn("ghg_no_effect", row, f"{gas.name} is not in Table A-1, so this DRE has no effect.", "gas")
    for ledger in ledgers:
        for row in (*plant.rows_where("ghg_processes", "ledger", ledger.row.label), *connections_of(ledger)):
            if not ledger.row.get(row.text("process")):
                message = f"Ledger {ledger.row.label} gives this process no share, so this row has no effect."
                plant.warn("ghg_no_effect", row, message, "process")
    for name in ("capacity", "production", "substrate"):
        if not fab.has(name):
            plant.warn("ghg_item_missing", fab, f"The report asks for the {fab.fields[name].label.lower()}.", name)
    if fab.get("apportioning") != METERED:
        _check_model(plant, fab, [ledger for ledger in ledgers if _is_apportioned(ledger)])


def _is_apportioned(ledger: Ledger) -> bool:
    uses = ledger.plant.rows_where("ghg_processes", "ledger", ledger.row.label)
    fractions = [*map(ledger.row.get, PROCESSES), *(use.get("abated_fraction") for use in uses)]
    return any(0 < (fraction or 0) < 1 for fraction in fractions)


def _check_model(plant: Plant, fab: Row, apportioned: list[Ledger]) -> None:
    def refuse(name: str, message: str) -> None:
        plant.report("error", "ghg_model_not_verified", fab, message, name)

    if (result := verification_of(fab)) and not result.passes:
        refuse(
            "modeled", f"The model is {format_number(result.error_percent)} % from the actual, and may be 20 % at most."
        )
    if not apportioned:
        return
    if not fab.has("apportioning"):
        plant.warn(
            "ghg_item_missing", fab, "Say whether the gases are apportioned by metering or by a model.", "apportioning"
        )
        return
    for name in ("metric", "verified_from", "verified_to", "verified_gas", "actual", "modeled"):
        if not fab.has(name):
            refuse(name, f"An apportioning model must be verified. Fill in “{fab.fields[name].label}”.")
            return
    if not 30 <= (fab.need("verified_to") - fab.need("verified_from")).days + 1 <= 366:
        refuse("verified_to", "The verification must cover 30 days to a year.")
    # A ledger with no consumption has its own error.
    with suppress(InputError):
        used = {ledger.gas: ledger.consumed() for ledger in apportioned if ledger.gas not in (N2O, F2)}
        compared = [gas_named(plant, name.strip()) for name in fab.text("verified_gas").split(";")]
        if used and max(used.get(gas, 0) for gas in compared) < max(used.values()):
            most = max(used, key=used.__getitem__)
            refuse("verified_gas", f"The model must be verified on {most.name}, the apportioned gas that is used most.")
