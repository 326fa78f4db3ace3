"""Stack geometry and flow."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, error, required, warning
from estimation.methods.gas import NORMAL_KELVIN, STANDARD_KELVIN
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.spellings import ACTUAL, DRY_STANDARD, NORMAL
from estimation.units import Measure, parse_unit

FLOW_TOLERANCE = 0.05
# Our own allowance where a dry flow comes with no moisture.
MOST_MOISTURE = 0.20
_ROUNDING = 1e-9


class Limits(NamedTuple):
    low: float
    high: float
    unit: str = ""

    def reach(self, other: "Limits") -> bool:
        """Whether the two share any value. Ends count, even after a conversion of units has blurred them."""
        low, high = self.low - abs(self.low) * _ROUNDING, self.high + abs(self.high) * _ROUNDING
        return other.high >= low and other.low <= high

    def hold(self, value: float) -> bool:
        return self.reach(Limits(value, value))

    def __str__(self) -> str:
        return f"{' to '.join(dict.fromkeys(map(format_number, (self.low, self.high))))} {self.unit}".strip()


# CAERS's ranges for a stack.
_RANGES = {
    "height": Limits(1, 1300, "ft"),
    "diameter": Limits(0.001, 300, "ft"),
    "temperature": Limits(-30, 4000, "°F"),
    "velocity": Limits(0.001, 1500, "ft/s"),
}
_FLOW_RANGE = Limits(1e-8, 200_000, "actual ft³/s")


def measure(stack: Row, name: str) -> float | None:
    """In ft, °F or ft/s."""
    value: Measure | None = stack.get(name)
    return None if value is None else value.to(_RANGES[name].unit)


def area_ft2(stack: Row) -> float | None:
    diameter = measure(stack, "diameter")
    return None if diameter is None else math.pi * diameter**2 / 4


def actual_flow(stack: Row) -> Limits | None:
    """What the flow may be at the stack's temperature and one atmosphere. None where that cannot be told."""
    flow: Measure | None = stack.get("flow")
    if flow is None:
        return None
    typed, basis = flow.unit.convert(flow.value, parse_unit("ft3/s")), flow.unit.basis
    if basis == ACTUAL:
        return Limits(typed, typed, _FLOW_RANGE.unit)
    if not stack.has("temperature"):
        return None
    hot = typed * stack.need("temperature").to("K") / (NORMAL_KELVIN if basis == NORMAL else STANDARD_KELVIN)
    moisture = stack.get("moisture")
    wet = [hot / (1 - share) for share in ((0, MOST_MOISTURE) if moisture is None else (moisture / 100,))]
    # A plain ft³/s does not say which it is, so it may be any.
    readings = wet if basis == DRY_STANDARD else [hot] if basis else [typed, hot, *wet]
    return Limits(min(readings), max(readings), _FLOW_RANGE.unit)


def sources_by_stack(plant: Plant) -> dict[str, set[str]]:
    served: dict[str, set[str]] = {stack.label: set() for stack in plant.rows("stacks")}
    for row in (*plant.rows("sources"), *plant.rows("vents")):
        if row.has("stack"):
            served[row.text("stack")].add(row.text("source"))
    return served


def check_stack_physics(inventory: Estimated) -> Iterator[Found]:
    """What cannot be true of a stack anywhere."""
    for stack in inventory.plant.rows("stacks"):
        height, diameter = measure(stack, "height"), measure(stack, "diameter")
        if height is not None and diameter is not None and diameter >= height * (1 - _ROUNDING):
            message = (
                f"The diameter, {stack.text('diameter')}, is at least as large as the height, {stack.text('height')}. "
                "Check both figures and their units."
            )
            yield warning("stack_wider_than_tall", stack, "diameter", message)
        flow, area, velocity = actual_flow(stack), area_ft2(stack), measure(stack, "velocity")
        if flow is not None and area is not None and velocity is not None:
            expected = velocity * area
            if not Limits(expected * (1 - FLOW_TOLERANCE), expected * (1 + FLOW_TOLERANCE)).reach(flow):
                message = (
                    f"The flow of {stack.text('flow')} is {flow} at stack conditions, but velocity × area is "
                    f"{format_number(expected)}. They must agree within 5 %. Check the flow, velocity, diameter, "
                    "temperature and moisture."
                )
                yield error("stack_flow_mismatch", stack, "flow", message)


def check_stack_ranges(inventory: Estimated) -> Iterator[Found]:
    """CAERS's rules for a release point."""
    served = sources_by_stack(inventory.plant)
    for stack in inventory.plant.rows("stacks"):
        if not served[stack.label]:
            message = "No source vents to this stack. Name it as a source's stack, or delete it."
            yield error("stack_unused", stack, "", message)
        elif any(source in inventory.to_air_by_source for source in served[stack.label]):
            yield from required("stack_detail_missing", stack, "height", "diameter", "temperature")
            if not (stack.has("velocity") or stack.has("flow")):
                yield from required("stack_detail_missing", stack, "flow" if stack.cells.get("flow") else "velocity")
        yield from _out_of_range(stack)


def _out_of_range(stack: Row) -> Iterator[Found]:
    for name, limits in _RANGES.items():
        if (value := measure(stack, name)) is not None and not limits.hold(value):
            message = f"{stack.fields[name].label} is {stack.text(name)}. EPA takes {limits}."
            yield error("stack_out_of_range", stack, name, message)
    flow, area, speeds = actual_flow(stack), area_ft2(stack), _RANGES["velocity"]
    if flow is None:
        return
    if not _FLOW_RANGE.reach(flow):
        yield error("stack_out_of_range", stack, "flow", f"This flow is {flow}. EPA takes {_FLOW_RANGE}.")
    # With a velocity given, the checks on that and on velocity × area say all there is to say.
    elif area and not stack.has("velocity"):
        implied = Limits(flow.low / area, flow.high / area, speeds.unit)
        if not speeds.reach(implied):
            message = f"This flow through this diameter is a velocity of {implied}. EPA takes {speeds}."
            yield error("stack_out_of_range", stack, "flow", message)
