"""Units and measures. pint works out each spelling once; after that a conversion is one multiplication."""

import difflib
import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from estimation import spellings
from estimation.context import AUSTRALIA, US
from estimation.errors import UnitError, quoted
from estimation.numbers import split_number
from estimation.spellings import Spelling

Dimension = frozenset[tuple[str, int]]

_TEMPERATURE: Dimension = frozenset({("[temperature]", 1)})
_VOLUME: Dimension = frozenset({("[length]", 3)})
_VOLUME_FRACTION: Dimension = frozenset({("[volume_fraction]", 1)})
_LONGEST_UNIT = 60
_TYPOGRAPHY = str.maketrans({"²": "2", "³": "3", "µ": "u", "μ": "u", "º": "°", "˚": "°", "℉": "°F", "℃": "°C"})


@dataclass(frozen=True, slots=True)
class Unit:
    """A value in this unit is `value * scale + offset` in SI base units."""

    name: str
    dimension: Dimension
    scale: float
    offset: float = 0.0
    basis: str = ""
    top: "Unit | None" = None
    bottom: "Unit | None" = None
    per_year: bool = False
    in_days: bool = False
    of_liquid: bool = False

    def is_like(self, other: str) -> bool:
        return self.dimension == parse_unit(other).dimension

    def per(self, bottom: "Unit") -> "Unit":
        powers = dict(self.dimension)
        for name, power in bottom.dimension:
            powers[name] = powers.get(name, 0) - power
        dimension = frozenset((name, power) for name, power in powers.items() if power)
        if self.dimension == bottom.dimension == _VOLUME:
            dimension = _VOLUME_FRACTION
        return Unit(
            name=f"{self.name}/{bottom.name}",
            dimension=dimension,
            scale=self.scale / bottom.scale,
            basis=self.basis or bottom.basis,
            top=self,
            bottom=bottom,
            in_days=self.in_days or bottom.in_days,
            of_liquid=self.of_liquid or bottom.of_liquid,
        )

    def convert(self, value: float, target: "Unit") -> float:
        if self.dimension != target.dimension:
            raise UnitError(f"{quoted(self.name)} cannot be converted to {target.name}.")
        if self.scale == target.scale and self.offset == target.offset:
            return value
        return (value * self.scale + self.offset - target.offset) / target.scale


class Measure(NamedTuple):
    """A number with its unit. `below` marks a "<" value, such as a detection limit."""

    value: float
    unit: Unit
    below: bool = False

    @property
    def si(self) -> float:
        """In SI base units, for arithmetic on measures whose kind has been checked."""
        return self.value * self.unit.scale + self.unit.offset

    def to(self, unit: str) -> float:
        return self.unit.convert(self.value, parse_unit(unit))

    def is_like(self, unit: str) -> bool:
        return self.unit.is_like(unit)


def convert(value: float, source: str, target: str) -> float:
    return parse_unit(source).convert(value, parse_unit(target))


def bases_agree(first: Unit, second: Unit) -> bool:
    """Whether two volumes, or two counts, are of the same thing. A plain volume of gas is taken as standard."""
    if first.basis == second.basis:
        return True
    stated = first.basis or second.basis
    if first.of_liquid or second.of_liquid:
        return False
    return not (first.basis and second.basis) and stated not in (spellings.ACTUAL, spellings.NORMAL)


@lru_cache(maxsize=4096)
def parse_unit(typed: str, programme: str = US) -> Unit:
    """Read a typed unit such as `lb/1000 gal`. "Per year" means per reporting period, so it drops out."""
    name = " ".join(typed.split())
    if len(name) > _LONGEST_UNIT:
        raise UnitError(f"{quoted(name)} is too long to be a unit. Type one such as lb, gal or lb/hr.")
    text = re.sub(r"(?<=[a-zA-Z])(?:\^|\*\*)([23])", r"\1", name.translate(_TYPOGRAPHY))
    text = spellings.ABBREVIATIONS.get(text.lower(), text)
    terms = [term.strip() for term in re.split(r"/|\bper\b", text, flags=re.IGNORECASE)]
    per_year = len(terms) > 1 and terms[-1].lower() in spellings.YEAR
    if per_year:
        terms.pop()
    unit = _parse_term(terms[0], programme)
    for term in terms[1:]:
        bottom = _parse_term(term, programme)
        if _TEMPERATURE in (unit.dimension, bottom.dimension):
            raise UnitError(
                f"{quoted(name)} is not a unit that we know. A temperature stands alone, as in 70 °F or 21 °C."
            )
        unit = unit.per(bottom)
    return replace(unit, name=name, per_year=per_year)


def parse_measure(text: str, *, bare_unit: str = "", programme: str = US) -> Measure:
    """Read a number and its unit. A number alone is in `bare_unit`, where the field has one."""
    value, unit = split_number(text)
    if not (unit or bare_unit):
        raise UnitError(f"{quoted(text)} has no unit.")
    return Measure(value, parse_unit(unit or bare_unit, programme))


def _parse_term(term: str, programme: str) -> Unit:
    multiplier, word = _split_multiplier(term)
    plain = " ".join(word.lower().replace(".", " ").split())
    if plain in ("ton", "tons") and programme == AUSTRALIA:
        raise UnitError(f"{quoted(word)} is ambiguous in an Australian inventory. Type tonne or short ton.")
    spelling = spellings.CASE_SENSITIVE.get(word) or spellings.SPELLINGS.get(plain)
    if spelling is None:
        raise UnitError(_advice(word, plain))
    unit = _define(spelling)
    return replace(unit, name=term, scale=unit.scale * multiplier)


def _split_multiplier(term: str) -> tuple[float, str]:
    if eis_code := re.fullmatch(r"[eE]([236])([a-zA-Z].*)", term):
        return 10.0 ** int(eis_code[1]), eis_code[2]
    first, _, rest = term.partition(" ")
    if rest and first.lower() in spellings.MULTIPLIERS:
        return spellings.MULTIPLIERS[first.lower()], rest
    return 1.0, term


def _advice(word: str, plain: str) -> str:
    if plain in spellings.YEAR | {"years"}:
        return "A year is not a length of time here. Type the operating time in hr or day."
    if choice := spellings.AMBIGUOUS.get(plain) or spellings.AMBIGUOUS.get(plain.removesuffix("s")):
        return f"{quoted(word)} is ambiguous. Type {choice}."
    close = difflib.get_close_matches(plain, [*spellings.SPELLINGS, *spellings.ABBREVIATIONS], n=2, cutoff=0.7)
    hint = f"Did you mean {' or '.join(close)}?" if close else "Type one such as lb, kg, gal, L, ft3 or lb/hr."
    return f"{quoted(word)} is not a unit that we know. {hint}"


@cache
def _registry() -> Any:
    import pint  # A third of a second that commands with no units need not wait for.

    registry: Any = pint.UnitRegistry()
    for definition in spellings.EXTRA_DEFINITIONS:
        registry.define(definition)
    return registry


@cache
def _define(spelling: Spelling) -> Unit:
    registry = _registry()
    if spelling.definition.startswith("deg"):
        zero, one = (registry.Quantity(degrees, spelling.definition).to("kelvin").magnitude for degrees in (0, 1))
        return Unit(spelling.definition, _TEMPERATURE, scale=one - zero, offset=zero)
    quantity = registry.Quantity(spelling.definition).to_base_units()
    return Unit(
        name=spelling.definition,
        dimension=frozenset((name, int(power)) for name, power in quantity.dimensionality.items()),
        scale=float(quantity.magnitude),
        basis=spelling.basis,
        in_days=spelling.definition == "day",
        of_liquid=spelling.definition.endswith(spellings.LIQUID_MEASURES),
    )
