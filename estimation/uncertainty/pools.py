"""Drawn shares that cannot pass 100 % between them: a material's components, and the devices of one stage."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from estimation.plant import Plant
from estimation.uncertainty.cells import Drawn
from estimation.uncertainty.sampling import Floats

_HAIR = 1e-9


class Pool:
    """Each of `shares` is the cells that state one share. `room` is the percent that those with no range leave."""

    def __init__(self, name: str, shares: list[list[Drawn]], room: float) -> None:
        self.name, self.shares, self.room = name, shares, room
        self._typed = np.array([[same[0].value] for same in shares])
        self._drawn = np.array([same[0].scales for same in shares]) * self._typed
        self._lowest = self._drawn.min(axis=1, keepdims=True)

    @property
    def is_crowded(self) -> bool:
        """Whether one share can be at its highest only while others are not."""
        return bool(self._drawn.max(axis=1).sum() > self.room + _HAIR)

    def fit_draws(self) -> bool:
        """Scale back the draws that take more than the room. Says whether there were any."""
        if self._drawn.sum(axis=0).max() <= max(self.room, self._lowest.sum()) + _HAIR:
            return False
        self._drawn = self._fitted(self._drawn, self._lowest)
        for same, values in zip(self.shares, self._drawn, strict=True):
            for cell in same:
                cell.scales = values / cell.value
        return True

    def scales_with(self, moved: Drawn | None = None, scale: float = 1.0) -> Iterator[tuple[Drawn, float]]:
        """Every share as typed, or at the middle of its span, but for `moved`. The others give way where they must."""
        percents = self._fitted(self._typed, np.minimum(self._lowest, self._typed))
        lowest = np.minimum(self._lowest, percents)
        for at, same in enumerate(self.shares):
            if moved in same:
                percents[at] = lowest[at] = self._typed[at] * scale
        for same, percent in zip(self.shares, self._fitted(percents, lowest)[:, 0].tolist(), strict=True):
            yield from ((cell, percent / cell.value) for cell in same)

    def _fitted(self, percents: Floats, lowest: Floats) -> Floats:
        """Toward the low end of each, so that no share leaves its own range."""
        above, spare = percents - lowest, max(self.room - lowest.sum(), 0.0)
        fitted: Floats = lowest + above * np.minimum(spare / np.maximum(above.sum(axis=0), 1e-300), 1)
        return fitted


def pools_of(plant: Plant, cells: Sequence[Drawn]) -> Iterator[Pool]:
    wholes: dict[tuple[str, str, int], dict[Hashable, list[Drawn]]] = defaultdict(lambda: defaultdict(list))
    for cell in cells:
        row = cell.row
        if (row.kind.sheet, cell.field.name) == ("components", "weight"):
            wholes["components", row.text("material"), 0][row].append(cell)
        elif (row.kind.sheet, cell.field.name) == ("controls", "flow"):
            wholes["controls", row.text("source"), row.get("stage")][row.text("device")].append(cell)
    for (sheet, owner, stage), shares in wholes.items():
        name = f"Material {owner}" if sheet == "components" else f"Stage {stage} of {owner}"
        yield Pool(name, list(shares.values()), 100 - _fixed_share(plant, sheet, owner, stage, set(shares)))


def _fixed_share(plant: Plant, sheet: str, owner: str, stage: int, drawn: set[Hashable]) -> float:
    """In percent, what the shares with no range take."""
    if sheet == "components":
        rows = plant.rows_where(sheet, "material", owner)
        return math.fsum(span.low for row in rows if row not in drawn and (span := row.get("weight")))
    rows = sorted(plant.rows_where(sheet, "source", owner), key=lambda row: row.has("flow"))
    flows = {row.text("device"): row.get("flow") or 0 for row in rows if row.get("stage") == stage}
    return math.fsum(flow for device, flow in flows.items() if device not in drawn)
