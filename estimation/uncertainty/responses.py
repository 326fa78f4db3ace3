"""Each line's response to each input, measured with the engine, and the draws that follow from it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from estimation.snapshot import Snapshot
from estimation.uncertainty.cells import Drawn, with_scales
from estimation.uncertainty.reach import Batch, Reach, batches_of, giver_of
from estimation.uncertainty.readings import Meter
from estimation.uncertainty.sampling import ENDS, Floats, Indexes

# A change smaller than this share of a line is rounding.
_NOISE = 1e-11


class Slopes(NamedTuple):
    """For each part of a line that a batch moved: the cell that moved it, and kg for each unit of its scale.

    Parts are numbered as in a flattened `Reading.kg`, two to a line.
    """

    parts: Indexes
    cells: Indexes
    below: Floats
    above: Floats


class Swings(NamedTuple):
    """For each pair of a line and a cell that moves it: the change with the cell at each end of its interval."""

    lines: Indexes
    cells: Indexes
    at_low: Floats
    at_high: Floats


def _written_as(cell: Drawn) -> Hashable:
    """Two ranges on one cell are written together, and so are the shares of one gas."""
    return cell.row if cell.is_apportioning else (cell.row, cell.field.name)


class Responses:
    """Measured around the mean of the draws, where a share that is typed at its bound has room on both sides."""

    def __init__(self, meter: Meter, cells: Sequence[Drawn], draws: int) -> None:
        self.meter, self.cells, self._reach = meter, cells, Reach(meter)
        self.scales = np.array([cell.scales for cell in cells]).reshape(len(cells), draws)
        self._middle = np.where([cell.is_whole for cell in cells], 1.0, self.scales.mean(axis=1))
        self._low, self._high = np.quantile(self.scales, ENDS, axis=1, method="nearest").reshape(2, len(cells))
        self.batches = batches_of(cells, self._reach)
        self._terms: dict[Hashable, list[Slopes]] = defaultdict(list)
        self._centered = with_scales(meter.plant.snapshot, zip(cells, self._middle.tolist(), strict=True))
        center = meter.read(self._centered).emptied()
        self._center = np.where(np.isnan(center), meter.estimate, center)
        self._twins: dict[Hashable, list[int]] = defaultdict(list)
        for number, cell in enumerate(cells):
            self._twins[_written_as(cell)].append(number)

    def measure(self, progress: Callable[[float], None]) -> None:
        for number, batch in enumerate(self.batches):
            progress(number / len(self.batches))
            self._terms[batch.term].append(self._slopes(batch))

    def masses(self, draws: slice) -> Floats:
        """A row for each line and a column for each of these draws."""
        center, offsets = self._parts(), self.scales[:, draws] - self._middle[:, None]
        kg = np.repeat(center[:, None], offsets.shape[1], axis=1)
        for slopes in self._terms.values():
            parts = np.unique(np.concatenate([one.parts for one in slopes]))
            change = np.zeros((len(parts), offsets.shape[1]))
            for one in slopes:
                offset = offsets[one.cells]
                slope = np.where(offset < 0, one.below[:, None], one.above[:, None])
                change[np.searchsorted(parts, one.parts)] += offset * slope
            is_there = center[parts] > 0
            there, absent = parts[is_there], parts[~is_there]
            kg[there] *= np.maximum(1 + change[is_there] / center[there, None], 0)
            kg[absent] += np.maximum(change[~is_there], 0)
        masses: Floats = kg[0::2] + kg[1::2]
        return masses

    def swings(self) -> Swings:
        nothing = Slopes(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0), np.zeros(0))
        every = [nothing, *(one for slopes in self._terms.values() for one in slopes)]
        parts, cells, below, above = (np.concatenate(column) for column in zip(*every, strict=True))
        floor = -self._parts()[parts]
        at_low = np.maximum(below * (self._low - self._middle)[cells], floor)
        return Swings(parts // 2, cells, at_low, np.maximum(above * (self._high - self._middle)[cells], floor))

    def _parts(self) -> Floats:
        return self.meter.padded(self._center).ravel()

    def _slopes(self, batch: Batch) -> Slopes:
        """Where the engine refuses one end, as for a balance below zero, the slope of the other end serves."""
        low = self._probe(batch, self._low)
        is_straight = not np.isnan(low).any() and all(self._is_straight(self.cells[one]) for one in batch.cells)
        high = np.full_like(low, np.nan) if is_straight else self._probe(batch, self._high)
        owners = np.array([batch.owners.get(giver_of(line.row), -1) for line in self.meter.lines], np.intp).repeat(2)
        parts = np.flatnonzero(owners >= 0)
        cells, center, slopes = owners[parts], self._parts()[parts], []
        for reading, end in ((low, self._low), (high, self._high)):
            change, step = self.meter.padded(reading).ravel()[parts] - center, (end - self._middle)[cells]
            change[np.abs(change) <= _NOISE * center] = 0
            slopes.append(change / np.where(np.abs(step) > _NOISE, step, np.nan))
        below, above = (np.nan_to_num(np.where(np.isnan(own), other, own)) for own, other in (slopes, slopes[::-1]))
        moved = (below != 0) | (above != 0)
        return Slopes(parts[moved], cells[moved], below[moved], above[moved])

    def _probe(self, batch: Batch, ends: Floats) -> Floats:
        """The engine is given only the usage of the sources in reach."""
        moves = [
            (self.cells[twin], float((ends if twin == number else self._middle)[twin]))
            for number in batch.cells
            for twin in self._twins[_written_as(self.cells[number])]
        ]
        records = with_scales(self._centered, moves).records
        sources = {source for giver in batch.owners for source in self._reach.sources.get(giver, ())}
        records["usage"] = [cells for cells in records.get("usage", ()) if cells["source"] in sources]
        return self.meter.read(Snapshot(self._centered.facility, records)).kg

    def _is_straight(self, cell: Drawn) -> bool:
        """Whether one probe tells the whole response. What components leave of a stated VOC content has a corner."""
        sheet = cell.row.kind.sheet
        if sheet == "components":
            return not self.meter.plant.record("materials", cell.row.text("material")).has("voc_content")
        return sheet in ("usage", "controls")
