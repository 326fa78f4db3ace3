"""Every mass that the records and the result lines tell of. Two entries may still tell of the same mass."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from estimation.composition import composition_of
from estimation.errors import InputError
from estimation.estimates import worksheet_of
from estimation.lines import Line
from estimation.media import AIR, WATER
from estimation.methods.declaration import EMISSION_FACTOR, MATERIAL_BALANCE
from estimation.methods.worksheet import Worksheet
from estimation.npi.losses import LOSS_METHODS, losses_by_source
from estimation.npi.records import OTHER_USAGE
from estimation.npi.sludge import SLUDGE
from estimation.npi.treatment import product_of
from estimation.npi.usage import held_in
from estimation.npi.wastewater import WASTEWATER, WATER_BALANCE
from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.records.declaration import CORE_SUBJECT, Row
from estimation.records.estimates import UNRATED
from estimation.site_factors.releases import SITE_FACTOR
from estimation.substances import VOC, Substance
from estimation.units import convert
from estimation.usage import real_usage
from reporting.closure import places

# How an entry may repeat another:
# - usage: a usage row's own amount or fate. divided: what a usage row's method made of it.
# - claimed: an amount typed into a balance estimate, which a usage row may give too.
# - loss: a spill, leak or residue that is part of its source's usage, if that source has any. lost: where it went.
# - effluent: what becomes of wastewater, from any source. own_effluent: of its own source's only.
# - sludge: what becomes of that which treatment removed. haulage: an estimate of what its source's waste holds.
Basis = Literal["usage", "divided", "claimed", "loss", "lost", "effluent", "own_effluent", "sludge", "haulage", "other"]

_FATES = {
    "in_product": places.PRODUCT,
    "reclaimed": places.RECYCLED,
    "to_waste": places.WASTE,
    "to_wastewater": places.WASTEWATER,
}
_BASIS_OF_METHOD: dict[str, Basis] = {WATER_BALANCE: "own_effluent", WASTEWATER: "effluent", SLUDGE: "sludge"}


class Entry(NamedTuple):
    """A mass of one substance at one place. With an `error` it has no figure, and its account is incomplete."""

    key: str
    name: str
    cas: str
    is_voc: bool
    source: str
    place: str
    kg: float
    basis: Basis = "other"
    error: str = ""
    # With each range of a composition at its middle, where that differs from `kg`.
    midpoint_kg: float | None = None
    # For what neutralization forms, the key of the acid or base.
    formed_from: str = ""
    technique: str = ""
    rating: str = ""
    mark: str = ""
    is_result: bool = False


def counted_lines(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if line.role != COMPARISON and line.subject == CORE_SUBJECT]


def entries_of(plant: Plant, lines: Sequence[Line]) -> list[Entry]:
    lines = counted_lines(lines)
    return [
        *_of_usage(plant, lines),
        *_of_other_usage(plant),
        *_of_losses(plant),
        *_of_lines(plant, lines),
        *_of_estimates(plant, lines),
    ]


def _entry(plant: Plant, substance: Substance, source: str, place: str, kg: float, basis: Basis = "other") -> Entry:
    is_voc = substance.is_voc(plant.context.programme)
    return Entry(substance.key, substance.name, substance.cas, is_voc, source, place, kg, basis)


def _of_usage(plant: Plant, lines: list[Line]) -> Iterator[Entry]:
    divided: dict[tuple[str, str], float] = defaultdict(float)
    for line in lines:
        if line.sheet == "usage" and line.medium != AIR:
            divided[line.record, line.key] += line.kg or 0
    for source in plant.rows("sources"):
        for row in real_usage(plant, source.label):
            entries = [
                _entry(plant, held.substance, source.label, place, held.kg, "usage")._replace(
                    is_voc=held.is_voc,
                    midpoint_kg=held.midpoint_kg,
                    technique=MATERIAL_BALANCE,
                    error=held.error and f"Usage row {row.label}: {held.error}",
                )
                for field, place in {"used": places.USED, **_FATES}.items()
                for held in held_in(plant, row, field)
            ]
            for entry in entries:
                if (row.label, entry.key) not in divided or entry.place in (places.USED, places.PRODUCT):
                    yield entry
                elif entry.place == places.RECYCLED:
                    # The row's method divides all of this substance among the media, its waste and wastewater too.
                    signs = {places.USED: 1, places.PRODUCT: -1}
                    left = math.fsum(one.kg * signs.get(one.place, 0) for one in entries if one.key == entry.key)
                    yield entry._replace(kg=min(entry.kg, max(left - divided[row.label, entry.key], 0)))


def _of_other_usage(plant: Plant) -> Iterator[Entry]:
    for row in plant.rows(OTHER_USAGE.sheet):
        entry = _entry(plant, plant.substance_of(row, "pollutant"), row.text("source"), places.PRODUCED, 0)
        try:
            yield entry._replace(kg=row.need("amount").to("kg"))
        except InputError as error:
            yield entry._replace(error=f"{row.kind.title} {row.label}: {error.message}")


def _of_losses(plant: Plant) -> Iterator[Entry]:
    for source, losses in losses_by_source(plant).items():
        for loss in losses:
            yield _entry(
                plant, loss.substance, source, places.LOST_APART, loss.kg or 0, "loss" if loss.in_usage else "other"
            )
            yield _entry(plant, loss.substance, source, places.RECOVERED, loss.recovered_kg)


def _basis_of(line: Line) -> Basis:
    if line.sheet == "usage":
        return "divided"
    if line.method in LOSS_METHODS:
        return "lost"
    if line.medium == AIR:
        return "other"
    if line.method in _BASIS_OF_METHOD:
        return _BASIS_OF_METHOD[line.method]
    return "effluent" if line.medium == WATER else "haulage" if line.medium in places.TRANSFERS else "other"


def _site_factor_ratings(plant: Plant, material: str, key: str) -> str:
    """Of every factor that leads from the material to the pollutant, since a line may weigh several together."""

    def make() -> str:
        held = {item.substance.key for item in composition_of(plant, material).constituents}
        ratings = {
            row.text("rating")
            for row in plant.rows("site_factors")
            if plant.substances.find(row.text("precursor")).key in held
            and plant.substances.find(row.text("pollutant") or row.text("precursor")).key == key
        }
        return ", ".join(sorted(ratings))

    return plant.once(("site factor ratings", material, key), make)


def _of_lines(plant: Plant, lines: list[Line]) -> Iterator[Entry]:
    ratings = {row.label: row.text("factor_rating") for row in plant.rows("estimates")}
    # Outside air the engine keeps no VOC total, so a figure for all VOC covers its species here.
    totaled = {(line.source, line.medium) for line in lines if line.key == VOC and line.method not in LOSS_METHODS}
    for line in lines:
        substance = plant.substances.lookup(line.cas or line.pollutant)
        is_covered = (line.source, line.medium) in totaled and line.method not in LOSS_METHODS
        is_species = substance is not None and substance.is_voc(plant.context.programme) and not is_covered
        rating = ratings.get(line.record, "") if line.sheet == "estimates" else ""
        if line.method == SITE_FACTOR:
            rating = _site_factor_ratings(plant, line.material, line.key)
        entry = Entry(
            *(line.key, line.pollutant, line.cas),
            is_voc=line.in_voc if line.medium == AIR else line.key == VOC or is_species,
            source=line.source,
            place=line.medium,
            kg=line.kg or 0,
            basis=_basis_of(line),
            error=line.error and f"{line.record}: {line.error}",
            technique=line.technique,
            rating=rating or (UNRATED if line.technique == EMISSION_FACTOR else ""),
            mark=line.mark,
            is_result=True,
        )
        if line.medium != AIR:
            yield entry
            continue
        fugitive = line.fugitive_kg or 0
        stack = 0 if math.isclose(entry.kg, fugitive) else entry.kg - fugitive
        if fugitive or line.error or line.method in LOSS_METHODS:
            yield entry._replace(place=places.FUGITIVE, kg=fugitive)
        if (stack or not fugitive) and line.method not in LOSS_METHODS:
            yield entry._replace(place=places.STACK, kg=stack)
        if removed := (line.uncontrolled_kg or 0) - entry.kg:
            yield entry._replace(place=places.CONTROLLED, kg=removed)


def _of_estimates(plant: Plant, lines: list[Line]) -> Iterator[Entry]:
    """What the balances and the wastewater estimates work out on the way, and give no line for."""
    failed = {line.record for line in lines if line.sheet == "estimates" and line.error}
    for row in plant.rows("estimates"):
        make = _DETAILS.get(row.text("method"))
        if make and row.text("role") != COMPARISON and row.label not in failed:
            yield from make(plant, row, worksheet_of(plant, row))


def _kg(sheet: Worksheet, output: str) -> float:
    return convert(result.value, result.unit, "kg") if (result := sheet.results.get(output)) else 0.0


def _claims(plant: Plant, row: Row, masses: dict[str, float]) -> Iterator[Entry]:
    substance = plant.substance_of(row, "pollutant")
    for place, kg in masses.items():
        yield _entry(plant, substance, row.text("source"), place, kg, "claimed")._replace(technique=MATERIAL_BALANCE)


def _of_material_balance(plant: Plant, row: Row, sheet: Worksheet) -> Iterator[Entry]:
    nothing_leaving = {name: cell for name, cell in sheet.cells.items() if name != "material_out"}
    entering = _kg(worksheet_of(plant, row, nothing_leaving), "annual")
    return _claims(plant, row, {places.USED: entering, places.LEFT_PROCESS: entering - _kg(sheet, "annual")})


def _of_stream_balance(plant: Plant, row: Row, sheet: Worksheet) -> Iterator[Entry]:
    outputs = {places.USED: "entering", places.PRODUCT: "in_product", places.WASTE: "in_waste"}
    return _claims(plant, row, {place: _kg(sheet, output) for place, output in outputs.items()})


def _of_water_balance(plant: Plant, row: Row, sheet: Worksheet) -> Iterator[Entry]:
    inputs = {places.USED: "used", places.PRODUCT: "in_product", places.WASTE: "transferred"}
    yield from _claims(plant, row, {place: sheet[name] for place, name in inputs.items() if sheet.has(name)})
    yield from _of_treatment(plant, row, sheet)


def _of_treatment(plant: Plant, row: Row, sheet: Worksheet) -> Iterator[Entry]:
    source, basis = row.text("source"), _BASIS_OF_METHOD[row.text("method")]
    pollutant = treated = plant.substance_of(row, "pollutant")
    yield _entry(plant, pollutant, source, places.DESTROYED, _kg(sheet, "neutralized"), basis)
    if "formed" in sheet.results and (product := product_of(plant, row)):
        formed, treated = _entry(plant, product, source, places.FORMED, _kg(sheet, "formed")), product
        yield formed._replace(formed_from=pollutant.key)
        yield formed._replace(place=places.WASTEWATER)
    yield _entry(plant, treated, source, places.DESTROYED, _kg(sheet, "degraded"), basis)
    if not sheet.cells.get("sludge_to"):
        yield _entry(plant, treated, source, places.TREATED, _kg(sheet, "sludge"), basis)


_DETAILS = {
    "material_balance": _of_material_balance,
    "stream_balance": _of_stream_balance,
    WATER_BALANCE: _of_water_balance,
    WASTEWATER: _of_treatment,
    SLUDGE: _of_treatment,
}
