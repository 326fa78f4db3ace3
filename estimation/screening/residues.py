"""What stays behind in emptied containers and equipment: Equations B-11 and B-12. None of it goes to air."""

from dataclasses import replace

from estimation.composition import composition_of
from estimation.errors import InputError
from estimation.estimates import AsTailoredEstimate, Lines
from estimation.fields import Choice, Number, Percent, Quantity
from estimation.media import TRANSFER_MEDIA, UNDIVIDED, WATER
from estimation.methods.declaration import ANNUAL_KG, ENGINEERING, Method, Output
from estimation.methods.worksheet import Worksheet
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.common import COMPARISON
from estimation.records.declaration import Row
from estimation.records.usage import FATES, RECORD_ONLY
from estimation.screening.common import (
    CASE,
    CONTAINER,
    CONTAINER_VOLUME,
    DAILY,
    DAYS,
    RELEASE_FAMILY,
    WEIGHT_PERCENT,
    assume,
    container_gallons,
    container_of,
    each_day,
    each_time,
    operating_days,
    settled,
    telling_of_unused,
)
from estimation.screening.tables import (
    BATCH,
    CONTAINERS,
    CONTINUOUS,
    ESD,
    POURED_RESIDUE,
    SOLID_RESIDUE_PERCENT,
    VESSELS,
)
from estimation.units import convert

_CONTENTS = "Or work the chemical in a container out from"
_OUTPUTS = (DAILY, Output("release_days", "Days of release", "day"), ANNUAL_KG)
_DAYS = replace(DAYS, required=True)


def _warn_if_also_evaporated(plant: Plant, row: Row, sheet: Worksheet, lines: Lines) -> None:
    """A balance sends to air whatever solvent its row does not account for, the residue too."""
    line = lines["annual"]
    for usage in plant.rows_where("usage", "source", line.source):
        held = composition_of(plant, usage.text("material")).constituents
        if (
            COMPARISON not in (line.role, usage.text("role"))
            and usage.text("method") != RECORD_ONLY
            and line.material in ("", usage.text("material"))
            and plant.period_of(usage).overlaps(line.period)
            and any(item.is_volatile and item.substance.key == line.substance.key for item in held)
            and not any(usage.has(fate.name) for fate in FATES if fate.name != "in_product")
        ):
            message = (
                f"Usage row {usage.label} records no waste, so its balance also sends this residue to air. "
                "Enter the residue there, under To waste or To wastewater."
            )
            plant.warn("residue_also_evaporated", row, message)
            return


_NOT_TO_AIR = AsTailoredEstimate(
    ENGINEERING, media=(UNDIVIDED, WATER, *TRANSFER_MEDIA), finish=_warn_if_also_evaporated
)


def _container_residue_percent(sheet: Worksheet) -> float:
    if not sheet.is_filled("residue"):
        if sheet["form"] == "solid":
            assume(sheet, "residue", SOLID_RESIDUE_PERCENT, "%", "Table B-3, solids in any container")
        else:
            container = container_of(sheet)
            is_poured = container is CONTAINERS["drum"] and sheet["emptying"] == "poured"
            percent = (POURED_RESIDUE if is_poured else container.residue_percent).of(sheet["case"])
            assume(sheet, "residue", percent, "%", f"Table B-3, {container.title.lower()}{', poured' * is_poured}")
    return float(sheet["residue"])


def _chemical_in_a_container(sheet: Worksheet) -> float:
    if sheet.is_filled("chemical_per_container") or not sheet.is_filled("weight_percent"):
        return each_time(sheet, "chemical_per_container")
    liters = convert(container_gallons(sheet, container_of(sheet)), "gal", "L")
    kg = liters * sheet["density"] * sheet["weight_percent"] / 100
    return sheet.step("Chemical in a full container", "volume × density × wt% / 100", kg, "kg")


def _by_the_day(sheet: Worksheet, each_kg: float, count: float, things: str, table: str) -> tuple[float, float]:
    """The chemical handled on a day of release, and the number of those days. Tables B-4 and B-6."""
    days = operating_days(sheet)
    if count >= days:
        kg, equation = each_kg * count / days, f"chemical in one × {things} / operating days"
    else:
        kg, equation, days = each_kg, f"chemical in one, as there are fewer {things} than days", count
    return sheet.step("Chemical handled on a day of release", equation, kg, "kg/day", f"{ESD}, Table {table}"), days


def _release(sheet: Worksheet, percent: float, handled_kg: float, days: float, which_days: str) -> None:
    daily = sheet.output("daily", "residue % / 100 × chemical handled", percent / 100 * handled_kg)
    sheet.output("release_days", which_days, days)
    sheet.output("annual", "daily release × days of release", daily * days)


def _container(sheet: Worksheet) -> None:
    percent, count = _container_residue_percent(sheet), sheet["containers"]
    handled, days = _by_the_day(sheet, _chemical_in_a_container(sheet), count, "containers", "B-4")
    _release(sheet, percent, handled, days, "the lesser of containers and operating days")


def _equipment(sheet: Worksheet) -> None:
    if not sheet.is_filled("residue"):
        title, by_case = VESSELS[sheet["vessels"]]
        assume(sheet, "residue", by_case.of(sheet["case"]), "%", f"Table B-5, {title.lower()}")
    percent = sheet["residue"]
    if sheet["process"] == BATCH:
        handled, days = _by_the_day(sheet, each_time(sheet, "chemical_per_batch"), sheet["batches"], "batches", "B-6")
        which_days = "the lesser of batches and operating days"
    else:
        handled, days, which_days = each_day(sheet, "chemical_per_day"), operating_days(sheet), "operating days"
    if sheet.is_filled("cleanings"):
        if sheet["cleanings"] > settled(days):
            message = f"The equipment is used on only {format_number(days)} days. Give no more than that."
            raise InputError(message, "cleanings")
        days, which_days = sheet["cleanings"], "days of cleaning"
    _release(sheet, percent, handled, days, which_days)


METHODS = (
    Method(
        "container_residue",
        "Residue in containers",
        summary="What is rinsed out of emptied containers or thrown away with them.",
        citation=f"{ESD}, Equation B-11",
        equations=("E = residue fraction × chemical in the containers emptied in a day",),
        inputs=(
            Choice(
                "form",
                "Physical form",
                {"liquid": "Liquid", "solid": "Solid"},
                default="liquid",
                default_source="Choose solid for powders, flakes and granules",
            ),
            CONTAINER,
            Choice(
                "emptying",
                "A drum is emptied by",
                {"pumped": "Pumping", "poured": "Pouring"},
                default="pumped",
                default_source=f"{ESD}, Table B-3",
            ),
            CASE,
            Percent("residue", "Left in a container", default_source="By form and container (Table B-3)"),
            Quantity("chemical_per_container", "Chemical in a full container", ("kg",), example="160 kg"),
            Number(
                "containers",
                "Containers emptied",
                required=True,
                yearly=True,
                example="120",
                help="In the reporting period.",
            ),
            _DAYS,
            replace(WEIGHT_PERCENT, group=_CONTENTS),
            replace(CONTAINER_VOLUME, group=_CONTENTS),
            Quantity(
                "density",
                "Density of the material",
                ("kg/L",),
                positive=True,
                example="1.04 kg/L",
                inherits="material.density",
                group=_CONTENTS,
            ),
        ),
        outputs=_OUTPUTS,
        calculate=telling_of_unused(_container),
        example={"container": "drum", "chemical_per_container": "160 kg", "containers": "120", "days": "250"},
        family=RELEASE_FAMILY,
        position=413,
        as_estimate=_NOT_TO_AIR,
    ),
    Method(
        "equipment_residue",
        "Residue in process equipment",
        summary="What is washed out of emptied vessels and lines when they are cleaned.",
        citation=f"{ESD}, Equation B-12",
        equations=("E = residue fraction × chemical that the equipment handles in a day",),
        inputs=(
            Choice(
                "vessels",
                "Equipment",
                {name: title for name, (title, _) in VESSELS.items()},
                help="It chooses the default residue.",
            ),
            CASE,
            Percent("residue", "Left in the equipment", default_source="By equipment (Table B-5)"),
            Choice("process", "Process", {BATCH: "Batch", CONTINUOUS: "Continuous"}, required=True),
            _DAYS,
            Number(
                "cleanings",
                "Days of cleaning",
                yearly=True,
                default_source="Every day of use (Table B-6)",
                help="In the reporting period. Each cleaning releases one day's residue.",
            ),
            Quantity("chemical_per_batch", "Chemical in a batch", ("kg",), example="500 kg", group="Batch process"),
            Number("batches", "Batches", yearly=True, help="In the reporting period.", group="Batch process"),
            Quantity(
                "chemical_per_day", "Chemical in a day", ("kg/day",), example="36 kg/day", group="Continuous process"
            ),
        ),
        outputs=_OUTPUTS,
        calculate=telling_of_unused(_equipment),
        example={"vessels": "multiple", "process": BATCH, "chemical_per_batch": "500 kg", "batches": 40, "days": 250},
        family=RELEASE_FAMILY,
        position=414,
        as_estimate=_NOT_TO_AIR,
    ),
)
