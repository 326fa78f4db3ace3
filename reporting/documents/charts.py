"""SVG charts for a `Figure`. They use no CSS and no script, so they look the same on a page and in a PDF."""

import textwrap
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from estimation.numbers import format_number
from reporting.documents.blocks import Figure

WIDTH = 760
INK = "#17242f"
MUTED = "#566572"
# Told apart by lightness as well as by hue, for grey printers and color-blind readers.
PALETTE = ("#0b6a72", "#e0a030", "#5b4b9e", "#7cc4be", "#a3231b", "#8393a0")


class Bar(NamedTuple):
    """`parts` are stacked, by series name."""

    label: str
    parts: dict[str, float]


class Branch(NamedTuple):
    label: str
    amount: float
    color: str = PALETTE[0]


def svg(height: float, parts: Sequence[str], *, width: int = WIDTH, attributes: str = "") -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height:.0f}" width="{width}"{attributes} '
        f'font-family="Source Sans Pro, sans-serif" font-size="13">{"".join(parts)}</svg>'
    )


def text(x: float, y: float, words: str, *, anchor: str = "start", color: str = INK, most: int = 48) -> str:
    """The only way that words get into a chart, so that a user's text is always escaped."""
    shown = words if len(words) <= most else f"{words[: most - 1]}…"
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{color}">{escape(shown)}</text>'


def box(x: float, y: float, width: float, height: float, color: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{color}"/>'


def bar_chart(bars: Sequence[Bar], unit: str, *, title: str = "") -> Figure:
    """Horizontal bars, each with its total at its end."""
    left, room, pitch = 210, 420, 26
    series = list(dict.fromkeys(name for bar in bars for name in bar.parts))
    colors = {name: PALETTE[number % len(PALETTE)] for number, name in enumerate(series)}
    longest = max((sum(bar.parts.values()) for bar in bars), default=0) or 1
    parts, totals = [], [f"{format_number(sum(bar.parts.values()))} {unit}" for bar in bars]
    for number, (bar, total) in enumerate(zip(bars, totals, strict=True)):
        x, y = float(left), number * pitch + 4
        parts.append(text(left - 8, y + 14, bar.label, anchor="end", most=34))
        for name, amount in bar.parts.items():
            parts.append(box(x, y, max(amount, 0) / longest * room, 18, colors[name]))
            x += max(amount, 0) / longest * room
        parts.append(text(x + 6, y + 14, total, color=MUTED))
    bottom, legend = len(bars) * pitch + 12, series if len(series) > 1 else []
    for number, name in enumerate(legend):
        x, y = left + number % 2 * 270, bottom + number // 2 * 20
        parts += [box(x, y, 12, 12, colors[name]), text(x + 18, y + 11, name, most=42)]
    described = "; ".join(f"{bar.label}: {total}" for bar, total in zip(bars, totals, strict=True))
    return Figure(svg(bottom + (len(legend) + 1) // 2 * 20, parts), f"Bar chart. {described}", title)


def flow_diagram(origin: str, amount: float, branches: Sequence[Branch], unit: str, *, title: str = "") -> Figure:
    """One amount dividing into branches, each as wide as its share."""
    left, right, tall, gap = 170, 430, 130, 22
    whole = max(amount, sum(abs(branch.amount) for branch in branches)) or 1
    height = tall + gap * len(branches) + 10
    start, end, parts, said = (height - tall) / 2, gap / 2 + 5, [], []
    for branch in branches:
        wide, middle = abs(branch.amount) / whole * tall, (left + right) / 2
        y0, y1 = start + wide / 2, end + wide / 2
        said.append(f"{branch.label}: {format_number(branch.amount)} {unit}")
        parts += [
            f'<path d="M{left} {y0:.1f}C{middle} {y0:.1f} {middle} {y1:.1f} {right} {y1:.1f}" fill="none" '
            f'stroke="{branch.color}" stroke-opacity="0.55" stroke-width="{max(wide, 1):.1f}"/>',
            box(right, y1 - max(wide, 2) / 2, 6, max(wide, 2), branch.color),
            text(right + 12, y1 + 4, said[-1], most=60),
        ]
        start, end = start + wide, end + wide + gap
    lines = [*textwrap.wrap(origin, 24, max_lines=3, placeholder="…"), f"{format_number(amount)} {unit}"]
    top = height / 2 - len(lines) * 8 + 12
    parts += [box(left - 6, (height - tall) / 2, 6, tall, INK)]
    parts += [text(left - 12, top + number * 16, line, anchor="end") for number, line in enumerate(lines)]
    return Figure(svg(height, parts), f"Flow diagram. {origin}, {lines[-1]}, divides into {'; '.join(said)}", title)
