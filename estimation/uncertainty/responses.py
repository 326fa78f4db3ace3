"""Each line's response to each input, measured with the engine, and the draws that follow from it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estimation.snapshot import Snapshot
from estimation.uncertainty.cells import Drawn, with_scales
from estimation.uncertainty.pools import pools_of
from estimation.uncertainty.reach import Batch, Reach, batches_of, giver_of
from estimation.uncertainty.readings import Meter, Reading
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
        self._pools = [pool for pool in pools_of(meter.plant, cells) if pool.is_crowded]
        self._pool_of = {cell: pool for pool in self._pools for same in pool.shares for cell in same}
        self._pooled_swings: list[Swings] = []

    def measure(self, progress: Callable[[float], None]) -> None:
        for number, batch in enumerate(self.batches):
            progress(number / len(self.batches))
            self._terms[batch.term].append(self._slopes(batch))
        self._pooled_swings = list(self._swings_in_pools())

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
        sloped = Swings(parts // 2, cells, at_low, np.maximum(above * (self._high - self._middle)[cells], floor))
        is_free = np.array([cell not in self._pool_of for cell in self.cells], bool)[cells]
        free = (column[is_free] for column in sloped)
        return Swings(*(np.concatenate(columns) for columns in zip(free, *self._pooled_swings, strict=True)))

    def _swings_in_pools(self) -> Iterator[Swings]:
        """Slopes would mislead here: they pass 100 %, and start from means that scaling back has pulled down."""
        if not self._pools:
            return
        at_rest = with_scales(self._centered, (move for pool in self._pools for move in pool.scales_with()))
        rest = self.meter.read(at_rest).emptied().sum(axis=1)
        for batch in self.batches:
            pooled = [number for number in set(batch.owners.values()) if self.cells[number] in self._pool_of]
            if not pooled:
                continue
            readings = [
                self._read_within(batch, at_rest, self._pooled_moves(pooled, ends)).emptied().sum(axis=1)
                for ends in (self._low, self._high)
            ]
            start, owners = self.meter.padded(rest), self._owners(batch)
            at_low, at_high = (np.nan_to_num(self.meter.padded(reading) - start) for reading in readings)
            is_moved = np.maximum(np.abs(at_low), np.abs(at_high)) > _NOISE * start
            lines = np.flatnonzero(np.isin(owners, pooled) & is_moved)
            yield Swings(lines, owners[lines], at_low[lines], at_high[lines])

    def _pooled_moves(self, numbers: list[int], ends: Floats) -> Iterator[tuple[Drawn, float]]:
        for number in numbers:
            cell = self.cells[number]
            yield from self._pool_of[cell].scales_with(cell, float(ends[number]))

    def _owners(self, batch: Batch) -> Indexes:
        """For each line, the cell of the batch that can move it, or -1."""
        return np.array([batch.owners.get(giver_of(line.row), -1) for line in self.meter.lines], np.intp)

    def _parts(self) -> Floats:
        return self.meter.padded(self._center).ravel()

    def _slopes(self, batch: Batch) -> Slopes:
        """Where the engine refuses one end, as for a balance below zero, the slope of the other end serves."""
        low = self._probe(batch, self._low)
        is_straight = not np.isnan(low).any() and all(self._is_straight(self.cells[one]) for one in batch.cells)
        high = np.full_like(low, np.nan) if is_straight else self._probe(batch, self._high)
        owners = self._owners(batch).repeat(2)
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
        moves = [
            (self.cells[twin], float((ends if twin == number else self._middle)[twin]))
            for number in batch.cells
            for twin in self._twins[_written_as(self.cells[number])]
        ]
        return self._read_within(batch, self._centered, moves).kg

    def _read_within(self, batch: Batch, start: Snapshot, moves: Iterable[tuple[Drawn, float]]) -> Reading:
        """The engine is given only the usage of the sources in reach."""
        records = with_scales(start, moves).records
        sources = {source for giver in batch.owners for source in self._reach.sources.get(giver, ())}
        records["usage"] = [cells for cells in records.get("usage", ()) if cells["source"] in sources]
        return self.meter.read(Snapshot(start.facility, records))

    def _is_straight(self, cell: Drawn) -> bool:
        """Whether one probe tells the whole response. What components leave of a stated VOC content has a corner."""
        sheet = cell.row.kind.sheet
        if sheet == "components":
            return not self.meter.plant.record("materials", cell.row.text("material")).has("voc_content")
        return sheet in ("usage", "controls")
