"""What a printed form is made from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from estimation.context import Context
from estimation.errors import InvalidInputsError
from estimation.fields import Cells
from estimation.lines import Line
from estimation.periods import year_label
from estimation.plant import Plant
from estimation.records.facility import context_of
from estimation.totals import Total
from estimation.units import convert
from reporting.results import ResultSet


class Units(NamedTuple):
    title: str
    mass: str
    hourly_mass: str

    @property
    def annual(self) -> str:
        return f"{self.mass}/yr"

    @property
    def hourly(self) -> str:
        return f"{self.hourly_mass}/hr"

    def of(self, kg: float | None) -> float | None:
        return None if kg is None else convert(kg, "kg", self.mass)

    def of_hourly(self, kg_per_hour: float | None) -> float | None:
        return None if kg_per_hour is None else convert(kg_per_hour, "kg", self.hourly_mass)


UNIT_SYSTEMS = {
    "us": Units("Pounds", "lb", "lb"),
    "us_tons": Units("Short tons", "short ton", "lb"),
    "metric": Units("Kilograms", "kg", "kg"),
    "tonnes": Units("Tonnes", "tonne", "kg"),
}


def units_for(name: str | None, context: Context) -> Units:
    if name and name not in UNIT_SYSTEMS:
        raise InvalidInputsError({"units": [f"Use one of: {', '.join(UNIT_SYSTEMS)}."]})
    return UNIT_SYSTEMS[name or ("metric" if context.is_metric else "us")]


class Links:
    """Where a figure leads. On paper, nowhere."""

    def total(self, total: Total) -> str:
        return ""

    def line(self, line: Line) -> str:
        return ""


@dataclass
class FormData:
    """The records are loaded only if a form asks for `plant`. A form with no `results` has yet to be estimated."""

    facility: Cells
    load_plant: Callable[[], Plant]
    results: ResultSet | None
    units: Units
    links: Links = field(default_factory=Links)
    is_blank: bool = False
    is_stale: bool = False

    @classmethod
    def of(cls, plant: Plant, results: ResultSet | None, *, units: str | None = None) -> "FormData":
        return cls(plant.snapshot.facility, lambda: plant, results, units_for(units, plant.context))

    @cached_property
    def plant(self) -> Plant:
        return self.load_plant()

    @property
    def context(self) -> Context:
        return context_of(self.facility)

    @property
    def header(self) -> str:
        if self.is_blank:
            return f"Facility: {'_' * 40}   Year: {'_' * 8}"
        return f"{self.facility['name']}, reporting year {year_label(self.context)}"
