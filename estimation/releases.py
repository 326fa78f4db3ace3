"""A release: one result line, from the method's figure to what is left after controls."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from estimation.errors import InputError
from estimation.media import AIR
from estimation.periods import Period
from estimation.plant import Plant, RecordError
from estimation.records.common import COMPARISON, COUNTED
from estimation.records.declaration import CORE_SUBJECT, Row
from estimation.substances import HAP, VOC, Substance
from estimation.trace import Step, Trace


def total_keys(key: str, in_voc: bool, in_hap: bool) -> tuple[str, ...]:
    """The totals that a line counts toward, by its substance's key. Unspeciated VOC has the group's own key."""
    keys = (key, VOC) if in_voc and key != VOC else (key,)
    return (*keys, HAP) if in_hap else keys


@dataclass(slots=True, kw_only=True, eq=False)
class Release:
    """A method sets `uncontrolled_kg` or calls `fail`. The engine sets the rest of the figures.

    A figure that is already `after_controls` goes in `uncontrolled_kg` too, as the least that there was before them.
    A method that knows the mass before them also gives `unabated_kg`, which the engine then makes the line's
    `uncontrolled_kg`. The source's controls are applied to neither.
    """

    row: Row
    substance: Substance
    period: Period
    method: str
    technique: str
    # Empty for a figure that belongs to the whole site.
    source: str = ""
    material: str = ""
    scc: str = ""
    medium: str = AIR
    role: str = COUNTED
    uncontrolled_kg: float | None = None
    hours: float | None = None
    after_controls: bool = False
    unabated_kg: float | None = None
    fugitive: bool = False
    additive: bool = False
    factor: str = ""
    factor_unit: str = ""
    comment: str = ""
    trace: Trace = ()
    # The report that the line belongs to, and a word that every total with it must show, such as "provisional".
    subject: str = CORE_SUBJECT
    mark: str = ""

    kg: float | None = None
    fugitive_kg: float | None = None
    in_voc: bool = False
    in_hap: bool = False
    error: str = ""

    @property
    def is_summed(self) -> bool:
        return self.role != COMPARISON

    @property
    def total_keys(self) -> tuple[str, ...]:
        return total_keys(self.substance.key, self.in_voc, self.in_hap)

    @property
    def before_controls_is_lower_bound(self) -> bool:
        return self.after_controls and self.unabated_kg is None

    def fail(self, plant: Plant, error: InputError, code: str = "line_failed") -> "Release":
        """Leave the line with no figure, and report why against the record at fault."""
        self.uncontrolled_kg = self.unabated_kg = self.kg = self.fugitive_kg = None
        self.error = f"{self.error} {error.message}".strip() if error.message not in self.error else self.error
        row, code = (error.row, error.code) if isinstance(error, RecordError) else (self.row, code)
        plant.report("error" if self.is_summed else "warning", code, row, error.message, error.field)
        return self

    def note(self, text: str) -> None:
        self.trace = (*self.trace, (Step("note", "Note", text),))


class UsageMethod(NamedTuple):
    """A way in which a usage row gives releases."""

    id: str
    title: str
    releases: Callable[[Plant, Row], Iterable[Release]]
