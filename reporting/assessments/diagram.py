"""The flow diagram that both photoresist reports show."""

from collections.abc import Iterable

from estimation.media import INCINERATION, INCINERATION_OR_LANDFILL, LANDFILL, UNDIVIDED, WATER
from reporting.documents.blocks import Figure
from reporting.documents.charts import PALETTE, Branch, flow_diagram

_COLORS = {
    WATER: PALETTE[0],
    INCINERATION: PALETTE[1],
    LANDFILL: PALETTE[2],
    INCINERATION_OR_LANDFILL: PALETTE[4],
    UNDIVIDED: PALETTE[5],
}


def release_flow(origin: str, amount: float, parts: Iterable[tuple[str, str, float]], unit: str, title: str) -> Figure:
    """`parts` are a label, a medium and an amount. Each medium has a color of its own."""
    branches = [
        Branch(f"{label} → {medium.replace('_', ' ')}" if medium else label, part, _COLORS.get(medium, PALETTE[3]))
        for label, medium, part in parts
    ]
    return flow_diagram(origin, amount, branches, unit, title=title)
