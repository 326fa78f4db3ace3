"""The draws of one figure as a histogram, and the inputs behind it as bars on either side of no change."""

from estimation.numbers import format_number
from estimation.uncertainty.outcome import Interval
from reporting.documents.blocks import Figure
from reporting.documents.charts import INK, MUTED, PALETTE, WIDTH, box, svg, text
from reporting.printed.sources import Units

_TEAL, _AMBER, _, _PALE, _RED, _ = PALETTE


def histogram(interval: Interval, units: Units, limit_kg: float | None = None) -> Figure:
    """A limit far from every draw is left off, so that it does not squeeze the bars."""
    left, right, top, bottom = 70, WIDTH - 70, 44, 170
    first, last = interval.histogram_from_kg, interval.histogram_to_kg
    marks = [("Estimate", interval.estimate_kg, INK)]
    if limit_kg is not None and abs(limit_kg - (first + last) / 2) < 2 * (last - first):
        marks.append(("Limit", limit_kg, _RED))
    start, end = min(first, *(kg for _, kg, _ in marks)), max(last, *(kg for _, kg, _ in marks))

    def x(kg: float) -> float:
        return left + (kg - start) / (end - start) * (right - left)

    def amount(kg: float) -> str:
        return f"{format_number(units.of(kg))} {units.mass}"

    parts, step = [], (last - first) / len(interval.histogram)
    for number, count in enumerate(interval.histogram):
        kg, height = first + number * step, count / max(interval.histogram) * (bottom - top)
        color = _TEAL if interval.low_kg <= kg + step / 2 <= interval.high_kg else _PALE
        parts.append(box(x(kg), bottom - height, max(x(kg + step) - x(kg) - 1, 0.5), height, color))
    low, high = x(interval.low_kg), x(interval.high_kg)
    said = f"95 % of draws: {amount(interval.low_kg)} to {amount(interval.high_kg)}"
    parts += [
        box(left, bottom, right - left, 1, MUTED),
        f'<path d="M{low:.1f} {bottom + 4}v8H{high:.1f}v-8" fill="none" stroke="{_TEAL}" stroke-width="2"/>',
        text(min(max((low + high) / 2, 190), WIDTH - 190), bottom + 30, said, anchor="middle", most=70),
    ]
    for number, (label, kg, color) in enumerate(marks):
        y = 14 + number * 18
        parts.append(box(x(kg) - 1, y - 10, 2, bottom - y + 10, color))
        side = -1 if x(kg) > WIDTH / 2 else 1
        parts.append(
            text(x(kg) + side * 6, y, f"{label} {amount(kg)}", anchor="end" if side < 0 else "start", color=color)
        )
    named = "; ".join(f"{label} {amount(kg)}" for label, kg, _ in marks)
    return Figure(svg(bottom + 40, parts), f"Histogram of the draws. {said}. {named}.")


def swing_chart(interval: Interval) -> Figure:
    """The table beside it has the figures."""
    middle, room, pitch = WIDTH - 170, 160, 24
    longest = max(abs(kg) for driver in interval.drivers for kg in (driver.at_low_kg, driver.at_high_kg))
    bottom, parts = len(interval.drivers) * pitch + 4, []
    for number, driver in enumerate(interval.drivers):
        y = number * pitch + 4
        parts.append(text(middle - room - 10, y + 13, driver.input, anchor="end", most=66))
        for kg, color in ((driver.at_low_kg, _AMBER), (driver.at_high_kg, _TEAL)):
            length = abs(kg) / longest * room
            parts.append(box(middle - length * (kg < 0), y, length, 16, color))
    parts += [
        box(middle, 0, 1, bottom, INK),
        text(middle - 8, bottom + 16, "Lower emissions", anchor="end", color=MUTED),
        text(middle + 8, bottom + 16, "Higher emissions", color=MUTED),
    ]
    for x, words, color in ((80, "Input at its low end", _AMBER), (240, "Input at its high end", _TEAL)):
        parts += [box(x, bottom + 5, 12, 12, color), text(x + 18, bottom + 16, words)]
    order = "; ".join(driver.input for driver in interval.drivers)
    return Figure(svg(bottom + 26, parts), f"Bar chart of the inputs that matter most, from the largest: {order}.")
