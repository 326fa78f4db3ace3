"""Charts for a page, half its width, in which every mark is a link."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from estimation.numbers import format_number
from reporting.documents.charts import MUTED, PALETTE, box, svg, text

_SOLID, _AMBER, _, _PALE, _RED, _GREY = PALETTE
_TRACK, _CAUTION = "#e9eef2", "#7a4b00"
_WIDTH = 470
_TONES = {"success": _SOLID, "warning": _AMBER, "error": _RED}


class Mark(NamedTuple):
    """`amount` is None where there is no figure. `spread` is the part of it that is a share of a longer period's."""

    label: str
    amount: float | None
    link: str
    is_lower_bound: bool = False
    cautions: tuple[str, ...] = ()
    spread: float = 0
    percent: float | None = None

    @property
    def figure(self) -> str:
        return "no figure" if self.amount is None else "≥ " * self.is_lower_bound + format_number(self.amount)

    @property
    def flag(self) -> str:
        return "*" * bool(self.cautions)


def linked_columns(marks: Sequence[Mark], unit: str, title: str) -> str:
    top, bottom = 24, 160
    tallest, pitch = max(mark.amount or 0 for mark in marks) or 1, _WIDTH / len(marks)
    wide, parts = min(pitch * 0.66, 84), [box(0, bottom, _WIDTH, 1, _GREY)]
    for number, mark in enumerate(marks):
        middle = (number + 0.5) * pitch
        tall, spread = (max(amount or 0, 0) / tallest * (bottom - top) for amount in (mark.amount, mark.spread))
        shapes = [
            box(middle - pitch / 2, 0, pitch, bottom + 22, "transparent"),
            box(middle - wide / 2, bottom - tall, wide, max(tall - spread, 0), _SOLID),
            box(middle - wide / 2, bottom - spread, wide, spread, _PALE),
            text(middle, bottom - tall - 6, mark.figure + mark.flag, anchor="middle"),
            text(middle, bottom + 17, mark.label, anchor="middle", color=MUTED),
        ]
        parts.append(_linked(mark, unit, shapes))
    return _finished(marks, parts, bottom + 26, title)


def linked_bars(marks: Sequence[Mark], unit: str, title: str) -> str:
    left, room, pitch = 132, 220, 26
    longest, parts = max(mark.amount or 0 for mark in marks) or 1, []
    for number, mark in enumerate(marks):
        y, long = number * pitch, max(mark.amount or 0, 0) / longest * room
        share = "" if mark.percent is None else f"{mark.percent:.0f} %" if mark.percent >= 1 else "< 1 %"
        shapes = [
            box(0, y, _WIDTH, pitch, "transparent"),
            text(0, y + 17, mark.label, most=20),
            box(left, y + 4, long, 18, _SOLID),
            text(left + long + 6, y + 17, mark.figure + mark.flag),
            text(_WIDTH, y + 17, share, anchor="end", color=MUTED),
        ]
        parts.append(_linked(mark, unit, shapes))
    return _finished(marks, parts, len(marks) * pitch + 4, title)


def meter(percent: float, tone: str) -> str:
    """How much of a limit is taken. It repeats the figures beside it, so screen readers pass over it."""
    width = 130
    parts = [
        box(0, 2, width, 9, _TRACK),
        box(0, 2, min(max(percent, 0), 100) / 100 * width, 9, _TONES.get(tone, _GREY)),
    ]
    return svg(11, parts, width=width, attributes=' aria-hidden="true"')


def _linked(mark: Mark, unit: str, shapes: list[str]) -> str:
    amount = mark.figure if mark.amount is None else f"{mark.figure} {unit}"
    spread = [f"{format_number(mark.spread)} {unit} spread"] if mark.spread else []
    said = escape(", ".join([f"{mark.label}: {amount}", *spread, *mark.cautions]))
    return f'<a href="{escape(mark.link)}" aria-label="{said}"><title>{said}</title>{"".join(shapes)}</a>'


def _finished(marks: Sequence[Mark], parts: list[str], height: float, title: str) -> str:
    if any(mark.spread for mark in marks):
        parts += [box(0, height + 4, 11, 11, _SOLID), text(16, height + 14, "Entered for the quarter", color=MUTED)]
        parts += [
            box(170, height + 4, 11, 11, _PALE),
            text(186, height + 14, "Spread from a longer period", color=MUTED),
        ]
        height += 20
    if cautions := dict.fromkeys(caution for mark in marks for caution in mark.cautions):
        parts.append(text(0, height + 14, f"* {' or '.join(cautions).capitalize()}", color=_CAUTION, most=75))
        height += 20
    return svg(height, parts, width=_WIDTH, attributes=f' role="group" aria-label="{escape(title)}"')
