"""The mass of each substance in a usage row's streams, whether or not it is volatile."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from estimation import catalog
from estimation.composition import Constituent, check_adds_up, composition_of
from estimation.errors import InputError, MissingInputError
from estimation.estimates import releases_of
from estimation.inheritance import Inheritance
from estimation.media import AIR
from estimation.methods.worksheet import Inherited
from estimation.npi.losses import LOSS_METHODS, losses_by_source
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.records.estimates import method_of
from estimation.records.usage import FATES, amounts_fit_period
from estimation.releases import Release
from estimation.streams import Stream
from estimation.substances import UNSPECIATED_VOC, Substance
from estimation.usage import real_usage

_COMPOSITIONS = {fate.name: fate.composition for fate in FATES}
_FIELDS_OF_INPUT = {"used": ("used",), "in_product": ("in_product",), "transferred": ("reclaimed", "to_waste")}


class Held(NamedTuple):
    """One substance in one stream. `midpoint_kg` takes every range at its middle, as the NPI's thresholds ask."""

    substance: Substance
    kg: float = 0
    midpoint_kg: float = 0
    is_voc: bool = False
    error: str = ""


def held_in(plant: Plant, row: Row, field: str) -> list[Held]:
    """Each component of the stream `field`, then what they leave of a stated VOC content. None for a blank fate."""
    if field != "used" and not row.is_filled(field):
        return []
    composition = composition_of(plant, row.cells.get(_COMPOSITIONS.get(field, "")) or row.text("material"))
    programme, stated = plant.context.programme, composition.stated_voc

    def held(item: Constituent) -> Held:
        is_voc = item.is_volatile and item.substance.is_voc(programme)
        try:
            check_adds_up(plant, composition)
            row.need(field)
            amount = row.amount(field)
            amounts_fit_period(row)
            if isinstance(item.content, InputError):
                return Held(item.substance, is_voc=is_voc, error=item.content.message)
            assert amount is not None
            kg = Stream(amount, composition.material, field).basis_for(item.content) * item.content.share
        except InputError as error:
            return Held(item.substance, is_voc=is_voc, error=error.message)
        span = None if item is stated else item.row.get("weight")
        return Held(
            item.substance, kg, kg * (span.low + span.high) / 200 / item.content.share if span and kg else kg, is_voc
        )

    found = [held(item) for item in composition.constituents if item.substance.is_pollutant]
    if stated:
        total, species = held(stated), [one for one in found if one.is_voc]
        rest, midpoint_rest = (
            max(total.kg - math.fsum(getattr(one, name) for one in species), 0) for name in ("kg", "midpoint_kg")
        )
        found.append(Held(UNSPECIATED_VOC, rest, midpoint_rest, True, total.error))
    return found


def _from_usage(estimate: Inheritance, name: str) -> Inherited | None:
    """An input of a mass balance to water, from the rest of the source's records."""
    plant, source, key = estimate.plant, estimate.source.label, estimate.substance.key
    rows = [
        row
        for row in real_usage(plant, source)
        if plant.period_of(row).overlaps(estimate.period)
        and (estimate.material is None or row.text("material") == estimate.material.label)
        and any(held.substance.key == key for held in held_in(plant, row, "used"))
    ]
    if not rows:
        return None
    for row in rows:
        if not estimate.period.covers(plant.period_of(row)):
            raise InputError(
                f"The usage is for {plant.period_of(row)}, not {estimate.period}. Type the amount.", "used"
            )
    if name == "other_losses":
        return Inherited(f"{_lost_elsewhere(estimate, rows)!r} kg", f"The other estimates of {source}")
    masses = []
    for row in rows:
        for held in (held for field in _FIELDS_OF_INPUT[name] for held in held_in(plant, row, field)):
            if held.substance.key == key:
                if held.error:
                    raise MissingInputError(f"Usage row {row.label}: {held.error}", name)
                masses.append(held.kg)
    return Inherited(f"{math.fsum(masses)!r} kg", f"Form B, usage at {source}")


def _lost_elsewhere(estimate: Inheritance, rows: list[Row]) -> float:
    plant, source = estimate.plant, estimate.source.label
    materials = {"", *(row.text("material") for row in rows)}

    def sum_of(lines: Iterator[Release]) -> float:
        found = [
            line
            for line in lines
            if line.is_summed
            and line.substance.key == estimate.substance.key
            and line.material in materials
            and line.period.overlaps(estimate.period)
        ]
        for line in found:
            if line.error or not estimate.period.covers(line.period):
                message = (
                    f"{line.row.kind.title} {line.row.label} has no figure for {estimate.period}. Type this amount."
                )
                raise MissingInputError(message, "other_losses")
        return math.fsum(line.uncontrolled_kg or 0 for line in found)

    balanced = sum_of(line for row in rows for line in catalog.usage_methods()[row.need("method")].releases(plant, row))
    to_air = (
        row
        for row in plant.rows_where("estimates", "source", source)
        if row.text("method") not in LOSS_METHODS and (row.text("medium") or _usual_medium(row)) == AIR
    )
    # A balance to water that claims to go to air is refused before it is worked out, so this cannot go round.
    estimated = sum_of(line for row in to_air for line in releases_of(plant, row))
    losses = [
        loss
        for loss in losses_by_source(plant).get(source, ())
        if loss.in_usage
        and loss.substance.key == estimate.substance.key
        and loss.material in materials
        and loss.period.overlaps(estimate.period)
    ]
    for loss in losses:
        if loss.kg is None or not estimate.period.covers(loss.period):
            message = f"{loss.row.kind.title} {loss.row.label} has no figure for {estimate.period}. Type this amount."
            raise MissingInputError(message, "other_losses")
    # The losses come out of the balance, so the greater of the two holds the other.
    return estimated + max(balanced, math.fsum(loss.kg or 0 for loss in losses))


def _usual_medium(row: Row) -> str:
    use = method_of(row).as_estimate
    assert use is not None
    return use.media[0]


INHERITANCES = (("usage", _from_usage),)
