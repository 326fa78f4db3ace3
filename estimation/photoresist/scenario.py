"""From a chemical's production volume to its sites and their releases. Sections 3 and 4."""

import math
from typing import NamedTuple

from estimation.errors import InputError
from estimation.methods.declaration import Method, Output
from estimation.methods.worksheet import Worksheet
from estimation.numbers import format_number
from estimation.photoresist.exposure import EXPOSURE_OUTPUTS, expose
from estimation.photoresist.inputs import INPUTS, SCALES
from estimation.photoresist.points import (
    CONTAINER_RESIDUE,
    EQUIPMENT,
    POINTS,
    WAFER_POINTS,
    Losses,
    Point,
    doubts_about_shares,
    losses_of,
)
from estimation.screening.common import assume, container_of, each_day, each_time, settled, telling_of_unused
from estimation.screening.tables import CONTAINERS, ESD

US_SITES = 268  # Section 1.4: US establishments with 50 or more employees in 2004.
MOST_SOLIDS_PERCENT = 40  # Section 2.3
RANGE_ENDS = ("least", "most")


class Site(NamedTuple):
    """One of `sites` identical sites."""

    sites: int
    days: float
    received_kg_day: float
    container_kg: float
    containers: float


class Daily(NamedTuple):
    """A release on each of its days, with the reasons for both figures."""

    kg: float
    equation: str
    source: str
    days: float
    which_days: str = "days of application"


def _cite(equation: str) -> str:
    return f"{ESD}, Equation {equation}"


def _by_scale(sheet: Worksheet, name: str, column: str, unit: str) -> float:
    if not sheet.is_filled(name):
        scale = SCALES[sheet["scale"]]
        assume(sheet, name, getattr(scale, column), unit, f"Table 3-2, {scale.title.lower()}")
    return float(sheet[name])


def _photoresist_kg_day(sheet: Worksheet) -> float:
    if sheet.is_filled("photoresist_per_day"):
        return sheet.output("photoresist_use", "as entered", each_day(sheet, "photoresist_per_day"))
    applications = _by_scale(sheet, "applications_per_hour", "applications_per_hour", "")
    hours = _by_scale(sheet, "hours_per_day", "hours_per_day", "hr")
    milliliters = _by_scale(sheet, "volume_per_application", "ml_per_application", "mL")
    kg = applications * hours * milliliters / 1000 * sheet["density"]
    return sheet.output("photoresist_use", "applications × hours × mL / 1,000 × density", kg, _cite("3-1"))


def _site_count(sheet: Worksheet, dispensed_kg: float, days: float) -> int:
    typical = _photoresist_kg_day(sheet) * sheet["weight_percent"] / 100 * sheet["share_of_applications"] / 100
    equation = "photoresist × F_chemical × share of applications"
    sheet.output("typical_daily_use", equation, typical, _cite("3-2"))
    if sheet.is_filled("sites"):
        count: int = sheet["sites"]
        sheet.output("sites", "as entered", count)
        if settled(daily := dispensed_kg / (count * days)) > settled(typical):
            sheet.warn(
                f"With so few sites, each dispenses {format_number(daily)} kg of the chemical a day, where Equation "
                f"3-2 gives {format_number(typical)} kg. Check the number of sites and the scale."
            )
    else:
        equation = "(1 − F_container) × production volume / (daily use × days)"
        exact = sheet.step("Sites, before rounding", equation, dispensed_kg / (typical * days), "", _cite("3-3"))
        count = math.ceil(settled(exact))
        sheet.output("sites", "rounded up", count, _cite("3-3"))
    if count > US_SITES:
        sheet.warn(
            f"{count:,} sites is more than the {US_SITES} US semiconductor plants that section 1.4 counts. "
            "Check the production volume and the weight percent, or give the number of sites."
        )
    return count


def _container_kg(sheet: Worksheet) -> float:
    if sheet.is_filled("container_mass"):
        return each_time(sheet, "container_mass")
    container = CONTAINERS[sheet["container"]]
    if container is CONTAINERS["bottle"]:
        assume(sheet, "container_volume", 3.8, "L", "section 3.6")
    else:
        assume(sheet, "container_volume", container.gallons, "gal", f"Table B-3, {container.title.lower()}")
    kg = sheet.need("container_volume").to("L") * sheet["density"]
    return sheet.step("Photoresist in a container", "volume × density", kg, "kg", f"{ESD}, section 3.6")


def _site(sheet: Worksheet, losses: Losses) -> Site:
    volume, days = sheet["production_volume"], _by_scale(sheet, "days", "days", "day")
    dispensed = (1 - losses.container) * volume
    count = _site_count(sheet, dispensed, days)
    equation = "(1 − F_container) × production volume / (sites × days)"
    daily = sheet.output("daily_use", equation, dispensed / (count * days), f"{ESD}, section 3.5")
    received = daily / (1 - losses.container)
    sheet.output("daily_received", "dispensed / (1 − F_container)", received, f"{ESD}, section 4.2")
    container_kg = _container_kg(sheet)
    containers = volume / (sheet["weight_percent"] / 100 * container_kg * count)
    equation = "production volume / (F_chemical × photoresist in a container × sites)"
    sheet.output("containers", equation, containers, _cite("3-4"))
    return Site(count, days, received, container_kg, containers)


def _container_release(sheet: Worksheet, site: Site, losses: Losses, every_day: Daily) -> Daily:
    if settled(site.containers) >= site.days:
        return every_day._replace(source=_cite("4-1b"))
    together = sheet["containers_per_day"]
    if site.containers < together:
        sheet.warn(
            f"A site empties only {format_number(site.containers)} containers a year, so container residue is released "
            "on less than one day a year, and its daily figure is above its yearly one. Check the container's size."
        )
    kg = site.container_kg * sheet["weight_percent"] / 100 * losses.container * together
    equation = "photoresist in a container × F_chemical × F_container × containers emptied together"
    return Daily(kg, equation, _cite("4-1a"), site.containers / together, "containers / containers emptied together")


def _equipment_release(sheet: Worksheet, site: Site, every_day: Daily) -> Daily:
    assume(sheet, "cleanings", site.days, "", "section 4.3: every day of application")
    cleanings = sheet["cleanings"]
    if settled(cleanings) > settled(site.days):
        raise InputError(f"There are only {format_number(site.days)} days of application. Give no more.", "cleanings")
    if not sheet.is_filled("cleanings"):
        return every_day
    # The residue builds up over the days of application between cleanings, so the year's total stays the same.
    equation = f"{every_day.equation} × days of application / cleanings"
    return Daily(every_day.kg * site.days / cleanings, equation, f"{ESD}, section 4.3", cleanings, "cleanings")


def _give_range(sheet: Worksheet, site: Site, losses: Losses, point: Point) -> None:
    for end in RANGE_ENDS:
        percent = sheet[f"{end}_on_wafer"]
        kg = losses._replace(wafer=percent / 100).divide(site.received_kg_day)[point]
        label = f"{point.label}: a site-day, with {percent:g} % on the wafer"
        sheet.output(f"{point.name}_at_{end}", point.equation, kg, _cite(f"4-{point.number}"), label=label)


def _releases(sheet: Worksheet, site: Site, losses: Losses) -> dict[Point, Daily]:
    releases = {
        point: Daily(kg, point.equation, _cite(f"4-{point.number}"), site.days)
        for point, kg in losses.divide(site.received_kg_day).items()
    }
    releases[CONTAINER_RESIDUE] = _container_release(sheet, site, losses, releases[CONTAINER_RESIDUE])
    releases[EQUIPMENT] = _equipment_release(sheet, site, releases[EQUIPMENT])
    if sheet["least_on_wafer"] > sheet["most_on_wafer"]:
        raise InputError("This is above the other end of the range. Give the lower figure here.", "least_on_wafer")
    totals = []
    for point, daily in releases.items():
        sheet.need(f"{point.name}_medium")
        sheet.output(f"{point.name}_release", daily.equation, daily.kg, daily.source)
        sheet.output(f"{point.name}_days", daily.which_days, daily.days, daily.source)
        yearly = sheet.output(f"{point.name}_site_year", "a site-day × days", daily.kg * daily.days)
        totals.append(sheet.output(f"{point.name}_all_sites", "a site-year × sites", yearly * site.sites))
        if point in WAFER_POINTS:
            _give_range(sheet, site, losses, point)
    sheet.output("total_released", "the five releases, which add up to the production volume", math.fsum(totals))
    return releases


def _calculate(sheet: Worksheet) -> None:
    sheet.need("production_volume")
    if sheet["weight_percent"] > MOST_SOLIDS_PERCENT:
        sheet.warn("A photoresist usually holds 15 % to 40 % solids in all. Check the weight percent.")
    container_of(sheet)
    losses = losses_of(sheet)
    for doubt in doubts_about_shares(sheet).values():
        sheet.warn(doubt)
    releases = _releases(sheet, _site(sheet, losses), losses)
    expose(sheet, {point: daily.days for point, daily in releases.items()})


def _release_outputs(point: Point) -> list[Output]:
    parts = [
        ("release", "a site-day", "kg/day"),
        ("days", "days a year", "day"),
        ("site_year", "a site-year", "kg"),
        ("all_sites", "a year, all sites", "kg"),
    ]
    if point in WAFER_POINTS:
        parts += [(f"at_{end}", f"a site-day, with the {end} on the wafer", "kg/day") for end in RANGE_ENDS]
    return [Output(f"{point.name}_{part}", f"{point.label}: {words}", unit) for part, words, unit in parts]


FACILITY_OUTPUTS = (
    Output("photoresist_use", "Photoresist that a typical site dispenses", "kg/day"),
    Output("typical_daily_use", "Chemical that a typical site dispenses", "kg/day"),
    Output("sites", "Sites"),
    Output("daily_use", "Chemical dispensed at each of these sites", "kg/day"),
    Output("daily_received", "Chemical received at each of these sites", "kg/day"),
    Output("containers", "Containers emptied at a site in a year"),
)
SECTION_6 = {"production_volume": "5000 kg", "weight_percent": "15 %"}
SCENARIO = Method(
    "photoresist_scenario",
    "Photoresist scenario",
    summary="Sites, releases and skin exposures for one non-volatile chemical in a photoresist, from its production "
    "volume. These are screening estimates. To keep them and print a report, save an assessment.",
    citation=f"{ESD}, sections 3 to 5",
    equations=(
        "sites = (1 − F_container) × production volume / (daily use × days), rounded up",
        *(f"{point.title.lower()} = {point.equation}" for point in POINTS),
        "exposure = loading × area × contacts × F_chemical",
    ),
    inputs=INPUTS,
    outputs=(
        *FACILITY_OUTPUTS,
        *(output for point in POINTS for output in _release_outputs(point)),
        Output("total_released", "All releases: a year, all sites", "kg"),
        *EXPOSURE_OUTPUTS,
    ),
    calculate=telling_of_unused(_calculate),
    example=SECTION_6,
    family="Photoresist (OECD)",
    position=400,
)

METHODS = (SCENARIO,)
