"""CAERS's rules for a source's totals. US inventories only."""

from collections.abc import Iterator

from estimation.checks.controls import PARTICULATE_PAIRS
from estimation.checks.estimated import Estimated, is_whole, mass_of
from estimation.checks.findings import Found, line_warning
from estimation.lines import Line
from estimation.lists import grouped
from estimation.numbers import format_number
from estimation.units import convert

_HYDROGEN_FLUORIDE, _FLUORIDES = "7664393", "16984-48-8"
_CONDENSABLE = "PM-CON"
_FILTERABLE_OF = {"PM10-PRI": "PM10-FIL", "PM25-PRI": "PM25-FIL"}
_PART_AND_WHOLE = (
    *PARTICULATE_PAIRS,
    *((part, primary) for primary, filterable in _FILTERABLE_OF.items() for part in (filterable, _CONDENSABLE)),
    (_HYDROGEN_FLUORIDE, _FLUORIDES),
)


def check_totals(inventory: Estimated) -> Iterator[Found]:
    for lines in inventory.to_air_by_source.values():
        by_code = grouped(lines, lambda line: inventory.substance(line).eis_code or line.key)
        yield from _parts({code: group for code, group in by_code.items() if is_whole(group)})
    yield from _zeros(inventory)


def _parts(by_code: dict[str, list[Line]]) -> Iterator[Found]:
    for part, whole in ((by_code.get(part), by_code.get(whole)) for part, whole in _PART_AND_WHOLE):
        if part and whole and mass_of(part) > mass_of(whole) * (1 + 1e-9):
            message = f"{_shown(part)} is more than {_shown(whole)}, which includes it. Check both estimates."
            yield _line_error("part_above_whole", part[0], message, whole[0].key)
    for code, filterable_code in _FILTERABLE_OF.items():
        primary, filterable, condensable = map(by_code.get, (code, filterable_code, _CONDENSABLE))
        if primary and filterable and condensable:
            gap = mass_of(primary) - mass_of(filterable + condensable)
            if abs(convert(gap, "kg", "short ton")) > 1:
                message = f"{_shown(primary)} is over a ton from {_shown(filterable)} plus {_shown(condensable)}."
                yield _line_error("pm_parts_do_not_add_up", primary[0], message)


def _line_error(code: str, line: Line, message: str, about: str = "") -> Found:
    one = line_warning(code, line, "pollutant", message, about)
    return one._replace(finding=one.finding._replace(level="error"))


def _shown(lines: list[Line]) -> str:
    return f"{lines[0].pollutant} ({format_number(convert(mass_of(lines), 'kg', 'lb'))} lb)"


def _zeros(inventory: Estimated) -> Iterator[Found]:
    plant = inventory.plant
    used = {(row.text("source"), row.text("material")) for row in plant.usage if _is_positive(row.get("used"))}
    groups = grouped(inventory.to_air, lambda line: (line.source, line.material or line.record))
    for use, lines in groups.items():
        has_activity = use in used or any(line.uncontrolled_kg or line.factor == "0" for line in lines)
        if has_activity and all(line.kg == 0 for line in lines):
            message = "This gives no emissions at all, though there was usage or activity. Check the figures."
            yield line_warning("zero_emissions", lines[0], "used", message)


def _is_positive(amount: object) -> bool:
    return bool(getattr(amount, "value", amount))
