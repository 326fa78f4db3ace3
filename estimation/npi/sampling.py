"""Stack sampling, with the gas at its own temperature."""

from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.fields import Series
from estimation.methods.declaration import ANNUAL_KG, HOURS, MOLECULAR_WEIGHT, RATE_KG, SOURCE_TEST, AsEstimate, Method
from estimation.methods.runs import (
    GAS_CONDITIONS,
    NON_DETECTS,
    Run,
    check_concentration,
    counted_value,
    output_mean_rate,
)
from estimation.methods.worksheet import Worksheet
from estimation.npi.common import FAMILY, NPI
from estimation.spellings import ACTUAL, DRY, DRY_STANDARD, NORMAL, STANDARD, WET
from estimation.units import Measure

MOLAR_VOLUME_M3 = 22.4  # per kg-mole at 0 °C and 101.3 kPa
ZERO_CELSIUS = 273
_CELSIUS_OF_BASIS = {NORMAL: 0, STANDARD: 20, DRY_STANDARD: 20}
_WET_FLOWS = (ACTUAL, STANDARD)


def stack_kg_hr(*, ppmv: float, molecular_weight: float, m3_s: float, celsius: float) -> float:
    """NPI Equation 6."""
    return ppmv * molecular_weight * m3_s * 3600 / (MOLAR_VOLUME_M3 * (celsius + ZERO_CELSIUS) / ZERO_CELSIUS * 1e6)


def _celsius(run: Run, measure: Measure) -> float:
    """The temperature at which a volume is stated. A standard or normal volume has its own."""
    if measure.unit.basis not in _CELSIUS_OF_BASIS:
        celsius = run.value("temperature").to("degC")
        if celsius <= -ZERO_CELSIUS:
            raise InputError("This is at absolute zero. Check the number and its unit.", "temperature")
        return celsius
    celsius = _CELSIUS_OF_BASIS[measure.unit.basis]
    run.sheet.note(f"{run.prefix}A figure in {measure.unit.name} is at {celsius} °C, whatever the gas temperature.")
    return celsius


def _flow_m3_s(run: Run) -> float:
    """As wet or as dry as the concentration. Where a unit does not say, the manual has it dry."""
    sheet, flow, measured = run.sheet, run.value("flow"), run.value("concentration")
    is_wet_sample = measured.unit.basis in (WET, *_WET_FLOWS)
    is_wet_flow = flow.unit.basis in _WET_FLOWS or (
        sheet.optional("moisture") is not None and flow.unit.basis != DRY_STANDARD
    )
    if is_wet_flow == is_wet_sample:
        return flow.to("m3/s")
    if not sheet.has("moisture"):
        if measured.unit.basis in (DRY, DRY_STANDARD) or is_wet_sample:
            raise MissingInputError("One of the flow and the concentration is wet. Give the moisture.", "moisture")
        sheet.warn("The concentration does not say whether it is dry or wet. It is taken to be as the flow is.")
        return flow.to("m3/s")
    dry = run.dry_share()
    if is_wet_flow:
        return sheet.step(f"{run.prefix}Dry flow", "Q × (1 − moisture)", flow.to("m3/s") * dry, "m3/s")
    return sheet.step(f"{run.prefix}Wet flow", "Q / (1 − moisture)", flow.to("m3/s") / dry, "m3/s")


def _run_rate(run: Run) -> tuple[float, str]:
    sheet, measured = run.sheet, run.value("concentration")
    m3_s, celsius = _flow_m3_s(run), _celsius(run, run.value("flow"))
    check_concentration(measured)
    if measured.is_like("ppmv"):
        ppmv = counted_value(sheet, measured, "ppmv", run.prefix)
        rate = stack_kg_hr(ppmv=ppmv, molecular_weight=sheet["molecular_weight"], m3_s=m3_s, celsius=celsius)
        return rate, "C × MW × Q × 3,600 / (22.4 × (T + 273) / 273 × 10⁶)"
    ratio = (_celsius(run, measured) + ZERO_CELSIUS) / (celsius + ZERO_CELSIUS)
    kg_m3 = counted_value(sheet, measured, "kg/m3", run.prefix)
    return kg_m3 * m3_s * ratio * 3600, "C × Q × (T_C + 273) / (T_Q + 273) × 3,600"


def _calculate(sheet: Worksheet) -> None:
    output_mean_rate(sheet, _run_rate, "kg/hr")


METHODS = (
    Method(
        "stack_sampling",
        "Stack sampling",
        summary="A measured concentration times the stack's flow at its own temperature and 101.3 kPa.",
        citation=f"{NPI}, Equations 6 and 7",
        equations=("E = C × MW × Q × 3,600 / (22.4 × (T + 273) / 273 × 10⁶)", "E_a = E × OpHrs"),
        inputs=(
            Series(
                "concentration",
                "Concentration",
                ("ppmv", "mg/m3"),
                required=True,
                limits=True,
                example="15.4 ppmv",
                help="Or a mass per volume. Separate runs with semicolons: 1.2; 1.4; <0.5 ppmv.",
            ),
            Series("flow", "Stack gas flow", ("m3/s",), required=True, example="8.48 m3/s", help="Dry gas."),
            Series("temperature", "Gas temperature", ("degC",), minimum=None, example="25 °C"),
            MOLECULAR_WEIGHT,
            HOURS,
            NON_DETECTS,
            replace(GAS_CONDITIONS[0], group="", advanced=False, help="Only where the flow is of wet gas."),
        ),
        outputs=(RATE_KG, ANNUAL_KG),
        calculate=_calculate,
        example={
            "concentration": "15.4 ppmv",
            "flow": "8.48 m3/s",
            "temperature": "25 °C",
            "molecular_weight": "17",
            "hours": "1760 hr",
        },
        family=FAMILY,
        position=301,
        as_estimate=AsEstimate(SOURCE_TEST),
    ),
)
