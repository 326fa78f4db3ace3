"""The flow diagram that both photoresist reports show."""

from collections.abc import Iterable

from estimation.media import WATER
from estimation.screening.residues import UNDIVIDED
from reporting.documents.blocks import Figure
from reporting.documents.charts import PALETTE, Branch, flow_diagram

_COLORS = {WATER: PALETTE[0], "incineration": PALETTE[1], "landfill": PALETTE[2], UNDIVIDED: PALETTE[5]}


def release_flow(origin: str, amount: float, parts: Iterable[tuple[str, str, float]], unit: str, title: str) -> Figure:
    """`parts` are a label, a medium and an amount. Each medium has a color of its own."""
    branches = [
        Branch(f"{label} → {medium}" if medium else label, part, _COLORS.get(medium, PALETTE[3]))
        for label, medium, part in parts
    ]
    return flow_diagram(origin, amount, branches, unit, title=title)
