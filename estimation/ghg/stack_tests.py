"""The emission factors that one stack test gives: Equations I-17 to I-20, with a and d from I-24A to D."""

import math
from functools import cached_property

from estimation.errors import InputError
from estimation.ghg import equations
from estimation.ghg.abatement import abated_fraction, connections_of, dre_of
from estimation.ghg.default_method import line_for
from estimation.ghg.gases import F2, N2O, Gas, stack_byproducts
from estimation.ghg.ledger import Ledger, ledgers_of, molecular_weight
from estimation.ghg.library import gas_named, library_of
from estimation.ghg.records.stack_tests import flow_suits_readings
from estimation.ghg.rule import ETCH, cfr
from estimation.ghg.workings import Workings, blaming
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row

_UNLISTED_GAMMA = 10
_SHORTEST_TEST_MINUTES = 480


def stack_rule(equation: str) -> str:
    return cfr("98.93(i)(3)", equation)


def fluorinated_ledgers(plant: Plant, fab: Row) -> dict[Gas, Ledger]:
    return {ledger.gas: ledger for ledger in ledgers_of(plant, fab) if ledger.gas not in (N2O, F2)}


def removed_share(ledger: Ledger, gas: Gas, work: Workings) -> float:
    """a × d over the whole fab, for the ledger's gas or for `gas` formed from it."""
    value, steps = ledger.plant.once(("ghg removed", ledger.row.label, gas), lambda: _removed_share(ledger, gas))
    work.include(steps)
    return value


def _removed_share(ledger: Ledger, gas: Gas) -> tuple[float, Workings]:
    work, plant, is_own = Workings(), ledger.plant, gas == ledger.gas
    uses = plant.rows_where("ghg_processes", "ledger", ledger.row.label)
    if not uses and not connections_of(ledger):
        return 0, work
    shares = ledger.shares()

    def served(process: str) -> float:
        return float(sum(work.read(row, "tools") for row in connections_of(ledger, process)))

    def mean(values: dict[str, float], counts: dict[str, float]) -> float:
        weights = {process: _gamma(ledger, gas, process, work) * count for process, count in counts.items()}
        return math.fsum(values[process] * weight for process, weight in weights.items()) / (sum(weights.values()) or 1)

    if any(use.cells.get("abated_fraction") for use in uses):
        abated = {process: abated_fraction(ledger, gas, process, work) for process in shares}
        fraction = math.fsum(shares[process] * abated[process] for process in shares)
        work.step(f"Abated fraction of {ledger.gas.name}, a", "Σ (f × abated fraction)", fraction, "", cfr("98.94(c)"))
    else:
        tools = {process: _tools_using(ledger, process, work) for process in shares}
        abated = {process: served(process) / tools[process] for process in shares}
        if max(abated.values()) > 1:
            raise RecordError("The systems serve more tools than use this gas. Check the counts.", "", ledger.row)
        fraction = mean(abated, tools) if len(set(abated.values())) > 1 else max(abated.values())
        equation = "Σ (γ × abated tools) / Σ (γ × all tools)"
        work.step(f"Abated fraction of {ledger.gas.name}, a", equation, fraction, "", stack_rule("I-24" + "DC"[is_own]))

    dres = {process: dre_of(ledger, gas, process, work) for process in shares if abated[process]}
    # Weights cancel between equal DREs, so Table I-18 is asked for only where it makes a difference.
    if len(set(dres.values())) > 1:
        counts = {process: served(process) for process in dres}
        if not all(counts.values()):
            raise RecordError("Add the systems and tools that treat this gas, under Gases treated.", "", ledger.row)
        dre = mean(dres, counts)
    else:
        dre = max(dres.values(), default=0)
    equation = "Σ (γ × abated tools × DRE) / Σ (γ × abated tools)"
    work.step(f"Fab's DRE of {gas.name}, d", equation, dre, "", stack_rule("I-24" + "BA"[is_own]))
    if fraction * dre >= 1:
        raise RecordError("The stack equations cannot take a DRE of 100 % on all of a gas.", "", ledger.row)
    return fraction * dre, work


def _tools_using(ledger: Ledger, process: str, work: Workings) -> float:
    if (use := ledger.use_in(process)) is None:
        raise RecordError("Add an abated fraction for this process, or its number of tools.", process, ledger.row)
    return float(work.read(use, "tools"))


def _gamma(ledger: Ledger, gas: Gas, process: str, work: Workings) -> float:
    if process == ETCH:
        return 1
    name = "I-18/200" if line_for(ledger, process, as_semiconductor=True) == "small" else "I-18/300"
    if (table := library_of(ledger.plant).get(name)) is None:
        raise RecordError(f"Weighting this gas's processes needs Table {name}. Load it.", process, ledger.row)
    listed = table.column(ledger.gas, process).get(None if gas == ledger.gas else gas)
    if listed is None:
        return work.default("Weight, γ", f"Table {name} lists none", _UNLISTED_GAMMA, cfr("98.93(i)(3)(viii)"))
    return work.default("Weight, γ", gas.name, listed, table.citation)


class StackTest:
    def __init__(self, plant: Plant, row: Row) -> None:
        self.plant, self.row = plant, row
        self.ledgers = fluorinated_ledgers(plant, plant.record("ghg_fabs", row.text("fab")))

    @cached_property
    def used(self) -> dict[Gas, Row]:
        """The gases that were consumed during the test."""
        rows: dict[Gas, Row] = {}
        for row in self.plant.rows_where("ghg_test_gases", "test", self.row.label):
            gas = gas_named(self.plant, row.text("gas"))
            if gas in rows or gas not in self.ledgers:
                why = "is listed twice in this test" if gas in rows else "has no fluorinated gas ledger in this fab"
                raise RecordError(f"{gas.name} {why}.", "gas", row)
            if needed(row, "consumed").value:
                rows[gas] = row
        if not rows:
            raise RecordError("Add the gases that were consumed during this test.", "", self.row)
        return rows

    @cached_property
    def readings(self) -> dict[tuple[str, Gas], Row]:
        rows: dict[tuple[str, Gas], Row] = {}
        for row in self.plant.rows_where("ghg_readings", "test", self.row.label):
            key = row.text("stack_system"), gas_named(self.plant, row.text("gas"))
            if key in rows:
                raise RecordError("This gas has two rows in this stack system. Put all readings in one.", "gas", row)
            rows[key] = row
        if not rows:
            raise RecordError("Add the readings of this test.", "", self.row)
        return rows

    @property
    def stack_systems(self) -> list[str]:
        return list(dict.fromkeys(system for system, _ in self.readings))

    def input_factor(self, gas: Gas, work: Workings) -> float:
        """kg emitted for each kg consumed, at full uptime."""
        return self._split(gas, work)[0]

    def byproduct_factor(self, gas: Gas, work: Workings) -> float:
        """kg formed for each kg of the other gases, at full uptime."""
        kg = self._split(gas, work)[1] if gas in self.used else self._measured(gas, work)
        others = [other for other in self.used if other != gas]
        if not kg:
            return 0
        if not others:
            raise RecordError(f"More {gas.name} was measured than it can give, and no other gas ran.", "", self.row)
        activity = math.fsum(self._consumed(other, work) * self._weight(other, gas, work) for other in others)
        equation = "by-product in the test / Σ (consumed × W)"
        return work.step(
            f"{self.row.label}: by-product factor, EF", equation, kg / activity, "kg/kg", stack_rule("I-20")
        )

    def _split(self, gas: Gas, work: Workings) -> tuple[float, float]:
        """An input gas's factor, and the kg of it beyond the most that it can give, which others must have formed."""
        kg, consumed = self._measured(gas, work), self._consumed(gas, work)
        removed = removed_share(self.ledgers[gas], gas, work)
        uptime = work.read(self.row, "uptime") if removed else 1
        most = equations.MOST_UNREACTED * consumed * (1 - uptime * removed)
        work.step("Most that the gas can give", "0.8 × consumed × (1 − UT × a × d)", most, "kg", stack_rule("I-19A"))
        label = f"{self.row.label}: input gas factor, EF"
        if gas.has_carbon and kg > most:
            factor = equations.MOST_UNREACTED * (1 - removed)
            work.step(label, "0.8 × (1 − a × d)", factor, "kg/kg", stack_rule("I-19C"))
            return factor, work.step("Excess, counted as a by-product", "measured − most", kg - most, "kg")
        factor = kg / (consumed * equations.downtime_weight(uptime=uptime, removed=removed))
        equation = "measured / (consumed × W), where W = UT + (1 − UT) / (1 − a × d)"
        return work.step(label, equation, factor, "kg/kg", stack_rule("I-19B")), 0

    def _consumed(self, gas: Gas, work: Workings) -> float:
        return float(work.read(self.used[gas], "consumed", f"{gas.name} consumed in the test"))

    def _weight(self, origin: Gas, gas: Gas, work: Workings) -> float:
        removed = removed_share(self.ledgers[origin], gas, work)
        return equations.downtime_weight(uptime=work.read(self.row, "uptime"), removed=removed) if removed else 1

    def _measured(self, gas: Gas, work: Workings) -> float:
        return math.fsum(self._in_stack(system, gas, work) for system in self.stack_systems)

    def _in_stack(self, system: str, gas: Gas, work: Workings) -> float:
        row, is_expected = self.readings.get((system, gas)), stack_byproducts().get(gas)
        if row is None:
            if is_expected is None and gas not in self.used:
                return 0
            raise RecordError(f"Stack system {system} has no readings of {gas.name}. Add them.", "", self.row)
        with blaming(row):
            flow_suits_readings(row)
            readings, minutes = work.read(row, "readings"), work.read(row, "interval")
            if len(readings) * minutes < _SHORTEST_TEST_MINUTES - 1e-6:
                raise InputError("These readings cover less than the 8 hours that a test must last.", "readings")
            if not is_expected and gas not in self.used and all(reading.below for reading in readings):
                return work.step(f"{gas.name} in {system}", "neither used nor detected", 0, "kg", "Table I-17")
            kg = equations.stack_mass_kg(
                molecular_weight=molecular_weight(self.plant, gas, work),
                m3_min=work.read(row, "flow"),
                ppbv=[reading.to("ppbv") / (2 if reading.below else 1) for reading in readings],
                minutes=minutes,
            )
        equation = "MW × Q / 0.0240 / 1000 × Σ (X / 1E9 × Δt), a non-detect being half its limit"
        return work.step(
            f"{gas.name} in {system}", equation, kg, "kg", stack_rule("I-17" if gas in self.used else "I-18")
        )
