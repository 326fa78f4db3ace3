"""A facility's own photoresist: solvents by material balance, and each non-volatile component by the scenario.

The scenario divides everything that was bought. A row's waste and wastewater are the very streams that it describes,
so they are not taken off first, only compared. Reclaimed resist comes out of the spin-off, and what stays in the
product comes out of the stripping waste.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from estimation.balance import Balance, balance_releases, usage_release
from estimation.composition import Constituent, composition_of
from estimation.errors import InputError
from estimation.fields import NA
from estimation.media import MEDIA, TRANSFER, UNDIVIDED, WATER
from estimation.methods.declaration import ENGINEERING
from estimation.methods.worksheet import Worksheet
from estimation.numbers import format_number
from estimation.photoresist.points import (
    CONTAINER_RESIDUE,
    EQUIPMENT,
    ETCH_STRIP,
    POINTS,
    SPIN_OFF,
    Losses,
    Point,
    doubts_about_shares,
    losses_of,
)
from estimation.photoresist.records import RECLAIMED_MEDIUM, REUSED, SETTINGS
from estimation.plant import Plant, RecordError
from estimation.records.common import COUNTED
from estimation.records.declaration import Row
from estimation.releases import Release, UsageMethod
from estimation.screening.common import settled
from estimation.screening.tables import ESD
from estimation.trace import Block, Step

PHOTORESIST = "photoresist"
# Rounded amounts and shares differ by this much of what was bought without either being wrong.
_AGREEMENT = 0.001
# A transfer may be to a sewer.
_MAY_BE_WASTEWATER = (WATER, TRANSFER, UNDIVIDED)


class Part(NamedTuple):
    """A share of what was bought. With no `medium`, it is not released."""

    label: str
    kg: float
    medium: str
    destination: str
    equation: str
    source: str = ""


class Division(NamedTuple):
    """`parts` add up to `bought_kg`."""

    bought_kg: float
    parts: list[Part]
    steps: Block


class Resist:
    """One usage row, with the settings that apply to it."""

    def __init__(self, plant: Plant, row: Row) -> None:
        self.plant, self.row = plant, row
        self.composition = composition_of(plant, row.text("material"))
        self.solids = [
            item for item in self.composition.constituents if not item.is_volatile and item.substance.is_pollutant
        ]
        at_source = plant.rows_where(SETTINGS.sheet, "source", row.text("source"))
        # The more particular setting comes last, so that its cells win.
        self.settings = [
            one for material in ("", row.text("material")) for one in at_source if one.text("material") == material
        ]
        cells = {name: cell for one in self.settings for name, cell in one.cells.items() if cell != NA}
        self.sheet = Worksheet(SETTINGS.by_name, cells, plant.context)

    @property
    def media(self) -> list[str]:
        """Those that the row's solids may reach, which is known even where no figure is."""
        media = [self.sheet[f"{point.name}_medium"] for point in POINTS]
        if self.row.is_filled("reclaimed"):
            media.append(self.sheet[RECLAIMED_MEDIUM.name])
        return [medium for medium in dict.fromkeys(media) if medium != REUSED]

    @cached_property
    def balance(self) -> Balance:
        return Balance(self.plant, self.row)

    @cached_property
    def losses(self) -> Losses:
        for first, second in zip(self.settings, self.settings[1:], strict=False):
            if first.text("material") == second.text("material"):
                message = f"Photoresist settings {first.label} and {second.label} cover the same usage. Keep one."
                raise RecordError(message, "material", second)
        try:
            losses = losses_of(self.sheet)
        except InputError as error:
            setting = self._setting_with(error.field)
            raise RecordError(f"Photoresist setting {setting.label}: {error.message}", error.field, setting) from None
        for field, doubt in doubts_about_shares(self.sheet).items():
            self.plant.warn("method_warning", self._setting_with(field), doubt, field)
        return losses

    def divide(self, item: Constituent) -> Division:
        """Raises `InputError` where the component's lines can have no figure."""
        balance, losses = self.balance, self.losses
        _, (inputs, _, _) = balance.net_kg(item)  # It also refuses a row from which more leaves than was used.
        self._check_not_estimated_twice(item)
        content = item.content
        assert not isinstance(content, InputError)
        bought = balance.used.basis_for(content) * content.share
        # A substance that the material lists twice is in each stream only once.
        listing = bought / balance.kg_in(balance.used, item.substance) if bought else 0
        streams = (*balance.fates, *balance.own_fates)
        recorded = {stream.field: balance.kg_in(stream, item.substance) * listing for stream in streams}
        parts = self._parts(item, bought, losses.divide(bought), recorded)
        density = balance.used.density_step_for(content)
        steps = (
            *inputs,
            *([density] if density else []),
            *content.steps,
            *(Step("note", "Note", f"With the photoresist setting {one.label}.") for one in self.settings),
            *self.sheet.steps,
            balance.mass_step(f"{item.substance.name} received", "amount used × its content", bought),
            balance.mass_step("Dispensed", "received × (1 − F_container)", bought * (1 - losses.container)),
            *(balance.mass_step(f"{one.label}: {one.destination}", one.equation, one.kg, one.source) for one in parts),
            balance.mass_step("All parts", "they add up to what was received", math.fsum(one.kg for one in parts)),
            *self._compare(item, bought, parts, recorded),
        )
        return Division(bought, parts, steps)

    def _parts(
        self, item: Constituent, bought: float, shares: dict[Point, float], recorded: dict[str, float]
    ) -> list[Part]:
        parts = {}
        for point, kg in shares.items():
            medium = self.sheet[f"{point.name}_medium"]
            destination, source = point.medium_field.display(medium), f"{ESD}, section {point.section}"
            parts[point] = Part(point.label, kg, medium, destination, point.equation, source)
        taken = []
        for fate, point, change in (("reclaimed", SPIN_OFF, "Lower"), ("in_product", ETCH_STRIP, "Raise")):
            if fate not in recorded:
                continue
            kg, label, part = recorded[fate], self.row.fields[fate].label, parts[point]
            if settled(kg) > settled(part.kg):
                raise InputError(
                    f"This holds {_percent(kg, bought)} of the {item.substance.name}, but the {point.title.lower()} "
                    f"that it comes out of is only {_percent(part.kg, bought)}. Check the amount. "
                    f"{change} the share that stays on the wafer under Photoresist settings if it is right.",
                    fate,
                )
            parts[point] = part._replace(kg=max(part.kg - kg, 0), equation=f"{part.equation} − {label.lower()}")
            medium, destination = "", "No release"
            if fate == "reclaimed" and (chosen := self.sheet[RECLAIMED_MEDIUM.name]) != REUSED:
                medium, destination = chosen, RECLAIMED_MEDIUM.display(chosen)
            taken.append(Part(label, kg, medium, destination, "the row's amount × its content"))
        return [*parts.values(), *taken]

    def _compare(self, item: Constituent, bought: float, parts: list[Part], recorded: dict[str, float]) -> list[Step]:
        """Warn where the facility's own record shows more in a stream than the scenario can put there."""
        notes = []
        released = parts[: len(POINTS)]
        room = {
            "to_waste": math.fsum(part.kg for part in released if part.medium != WATER),
            "to_wastewater": math.fsum(part.kg for part in released if part.medium in _MAY_BE_WASTEWATER),
        }
        for fate in (name for name in room if name in recorded):
            label, share = self.row.fields[fate].label, _percent(recorded[fate], bought)
            text = f"“{label}” holds {share} of it. That is within the parts above, so it is not counted again."
            if recorded[fate] > room[fate] + bought * _AGREEMENT:
                text = (
                    f"“{label}” holds {share} of the {item.substance.name}, but the scenario sends at most "
                    f"{_percent(room[fate], bought)} that way, and its figures are used. "
                    "Fit the losses and media to your records under Photoresist settings."
                )
                self.plant.warn("photoresist_record_differs", self.row, text, fate)
            notes.append(Step("note", "Note", text))
        return notes

    def _check_not_estimated_twice(self, item: Constituent) -> None:
        """The engine compares within one medium only, and a residue model may name another than ours."""
        points = {
            "container_residue": CONTAINER_RESIDUE,
            "washed_containers": CONTAINER_RESIDUE,
            "equipment_residue": EQUIPMENT,
        }
        plant, row = self.plant, self.row
        for other in plant.rows_where("estimates", "source", row.text("source")):
            if (
                (point := points.get(other.text("method")))
                and other.text("role") == row.text("role") == COUNTED
                and other.text("material") in ("", row.text("material"))
                and plant.substance_of(other, "pollutant").key == item.substance.key
                and plant.period_of(other).overlaps(plant.period_of(row))
            ):
                message = (
                    f"Usage row {row.label} already counts this {point.title.lower()}. Remove estimate {other.label}, "
                    "mark it as a comparison, or state that it is a separate release."
                )
                raise RecordError(message, "role", other, "double_counted")

    def _setting_with(self, field: str) -> Row:
        return next(one for one in reversed(self.settings) if one.is_filled(field))


def _percent(part: float, whole: float) -> str:
    return f"{format_number(part / whole * 100 if whole else 0)} %"


def _solid_releases(resist: Resist, item: Constituent) -> list[Release]:
    plant, lines = resist.plant, []
    for medium in resist.media:
        lines.append(usage_release(plant, resist.row, item.substance, method=PHOTORESIST, technique=ENGINEERING))
        lines[-1].medium = medium
    try:
        division = resist.divide(item)
    except InputError as error:
        return [line.fail(plant, error) for line in lines]
    for line in lines:
        parts = [part for part in division.parts if part.medium == line.medium]
        line.uncontrolled_kg = math.fsum(part.kg for part in parts)
        added = " + ".join(part.label for part in parts)
        line.trace = (division.steps, (resist.balance.mass_step(MEDIA[line.medium], added, line.uncontrolled_kg),))
        if line.medium == UNDIVIDED:
            line.note("The scenario cannot tell where this goes. Choose its medium under Photoresist settings.")
    return lines


def _warn_of_unnamed_solids(resist: Resist) -> None:
    material = resist.composition.material
    shares = [item.row.get("weight") for item in resist.solids]
    unnamed = (material.get("solids") or 0) - math.fsum(span.high for span in shares if span)
    if not resist.solids:
        message = f"{material.label} lists no non-volatile component, so none of it goes to water or waste. Add them."
        resist.plant.warn("photoresist_solids_unnamed", material, message, "solids")
    elif all(shares) and unnamed >= 1:
        message = (
            f"{format_number(unnamed)} % of {material.label} is solids that no component names, "
            "so they are in no release. Add them."
        )
        resist.plant.warn("photoresist_solids_unnamed", material, message, "solids")


def photoresist_releases(plant: Plant, row: Row) -> list[Release]:
    resist = Resist(plant, row)
    _warn_of_unnamed_solids(resist)
    return balance_releases(plant, row) + [line for item in resist.solids for line in _solid_releases(resist, item)]


def photoresist_rows(plant: Plant) -> list[Row]:
    return [row for row in plant.usage if row.text("method") == PHOTORESIST]


def warn_of_idle_settings(plant: Plant) -> Iterator[Release]:
    for setting in plant.rows(SETTINGS.sheet):
        if not any(
            row.text("method") == PHOTORESIST and setting.text("material") in ("", row.text("material"))
            for row in plant.rows_where("usage", "source", setting.text("source"))
        ):
            message = "No usage row that this covers has the method Photoresist, so it has no effect."
            plant.warn("photoresist_setting_unused", setting, message, "material")
    return iter(())


USAGE_METHODS = (UsageMethod(PHOTORESIST, "Photoresist", photoresist_releases),)
RELEASE_SOURCES = (warn_of_idle_settings,)
