"""What a material holds, as mass of each substance in a mass or a volume of the material."""

import math
from typing import NamedTuple

from estimation.errors import InputError
from estimation.fields import UNKNOWN, Span
from estimation.methods.gas import MOLAR_VOLUME_FT3
from estimation.numbers import format_number
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row
from estimation.records.materials import voc_within_density
from estimation.substances import UNSPECIATED_VOC, Substance
from estimation.trace import Block, Step
from estimation.units import Measure, convert, parse_unit

# Safety data sheets round each figure, so three thirds may come to 100.1.
_ROUNDING_PERCENT = 0.11


class Content(NamedTuple):
    """kg of a substance in one kg of the material, or in one m³ of it where `by_volume`."""

    share: float
    by_volume: bool
    equation: str
    steps: Block
    # For a share by volume, the unit that says what kind of volume it is.
    volume: Measure | None = None


class Constituent(NamedTuple):
    """`content` is an error where the component's share cannot be read, so that only its own line fails."""

    row: Row
    substance: Substance
    is_volatile: bool
    content: Content | InputError


class Composition(NamedTuple):
    material: Row
    constituents: tuple[Constituent, ...]
    stated_voc: Constituent | None


def composition_of(plant: Plant, material: str) -> Composition:
    return plant.once(("composition", material), lambda: _compose(plant, plant.record("materials", material)))


def check_adds_up(plant: Plant, composition: Composition) -> None:
    """Raises where the components cannot all be true at once, and warns where they leave much unsaid."""
    plant.once(("adds up", composition.material.label), lambda: _check_adds_up(plant, composition))


def _compose(plant: Plant, material: Row) -> Composition:
    constituents: list[Constituent] = []
    for row in plant.rows_where("components", "material", material.label):
        substance = plant.substance_of(row, "substance")
        if substance.name and any(item.substance is substance for item in constituents):
            message = f"{material.label} lists {substance.name} more than once. The shares are added together."
            plant.warn("component_repeated", row, message, "substance")
        stated = row.get("volatile")
        if stated is False and substance.is_classified and substance.is_volatile and substance.is_pollutant:
            message = (
                f"{substance.name} is marked non-volatile, so none of it goes to air. Our table has it as volatile."
            )
            plant.warn("marked_non_volatile", row, message, "volatile")
        content: Content | InputError
        try:
            content = _content(material, row, substance)
        except InputError as error:
            content = error
        constituents.append(Constituent(row, substance, substance.is_volatile if stated is None else stated, content))
    return Composition(material, tuple(constituents), _stated_voc(material))


def _content(material: Row, row: Row, substance: Substance) -> Content:
    source = f"Form E, {material.label}"
    if not substance.name:
        raise RecordError(f"A component of {material.label} has no name or CAS number. Give one.", "substance", row)
    if row.has("weight") and row.has("ppmv"):
        raise RecordError(f"Component {row.label} has both a weight percent and ppmv. Keep one.", "ppmv", row)
    if row.has("ppmv") or (row.cells.get("ppmv") == UNKNOWN and not row.has("weight")):
        ppmv, weight = needed(row, "ppmv"), substance.molecular_weight
        if weight is None:
            message = (
                f"{substance.name} is given in ppmv, which needs its molecular weight. Add it under Own substances."
            )
            raise RecordError(message, "ppmv", row)
        content = Measure(ppmv * weight / (MOLAR_VOLUME_FT3 * 1e6), parse_unit("lb/scf"))
        steps = (
            Step("input", f"{substance.name} by volume", row.text("ppmv"), ppmv, "ppmv", source),
            Step("default", "Molecular weight", "", weight, "lb/lb-mole", "Substance table"),
        )
        return Content(content.to("kg/m3"), True, "net scf × ppmv × MW / (385.5 × 10⁶)", steps, content)
    span: Span = needed(row, "weight")
    percent, rule = span.low, ""
    if span.low != span.high:
        is_upper = material.need("range_basis") == "upper"
        percent, rule = (span.high, "upper end") if is_upper else ((span.low + span.high) / 2, "midpoint")
    label = f"{substance.name} by weight" + (f" ({rule} of the range)" if rule else "")
    return Content(
        percent / 100, False, "net mass × wt% / 100", (Step("input", label, row.text("weight"), percent, "%", source),)
    )


def _stated_voc(material: Row) -> Constituent | None:
    stated: Measure | None = material.get("voc_content")
    if stated is None:
        return None
    steps = (
        Step(
            "input",
            "Stated VOC content",
            material.text("voc_content"),
            stated.value,
            stated.unit.name,
            f"Form E, {material.label}",
        ),
    )
    try:
        voc_within_density(material)
    except InputError as error:
        message = f"The VOC content of {material.label} is more than its density. Check both figures and their units."
        return Constituent(material, UNSPECIATED_VOC, True, RecordError(message, error.field, material))
    if stated.is_like("%"):
        content = Content(convert(stated.to("%"), "%", "kg/kg"), False, "net mass × VOC wt% / 100", steps)
    else:
        content = Content(stated.to("kg/m3"), True, "net volume × VOC content", steps, stated)
    return Constituent(material, UNSPECIATED_VOC, True, content)


def _check_adds_up(plant: Plant, composition: Composition) -> None:
    material, rows = composition.material, [item.row for item in composition.constituents]
    least = math.fsum(span.low for row in rows if (span := row.get("weight")))
    by_volume = math.fsum(row.get("ppmv") or 0 for row in rows) / 1e4
    if max(least, by_volume) > 100 + _ROUNDING_PERCENT:
        total = format_number(max(least, by_volume))
        message = f"The components of {material.label} add up to {total} %. Correct them on Form E."
        raise RecordError(message, "", material, "components_over_100")

    weighed = [
        item for item in composition.constituents if isinstance(item.content, Content) and not item.content.by_volume
    ]
    percent = [(item, item.content.share * 100) for item in weighed if isinstance(item.content, Content)]
    counted = math.fsum(share for _, share in percent)
    if counted > 100 + _ROUNDING_PERCENT:
        message = f"With their ranges, the components count as {format_number(counted)} %, which overstates emissions."
        plant.warn("ranges_over_100", material, message, "range_basis")
    volatile = math.fsum(share for item, share in percent if item.is_volatile)
    described = volatile + max(counted - volatile, material.get("solids") or 0)
    if composition.stated_voc is None and len(weighed) == len(rows) and rows and described < 99:
        message = (
            f"{format_number(100 - described)} % of this material is not described, so it counts as emitting nothing. "
            "Add the other components (water too) or the VOC content."
        )
        plant.warn("composition_incomplete", material, message, "voc_content")
