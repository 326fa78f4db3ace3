"""Potential to emit, beside actual emissions and the thresholds of a major source of HAPs."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from estimation.context import US
from estimation.errors import InputError
from estimation.limits.emissions import Emission, single_hap
from estimation.limits.records import names_no_hap_total, rate_fits_hours
from estimation.lists import grouped
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.substances import VOC, Substance, has_haps
from estimation.totals import known_kg
from estimation.units import convert

# 40 CFR 63.2, "major source": this many tons a year or more, considering controls.
SINGLE_HAP_TONS = 10
ALL_HAP_TONS = 25
MAJOR, BELOW, UNDECIDED = "major", "below", "unknown"
VERDICTS = {MAJOR: "At or above the threshold", BELOW: "Below the threshold", UNDECIDED: "Not known"}


class Rate(NamedTuple):
    """A maximum rate times its hours. `kg` is None where the record cannot be used, and `problem` says why."""

    row: Row
    substance: Substance
    kg: float | None
    problem: str

    @property
    def source(self) -> str:
        return str(self.row.text("source"))

    def covers(self, material: str) -> bool:
        return self.row.text("material") in ("", material)


class Potential(NamedTuple):
    """`unrated` names the estimated releases that have no maximum rate, so that `kg` is too low."""

    name: str
    actual_kg: float
    actual_is_incomplete: bool
    kg: float
    unrated: list[str]
    has_bad_rate: bool
    threshold_kg: float | None

    @property
    def is_lower_bound(self) -> bool:
        return bool(self.unrated) or self.has_bad_rate

    @property
    def known_kg(self) -> float | None:
        return known_kg(self.kg, is_incomplete=self.is_lower_bound)

    @property
    def known_actual_kg(self) -> float | None:
        return known_kg(self.actual_kg, is_incomplete=self.actual_is_incomplete)

    @property
    def verdict(self) -> str:
        if self.threshold_kg is None:
            return ""
        if max(self.kg, self.actual_kg) >= self.threshold_kg * (1 - 1e-9):
            return MAJOR
        return UNDECIDED if self.is_lower_bound else BELOW


class PotentialToEmit(NamedTuple):
    totals: list[Potential]
    rates: list[Rate]


def potential_to_emit(plant: Plant, emissions: list[Emission]) -> PotentialToEmit:
    """Total VOC, total HAP, each single HAP, then any other pollutant that has a maximum rate."""
    rates = _read_rates(plant, emissions)
    programme = plant.context.programme

    def threshold(tons: float) -> float | None:
        return convert(tons, "short ton", "kg") if programme == US else None

    voc_rates = _by_release(rate for rate in rates if rate.substance.key == VOC)
    in_voc = [
        rate
        for rate in rates
        if rate.substance.key == VOC
        or (
            rate.substance.is_voc(programme)
            and not any(total.covers(rate.row.text("material")) for total in voc_rates[rate.source, VOC])
        )
    ]
    with_haps = has_haps(plant.context)
    hap_rates = [rate for rate in rates if with_haps and rate.substance.is_hap]
    haps = [one for one in emissions if with_haps and one.in_hap]
    totals = [
        _add_up("Total VOC", in_voc, [one for one in emissions if one.counts_as_voc], None),
        *([_add_up("Total HAP", hap_rates, haps, threshold(ALL_HAP_TONS))] if with_haps else []),
    ]
    groups: dict[str, tuple[list[Rate], list[Emission]]] = defaultdict(lambda: ([], []))
    for rate in hap_rates:
        groups[single_hap(rate.substance.key, rate.substance.name)][0].append(rate)
    unnamed = [one for one in haps if one.could_be_anything]
    for one in haps:
        if not one.could_be_anything:
            groups[single_hap(one.key, one.pollutant)][1].append(one)
    singles = [_add_up(name, own, lines + unnamed, threshold(SINGLE_HAP_TONS)) for name, (own, lines) in groups.items()]
    others = {rate.substance.key: rate.substance for rate in rates if not (with_haps and rate.substance.is_hap)}
    rest = [
        _add_up(
            substance.name,
            [rate for rate in rates if rate.substance.key == key],
            [one for one in emissions if one.key == key],
            None,
        )
        for key, substance in others.items()
        if key != VOC
    ]
    return PotentialToEmit([*totals, *sorted(singles, key=lambda one: (-one.kg, one.name)), *rest], rates)


def _add_up(name: str, rates: list[Rate], emissions: list[Emission], threshold_kg: float | None) -> Potential:
    by_release = _by_release(rates)
    unrated = dict.fromkeys(
        f"{one.source or 'the site'} ({'a material' if one.could_be_anything else one.pollutant})"
        for one in emissions
        if one.kg != 0
        and not any(rate.covers(one.material) for key in (one.key, VOC) for rate in by_release[one.source, key])
    )
    return Potential(
        name=name,
        actual_kg=math.fsum(one.kg or 0 for one in emissions),
        actual_is_incomplete=any(one.kg is None for one in emissions),
        kg=math.fsum(rate.kg or 0 for rate in rates),
        unrated=list(unrated),
        has_bad_rate=any(rate.problem for rate in rates),
        threshold_kg=threshold_kg,
    )


def _read_rates(plant: Plant, emissions: list[Emission]) -> list[Rate]:
    at_source = grouped(emissions, lambda one: one.source)
    rates = [Rate(row, plant.substance_of(row, "pollutant"), None, "") for row in plant.rows("maximum_rates")]
    by_release = _by_release(rates)
    return [_read(rate, by_release[rate.source, rate.substance.key], at_source.get(rate.source, [])) for rate in rates]


def _read(rate: Rate, alike: list[Rate], emissions: list[Emission]) -> Rate:
    row, key = rate.row, rate.substance.key
    try:
        names_no_hap_total(row)
        rate_fits_hours(row)
        kg = row.need("rate").to("kg/hr") * row.need("hours").to("hr")
    except InputError as error:
        return rate._replace(problem=error.message)
    for other in alike:
        if other is not rate and (other.covers(row.text("material")) or rate.covers(other.row.text("material"))):
            return rate._replace(problem=f"{other.row.label} is for the same release. Keep one.")
    own = (one for one in emissions if (one.counts_as_voc if key == VOC else one.key == key))
    if math.fsum(one.kg or 0 for one in own if rate.covers(one.material)) > kg * (1 + 1e-9):
        return rate._replace(kg=kg, problem="More than this was actually emitted. Check the rate and the hours.")
    return rate._replace(kg=kg)


def _by_release(rates: Iterable[Rate]) -> dict[tuple[str, str], list[Rate]]:
    return defaultdict(list, grouped(rates, lambda rate: (rate.source, rate.substance.key)))
