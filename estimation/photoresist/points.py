"""The five points of release, and how an amount bought divides among them. Section 4."""

from typing import NamedTuple

from estimation.errors import InputError
from estimation.fields import Choice, Field, Percent
from estimation.media import INCINERATION, INCINERATION_OR_LANDFILL, LANDFILL, MEDIA, TRANSFER, UNDIVIDED, WATER
from estimation.methods.worksheet import Worksheet
from estimation.numbers import split_number
from estimation.screening.common import CONTAINER, assume
from estimation.screening.tables import CONTAINERS, ESD

LEAST_ON_WAFER, MOST_ON_WAFER = 1, 7  # Percent, section 4.4
DESTINATIONS = {
    WATER: "Water",
    INCINERATION: "Incineration",
    LANDFILL: "Landfill",
    INCINERATION_OR_LANDFILL: "Incineration or landfill (undivided)",
    TRANSFER: "Recycling, sewer or another transfer off site",
}
LOSSES = "Losses"


class Point(NamedTuple):
    """`medium` is the scenario's own, which is an undivided one where it cannot tell."""

    name: str
    number: int
    title: str
    section: str
    medium: str
    equation: str

    @property
    def label(self) -> str:
        return f"{self.number}. {self.title}"

    @property
    def medium_field(self) -> Choice:
        return Choice(
            f"{self.name}_medium",
            f"{self.title} goes to",
            ({UNDIVIDED: MEDIA[UNDIVIDED]} if self.medium == UNDIVIDED else {}) | DESTINATIONS,
            default=self.medium,
            default_source=f"{ESD}, section {self.section}",
            group="Where each release goes",
        )


_ON_WAFER = "dispensed × (1 − F_equipment) × F_wafer"
CONTAINER_RESIDUE = Point("container", 1, "Container residue", "4.2", UNDIVIDED, "received × F_container")
EQUIPMENT = Point("equipment", 2, "Equipment residue", "4.3", INCINERATION_OR_LANDFILL, "dispensed × F_equipment")
SPIN_OFF = Point("spin_off", 3, "Spin-off", "4.4", INCINERATION, "dispensed × (1 − F_equipment) × (1 − F_wafer)")
DEVELOPER = Point("developer", 4, "Developer waste", "4.5", WATER, f"{_ON_WAFER} × F_developed")
ETCH_STRIP = Point("etch_strip", 5, "Etch and strip waste", "4.6", WATER, f"{_ON_WAFER} × (1 − F_developed)")
WAFER_POINTS = (SPIN_OFF, DEVELOPER, ETCH_STRIP)
POINTS = (CONTAINER_RESIDUE, EQUIPMENT, *WAFER_POINTS)
MEDIUM_FIELDS = tuple(point.medium_field for point in POINTS)

SHIPPED_IN = Choice(
    "container", "Container", CONTAINER.options, default="bottle", default_source=f"{ESD}, section 3.6", group=LOSSES
)
LOSS_FIELDS: tuple[Field, ...] = (
    Percent(
        "container_residue",
        "Left in a container",
        default_source="0.6 for bottles and small containers, 3 for drums, 0.2 for larger ones (Table B-3, high end)",
        group=LOSSES,
    ),
    Percent(
        "equipment_residue", "Left in the equipment", default="1", default_source=f"{ESD}, section 4.3", group=LOSSES
    ),
    Percent(
        "on_wafer",
        "Stays on the wafer",
        default=str(MOST_ON_WAFER),
        default_source=f"{ESD}, section 4.4: the most to water",
        group=LOSSES,
    ),
    Percent(
        "developed",
        "Of that, removed by the developer",
        default="50",
        default_source=f"{ESD}, section 4.5",
        group=LOSSES,
    ),
)


class Losses(NamedTuple):
    """Fractions, each of what reaches that step."""

    container: float
    equipment: float
    wafer: float
    developed: float

    def divide(self, received: float) -> dict[Point, float]:
        """Equations 4-1b to 4-5, for any mass received. The parts add up to it."""
        dispensed = received * (1 - self.container)
        applied = dispensed * (1 - self.equipment)
        return {
            CONTAINER_RESIDUE: received * self.container,
            EQUIPMENT: dispensed * self.equipment,
            SPIN_OFF: applied * (1 - self.wafer),
            DEVELOPER: applied * self.wafer * self.developed,
            ETCH_STRIP: applied * self.wafer * (1 - self.developed),
        }


def losses_of(sheet: Worksheet) -> Losses:
    """For a worksheet with `SHIPPED_IN` and `LOSS_FIELDS`."""
    if not sheet.is_filled("container_residue"):
        container = CONTAINERS[sheet["container"]]
        where = f"Table B-3, {container.title.lower()}, high end"
        assume(sheet, "container_residue", container.residue_percent.worst, "%", where)
    losses = Losses(*(sheet[field.name] / 100 for field in LOSS_FIELDS))
    if losses.container == 1:
        raise InputError("Nothing would be dispensed. Type less than 100 %.", "container_residue")
    return losses


# The ESD prints fractions where we take percentages. Up to these, a bare number is more likely one of its fractions.
_LIKELY_FRACTIONS = {
    "weight_percent": 0.99,
    "share_of_applications": 1,
    "container_residue": 0.05,
    "equipment_residue": 0.05,
    "developed": 1,
    "resist_in_waste": 0.05,
}


def doubts_about_shares(sheet: Worksheet) -> dict[str, str]:
    """A warning for each percentage that looks mistyped, by field."""
    doubts = {}
    for name, most in _LIKELY_FRACTIONS.items():
        if sheet.is_filled(name) and 0 < (typed := sheet[name]) <= most and not split_number(sheet.text(name))[1]:
            doubts[name] = (
                f"“{sheet.fields[name].label}” is read as {typed:g} %. If you meant {typed * 100:g} %, type "
                f"{typed * 100:g}. If it is right, add the % sign."
            )
    if not LEAST_ON_WAFER <= (on_wafer := sheet["on_wafer"]) <= MOST_ON_WAFER:
        doubts["on_wafer"] = f"{on_wafer:g} % on the wafer is outside the 1 % to 7 % that the industry reported."
    return doubts
