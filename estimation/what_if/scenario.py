"""A list of changes, applied in order to a copy of a snapshot and estimated."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from estimation.context import Context
from estimation.engine import Progress, Results, estimate
from estimation.errors import ErrorCollector, InputError, InvalidInputsError
from estimation.fields import NA, UNKNOWN, Cells, Choice, clean_cells
from estimation.ghg.rule import SUBJECT
from estimation.media import AIR
from estimation.releases import Release
from estimation.snapshot import Snapshot
from estimation.substances import VOC
from estimation.values import Values
from estimation.what_if.change import Aim, Draft
from estimation.what_if.devices import ADD_DEVICE, IMPROVE_DEVICE
from estimation.what_if.materials import SWAP_MATERIAL
from estimation.what_if.production import SCALE_PRODUCTION

KINDS = {kind.id: kind for kind in (SWAP_MATERIAL, ADD_DEVICE, IMPROVE_DEVICE, SCALE_PRODUCTION)}
KIND = Choice("kind", "Kind of change", {kind.id: kind.title for kind in KINDS.values()}, required=True)
MOST_CHANGES = 50


class MisfitError(ValueError):
    """A change that the inventory cannot take. `position` counts the changes from 0."""

    def __init__(self, position: int, field: str, message: str) -> None:
        super().__init__(f"Change {position + 1} does not fit the inventory. {message}")
        self.position, self.field, self.message = position, field, message


class Tried(NamedTuple):
    results: Results
    # What the changes left as it was.
    notes: list[str]


def clean_change(raw: Mapping[str, object], context: Context) -> Cells:
    """Check each field by itself. Raises `InvalidInputsError`."""
    kind = KINDS[clean_cells([KIND], {"kind": raw.get("kind")}, context)["kind"]]
    cells, collector = clean_cells([KIND, *kind.fields], raw, context), ErrorCollector()
    for field in kind.fields:
        if field.takes_answers and cells.get(field.name) in (UNKNOWN, NA):
            collector.add(field.name, "A scenario needs a figure here. Type your best guess.")
    collector.raise_any()
    return cells


def describe(change: Cells, context: Context) -> str:
    return KINDS[change["kind"]].describe(_values(change, context))


def apply_changes(snapshot: Snapshot, changes: Sequence[Cells]) -> Draft:
    """The snapshot itself is left alone. Raises `MisfitError`."""
    draft = Draft(snapshot)
    for position, change in enumerate(changes):
        draft.begin(position)
        try:
            KINDS[change["kind"]].apply(draft, _values(change, snapshot.context))
        except InputError as error:
            raise MisfitError(position, error.field, error.message) from None
        except InvalidInputsError as invalid:
            raise MisfitError(position, "", str(invalid)) from None
    return draft


def try_changes(snapshot: Snapshot, changes: Sequence[Cells], progress: Progress = lambda share: None) -> Tried:
    """Raises `MisfitError`."""
    draft = apply_changes(snapshot, changes)
    results = estimate(draft.snapshot, progress)
    for aim in draft.aims:
        _check_aim(draft, aim, results)
    if changes and results.plant.rows("maximum_rates"):
        draft.notes.append("Maximum rates are not changed, so potential to emit is today's.")
    if changes and results.plant.rows("limits"):
        draft.notes.append("The changes hold for the whole year. A rolling window keeps the year before as it was.")
    return Tried(results, list(dict.fromkeys(draft.notes)))


def _values(change: Cells, context: Context) -> Values:
    return Values({field.name: field for field in KINDS[change["kind"]].fields}, change, context)


def _check_aim(draft: Draft, aim: Aim, results: Results) -> None:
    plant = results.plant
    keys = {plant.substances.find(name).key for name in aim.pollutants}
    lines = [
        line
        for line in results.lines
        if line.source in aim.sources
        and line.medium == AIR
        and line.is_summed
        and (line.substance.key in keys or (VOC in keys and line.in_voc))
    ]
    if not lines:
        where = next(iter(aim.sources)) if len(aim.sources) == 1 else "the sources that this device serves"
        message = f"No {' or '.join(aim.pollutants)} goes to air at {where}, so there is nothing to control."
        raise MisfitError(aim.change, "pollutant", message)
    for reason in dict.fromkeys(filter(None, map(_why_no_credit, lines))):
        names = (f"{line.substance.name} at {line.source}" for line in lines if _why_no_credit(line) == reason)
        draft.note(f"Change {aim.change + 1} gets no credit for {reason}", names)


def _why_no_credit(line: Release) -> str:
    if line.fugitive:
        return "what never reaches the ducts"
    if line.subject == SUBJECT:
        return "Subpart I gases, which go by the rule's own abatement records"
    return "figures that were measured or factored after controls" * line.after_controls
