"""What the records and calculators of site factors share."""

from dataclasses import KW_ONLY, dataclass

from estimation.context import Context
from estimation.errors import UnitError, quoted
from estimation.fields import NA, Cell, Field, Number, Quantity
from estimation.units import Measure

SECTION = "Site factors"
FAMILY = "Site-specific factors"
ENCLOSURE = "Intel air permit, Enclosure 2: HAPs and VOC Emission Factor Explanation (March 2008)"
NOT_USED = "Not used"
PER_WAFER = ("lb", "lb/wafer")


@dataclass(frozen=True, eq=False)
class PerWafer(Quantity):
    """A mass for one wafer. The label says "per wafer", so the unit need not."""

    _: KW_ONLY
    example: str = "7.3 g or 0.0162 lb"

    def parse(self, cell: str, context: Context) -> Measure:
        measure = super().parse(cell, context)
        if measure.unit.per_year:
            raise UnitError(f"{quoted(cell)} is per year. Type the mass for one wafer, as in {self.example}.")
        return measure


def pounds(per_wafer: Measure) -> float:
    return per_wafer.to("lb" if per_wafer.is_like("lb") else "lb/wafer")


@dataclass(frozen=True, eq=False)
class _MayBeNotUsed(Field):
    """Takes "not used", or the dash that permits print for it. It is stored as NA, so it is never read as a number."""

    def clean(self, raw: object, context: Context) -> Cell:
        is_not_used = isinstance(raw, str) and raw.strip().lower() in ("-", "–", "—", NOT_USED.lower())
        return super().clean(NA if is_not_used else raw, context)

    def display(self, cell: Cell) -> str:
        return NOT_USED if cell == NA else str(cell)


@dataclass(frozen=True, eq=False)
class FactorValue(_MayBeNotUsed, Number):
    pass


@dataclass(frozen=True, eq=False)
class UsePerWafer(_MayBeNotUsed, PerWafer):
    pass
