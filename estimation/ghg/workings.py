"""One emitted mass with its workings, and the reading of records into those."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from estimation.errors import InputError
from estimation.fields import Quantity
from estimation.ghg.gases import Gas, Gwp
from estimation.ghg.rule import CHAMBER_CLEAN, CLEANING, PROCESS_GROUPS
from estimation.plant import RecordError, needed
from estimation.records.declaration import Row
from estimation.trace import Step
from estimation.units import Measure

# Where an emission comes from, when that is not one of the rule's processes.
SMALL_USE, FUEL, FLUID, STACK, LOW_USE, UNASSIGNED = "small_use", "fuel", "fluid", "stack", "low_use", "unassigned"
PROCESS_TITLES = PROCESS_GROUPS | {
    SMALL_USE: "Under 50 kg",
    FUEL: "Fuel-burning abatement",
    FLUID: "Heat transfer fluids",
    STACK: "Stack tests",
    LOW_USE: "Intermittent low use",
    UNASSIGNED: "Not apportioned",
}


@contextmanager
def blaming(row: Row) -> Iterator[None]:
    """Pin an error that names no record yet on this one."""
    try:
        yield
    except RecordError:
        raise
    except InputError as error:
        raise RecordError(error.message, error.field, row) from None


class Workings:
    """The steps behind a figure. Reading a record's field through here writes it into them."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        # Why the figure is provisional, if it is.
        self.provisional: dict[str, None] = {}

    def include(self, other: "Workings") -> None:
        self.steps += other.steps
        self.provisional |= other.provisional

    def read(self, row: Row, name: str, label: str = "") -> Any:
        """A needed field; a quantity as a number in its working unit."""
        value, declared, unit = needed(row, name), row.fields[name], ""
        if isinstance(value, Measure) and isinstance(declared, Quantity):
            unit = declared.units[0]
            value = value.to(unit)
        number = value if isinstance(value, int | float) else None
        self.steps.append(Step("input", label or declared.label, row.display(name), number, unit, row.label))
        return value

    def step(self, label: str, equation: str, value: float, unit: str = "", source: str = "") -> float:
        self.steps.append(Step("equation", label, equation, value, unit, source))
        return value

    def default(self, label: str, text: str, value: float, source: str, unit: str = "") -> float:
        self.steps.append(Step("default", label, text, value, unit, source))
        return value

    def note(self, text: str, source: str = "") -> None:
        if text:
            self.steps.append(Step("note", "Note", text, source=source))

    def warn(self, text: str) -> None:
        self.steps.append(Step("warning", "Warning", text))

    def mark_provisional(self, why: str) -> None:
        if why:
            self.provisional[why] = None
            self.warn(f"Provisional: {why}.")


@dataclass(eq=False)
class Emission:
    """One gas from one process of a fab. It has a mass or an error. `origin` is the input gas of a by-product."""

    fab: Row
    row: Row
    gas: Gas
    process: str
    origin: str = ""
    work: Workings = field(default_factory=Workings)
    kg: float | None = None
    unabated_kg: float | None = None
    error: RecordError | None = None
    # The table or paragraph behind the figure, and the equations in it that were not seen in print and are in doubt.
    basis: str = ""
    unconfirmed: str = ""
    factor: float | None = None
    gwp: Gwp | None = None

    @property
    def co2e_t(self) -> float | None:
        return None if self.kg is None or self.gwp is None else self.kg * self.gwp.value / 1000

    @property
    def process_type(self) -> str:
        """The process of Equations I-6 and I-7, in which the cleaning sub-types are one."""
        return CHAMBER_CLEAN if self.process in CLEANING else self.process

    @contextmanager
    def attempt(self) -> Iterator[Workings]:
        """An input error inside fails this emission alone."""
        try:
            with blaming(self.row):
                yield self.work
        except RecordError as error:
            self.kg = self.unabated_kg = None
            self.error = error
