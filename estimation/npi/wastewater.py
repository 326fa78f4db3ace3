"""Emissions to water: by mass balance, from monitoring, or from the manual's untreated concentrations."""

import math
from functools import cache
from statistics import fmean

from estimation.errors import InputError, MissingInputError
from estimation.estimates import AsTailoredEstimate, Lines
from estimation.fields import Choice, Percent, Quantity, Series
from estimation.media import LAND, TRANSFER, WATER
from estimation.methods.amounts import is_rate
from estimation.methods.declaration import EMISSION_FACTOR, HOURS, MATERIAL_BALANCE, SOURCE_TEST, Method
from estimation.methods.material_balance import net_amount
from estimation.methods.runs import NON_DETECTS, counted_value
from estimation.methods.worksheet import Worksheet
from estimation.npi.common import FAMILY, NPI
from estimation.npi.tables import npi_table
from estimation.npi.treatment import OUTPUTS, SUBSTANCE, TREATMENT, discharge, plan_treatment
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.substances import find_listed
from estimation.units import Measure

WATER_BALANCE = "water_balance"
WASTEWATER = "wastewater"
UPPER_BOUND = "upper-bound"
# Wastewater reaches a waterway, is irrigated, or goes to a sewer, which is a transfer.
_MEDIA = (WATER, TRANSFER, LAND)
_LEAVING = ("in_product", "transferred", "other_losses")
_TABLE_12 = f"{NPI}, Table 12"
_LESS_THAN = "Less than: "


def wastewater_kg(*, mg_l: float, liters: float) -> float:
    """NPI Equation 8, and Equation 10 before treatment."""
    return mg_l * liters / 1e6


@cache
def _table_12() -> dict[str, dict[str, str]]:
    return {found.key: row for row in npi_table("untreated_wastewater") if (found := find_listed(row["substance"]))}


def _published_concentration(sheet: Worksheet) -> Measure:
    end, name = sheet["table_12"], sheet.need("substance")
    substance = find_listed(name)
    if substance is None or substance.key not in _table_12():
        names = ", ".join(row["substance"].lower() for row in _table_12().values())
        raise InputError(f"Table 12 has no figure for {name}. Give a concentration. It has: {names}.", "table_12")
    sheet.assume("concentration", f"{_table_12()[substance.key][end]} mg/L", f"{_TABLE_12}, {end} for {substance.name}")
    published: Measure = sheet.need("concentration")[0]
    return published


def _concentration(sheet: Worksheet) -> tuple[float, bool]:
    """In mg/L, and whether the true figure is less than that."""
    if sheet.has("table_12"):
        if sheet.is_filled("concentration"):
            raise InputError("Give a concentration or choose from Table 12, not both.", "table_12")
        published = _published_concentration(sheet)
        return published.to("mg/L"), published.below
    if not sheet.cells.get("concentration"):
        raise MissingInputError("Give a concentration, as in 2.6 mg/L, or choose from Table 12.", "concentration")
    samples: list[Measure] = sheet.need("concentration")
    mean = fmean(counted_value(sheet, sample, "mg/L") for sample in samples)
    if len(samples) > 1:
        sheet.step("Mean concentration", f"mean of {len(samples)} samples", mean, "mg/L")
    return mean, any(sample.below for sample in samples) and sheet["non_detects"] == "limit"


def _wastewater(sheet: Worksheet) -> None:
    mg_l, is_limit = _concentration(sheet)
    flow: Measure = sheet.need("flow")
    if flow.unit.basis:
        raise InputError(f"{flow.unit.name} is a unit of gas. Give the water in L, kL, m3 or gal.", "flow")
    as_rate, efficiency = is_rate(flow), sheet.optional("control_efficiency")
    load = wastewater_kg(mg_l=mg_l, liters=sheet["flow"])
    sheet.step("Load", "C × V / 10⁶", load, "kg/hr" if as_rate else "kg")
    is_factored = efficiency is not None or sheet.has("table_12")
    if sheet.has("table_12") and efficiency is None:
        sheet.note("With no treatment efficiency, the wastewater counts as untreated.")
    discharge(
        sheet,
        load,
        (efficiency or 0) / 100,
        "C × V / 10⁶" + " × (1 − CE / 100)" * is_factored,
        as_rate=as_rate,
        source=f"{NPI}, Equation {10 if is_factored else 8}",
    )
    if is_limit:
        sheet.note("The concentration is a limit, so the true figures are less than these.")
        for name, result in sheet.results.items():
            sheet.results[name] = result._replace(label=_LESS_THAN + result.label[0].lower() + result.label[1:])


def _plan_wastewater(plant: Plant, row: Row, lines: Lines) -> None:
    if end := row.cells.get("inputs", {}).get("table_12"):
        line = lines["annual"]
        line.technique = EMISSION_FACTOR
        if published := _table_12().get(line.substance.key):
            line.factor, line.factor_unit = published[end], "mg/L"
    plan_treatment(plant, row, lines)


def _finish_wastewater(plant: Plant, row: Row, sheet: Worksheet, lines: Lines) -> None:
    if row.need("after_controls") and sheet.optional("control_efficiency"):
        message = (
            "This estimate is marked as after controls, so treatment cannot be taken off again. Clear one of them."
        )
        raise InputError(message, "inputs.control_efficiency")
    if any(result.label.startswith(_LESS_THAN) for result in sheet.results.values()):
        for line in lines.values():
            line.mark = UPPER_BOUND


def _water_balance(sheet: Worksheet) -> None:
    if not sheet.is_filled("used") and sheet.inherited("source.source"):
        # Together or not at all: a typed usage less the usage rows' fates could be any two things.
        for name in _LEAVING:
            if not sheet.is_filled(name) and (found := sheet.inherited(f"usage.{name}")):
                sheet.assume(name, *found)
    used = sheet["used"]
    load = net_amount(entering=used, leaving=math.fsum(sheet[name] for name in _LEAVING if sheet.optional(name)))
    if load < 0:
        raise InputError("More leaves than was used. Check the amounts and their units.", "used")
    sheet.step("Load", "used − in product − transferred − other losses", load, "kg")
    if sheet.has("treated") and sheet.has("control_efficiency"):
        raise InputError("Give the amount treated or a treatment efficiency, not both.", "control_efficiency")
    if sheet.optional("treated"):
        if net_amount(entering=load, leaving=sheet["treated"]) < 0:
            raise InputError("This is more than reaches the wastewater. Check the amounts.", "treated")
        removed, equation = min(sheet["treated"] / load, 1) if load else 0, "load − treated on site"
    else:
        efficiency = sheet.optional("control_efficiency")
        removed, equation = (efficiency or 0) / 100, "load" + " × (1 − CE / 100)" * bool(efficiency)
    discharge(sheet, load, removed, equation, as_rate=False, source=f"{NPI}, Equation 4")


def _mass(name: str, label: str, help: str) -> Quantity:
    return Quantity(name, label, ("kg",), yearly=True, help=help)


_EFFICIENCY = Percent(
    "control_efficiency",
    "Treatment efficiency",
    example="87",
    help="The share that on-site treatment takes out. Blank for none, or for a figure measured after treatment.",
)

METHODS = (
    Method(
        WATER_BALANCE,
        "Mass balance to water",
        summary="With no monitoring, what is used and does not leave another way goes to water.",
        citation=f"{NPI}, Equation 4",
        equations=("E = used − (in product + treated on site + transferred off site)",),
        inputs=(
            Quantity(
                "used",
                "Pollutant used",
                ("kg",),
                required=True,
                yearly=True,
                example="12,000 kg",
                inherits="usage.used",
                help="In an inventory, blank takes this and the next three from the source's usage and estimates.",
            ),
            _mass("in_product", "In product", ""),
            _mass("transferred", "Transferred off site or reclaimed", ""),
            _mass("other_losses", "Lost another way", "To air before controls, and in spills, leaks and containers."),
            _mass("treated", "Treated on site", "The mass taken out of the wastewater. Or give an efficiency."),
            _EFFICIENCY,
            SUBSTANCE,
            *TREATMENT,
        ),
        outputs=OUTPUTS[1:],
        calculate=_water_balance,
        example={"substance": "Hydrogen fluoride", "used": "12,000 kg", "transferred": "2,000 kg", "ph": "7"},
        family=FAMILY,
        position=302,
        as_estimate=AsTailoredEstimate(MATERIAL_BALANCE, media=_MEDIA, plan=plan_treatment),
    ),
    Method(
        WASTEWATER,
        "Wastewater concentration",
        summary="A monitored or published concentration times the volume of wastewater, less treatment.",
        citation=f"{NPI}, Equations 8 and 10 and Table 12",
        equations=("E = C × V × OpHrs / 10⁶ × (1 − CE / 100)",),
        inputs=(
            Series(
                "concentration",
                "Monitored concentration",
                ("mg/L",),
                limits=True,
                maximum=2e6,
                yearly=True,
                example="2.6 mg/L",
                help="Samples are averaged. Separate them with semicolons: 0.4; 0.6; <0.1 mg/L.",
            ),
            Choice(
                "table_12",
                "Or from Table 12",
                {"maximum": "The maximum", "minimum": "The minimum"},
                help="Untreated wastewater of US semiconductor plants. A “<” figure gives an upper bound.",
            ),
            Quantity(
                "flow",
                "Wastewater",
                ("L/hr", "L"),
                required=True,
                yearly=True,
                example="4,000 kL/day",
                help="A flow, or the volume in the reporting period.",
            ),
            HOURS,
            _EFFICIENCY,
            NON_DETECTS,
            SUBSTANCE,
            *TREATMENT,
        ),
        outputs=OUTPUTS,
        calculate=_wastewater,
        example={
            "substance": "Chloroform",
            "table_12": "maximum",
            "flow": "4,000,000 L/day",
            "hours": "260 day",
            "control_efficiency": "87",
        },
        family=FAMILY,
        position=303,
        as_estimate=AsTailoredEstimate(SOURCE_TEST, media=_MEDIA, plan=_plan_wastewater, finish=_finish_wastewater),
    ),
)
