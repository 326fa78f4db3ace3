"""The scores that EIIP Tables 6.6-1 to 6.6-4 give each technique. A printed range is kept as a range."""

from typing import NamedTuple

from estimation.fields import Span
from estimation.methods.declaration import EMISSION_FACTOR, ENGINEERING, MATERIAL_BALANCE, SOURCE_TEST

ATTRIBUTES = {
    "measurement": "Measurement/method",
    "specificity": "Source specificity",
    "spatial": "Spatial congruity",
    "temporal": "Temporal congruity",
}
SIDES = ("factor", "activity")
SCORE_NAMES = tuple(f"{attribute}_{side}" for attribute in ATTRIBUTES for side in SIDES)


class Defaults(NamedTuple):
    table: str
    scores: dict[str, Span]


def _table(number: str, *rows: tuple[tuple[float, ...], tuple[float, ...]]) -> Defaults:
    """A row for each attribute: the factor's score, then the activity's, each one figure or a range."""
    spans = (Span(printed[0], printed[-1]) for row in rows for printed in row)
    return Defaults(f"Table {number}", dict(zip(SCORE_NAMES, spans, strict=True)))


_FULL = ((1.0,), (1.0,))
DEFAULTS = {
    MATERIAL_BALANCE: _table("6.6-1", ((0.9,), (0.9,)), _FULL, _FULL, _FULL),
    SOURCE_TEST: _table("6.6-2", ((0.7, 0.9), (0.9, 1.0)), _FULL, _FULL, ((0.7, 0.9), (0.7, 0.9))),
    EMISSION_FACTOR: _table("6.6-3", ((1.0,), (0.9, 1.0)), ((0.8,), (1.0,)), ((0.9,), (1.0,)), ((1.0,), (0.7, 0.9))),
    ENGINEERING: _table(
        "6.6-4", ((1.0,), (0.9, 1.0)), ((0.5, 0.7), (0.5, 0.7)), ((0.9, 1.0), (1.0,)), ((0.9, 1.0), (0.9, 1.0))
    ),
}
