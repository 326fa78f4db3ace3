"""What a fab consumed of each gas (Equations I-11 to I-13), and lost of each heat transfer fluid (I-16)."""

import math
from dataclasses import dataclass
from functools import cached_property

from estimation.errors import InputError
from estimation.ghg import equations
from estimation.ghg.gases import F2, Gas
from estimation.ghg.library import gas_named, is_greenhouse_gas
from estimation.ghg.records.fabs import (
    FLUID_TERMS,
    fluid_balance_is_possible,
    has_one_heel,
    negative_consumption,
    shares_of,
)
from estimation.ghg.rule import PROCESSES, SMALL_USE_KG, cfr
from estimation.ghg.workings import FLUID, Emission, Workings, blaming
from estimation.numbers import format_number
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row

_SMALL_CONTAINER_KG = 9.08


@dataclass(eq=False)
class Ledger:
    plant: Plant
    row: Row

    @cached_property
    def fab(self) -> Row:
        return self.plant.record("ghg_fabs", self.row.text("fab"))

    @cached_property
    def gas(self) -> Gas:
        return gas_named(self.plant, self.row.text("gas"))

    @property
    def source(self) -> str:
        return str(self.row.text("source") or self.fab.text("source"))

    def consumed(self, work: Workings | None = None) -> float:
        """In kg. Raises `RecordError`."""
        kg, steps = self.plant.once(("ghg consumed", self.row.label), self._consumption)
        if work:
            work.include(steps)
        return kg

    def shortfall_kg(self) -> float:
        """How far below zero the consumption is. Zero too where the records do not give one yet."""
        try:
            return max(-self._balance(Workings()), 0.0)
        except InputError:
            return 0.0

    def shares(self) -> dict[str, float]:
        with blaming(self.row):
            return shares_of(self.row)

    def consumed_in(self, process: str, work: Workings) -> float:
        kg = self.consumed(work) * work.read(self.row, process, f"Share of the process, f ({PROCESSES[process]})")
        return work.step("Consumed in the process, C", "f × consumption", kg, "kg", cfr("98.93(e)", "I-13"))

    def use_in(self, process: str) -> Row | None:
        """The record of this gas's abated fraction and tools in a process."""
        rows = self.plant.rows_where("ghg_processes", "ledger", self.row.label)
        rows = [row for row in rows if row.text("process") == process]
        if len(rows) > 1:
            raise RecordError("This gas and process have two abated fractions. Delete one.", "process", rows[1])
        return rows[0] if rows else None

    def is_small_use(self) -> bool:
        """Whether the option was chosen and is open. Rounding keeps 50 kg, made up of parts, from passing as less."""
        if not self.row.get("small_use"):
            return False
        if round(self.consumed(), 9) < SMALL_USE_KG:
            return True
        message = f"The option is for less than {SMALL_USE_KG} kg, so this gas is worked out from its factors."
        self.plant.warn("ghg_not_small_use", self.row, message, "small_use")
        return False

    def _consumption(self) -> tuple[float, Workings]:
        if not (self.gas == F2 or is_greenhouse_gas(self.plant, self.gas)):
            message = f"{self.gas.name} is not in Table A-1. Check its name, or add it under Own GWPs."
            raise RecordError(message, "gas", self.row)
        for other in ledgers_of(self.plant, self.fab):
            if other is not self and other.gas == self.gas:
                message = f"Ledger {other.row.label} holds {self.gas.name} too. A fab's gas is entered once."
                raise RecordError(message, "gas", self.row)
        work = Workings()
        if (kg := self._balance(work)) < 0:
            with blaming(self.row):
                raise negative_consumption(kg)
        equation = "opening − closing + acquisitions − disbursements"
        return work.step(f"{self.gas.name} consumed", equation, kg, "kg", cfr("98.93(c)", "I-11")), work

    def _balance(self, work: Workings) -> float:
        stocks = {name: work.read(self.row, name) for name in ("opening", "acquired", "closing")}
        containers = self.plant.rows_where("ghg_containers", "ledger", self.row.label)
        returned = math.fsum(self._returned(container, work) for container in containers)
        equation = "Σ (heel factor × number × full content) + exceptional returns"
        work.step("Disbursements", equation, returned, "kg", cfr("98.93(d)", "I-12"))
        return equations.consumption(**stocks, disbursed=returned)

    def _returned(self, container: Row, work: Workings) -> float:
        with blaming(container):
            has_one_heel(container)
            exceptional = [mass.to("kg") for mass in container.optional("exceptional") or ()]
        full, number = work.read(container, "full"), work.read(container, "returned")
        heel = self._heel_factor(container, full, work) if number else None
        if exceptional:
            work.read(container, "exceptional")
        allowed = 0.5 if full < _SMALL_CONTAINER_KG else 0.2
        if heel and any(abs(kg - heel * full) <= allowed * heel * full for kg in exceptional):
            message = (
                f"A return within {allowed * 100:.0f} % of the standard heel, {format_number(heel * full)} kg, is not "
                "exceptional. Count it among those returned with the heel."
            )
            self.plant.warn("ghg_not_exceptional", container, message, "exceptional")
        return float((heel or 0) * number * full + math.fsum(exceptional))

    def _heel_factor(self, container: Row, full: float, work: Workings) -> float:
        if container.has("trigger_mass"):
            left = work.read(container, "trigger_mass")
        elif container.has("trigger_pressure"):
            left = equations.gas_mass_kg(
                pascals=work.read(container, "trigger_pressure"),
                m3=work.read(container, "volume"),
                kelvins=work.read(container, "temperature"),
                compressibility=work.read(container, "compressibility"),
                molecular_weight=molecular_weight(self.plant, self.gas, work),
            )
            work.step(
                "Gas left at the trigger", "p V / (Z R T) × molecular weight", left, "kg", cfr("98.94(b)", "I-25")
            )
            if left > full:
                raise RecordError("This comes to more gas than a full container holds.", "trigger_pressure", container)
        else:
            return float(work.read(container, "heel_factor"))
        return work.step("Heel factor", "gas left at the trigger / full content", left / full, source=cfr("98.94(b)"))


def ledgers_of(plant: Plant, fab: Row) -> list[Ledger]:
    rows = plant.rows_where("ghg_ledgers", "fab", fab.label)
    return plant.once(("ghg ledgers", fab.label), lambda: [Ledger(plant, row) for row in rows])


def all_ledgers(plant: Plant) -> list[Ledger]:
    return [ledger for fab in plant.rows("ghg_fabs") for ledger in ledgers_of(plant, fab)]


def molecular_weight(plant: Plant, gas: Gas, work: Workings) -> float:
    weight = plant.substances.find(gas.name, gas.cas).molecular_weight
    if not weight:
        raise InputError(f"We have no molecular weight for {gas.name}. Add it under Own substances.", "gas")
    return work.default("Molecular weight", gas.name, weight, "The substance table", "g/mol")


def fluid_of(plant: Plant, row: Row) -> Gas:
    return gas_named(plant, row.text("fluid"), row.get("cas") or "")


def fluid_emissions(plant: Plant, fab: Row) -> list[Emission]:
    rows = plant.rows_where("ghg_fluids", "fab", fab.label)
    emissions = [Emission(fab, row, fluid_of(plant, row), FLUID, basis="Equation I-16") for row in rows]
    for emission in emissions:
        row = emission.row
        with emission.attempt() as work:
            if any(other.gas == emission.gas for other in emissions if other is not emission):
                raise InputError("This fab has this fluid twice. Enter its whole balance once.", "fluid")
            liters = equations.fluid_lost(**{name: work.read(row, name) for name in FLUID_TERMS})
            fluid_balance_is_possible(row)
            if row.get("times_estimated"):
                work.note(f"Missing data were estimated: {needed(row, 'how_estimated')}", cfr("98.95(b)"))
            equation = "density × (opening + acquisitions − installed + retired − closing − disbursements)"
            kg = liters * work.read(row, "density")
            emission.kg = emission.unabated_kg = work.step("Emitted", equation, kg, "kg", cfr("98.93(h)", "I-16"))
    return emissions
