"""What a kind of change declares, and the copy of a snapshot that it works on."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import dataclass
from typing import NamedTuple

from estimation import catalog
from estimation.errors import InputError, quoted
from estimation.fields import Cells, Field
from estimation.lists import listed
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.snapshot import Snapshot
from estimation.values import Values

MOST_NAMED = 12


class Aim(NamedTuple):
    """What a changed control is for. Only the scenario's results can tell whether anything of it is emitted."""

    change: int
    sources: frozenset[str]
    pollutants: tuple[str, ...]


class Draft:
    """A copy of a snapshot while it is changed. `notes` say what the changes have left as it was."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = deepcopy(snapshot)
        self.notes: list[str] = []
        self.aims: list[Aim] = []
        self.begin(0)

    def begin(self, number: int) -> None:
        """A plant remembers what it has read, so each change gets a new one. Its rows hold the copy's own cells."""
        self.number, self.plant = number, Plant(self.snapshot)

    def add(self, sheet: str, raw: Cells) -> None:
        cells = catalog.record_types()[sheet].clean(raw, self.plant.context)
        self.snapshot.records.setdefault(sheet, []).append(cells)

    def lookup(self, sheet: str, key: str) -> Row | None:
        return next((row for row in self.plant.rows(sheet) if row.label.lower() == key.lower()), None)

    def find(self, sheet: str, change: Values, field: str) -> Row:
        if row := self.lookup(sheet, change.text(field)):
            return row
        title = catalog.record_types()[sheet].title.lower()
        raise InputError(f"The inventory has no {title} {quoted(change.text(field))}. Choose one that it has.", field)

    def note(self, words: str, names: Iterable[str]) -> None:
        """Nothing is said where there is nothing to name."""
        if named := listed(names, MOST_NAMED, "; "):
            self.notes.append(f"{words}: {named}.")


def percent(change: Values, field: str) -> str:
    return f"{change.need(field):g} %"


@dataclass(frozen=True)
class ChangeKind:
    """`apply` raises `InputError` where the change does not fit the inventory."""

    id: str
    title: str
    help: str
    fields: tuple[Field, ...]
    describe: Callable[[Values], str]
    apply: Callable[[Draft, Values], None]
