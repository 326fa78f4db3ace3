"""Fields that hold numbers, with or without units."""

import re
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import ClassVar, NamedTuple

from estimation.context import Context
from estimation.errors import InputError, UnitError, quoted
from estimation.fields.base import NA, UNKNOWN, Field
from estimation.numbers import format_number, parse_number, split_number
from estimation.units import Dimension, Measure, Unit, parse_measure, parse_unit

# Advice names one of these beside a US working unit, so that nobody converts by hand what could be typed as it is.
_METRIC = {
    **{"lb": "kg", "lb/hr": "kg/hr", "lb/wafer": "g/wafer", "lb/lb-mole": "g/mol", "gal": "L", "gal/hr": "L/hr"},
    **{"lb/gal": "kg/L", "lb/ft3": "kg/m3", "lb/dscf": "mg/dscm", "Btu/ft3": "MJ/m3", "Btu/lb": "MJ/kg"},
    **{"in": "cm", "ft": "m", "ft2": "m2", "ft/s": "m/s", "ft/min": "m/s", "mph": "km/hr"},
    **{"ft3/min": "m3/min", "dscf/hr": "dscm/hr", "degF": "degC", "degR": "K", "psia": "kPa"},
}
_SPECIFIC_GRAVITY = re.compile(r"(?<![a-z])(s\.?g|sp\.? ?gr)\b|gravity|relative|(water|h2o) ?= ?1", flags=re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Bounded(Field):
    """A number that may not be negative unless `minimum` says so. `positive` also refuses zero."""

    _: KW_ONLY
    minimum: float | None = 0
    maximum: float | None = None
    positive: bool = False

    def check(self, value: float, text: str, unit: str = "") -> float:
        if self.minimum is not None and value < self.minimum:
            if self.minimum == 0 and text.startswith(("-", "−")):
                raise InputError(
                    f"{quoted(text)} is negative. Type {'more than zero' if self.positive else 'zero or more'}."
                )
            raise InputError(f"{quoted(text)} is too low. Type at least {_limit(self.minimum, unit)}.")
        if self.positive and value <= 0:
            raise InputError(f"{quoted(text)} cannot be used here. Type more than {_limit(0, unit)}.")
        if self.maximum is not None and value > self.maximum:
            raise InputError(f"{quoted(text)} is too high. Type at most {_limit(self.maximum, unit)}.")
        return value


def _limit(value: float, unit: str) -> str:
    return f"{format_number(value, 7, grouped=value >= 10_000)} {unit}".strip()


@dataclass(frozen=True, eq=False)
class Number(Bounded):
    _: KW_ONLY
    whole: bool = False

    def parse(self, cell: str, context: Context) -> float:
        value = self.check(parse_number(cell), cell)
        if self.whole and not value.is_integer():
            raise InputError(f"{quoted(cell)} is not a whole number. Type one such as {int(value)}.")
        return int(value) if self.whole else value

    def canonical(self, text: str, context: Context) -> str:
        value = self.parse(text, context)
        return str(value) if self.whole else text


@dataclass(frozen=True, eq=False)
class Percent(Bounded):
    """0 to 100, typed with or without the sign. The value is in percent."""

    _: KW_ONLY
    maximum: float | None = 100

    def parse(self, cell: str, context: Context) -> float:
        value, rest = split_number(cell)
        if rest and not _is_percent_sign(rest):
            raise UnitError(f"{quoted(cell)} is not a percentage. Type a number from 0 to 100, such as 25.")
        return self.check(value, cell, "%")

    def unit_hint(self, context: Context) -> str:
        return "%"


def fraction_doubt(cell: str) -> str:
    """For a `Percent` that is usually high: what to tell someone who may have typed 0.95 for 95 %, if anything."""
    value, sign = split_number(cell) if cell not in ("", UNKNOWN, NA) else (0, "")
    if sign or not 0 < value <= 1:
        return ""
    meant = format_number(value * 100, 10)
    return f"{cell} is read as {cell} %. For {meant} %, type {meant}. If {cell} % is right, type the % sign."


def _is_percent_sign(text: str) -> bool:
    return re.fullmatch(r"(wt\.?\s*|weight\s*)?(%|percent|pct)(\s*wt|\s*w/w| by weight)?", text.lower()) is not None


@dataclass(frozen=True, eq=False)
class Fraction(Field):
    """0 to 1, or a percentage with its sign. The value is the fraction."""

    def parse(self, cell: str, context: Context) -> float:
        value, rest = split_number(cell)
        if _is_percent_sign(rest):
            value, rest = value / 100, ""
        if rest or not 0 <= value <= 1:
            raise InputError(f"{quoted(cell)} is not a fraction. Type 0 to 1, such as 0.95, or a percentage, as 95 %.")
        return value


class Span(NamedTuple):
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Range(Percent):
    """A percentage, or a safety data sheet's range of them: `10-30`, `10 to 30 %`, `<1`, `>99`."""

    def parse(self, cell: str, context: Context) -> Span:  # type: ignore[override]
        def end(text: str) -> float:
            return Percent.parse(self, text.strip().lstrip("<>=≤≥ "), context)

        parts = re.split(r"(?<=[0-9%])\s*(?:[-–—~]|to)\s*(?=[0-9.<≤])", cell, maxsplit=1)
        if len(parts) == 2:
            span = Span(end(parts[0]), end(parts[1]))
            if span.low > span.high:
                raise InputError(f"{quoted(cell)} runs backwards. Type the lower figure first, as in 10-30.")
            return span
        value = end(cell)
        return Span(0 if cell[0] in "<≤" else value, 100 if cell[0] in ">≥" else value)


@dataclass(frozen=True, eq=False)
class Quantity(Bounded):
    """A number with a unit. `units` are the working units, one for each dimension allowed; none allows any.

    Bounds are in the working unit. A number alone is refused, unless `bare` names the unit that its label shows.
    """

    units: tuple[str, ...]
    _: KW_ONLY
    bare: str = ""
    bare_metric: str = ""
    # Whether "<0.5 ppmv" is taken, as a result below a detection limit.
    limits: bool = False

    def unit_hint(self, context: Context) -> str:
        return (context.is_metric and self.bare_metric) or self.bare

    def parse(self, cell: str, context: Context) -> Measure:
        below = self.limits and re.match(r"(?:ND\s*)?<", cell, flags=re.IGNORECASE)
        if self.limits and cell.upper() in ("ND", "N.D.", "BDL"):
            raise InputError("A non-detect needs its detection limit. Type it after <, as in <0.5 ppmvd.")
        text = cell[below.end() :] if below else cell
        if not (split_number(text)[1] or self.unit_hint(context)):
            like = f" like {_either(self.units)}" if self.units else ""
            raise UnitError(f"{quoted(cell)} has no unit. Type one{like} after the number, as in {self._example()}.")
        measure = parse_measure(text, bare_unit=self.unit_hint(context), programme=context.programme)
        working = self.working_unit(measure.unit)
        self.check(measure.to(working) if self.units else measure.value, cell, working)
        if working == "%" and measure.to(working) > 100:
            raise InputError(f"{quoted(cell)} is too high. Type at most 100 %.")
        if measure.is_like("K") and measure.to("K") <= 0:
            raise InputError(f"{quoted(cell)} is at or below absolute zero. Check the number and its unit.")
        return measure._replace(below=True) if below else measure

    def canonical(self, text: str, context: Context) -> str:
        measure = self.parse(text, context)
        is_bare = not measure.below and not split_number(text)[1]
        # The unit is stored with the number, so that the cell means the same under any programme.
        return f"{text} {measure.unit.name}" if is_bare else text

    def working_unit(self, unit: Unit) -> str:
        if not self.units:
            return unit.name
        for working in self.units:
            if unit.is_like(working):
                return working
        raise UnitError(
            f"{quoted(unit.name)} is the wrong kind of unit here. Use one like {_either(self.units)}, "
            f"as in {self._example()}."
        )

    def _example(self) -> str:
        return self.example or f"10 {self.units[0] if self.units else 'lb'}"


@dataclass(frozen=True, eq=False)
class Density(Quantity):
    """A specific gravity is not taken as it stands, since that of a gas is against air and not water."""

    def parse(self, cell: str, context: Context) -> Measure:
        if _SPECIFIC_GRAVITY.search(cell) and (figure := re.search(r"[0-9]*[.,]?[0-9]+", cell)):
            number = figure[0].replace(",", ".")
            raise UnitError(
                f"{quoted(cell)} is not a density. For a liquid or a solid, type a specific gravity of {number} "
                f"as {number} kg/L."
            )
        return super().parse(cell, context)


@dataclass(frozen=True, eq=False)
class Amount(Quantity):
    """A quantity whose unit may stand in the record's `unit` field instead. Read it with `Row.amount`."""

    def parse(self, cell: str, context: Context) -> Measure | float:  # type: ignore[override]
        value, unit = split_number(cell)
        return super().parse(cell, context) if unit else self.check(value, cell)

    def canonical(self, text: str, context: Context) -> str:
        self.parse(text, context)
        return text


@dataclass(frozen=True, eq=False)
class UnitName(Field):
    """A unit alone, for the numbers in other fields of the same record."""

    units: tuple[str, ...]

    takes_answers: ClassVar[bool] = False

    def parse(self, cell: str, context: Context) -> Unit:
        unit = parse_unit(cell, context.programme)
        if self.units and unit.dimension not in _dimensions(self.units):
            raise UnitError(f"{quoted(cell)} is the wrong kind of unit here. Use one like {_either(self.units)}.")
        return unit


@cache
def _dimensions(units: tuple[str, ...]) -> set[Dimension]:
    return {parse_unit(unit).dimension for unit in units}


def _either(units: tuple[str, ...]) -> str:
    *others, last = dict.fromkeys(name for unit in units for name in (unit, _METRIC.get(unit, unit)))
    return f"{', '.join(others)} or {last}" if others else last
