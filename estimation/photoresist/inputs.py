"""The inputs of the scenario, with the defaults of Tables 3-2 and A-4."""

from dataclasses import replace
from typing import NamedTuple

from estimation.fields import Choice, Field, Number, Percent, Quantity
from estimation.photoresist.points import (
    LEAST_ON_WAFER,
    LOSS_FIELDS,
    LOSSES,
    MEDIUM_FIELDS,
    MOST_ON_WAFER,
    SHIPPED_IN,
)
from estimation.screening.tables import ESD


class Scale(NamedTuple):
    """A row of Table 3-2."""

    title: str
    applications_per_hour: float
    hours_per_day: float
    ml_per_application: float
    days: float


SCALES = {
    "large_high": Scale("Large scale, high end", 1000, 24, 1.5, 360),
    "large_low": Scale("Large scale, low end", 500, 22, 3, 300),
    "niche": Scale("Niche", 100, 20, 5, 250),
}
_USE, _CONTAINERS, _WORKERS, _SKIN = "Use at a site", "Containers", "Workers", "Contact with the skin"


def _by_scale(column: str) -> str:
    values = ", ".join(f"{getattr(scale, column):,g}" for scale in SCALES.values())
    return f"By scale, from high end to niche: {values} (Table 3-2)"


def _count(name: str, label: str, default: str, equation: str, maximum: float = 10_000) -> Number:
    return Number(name, label, maximum=maximum, default=default, default_source=f"{ESD}, Equation {equation}")


def _on_skin(name: str, label: str, unit: str, default: str) -> Quantity:
    return Quantity(name, label, (unit,), bare=unit, default=f"{default} {unit}", default_source=f"{ESD}, Table A-4")


def _folded(group: str, *fields: Field) -> tuple[Field, ...]:
    return tuple(replace(field, group=group or field.group, advanced=True) for field in fields)


INPUTS: tuple[Field, ...] = (
    Quantity(
        "production_volume",
        "Production volume",
        ("kg",),
        required=True,
        positive=True,
        example="5000 kg",
        help="Of the chemical itself, sold in a year to all sites.",
    ),
    Percent(
        "weight_percent",
        "Chemical in the photoresist, by weight",
        positive=True,
        default="40",
        default_source=f"{ESD}, section 3.4, high end",
        help="The scenario's alternative is 20.",
    ),
    Choice(
        "scale",
        "Scale of manufacture",
        {name: scale.title for name, scale in SCALES.items()},
        default="large_high",
        default_source=f"{ESD}, Table 3-2",
    ),
    Number("sites", "Number of sites, if known", whole=True, minimum=1, help="Blank works it out by Equation 3-3."),
    *_folded(
        _USE,
        Number(
            "applications_per_hour",
            "Applications an hour",
            positive=True,
            default_source=_by_scale("applications_per_hour"),
        ),
        Quantity(
            "hours_per_day",
            "Hours of application a day",
            ("hr",),
            bare="hr",
            positive=True,
            maximum=24,
            default_source=_by_scale("hours_per_day"),
        ),
        Quantity(
            "volume_per_application",
            "Photoresist in an application",
            ("mL",),
            bare="mL",
            positive=True,
            default_source=_by_scale("ml_per_application"),
        ),
        Quantity(
            "days",
            "Days of application a year",
            ("day",),
            bare="day",
            minimum=1,
            maximum=366,
            default_source=_by_scale("days"),
        ),
        Quantity(
            "density",
            "Density of the photoresist",
            ("kg/L",),
            # Wide enough for any resist, but not for a figure in kg/m3 or lb/gal.
            minimum=0.5,
            maximum=3,
            default="1 kg/L",
            default_source=f"{ESD}, section 3.2",
        ),
        Percent(
            "share_of_applications",
            "Applications that hold the chemical",
            positive=True,
            default="100",
            default_source=f"{ESD}, section 3.4",
        ),
        Quantity(
            "photoresist_per_day",
            "Photoresist dispensed a day, if known",
            ("kg/day",),
            positive=True,
            example="36 kg/day",
            help="Blank works it out by Equation 3-1.",
        ),
    ),
    *_folded(
        _CONTAINERS,
        replace(SHIPPED_IN, help="A volume typed without a container picks its own."),
        Quantity(
            "container_volume",
            "Volume of a container",
            ("gal",),
            positive=True,
            example="3.8 L",
            default_source="3.8 L for a bottle (section 3.6), and Table B-3 for the others",
        ),
        Quantity(
            "container_mass",
            "Photoresist in a container, if known",
            ("kg",),
            positive=True,
            example="3.8 kg",
            help="Blank is its volume times the density.",
        ),
        Number(
            "containers_per_day",
            "Containers emptied together",
            minimum=1,
            default="1",
            default_source=f"{ESD}, Equation 4-1a",
            help="Only where there are fewer containers than days of application.",
        ),
    ),
    *_folded(
        LOSSES,
        *LOSS_FIELDS,
        Number(
            "cleanings",
            "Equipment cleanings a year",
            minimum=1,
            default_source="Every day of application (section 4.3)",
            help="12 is monthly, 26 every two weeks and 52 weekly.",
        ),
        *(
            Percent(
                f"{end}_on_wafer",
                f"Range shown: {end} on the wafer",
                default=str(percent),
                default_source=f"{ESD}, section 4.4",
            )
            for end, percent in (("least", LEAST_ON_WAFER), ("most", MOST_ON_WAFER))
        ),
    ),
    *_folded("", *MEDIUM_FIELDS),
    *_folded(
        _WORKERS,
        _count("operators_per_line", "Operators on a line in a shift", "2", "5-1"),
        _count("lines", "Spin-coating lines", "8", "5-1"),
        _count("shifts", "Shifts a day", "3", "5-1", maximum=4),
        _count("technicians_per_shift", "Technicians in a shift", "6", "5-2"),
        Number(
            "working_days",
            "Most days that one person works in a year",
            minimum=1,
            maximum=366,
            default="250",
            default_source=f"{ESD}, section 5.3",
        ),
    ),
    *_folded(
        _SKIN,
        _on_skin("loading_low", "Loading on the skin, low", "mg/cm2", "0.7"),
        _on_skin("loading_high", "Loading on the skin, high", "mg/cm2", "2.1"),
        _on_skin("one_hand_area", "Area of one hand", "cm2", "420"),
        _on_skin("two_hand_area", "Area of two hands", "cm2", "840"),
        _count("events", "Contacts a day", "1", "5-3"),
        Percent(
            "resist_in_waste",
            "Photoresist in the waste solvent",
            default="1",
            default_source=f"{ESD}, section 5.7",
        ),
    ),
)
