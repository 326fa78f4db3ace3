"""The lines of a usage row whose method is a site factor: each chemical in it, times its factors."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from estimation.balance import balance_releases, usage_release
from estimation.composition import Composition, Constituent, check_adds_up, composition_of
from estimation.errors import InputError
from estimation.lists import grouped
from estimation.methods.declaration import EMISSION_FACTOR
from estimation.numbers import format_number
from estimation.periods import Period
from estimation.plant import Plant, RecordError
from estimation.records.declaration import Row
from estimation.records.usage import FATES, amounts_fit_period
from estimation.releases import Release, UsageMethod
from estimation.site_factors.allocation import NoProductionError, Share, allocate
from estimation.site_factors.fields import ENCLOSURE
from estimation.site_factors.library import (
    Chemical,
    Factor,
    check_chemical_names,
    check_tests_are_in_library,
    chemical_of,
    factor_of,
    is_not_used,
    use_of,
)
from estimation.streams import Stream
from estimation.substances import UNSPECIATED_VOC, Substance
from estimation.trace import Block, Step
from estimation.units import convert

SITE_FACTOR = "site_factor"
# The mark of a line whose period is only a part of its usage row's.
SPREAD = "spread"
_FALLBACK = Factor(
    1.0, True, (Step("default", "Factor", "no factor in the library", 1.0, "", f"{ENCLOSURE}, Tables 3 and Z"),), 1.0
)


class _Used(NamedTuple):
    kg: float
    steps: Block


def site_factor_releases(plant: Plant, row: Row) -> Iterator[Release]:
    plant.once("site factor names", lambda: check_chemical_names(plant))
    composition = composition_of(plant, row.text("material"))
    if not composition.constituents and not composition.stated_voc:
        # The balance's own refusal of a material that says nothing of what it holds.
        for line in balance_releases(plant, row):
            line.method, line.technique = SITE_FACTOR, EMISSION_FACTOR
            yield line
        return
    listings = grouped(composition.constituents, lambda item: item.substance.key)
    for items in (*listings.values(), *([[composition.stated_voc]] if composition.stated_voc else [])):
        yield from _ChemicalUse(plant, row, composition, items).lines()


class _ChemicalUse:
    """One chemical of one usage row. `items` are its listings in the material."""

    def __init__(self, plant: Plant, row: Row, composition: Composition, items: list[Constituent]) -> None:
        self.plant, self.row, self.composition, self.items = plant, row, composition, items
        self.substance, self.period = items[0].substance, plant.period_of(row)
        self.unit = plant.context.mass_unit
        self.is_volatile = any(item.is_volatile for item in items)

    def lines(self) -> list[Release]:
        chemical = chemical_of(self.plant, self.substance, "")
        try:
            check_tests_are_in_library(self.plant, self.substance)
            chemical = chemical_of(self.plant, self.substance, use_of(self.plant, self.row))
            if not (pollutants := self._pollutants(chemical)):
                self._warn_of_no_line(chemical, self.substance, self.period)
                return []
            used = self._used()
            if not used.kg:
                return [] if self.substance is UNSPECIATED_VOC else [self._unused(one, used) for one in pollutants]
            shares = allocate(self.plant, chemical, self.period)
        except InputError as error:
            return [self._failed(one, self.period, error) for one in self._pollutants(chemical) or [self.substance]]
        by_period = grouped(shares, lambda share: share.stretch.period)
        return [
            line
            for pollutant in pollutants
            for part in by_period.values()
            for line in self._lines_of_part(chemical, pollutant, used, part)
        ] + [self._unused(one, used, idle) for idle in _idle(self.period, list(by_period)) for one in pollutants]

    def _pollutants(self, chemical: Chemical) -> list[Substance]:
        itself = {self.substance.key: self.substance} if self._takes_fallback(self.substance) else {}
        return list((itself | chemical.pollutants).values())

    def _takes_fallback(self, pollutant: Substance) -> bool:
        if pollutant is self.substance and self._is_estimated_elsewhere():
            return False
        can_evaporate = self.is_volatile or pollutant is not self.substance
        return pollutant.is_hap or (can_evaporate and pollutant.is_voc(self.plant.context.programme))

    def _is_estimated_elsewhere(self) -> bool:
        """A pure gas's usage may be worked out from a gas ledger, which estimates the gas itself."""
        typed = self.plant.once("typed usage", lambda: set(self.plant.rows("usage")))
        return self.row not in typed and len(self.composition.constituents) == 1

    def _used(self) -> _Used:
        row = self.row
        check_adds_up(self.plant, self.composition)
        row.need("used")
        amounts_fit_period(row)
        amount = row.amount("used")
        assert amount is not None
        stream = Stream(amount, self.composition.material, "used")
        steps = [Step("input", "Used", row.text("used"), amount.value, amount.unit.name)]
        kg, equation = math.fsum(_kg_of(item, stream, steps) for item in self.items), "amount used × content"
        if self.substance is UNSPECIATED_VOC:
            programme = self.plant.context.programme
            species = [
                one for one in self.composition.constituents if one.is_volatile and one.substance.is_voc(programme)
            ]
            speciated = math.fsum(_kg_of(item, stream, steps) for item in species)
            kg, equation = kg - speciated if speciated < kg * (1 - 1e-9) else 0.0, "total VOC − VOC species"
        if any(row.has(fate.name) for fate in FATES):
            steps.append(Step("note", "Note", "A site factor is for each mass used, so no other fate is taken off."))
        steps.append(self._mass_step(f"{self.substance.name} used in {self.period}", equation, kg))
        return _Used(kg, tuple(steps))

    def _lines_of_part(self, chemical: Chemical, pollutant: Substance, used: _Used, part: list[Share]) -> list[Release]:
        """Shares whose factors include controls go on a line apart from those whose factors do not."""
        period = part[0].stretch.period
        terms: dict[bool, list[tuple[Share, Factor]]] = defaultdict(list)
        try:
            for share in part:
                if factor := self._factor(chemical, pollutant, share):
                    terms[factor.includes_controls].append((share, factor))
        except InputError as error:
            return [self._failed(pollutant, period, error)]
        lines = []
        for includes_controls, pairs in terms.items():
            line, steps = self._line(pollutant, period), list[Step]()
            masses = [used.kg * share.fraction * factor.value for share, factor in pairs]
            is_known = all(factor.unabated is not None for _, factor in pairs)
            for share, factor in pairs:
                steps += self._term_steps(pollutant, used.kg, share, factor, shows_unabated=is_known)
            line.uncontrolled_kg, line.after_controls = math.fsum(masses), includes_controls
            if len(pairs) > 1:
                steps.append(self._mass_step(f"{pollutant.name} in {period}", "the sum", line.uncontrolled_kg))
            if is_known:
                line.unabated_kg = math.fsum(used.kg * share.fraction * (one.unabated or 0) for share, one in pairs)
            weighted = line.uncontrolled_kg / used.kg / math.fsum(share.fraction for share, _ in pairs)
            line.factor, line.factor_unit = format_number(weighted, 6), f"{self.unit}/{self.unit} used"
            line.trace = (used.steps, tuple(steps))
            if line.mark:
                line.note(f"The use is known only for {self.period} as a whole, so this part of it is spread.")
            lines.append(line)
        return lines

    def _term_steps(
        self, pollutant: Substance, used_kg: float, share: Share, factor: Factor, *, shows_unabated: bool
    ) -> list[Step]:
        label, kg = f"{pollutant.name} from {share.technology or self.substance.name}", used_kg * share.fraction
        use, steps = "use × share" if share.steps else "use", [*share.steps, *factor.steps]
        if not shows_unabated or factor.unabated is None or factor.unabated == factor.value:
            return [*steps, self._mass_step(label, f"{use} × factor", kg * factor.value)]
        return [
            *steps,
            self._mass_step(label, f"{use} × abated factor", kg * factor.value),
            Step("input", "Factor before abatement", "", factor.unabated, "", "The same tool test"),
            self._mass_step(f"{label}, before abatement", f"{use} × factor", kg * factor.unabated),
        ]

    def _factor(self, chemical: Chemical, pollutant: Substance, share: Share) -> Factor | None:
        """None where the share gives no line for this pollutant."""
        day, technology = share.stretch.first_day, share.technology
        row = chemical.factor_row(pollutant.key, technology, day)
        if row and is_not_used(row):
            message = (
                f"Site factor {row.label} says not used, but {technology or 'the site'} uses {self.substance.name}. "
                "Not used is not zero: give a factor, or say under Use per wafer that it is not used."
            )
            raise RecordError(message, "factor", row, "factor_not_used")
        if row:
            return factor_of(self.plant, row)
        is_own_fallback = pollutant is self.substance and self._takes_fallback(pollutant)
        if not is_own_fallback and not chemical.has_begun(pollutant.key, day):
            # A by-product first measured later must not change the periods before it.
            self._warn_of_no_line(chemical, pollutant, share.stretch.period)
            return None
        place = f" on {technology}" if technology else ""
        lacking = f"{self._pathway(pollutant)} has no factor{place} in {share.stretch.period}"
        if not self._takes_fallback(pollutant):
            raise InputError(f"{lacking}. Add one to the factor library.", "method")
        message = f"{lacking}, so it takes 1, with no credit for controls. {_advice(chemical)}"
        self.plant.warn("factor_of_one", self.row, message, "method")
        return _FALLBACK

    def _warn_of_no_line(self, chemical: Chemical, pollutant: Substance, period: Period) -> None:
        if chemical.factors or chemical.other_uses or (self.is_volatile and pollutant.is_pollutant):
            message = f"{self._pathway(pollutant)} has no factor in {period}, so none is estimated. {_advice(chemical)}"
            self.plant.warn("no_site_factor", self.row, message, "method")

    def _pathway(self, pollutant: Substance) -> str:
        return self.substance.name + f" to {pollutant.name}" * (pollutant is not self.substance)

    def _line(self, pollutant: Substance, period: Period) -> Release:
        line = usage_release(self.plant, self.row, pollutant, method=SITE_FACTOR, technique=EMISSION_FACTOR)
        line.period, line.hours = period, self.plant.source_hours(line.source, period)
        line.mark = SPREAD * (period != self.period)
        return line

    def _failed(self, pollutant: Substance, period: Period, error: InputError) -> Release:
        line = self._line(pollutant, period)
        line.in_hap = not pollutant.name  # Nothing says that a nameless component is no HAP.
        return line.fail(
            self.plant, error, "use_without_production" if isinstance(error, NoProductionError) else "line_failed"
        )

    def _unused(self, pollutant: Substance, used: _Used, period: Period | None = None) -> Release:
        """A true zero, so that a limit's window does not take the period as missing."""
        line = self._line(pollutant, period or self.period)
        line.uncontrolled_kg, line.trace = 0.0, (used.steps,)
        if period:
            line.note(f"No technology that uses it made wafers in {period}, so none of the use is spread there.")
        return line

    def _mass_step(self, label: str, equation: str, kg: float) -> Step:
        return Step("equation", label, equation, convert(kg, "kg", self.unit), self.unit)


def _advice(chemical: Chemical) -> str:
    uses = ", ".join(chemical.other_uses)
    return f"Add one, or name its use ({uses}) under Material uses." if uses else "Add one to the factor library."


def _kg_of(item: Constituent, stream: Stream, steps: list[Step]) -> float:
    if isinstance(item.content, InputError):
        raise item.content.with_traceback(None)
    kg = stream.basis_for(item.content) * item.content.share
    density = stream.density_step_for(item.content)
    steps += [step for step in (density, *item.content.steps) if step and step not in steps]
    return kg


def _idle(period: Period, busy: list[Period]) -> Iterator[Period]:
    """The quarters and months of `period` that are in none of `busy`."""
    if not any(period.overlaps(one) for one in busy):
        yield period
    elif period not in busy:
        for part in period.parts:
            yield from _idle(part, busy)


USAGE_METHODS = (UsageMethod(SITE_FACTOR, "Site factor", site_factor_releases),)
