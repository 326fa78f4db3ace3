"""Formulas that carry their own value, and the tabs that they are written on."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import reduce

from estimation.units import Measure, Unit, parse_unit
from inventory.spreadsheets.files.grid import column_letters
from inventory.spreadsheets.writer import Book

_SUM, _PRODUCT, _ATOM = 0, 1, 2


@dataclass(frozen=True, slots=True)
class Formula:
    """`value` is worked out alongside the text, to be stored with it and compared with the engine's figure."""

    text: str
    value: float
    binding: int = _ATOM

    def _within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def __add__(self, other: "Formula") -> "Formula":
        return Formula(f"{self.text}+{other.text}", self.value + other.value, _SUM)

    def __sub__(self, other: "Formula") -> "Formula":
        return Formula(f"{self.text}-{other._within(_PRODUCT)}", self.value - other.value, _SUM)

    def __mul__(self, other: "Formula") -> "Formula":
        if self is ONE or other is ONE:
            return other if self is ONE else self
        return Formula(f"{self._within(_PRODUCT)}*{other._within(_PRODUCT)}", self.value * other.value, _PRODUCT)

    def __truediv__(self, other: "Formula") -> "Formula":
        if other is ONE:
            return self
        return Formula(f"{self._within(_PRODUCT)}/{other._within(_ATOM)}", self.value / other.value, _PRODUCT)


def number(value: float) -> Formula:
    return Formula(f"{value:.15g}".upper(), value)


ZERO, ONE, HUNDRED = number(0), number(1), number(100)


def added(terms: Sequence[Formula]) -> Formula:
    return reduce(Formula.__add__, terms) if terms else ZERO


def multiplied(terms: Sequence[Formula]) -> Formula:
    return reduce(Formula.__mul__, terms, ONE)


class Tab:
    """A table that grows by rows. `name` is one word, so that a reference to it needs no quotes."""

    def __init__(self, book: Book, name: str, columns: dict[str, int]) -> None:
        self.book, self.name, self.row = book, name, 0
        self.sheet = book.workbook.add_worksheet(name)
        self.typed, self.worked = book.style(font_color="#1F4FD8"), book.style()
        book.lines(self.sheet, [list(columns)], style=book.style(bold=True, bg_color="#E3F3F3", text_wrap=True))
        for index, width in enumerate(columns.values()):
            self.sheet.set_column(index, index, width)
        self.sheet.freeze_panes(1, 0)

    def next_row(self, *texts: str) -> None:
        self.row += 1
        for column, text in enumerate(texts):
            self.text(column, text)

    def text(self, column: int, text: str) -> None:
        self.book.text(self.sheet, self.row, column, text)

    def put(self, column: int, content: Formula | float) -> Formula:
        """Write in the current row, and give a reference to the cell."""
        if isinstance(content, Formula):
            text, value = content.text.replace(f"{self.name}!", ""), content.value
            self.sheet.write_formula(self.row, column, f"={text}", self.worked, value)
        else:
            value = content
            self.sheet.write_number(self.row, column, value, self.typed)
        return Formula(f"{self.name}!{column_letters(column)}{self.row + 1}", value)


class Workings(Tab):
    """One figure to a row, each with whose it is, what it is and its unit."""

    def __init__(self, book: Book, name: str) -> None:
        super().__init__(book, name, {"Of": 44, "Figure": 48, "Value": 16, "Unit": 16, "Note": 60})
        self._made: dict[Hashable, Formula] = {}

    def add(self, owner: str, label: str, content: Formula | float, unit: str = "", note: str = "") -> Formula:
        self.next_row(owner, label, "", unit, note)
        return self.put(2, content)

    def once(self, key: Hashable, make: Callable[[], Formula]) -> Formula:
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]


class Inputs(Workings):
    """Conversions and the properties of materials. Masses are worked in `mass`, and volumes in `volume`."""

    def __init__(self, book: Book, *, is_metric: bool) -> None:
        super().__init__(book, "Inputs")
        self.mass, self.volume = ("kg", "L") if is_metric else ("lb", "gal")
        self.per_volume = f"{self.mass}/{self.volume}"

    def conversion(self, unit: Unit, target: Unit | str) -> Formula:
        to = parse_unit(target) if isinstance(target, str) else target
        factor = unit.convert(1.0, to)
        if abs(factor - 1) < 1e-14:
            return ONE
        return self.once((unit.name, to.name), lambda: self.add("Conversion", f"1 {unit.name}", factor, to.name))

    def measure(self, tab: Workings, owner: str, label: str, measure: Measure, target: Unit | str) -> Formula:
        """A quantity as it was typed, on `tab`, times whatever turns it into `target`."""
        return tab.add(owner, label, measure.value, measure.unit.name) * self.conversion(measure.unit, target)
