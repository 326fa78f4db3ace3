"""This year against the facility's previous inventory."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from estimation.checks.estimated import Estimated, by_total, is_whole, mass_of, total_name
from estimation.checks.findings import Found, warning
from estimation.context import US
from estimation.errors import InputError
from estimation.lines import Line
from estimation.lists import grouped, listed
from estimation.media import AIR, MEDIA
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row
from estimation.streams import Stream
from estimation.units import Unit, convert, parse_unit

LARGE_CHANGE = 0.20
# From here up a ratio is nearer to 1,000 than to 100, as after typing g for kg.
THOUSANDFOLD = math.sqrt(100 * 1000)
_CHECK_UNITS = "Check for a slip in a unit or a decimal point."


class Change(NamedTuple):
    name: str
    before: float
    after: float
    unit: str

    @property
    def is_same(self) -> bool:
        return self.before > 0 and math.isclose(self.before, self.after, rel_tol=1e-9)

    @property
    def is_large(self) -> bool:
        return self.after != self.before and abs(self.after - self.before) >= self.before * (LARGE_CHANGE - 1e-9)

    @property
    def is_thousandfold(self) -> bool:
        low, high = sorted((self.before, self.after))
        return low > 0 and high / low >= THOUSANDFOLD

    @property
    def about(self) -> str:
        return f"{self.name} {'up' if self.after > self.before else 'down'}"

    def __str__(self) -> str:
        moved = f"{self.name} from {format_number(self.before)} to {format_number(self.after)} {self.unit}"
        if self.is_thousandfold or not self.before:
            return moved
        return f"{moved} ({'+' * (self.after > self.before)}{format_number((self.after / self.before - 1) * 100, 3)} %)"


def check_against(inventory: Estimated, previous: Estimated) -> Iterator[Found]:
    plant, year = inventory.plant, previous.plant.facility.text("year")
    usage = list(_usage(plant, previous.plant, year))
    yield from (one for _, one in usage)
    mistyped = {source for source, one in usage if one.finding.code == "thousand_times_last_year"}
    now, before = (grouped(one.core, lambda line: line.source) for one in (inventory, previous))
    sources = {row.label: row for row in plant.rows("sources")}
    for source in now | before:
        changes = _changes(plant, before.get(source, []), now.get(source, []))
        if source and source not in sources:
            if any(change.before for change in changes):
                message = (
                    f"Source {source} had emissions in {year} and is not in this inventory. Say what became of it."
                )
                yield warning("source_gone", plant.facility, "", message, source)
        # A slip in the usage is reported at its field, and is the cause of whatever the totals did.
        elif source not in mistyped:
            yield from _totals(sources.get(source, plant.facility), changes, year)
    for old in previous.plant.rows("sources") if plant.context.programme == US else ():
        new = sources.get(old.label)
        if new and new.has("scc") and old.has("scc") and new.text("scc") != old.text("scc"):
            yield warning("scc_changed", new, "scc", f"The SCC was {old.display('scc')} in {year}.", new.text("scc"))


def _changes(plant: Plant, before: list[Line], after: list[Line]) -> list[Change]:
    """A total with a failed line is too low by an unknown amount, so it is compared with nothing."""
    unit, old, new = plant.context.mass_unit, by_total(before), by_total(after)
    changes = []
    for (medium, key), lines in (old | new).items():
        sides = old.get((medium, key), []), new.get((medium, key), [])
        if all(map(is_whole, sides)):
            name = total_name(key, lines) + ("" if medium == AIR else f" ({MEDIA[medium].lower()})")
            was, now = (convert(mass_of(side), "kg", unit) for side in sides)
            changes.append(Change(name, was, now, unit))
    return changes


def _totals(row: Row, changes: list[Change], year: str) -> Iterator[Found]:
    """One warning of each kind for a source. Its key names the totals, so one more of them needs a new explanation."""
    slips = [change for change in changes if change.is_thousandfold]
    large = [change for change in changes if change.is_large and not change.is_thousandfold]
    for code, group, message in (
        (
            "thousand_times_last_year",
            slips,
            f"Since {year} these moved about 1,000 times or more: {{}}. {_CHECK_UNITS}",
        ),
        ("changed_from_last_year", large, f"Since {year} these moved by 20 % or more: {{}}. Say why."),
    ):
        if group:
            about = "; ".join(sorted(change.about for change in group))
            yield warning(code, row, "", message.format(listed(map(str, group), 12)), about)
    if same := sorted(change.name for change in changes if change.is_same):
        message = f"These are exactly as in {year}: {listed(same)}. Check that this year's quantities were entered."
        yield warning("same_as_last_year", row, "", message, "; ".join(same))


def _usage(plant: Plant, previous: Plant, year: str) -> Iterator[tuple[str, Found]]:
    before = _usage_rows(previous)
    for (source, material), rows in _usage_rows(plant).items():
        old_rows = before.get((source, material), [])
        if not old_rows or not all(row.has("used") for row in rows + old_rows):
            continue
        try:
            old, new = _streams(previous, old_rows), _streams(plant, rows)
        except InputError:
            continue
        unit, old_unit = new[0].amount.unit, old[0].amount.unit
        if (unit.dimension, unit.scale, unit.basis) != (old_unit.dimension, old_unit.scale, old_unit.basis):
            message = f"{material} is in {unit.name}, and was in {old_unit.name} in {year}. Check the unit."
            yield source, warning("unit_changed", rows[0], "unit", message, unit.name)
        try:
            change = Change(material, _total_in(old, unit), _total_in(new, unit), unit.name)
        except InputError:
            continue
        if change.is_thousandfold:
            message = f"Since {year} usage moved about 1,000 times or more: {change}. {_CHECK_UNITS}"
            largest = max(zip(rows, new, strict=True), key=lambda pair: _total_in([pair[1]], unit))[0]
            yield source, warning("thousand_times_last_year", largest, "used", message, change.about)
        elif change.is_large:
            message = f"Since {year} usage moved by 20 % or more: {change}. Say why."
            yield source, warning("usage_changed_from_last_year", rows[0], "used", message, change.about)


def _usage_rows(plant: Plant) -> dict[tuple[str, str], list[Row]]:
    counted = (row for row in plant.usage if row.text("role") != COMPARISON)
    return grouped(counted, lambda row: (row.text("source"), row.text("material")))


def _streams(plant: Plant, rows: list[Row]) -> list[Stream]:
    material = plant.record("materials", rows[0].text("material"))
    return [Stream(amount, material, "used") for row in rows if (amount := row.amount("used"))]


def _total_in(streams: list[Stream], unit: Unit) -> float:
    if unit.is_like("m3"):
        return parse_unit("m3").convert(math.fsum(stream.m3() for stream in streams), unit)
    return parse_unit("kg").convert(math.fsum(stream.kg() for stream in streams), unit)
