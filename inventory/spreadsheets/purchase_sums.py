"""From the lines of a purchasing export to usage rows: their sums, and a zero where nothing was bought."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from estimation.errors import InputError
from estimation.fields import Cells
from estimation.lists import grouped, listed
from estimation.numbers import format_number
from estimation.periods import Period, period_text
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.streams import Stream
from estimation.units import Measure, Unit
from inventory.spreadsheets.files.grid import MOST_ROWS, text_of
from inventory.spreadsheets.issues import Issues
from inventory.spreadsheets.rows import RawRow


class Purchase(NamedTuple):
    number: int
    source: str
    material: str
    period: Period
    amount: Measure


class Sums:
    """`plant` is the inventory as it stands. Issues are placed in the file's `sheet`, at the quantity's `column`."""

    def __init__(self, plant: Plant, issues: Issues, sheet: str, column: str) -> None:
        self.plant, self.issues, self.sheet, self.column = plant, issues, sheet, column

    def usage_rows(self, purchases: list[Purchase], covered: Sequence[Period]) -> list[RawRow]:
        """`covered` has the periods that the export holds whole."""
        groups = grouped(purchases, lambda one: (one.source, one.material, one.period))
        rows = {key: self._sum(lines) for key, lines in sorted(groups.items())}
        if not self.issues.errors and (zeros := dict(self._zeros(rows, covered))):
            self._tell_of_zeros(list(zeros))
            rows |= zeros
        return [rows[key] for key in sorted(rows)]

    def _sum(self, lines: list[Purchase]) -> RawRow:
        first, amounts, unread = lines[0], [], dict[str, object]()
        for line in lines:
            try:
                amounts.append(self._in_unit_of(first, line))
            except InputError as error:
                unread["used"] = None
                message = (
                    f"{line.material} is in {line.amount.unit.name} here and in {first.amount.unit.name} in row "
                    f"{first.number}, and these cannot be added up. {error.message}"
                )
                self.issues.error(self.sheet, message, line.number, self.column)
        # Rounded against the largest line, so that a full return leaves 0 and not a speck below it.
        largest = max(map(abs, amounts))
        used = round(math.fsum(amounts), 12 - math.ceil(math.log10(largest))) + 0.0 if largest else 0.0
        if used < 0:
            unread["used"] = None
            message = f"Returns of {first.material} exceed its purchases in {first.period}. Add up by a longer period."
            self.issues.error(self.sheet, message, lines[-1].number, self.column)
        period = period_text(first.period, self.plant.context)
        values = {"source": first.source, "material": first.material, "period": period}
        return RawRow(first.number, values | {"used": text_of(used), "unit": first.amount.unit.name}, unread)

    def _in_unit_of(self, first: Purchase, line: Purchase) -> float:
        own, wanted = line.amount.unit, first.amount.unit
        if own.dimension == wanted.dimension:
            if own.basis != wanted.basis:
                raise InputError("Give both by mass, or both by the same kind of volume.")
            return own.convert(line.amount.value, wanted)
        material = self.plant.record("materials", line.material)
        (own_kg, own_density), (wanted_kg, wanted_density) = (_kg_in(unit, material) for unit in (own, wanted))
        message = f"{line.material} is converted to {wanted.name} by its density, {own_density or wanted_density}."
        self.issues.notice(self.sheet, message, line.number, self.column)
        return line.amount.value * own_kg / wanted_kg

    def _zeros(
        self, rows: Mapping[tuple[str, str, Period], RawRow], covered: Sequence[Period]
    ) -> Iterator[tuple[tuple[str, str, Period], RawRow]]:
        """Only where the inventory has no row of its own, since that may hold what another supplier sold."""
        plant, streams = self.plant, {key[:2]: row for key, row in reversed(list(rows.items()))}
        if len(streams) * len(covered) > MOST_ROWS:
            return
        entered = grouped(plant.rows("usage"), lambda row: (row.text("source"), row.text("material")))
        for (source, material), like in sorted(streams.items()):
            olds = entered.get((source, material), [])
            # Beside rows that are only recorded, a balance would count the release of an estimate twice.
            method: Cells = {"method": olds[0].cells["method"]} if olds and "method" in olds[0].cells else {}
            for period in covered:
                key = source, material, period
                if key not in rows and not any(plant.period_of(old).overlaps(period) for old in olds):
                    zero = {"period": period_text(period, plant.context), "used": "0"}
                    yield key, RawRow(like.number, like.values | zero | method, {})

    def _tell_of_zeros(self, zeros: list[tuple[str, str, Period]]) -> None:
        places = (
            f"{source} / {material} in {', '.join(str(key[2]) for key in keys)}"
            for (source, material), keys in grouped(zeros, lambda key: key[:2]).items()
        )
        message = (
            f"The file's dates cover these periods and it has no line for them, so each gets a usage of 0: "
            f"{listed(places, 5, '; ')}. Correct any in which the material came from stock or from elsewhere."
        )
        self.issues.notice(self.sheet, message)


def _kg_in(unit: Unit, material: Row) -> tuple[float, str]:
    """The mass of one `unit` of the material, and the density if that took one."""
    stream = Stream(Measure(1, unit), material, "used")
    try:
        kg = stream.kg()
    except InputError:
        if material.has("density"):
            raise
        advice = f"Give {material.label} a density on Form E, or give both by mass or both by volume."
        raise InputError(advice) from None
    step = stream.density_step
    return kg, f"{format_number(step.value)} {step.unit}" if step else ""
