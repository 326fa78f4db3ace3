"""The defaults of Tables B-1 to B-9.

Source: OECD, Emission Scenario Document on Photoresist Use in Semiconductor Manufacturing, Series on Emission
Scenario Documents No. 9, ENV/JM/MONO(2004)14/REV1 (2010), Appendix B.
"""

import math
from typing import NamedTuple

ESD = "OECD ESD 9"
INDOORS, OUTDOORS = "indoors", "outdoors"
TYPICAL, WORST = "typical", "worst"


class ByCase(NamedTuple):
    """`typical` is also the tables' "central tendency" and "average", and `worst` their "high end"."""

    typical: float
    worst: float

    def of(self, case: str) -> float:
        return self.typical if case == TYPICAL else self.worst


class Container(NamedTuple):
    """A row of Tables B-1, B-2 and B-3. It covers volumes from `least_gal` up to, but not including, `below_gal`."""

    title: str
    gallons: float
    least_gal: float
    below_gal: float
    location: str
    per_hour: float
    saturation: ByCase
    residue_percent: ByCase


_PARTLY_SATURATED, _SATURATED = ByCase(0.5, 1), ByCase(1, 1)
_BULK_RESIDUE = ByCase(0.07, 0.2)
POURED_RESIDUE = ByCase(0.3, 0.6)
SOLID_RESIDUE_PERCENT = 1
CONTAINERS = {
    "bottle": Container("Bottle", 1, 0, 5, INDOORS, 60, _PARTLY_SATURATED, POURED_RESIDUE),
    "small_container": Container("Small container", 5, 5, 20, INDOORS, 60, _PARTLY_SATURATED, POURED_RESIDUE),
    "drum": Container("Drum", 55, 20, 100, INDOORS, 20, _PARTLY_SATURATED, ByCase(2.5, 3)),
    "tote": Container("Tote", 550, 100, 1000, INDOORS, 20, _PARTLY_SATURATED, _BULK_RESIDUE),
    "tank_truck": Container("Tank truck", 5000, 1000, 10_000, OUTDOORS, 2, _SATURATED, _BULK_RESIDUE),
    "rail_car": Container("Rail car", 20_000, 10_000, math.inf, OUTDOORS, 1, _SATURATED, _BULK_RESIDUE),
}
WIDE_OPENING_FROM_GAL = 5000
NARROW_OPENING_CM, WIDE_OPENING_CM = 5.08, 7.6


class Task(NamedTuple):
    """A row of Tables B-1 and B-2 that is not about containers. The tables leave some of its cells empty."""

    title: str
    location: str = ""
    diameter_cm: ByCase | None = None
    hours: float | None = None


CONTINUOUS, BATCH = "continuous", "batch"
_MANHOLE_CM = ByCase(92, 92)
TASKS = {
    "cleaning_multiple_vessels": Task("Cleaning several vessels", OUTDOORS, _MANHOLE_CM, 4),
    "cleaning_large_vessel": Task("Cleaning one large vessel", OUTDOORS, _MANHOLE_CM, 1),
    "cleaning_small_vessel": Task("Cleaning one small vessel", OUTDOORS, _MANHOLE_CM, 0.5),
    "sampling": Task("Sampling a liquid", INDOORS, ByCase(2.5, 10), 1),
    CONTINUOUS: Task("Continuous operation", hours=24),
    BATCH: Task("Batch operation"),
}

# Table B-2.
INDOOR_VENTILATION_FT3_MIN = ByCase(3000, 500)
OUTDOOR_AVERAGE_FT3_MIN = 237_600
OUTDOOR_WORST_FT3_MIN_PER_MPH = 26_400
MIXING = ByCase(0.5, 0.1)

# Table B-5, in percent.
VESSELS = {
    "single_pumped": ("One vessel, pumped out", ByCase(1, 1)),
    "single_drained": ("One vessel, drained by gravity", ByCase(0.07, 0.2)),
    "multiple": ("Several vessels", ByCase(2, 2)),
}


class DermalModel(NamedTuple):
    """A row of Table B-8. A liquid has an area and a range of loadings; a solid has only a most that is contacted."""

    title: str
    area_cm2: float | None = None
    low_mg_cm2: float | None = None
    high_mg_cm2: float | None = None
    most_mg: float | None = None


DERMAL_MODELS = {
    "one_hand_liquid": DermalModel("One hand touches a liquid", 420, 0.7, 2.1),
    "two_hand_liquid": DermalModel("Two hands touch a liquid", 840, 0.7, 2.1),
    "two_hand_immersion": DermalModel("Two hands are immersed in a liquid", 840, 1.3, 10.3),
    "container_surfaces": DermalModel("Two hands touch containers of a solid", most_mg=1100),
    "solids": DermalModel("Two hands touch a solid", most_mg=3100),
}
# Table B-8's example activities, each with its model.
DERMAL_ACTIVITIES = {
    "sampling_liquid": ("Sampling a liquid", "one_hand_liquid"),
    "bench_transfer": ("Ladling or bench-scale transfer of a liquid", "one_hand_liquid"),
    "maintenance": ("Maintenance", "two_hand_liquid"),
    "cleaning_liquid": ("Cleaning liquid from equipment or containers", "two_hand_liquid"),
    "filling_drum": ("Filling a drum with a liquid", "two_hand_liquid"),
    "connecting_line": ("Connecting a transfer line", "two_hand_liquid"),
    "wet_surfaces": ("Handling wet surfaces", "two_hand_immersion"),
    "spray_painting": ("Spray painting", "two_hand_immersion"),
    "handling_bags": ("Handling closed or empty bags of a solid", "container_surfaces"),
    "sampling_solid": ("Sampling a solid", "solids"),
    "dumping_solid": ("Filling or dumping containers of a solid", "solids"),
    "weighing_powder": ("Weighing, scooping or mixing a powder", "solids"),
    "cleaning_solid": ("Cleaning solid residue from equipment", "solids"),
    "filter_cake": ("Handling material in filtration and drying", "solids"),
}


class Qualitative(NamedTuple):
    """A row of Table B-9."""

    title: str
    assessment: str


QUALITATIVE = {
    "corrosive": Qualitative("Corrosive (pH above 12 or below 2)", "negligible"),
    "hot": Qualitative("Hotter than 140 °F (60 °C)", "negligible"),
    "cast_solid": Qualitative("Cast solid", "non-quantifiable, though moving it by hand may give some contact"),
    "dry_coating": Qualitative(
        "Dry surface coating",
        "non-quantifiable. If it is handled and may rub off, give the skin area and the high loading to get a figure",
    ),
    "gas": Qualitative("Gas or vapor", "non-quantifiable, though unprotected skin may have some contact"),
}
