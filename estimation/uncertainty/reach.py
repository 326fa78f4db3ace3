"""Which records' lines a cell can move, so that cells with none in common are probed in one run of the engine.

A reach that is too wide only costs time. One that is too narrow shows in the check against whole estimates.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from estimation.fields import Quantity
from estimation.npi.losses import losses_by_source
from estimation.records.declaration import Row
from estimation.records.usage import BALANCE, USAGE
from estimation.uncertainty.cells import Drawn
from estimation.uncertainty.readings import Meter

# A record that gives lines: its sheet and its label.
Giver = tuple[str, str]


def giver_of(row: Row) -> Giver:
    return row.kind.sheet, row.label


@dataclass
class Batch:
    """Cells to move at once. `owners` has, for each record in reach, the one cell that can move its lines."""

    term: Hashable
    cells: list[int] = field(default_factory=list)
    owners: dict[Giver, int] = field(default_factory=dict)


class Reach:
    def __init__(self, meter: Meter) -> None:
        self.plant = plant = meter.plant
        self.sources: dict[Giver, set[str]] = defaultdict(set)
        self._at_source: dict[str, set[Giver]] = defaultdict(set)
        self._of_material: dict[str, set[Giver]] = defaultdict(set)
        # All but the typed material balances, which read only their source, their materials and their controls.
        self._by_other_methods: set[Giver] = set()
        self._with_losses = set(losses_by_source(plant))
        typed = set(plant.rows(USAGE.sheet))
        rows = [(line.row, line.source) for line in meter.lines] + [(row, row.text("source")) for row in plant.usage]
        for row, source in dict.fromkeys(rows):
            giver = giver_of(row)
            self.sources[giver].add(source)
            self._at_source[source].add(giver)
            for reference in row.kind.references:
                if reference.sheet == "materials" and row.has(reference.name):
                    self._of_material[row.text(reference.name)].add(giver)
            if row not in typed or row.text("method") != BALANCE:
                self._by_other_methods.add(giver)

    def of(self, row: Row) -> set[Giver]:
        """A spill or a leak comes out of its source's balances, which ties the lines of that source together."""
        givers = self._direct(row)
        tied = {source for giver in givers for source in self.sources.get(giver, ())} & self._with_losses
        return givers.union(*({one for one in self._at_source[source] if one[0] == USAGE.sheet} for source in tied))

    def _direct(self, row: Row) -> set[Giver]:
        match row.kind.sheet:
            case "usage":
                # An estimate may take its activity from the usage.
                return {giver_of(row), *(one for one in self._at_source[row.text("source")] if one[0] != "usage")}
            case "estimates" | "leak_survey":
                return {giver_of(row)}
            case "materials" | "components":
                return self._of_material[row.text("material")]
            case "sources" | "controls" | "vents" | "photoresist_settings":
                return self._at_source[row.text("source")]
            case "devices":
                served = self.plant.rows_where("controls", "device", row.label)
                return set[Giver]().union(*(self._at_source[control.text("source")] for control in served))
            case "substances":
                return set(self.sources)
        return self._by_other_methods


def batches_of(cells: Sequence[Drawn], reach: Reach) -> list[Batch]:
    by_term: dict[Hashable, list[Batch]] = defaultdict(list)
    for together in _moved_together(cells):
        cell = cells[together[0]]
        givers, batches = reach.of(cell.row), by_term[term := _term(cell)]
        batch = next((one for one in batches if one.owners.keys().isdisjoint(givers)), None)
        if batch is None:
            batches.append(batch := Batch(term))
        batch.cells += together
        batch.owners |= dict.fromkeys(givers, together[0])
    return [batch for batches in by_term.values() for batch in batches]


def _moved_together(cells: Sequence[Drawn]) -> Iterable[list[int]]:
    """The rows of one device at one source must agree on its flow, so they move as one."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for number, cell in enumerate(cells):
        is_flow = (cell.row.kind.sheet, cell.field.name) == ("controls", "flow")
        groups[(cell.row.text("source"), cell.row.text("device")) if is_flow else number].append(number)
    return groups.values()


def _term(cell: Drawn) -> Hashable:
    """Changes within one term add, as in used − reclaimed or for parallel devices. The terms of a line multiply."""
    sheet, name = cell.row.kind.sheet, cell.field.name
    if sheet == "components" or (sheet, name) == ("materials", "voc_content"):
        return "content"
    if sheet == "controls":
        return sheet, cell.row.text("stage")
    if sheet == "estimates" and cell.given_by is None:
        return "runs"
    return sheet, cell.field.units if isinstance(cell.field, Quantity) and cell.field.units else name
