"""What counted toward one limit in each period, with what is missing or doubtful about each."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from estimation.errors import InputError
from estimation.fields import Cells
from estimation.limits.emissions import Emission, Year, months_text, provisional_notes
from estimation.limits.limit import Limit, Scope
from estimation.limits.records import SINGLE_HAP, amount_fits_period, year_before
from estimation.numbers import format_number
from estimation.periods import Period, period_text, reporting_year
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.substances import is_no_name
from estimation.totals import known_kg
from estimation.units import convert

_STORED_DIGITS = 12
_LONGEST_BASIS = 250


class Entry(NamedTuple):
    """A mass is exact in a window that covers `known_for`, and spread in one that only cuts into it."""

    period: Period
    known_for: Period
    group: str


class Reach(NamedTuple):
    """How far into a year its periods go: the first month with no entry, and the first after the last figure."""

    entered: int
    figured: int


@dataclass
class Ledger:
    """`gaps` say why a month may be too low, `remarks` say anything else, and a month not in `known` is missing."""

    scope: Scope
    kg: dict[Entry, float] = field(default_factory=lambda: defaultdict(float))
    known: set[int] = field(default_factory=set)
    stale: set[int] = field(default_factory=set)
    gaps: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    remarks: dict[str, set[int]] = field(default_factory=lambda: defaultdict(set))

    def amounts(self, window: Period) -> dict[str, float]:
        """By group. A figure for a longer period is spread evenly over its months."""
        parts = defaultdict(list)
        for entry, kg in self.kg.items():
            months = min(entry.period.end, window.end) - max(entry.period.start, window.start)
            if months > 0:
                parts[entry.group].append(kg * (months / entry.period.months))
        return {group: math.fsum(masses) for group, masses in parts.items()}

    def amount(self, period: Period, group: str) -> float | None:
        """None where the whole of the period is missing."""
        return None if self.known.isdisjoint(period.each_month) else self.amounts(period).get(group, 0.0)

    def known_amount(self, period: Period, group: str) -> float | None:
        """None also where the period has gaps and nothing else."""
        return known_kg(self.amount(period, group) or 0.0, is_incomplete=self.is_lower_bound(period))

    def is_lower_bound(self, window: Period) -> bool:
        return bool(self.missing_in(window) or self.gaps_in(window))

    def is_spread(self, window: Period, group: str | None = None) -> bool:
        entries = (entry for entry, kg in self.kg.items() if kg and group in (None, entry.group))
        return any(entry.period.overlaps(window) and not window.covers(entry.known_for) for entry in entries)

    def missing_in(self, window: Period) -> list[int]:
        return [month for month in window.each_month if month not in self.known]

    def gaps_in(self, window: Period) -> list[str]:
        return _touching(self.gaps, window)

    def remarks_in(self, window: Period) -> list[str]:
        return _touching(self.remarks, window)

    def is_stale(self, window: Period) -> bool:
        return not self.stale.isdisjoint(window.each_month)

    def add_year(self, year: Year) -> Reach:
        own = [one for one in year.emissions if self.scope.includes_source(one)]
        counted = [one for one in own if self.scope.counts(one) or one.could_be_anything]
        covered = _months_covered(year.emissions)
        self.known |= covered
        if year.is_stale:
            self.stale |= set(year.period.each_month)
        for one in counted:
            if one.kg is None:
                name = "a material" if one.could_be_anything else one.pollutant
                text = f"In {year.label}, {name} at {one.source or 'the site'} could not be estimated."
                self.gaps[text].update(one.period.each_month)
            else:
                known_for = year.period if one.is_spread else one.period
                self.kg[Entry(one.period, known_for, self.scope.group_of(one.key, one.pollutant))] += one.kg
        self._note_unentered(year, own, counted, covered)
        self._note_the_rest(year, own, counted)
        periodic = [one for one in counted if one.is_routine and one.period.months < 12 and not one.is_spread]
        entered = max((one.period.end for one in periodic), default=max(covered, default=year.period.end - 1) + 1)
        return Reach(entered, max((one.period.end for one in periodic if one.kg is not None), default=entered))

    def _note_unentered(self, year: Year, own: list[Emission], counted: list[Emission], covered: set[int]) -> None:
        """What is entered for some quarters and not for others is not taken as zero in the others."""
        entered: dict[tuple[str, str], set[Period]] = defaultdict(set)
        for one in own:
            entered[one.source, one.material or one.key].add(one.period)
        for source, material, key, name in dict.fromkeys(
            (one.source, one.material, one.key, one.pollutant) for one in counted if one.is_routine
        ):
            periods = entered[source, material] | entered[source, key]
            if lacking := covered.difference(*(period.each_month for period in periods)):
                self.gaps[f"{source} has no entry for {material or name} in {months_text(lacking)}."] |= lacking

    def _note_the_rest(self, year: Year, own: list[Emission], counted: list[Emission]) -> None:
        months = year.period.each_month
        if idle := sorted(self.scope.sources - {one.source for one in own}):
            self.gaps[f"{year.label} has no estimate for {', '.join(idle)}."].update(months)
        for text in provisional_notes(year, counted):
            self.remarks[text].update(months)
        if not counted and year.emissions:
            # A misspelt pollutant would otherwise be within its limit for ever.
            is_in_doubt = self.scope.substance is not None and not self.scope.substance.is_classified
            notes = self.gaps if is_in_doubt else self.remarks
            notes[f"No line of {year.label} counts toward this. Check what it names."].update(months)
        if sum(one.kg is None for one in year.emissions) > sum(one.kg is None for one in counted):
            self.remarks[f"{year.label} is incomplete in lines that do not count toward this."].update(months)

    def add_records(self, plant: Plant, rows: Iterable[Row]) -> None:
        """Add the figures of the year before that the inventory itself holds."""
        year, seen = reporting_year(year_before(plant.context)), list[Entry]()
        for row in rows:
            period = row.need("earlier_period")
            months = period.each_month
            self.known.update(months)
            try:
                entry = Entry(period, year if row.need("spread") else period, self._group_of(plant, row))
                amount_fits_period(row)
                if any(entry.group == other.group and period.overlaps(other.period) for other in seen):
                    raise InputError("It overlaps another, so it is left out.")
                self.kg[entry] += row.need("emitted").to("kg")
                seen.append(entry)
            except InputError as error:
                self.gaps[f"Earlier figure {row.label}: {error.message}"].update(months)
            if row.has("basis") and row.text("basis") != basis_of(self.scope):
                self.gaps["Last year's figures were added up before this limit changed. Bring them in again."].update(
                    months
                )
            for name, notes in (("caution", self.gaps), ("remark", self.remarks)):
                if row.has(name):
                    notes[row.text(name)].update(months)

    def _group_of(self, plant: Plant, row: Row) -> str:
        if row.has("pollutant") and not is_no_name(row.text("pollutant")):
            substance = plant.substance_of(row, "pollutant")
            return self.scope.group_of(substance.key, substance.name)
        if self.scope.measure == SINGLE_HAP and row.need("emitted").value:
            raise InputError("It does not say which HAP it is of.")
        return ""


def basis_of(scope: Scope) -> str:
    text = f"{scope.what}; {scope.where}"
    if len(text) <= _LONGEST_BASIS:
        return text
    return f"{text[:_LONGEST_BASIS]}… {hashlib.sha256(text.encode()).hexdigest()[:12]}"


def carried_figures(plant: Plant, limit: Limit, earlier: Year) -> Iterator[Cells]:
    """The year before as records of this one: only the sums that the limit's windows need."""
    ledger, context = Ledger(limit.scope), year_before(plant.context)
    ledger.add_year(earlier)
    unit = plant.context.mass_unit
    # Quarters stay whole where nothing is finer, so that a window of whole quarters is not marked as spread.
    length = limit.step if any(one.period.months == 1 for one in earlier.emissions) else 3
    for start in sorted({month - month % length for month in limit.earlier_months(plant.year)}):
        period = Period(start, length)
        if ledger.amount(period, "") is None:
            continue
        shared = {
            "earlier_period": period_text(period, context),
            "caution": f"{earlier.label} was incomplete in this period." * ledger.is_lower_bound(period),
            "remark": " ".join(ledger.remarks_in(period)),
            "basis": basis_of(limit.scope),
        }
        for group, kg in sorted(ledger.amounts(period).items()) or [("", 0.0)]:
            emitted = f"{format_number(convert(kg, 'kg', unit), _STORED_DIGITS, grouped=False)} {unit}"
            own = {"pollutant": group, "emitted": emitted, "spread": "yes" if ledger.is_spread(period, group) else "no"}
            yield {name: cell for name, cell in (shared | own).items() if cell}


def _months_covered(emissions: Iterable[Emission]) -> set[int]:
    return {month for period in {one.period for one in emissions} for month in period.each_month}


def _touching(notes: dict[str, set[int]], window: Period) -> list[str]:
    return [text for text, months in notes.items() if not months.isdisjoint(window.each_month)]
