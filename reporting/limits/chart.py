"""A limit's windows as columns, under the lines of the limit and its warning level."""

from typing import NamedTuple

from estimation.limits.compliance import EXCEEDED, NOT_ENTERED, WARNING, Standing
from estimation.numbers import format_number
from reporting.documents.blocks import Figure
from reporting.documents.charts import MUTED, PALETTE, WIDTH, box, svg, text
from reporting.printed.sources import Units

_WITHIN, _AMBER, _, _PALE, _RED, _GREY = PALETTE
_LEFT, _RIGHT, _TOP, _BOTTOM = 10, WIDTH - 170, 22, 180
_MOST_LABELS = 9
_LEGEND = {
    _WITHIN: "Within",
    _AMBER: "Past the warning level",
    _RED: "Exceeded",
    _GREY: "Incomplete or out of date",
    _PALE: "Projected",
}


class _Column(NamedTuple):
    label: str
    kg: float
    color: str
    prefix: str = ""
    has_figure: bool = True


def limit_chart(standing: Standing, units: Units) -> Figure:
    limit, columns = standing.limit, _columns(standing)
    assert limit is not None
    tallest = max(limit.kg, *(column.kg for column in columns))
    pitch, every = (_RIGHT - _LEFT) / len(columns), -(-len(columns) // _MOST_LABELS)

    def height(kg: float) -> float:
        return kg / tallest * (_BOTTOM - _TOP)

    def amount(kg: float) -> str:
        return f"{format_number(units.of(kg))} {units.mass}"

    parts = [box(_LEFT, _BOTTOM, _RIGHT - _LEFT, 1, MUTED)]
    for number, column in enumerate(columns):
        x = _LEFT + number * pitch
        parts.append(box(x + pitch * 0.15, _BOTTOM - height(column.kg), pitch * 0.7, height(column.kg), column.color))
        if (len(columns) - 1 - number) % every == 0:
            parts.append(text(max(x + pitch / 2, 26), _BOTTOM + 17, column.label, anchor="middle", color=MUTED))
    limit_y, warning_y = _BOTTOM - height(limit.kg), _BOTTOM - height(limit.warning_kg)
    parts += [
        f'<path d="M{_LEFT} {warning_y:.1f}H{_RIGHT}" stroke="{MUTED}" stroke-width="1.5" stroke-dasharray="6 4"/>',
        box(_LEFT, limit_y - 1, _RIGHT - _LEFT, 2, _RED),
        text(_RIGHT + 8, min(limit_y, warning_y - 16) + 4, f"Limit {amount(limit.kg)}", color=_RED),
        text(_RIGHT + 8, warning_y + 4, f"Warning {amount(limit.warning_kg)}", color=MUTED),
    ]
    x = _LEFT
    for color, words in _LEGEND.items():
        if any(column.color == color for column in columns):
            parts += [box(x, _BOTTOM + 30, 12, 12, color), text(x + 18, _BOTTOM + 41, words)]
            x += 44 + round(len(words) * 6.4)
    said = "; ".join(
        f"{column.label}: {column.prefix + amount(column.kg) if column.has_figure else 'no figure'}"
        for column in columns
    )
    return Figure(svg(_BOTTOM + 50, parts), f"Column chart against a limit of {amount(limit.kg)}. {said}")


def _columns(standing: Standing) -> list[_Column]:
    """A window that is still to be entered gives way to its projection."""
    columns = {}
    for window in standing.windows:
        is_doubtful = window.is_lower_bound or window.is_stale
        color = {EXCEEDED: _RED, WARNING: _AMBER}.get(window.status, _GREY if is_doubtful else _WITHIN)
        if window.status != NOT_ENTERED or not standing.projection:
            prefix, has_figure = "at least " * window.is_lower_bound, window.known_kg is not None
            columns[window.period] = _Column(str(window.period), window.kg, color, prefix, has_figure)
    for one in standing.projection.windows if standing.projection else ():
        columns.setdefault(one.period, _Column(str(one.period), one.kg, _PALE, "projected "))
    return [columns[period] for period in sorted(columns)]
