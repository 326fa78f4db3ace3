"""A year's emissions to air as limits read them, and which of them are one HAP."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from estimation.periods import Period
from estimation.substances import VOC, find_listed

# The list of HAPs has each of these as one entry, "isomers and mixture".
_ISOMERS = {
    "Xylenes": ("1330-20-7", "95-47-6", "108-38-3", "106-42-3"),
    "Cresols": ("1319-77-3", "95-48-7", "108-39-4", "106-44-5"),
}


class Emission(NamedTuple):
    """One summed line to air. `kg` is None where it failed."""

    source: str
    material: str
    key: str
    pollutant: str
    period: Period
    kg: float | None
    in_voc: bool
    in_hap: bool
    # Its period is a part of a longer one, over which the use was spread.
    is_spread: bool = False
    # It is entered period after period, unlike a spill, so a period without it has not been entered.
    is_routine: bool = True
    # For a provisional figure, its method with the table that stands in.
    provisional: str = ""

    @property
    def counts_as_voc(self) -> bool:
        return self.in_voc or self.key == VOC

    @property
    def could_be_anything(self) -> bool:
        """A material or a component that does not say what it is."""
        return self.kg is None and self.in_hap and self.key in (VOC, "")


class Year(NamedTuple):
    period: Period
    label: str
    emissions: list[Emission]
    is_stale: bool = False


@lru_cache(maxsize=4096)
def single_hap(key: str, name: str) -> str:
    """The name of the listed HAP that a substance counts as: its group, or else itself."""
    listed = find_listed(key)
    isomers = (mixture for mixture, numbers in _ISOMERS.items() if key in numbers)
    return next(isomers, listed.hap_group or listed.name) if listed else name


def provisional_notes(year: Year, counted: Iterable[Emission]) -> list[str]:
    """One for each table that stands in."""
    bases = dict.fromkeys(one.provisional for one in counted if one.provisional)
    return [f"{year.label} includes provisional figures from {basis}." for basis in bases]


def months_text(months: Iterable[int]) -> str:
    """Runs of months in words, as in `2024-Q2 to 2024-Q4, 2025-02`."""
    runs: list[list[int]] = []
    for month in sorted(months):
        if runs and runs[-1][1] == month:
            runs[-1][1] += 1
        else:
            runs.append([month, month + 1])
    texts = []
    for start, end in runs:
        length = 1 if start % 3 or end % 3 else 3
        texts.append(" to ".join(dict.fromkeys(str(Period(month, length)) for month in (start, end - length))))
    return ", ".join(texts)
