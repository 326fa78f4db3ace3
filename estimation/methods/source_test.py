"""Emissions from measured concentrations and flows."""

from estimation.errors import InputError
from estimation.fields import Series
from estimation.methods.declaration import (
    ANNUAL,
    EIIP,
    HOURS,
    MOLECULAR_WEIGHT,
    RATE,
    SOURCE_TEST,
    AsEstimate,
    Method,
)
from estimation.methods.gas import MOLAR_VOLUME_FT3
from estimation.methods.runs import (
    FLOW,
    GAS_CONDITIONS,
    NON_DETECTS,
    Run,
    check_concentration,
    counted_value,
    output_mean_rate,
)
from estimation.methods.worksheet import Worksheet
from estimation.spellings import DRY, DRY_STANDARD, STANDARD, WET


def source_test_lb_hr(*, ppmvd: float, molecular_weight: float, dscf_hr: float) -> float:
    """Emission rate from a measured concentration. EIIP Volume II, Equation 6.4-3."""
    return ppmvd * molecular_weight * dscf_hr / (MOLAR_VOLUME_FT3 * 1e6)


def _calculate(sheet: Worksheet) -> None:
    if any(not measure.unit.basis for measure in sheet.need("concentration")):
        if sheet.has("moisture"):
            raise InputError(
                "With moisture in the gas, say whether the concentration is dry or wet: "
                "ppmvd or ppmvw, mg/dscm or mg/scm.",
                "concentration",
            )
        sheet.warn("The concentration does not say whether it is dry or wet. It is taken as dry standard.")
    output_mean_rate(sheet, _run_rate, "lb/hr")


def _run_rate(run: Run) -> tuple[float, str]:
    sheet, measured = run.sheet, run.value("concentration")
    by_volume = measured.is_like("ppmv")
    check_concentration(measured)
    unit = "ppmvd" if by_volume else "lb/dscf"
    concentration = counted_value(sheet, measured, unit, run.prefix)

    basis, flow = measured.unit.basis, run.value("flow")
    if (STANDARD if basis == WET else basis) == flow.unit.basis == STANDARD or (
        not by_volume and basis and basis == flow.unit.basis
    ):
        # Concentration and flow are on one basis, so moisture and conditions cancel.
        volume = flow.to("ft3/hr")
    else:
        volume = run.dry_standard_flow()
        if basis not in ("", DRY, DRY_STANDARD):
            ratio, equation = run.dry_standard_ratio(basis, "concentration")
            concentration = sheet.step(
                f"{run.prefix}dry standard concentration".capitalize(), f"C / [{equation}]", concentration / ratio, unit
            )
    if not by_volume:
        return concentration * volume, "C × V"
    rate = source_test_lb_hr(ppmvd=concentration, molecular_weight=sheet["molecular_weight"], dscf_hr=volume)
    return rate, "C × MW × V / (385.5 × 10⁶)"


METHODS = (
    Method(
        "source_test",
        "Source test",
        summary="A measured concentration times the exhaust flow. Several runs are averaged as mass rates.",
        citation=f"{EIIP}, Equations 6.4-3, 6.4-4, 6.5-1 and 6.5-2",
        equations=("E = C × MW × V / (385.5 × 10⁶)", "E = C × V, for a mass per volume", "E_a = E × OH"),
        inputs=(
            Series(
                "concentration",
                "Concentration",
                ("ppmvd", "lb/dscf"),
                required=True,
                limits=True,
                example="15.4 ppmvd",
                help="Separate runs with semicolons, and write a non-detect as its limit: 1.2; 1.4; <0.5 ppmvd.",
            ),
            FLOW,
            MOLECULAR_WEIGHT,
            HOURS,
            NON_DETECTS,
            *GAS_CONDITIONS,
        ),
        outputs=(RATE, ANNUAL),
        calculate=_calculate,
        example={
            "concentration": "15.4 ppmvd",
            "flow": "109,020 dscf/hr",
            "molecular_weight": "20",
            "hours": "1760 hr",
        },
        position=2,
        as_estimate=AsEstimate(SOURCE_TEST),
    ),
)
