"""Emissions from measured concentrations and flows."""

from statistics import fmean

from estimation.errors import InputError, MissingInputError, quoted
from estimation.fields import Choice, Series
from estimation.methods.amounts import DENSEST_GAS_KG_M3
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
from estimation.methods.worksheet import Worksheet
from estimation.spellings import ACTUAL, DRY, DRY_STANDARD, NORMAL, STANDARD, WET
from estimation.units import Measure, convert

MOLAR_VOLUME_FT3 = 385.5  # per lb-mole at 68 °F and 1 atm
STANDARD_KELVIN = convert(68, "degF", "K")
NORMAL_KELVIN = convert(0, "degC", "K")

_NON_DETECT_SHARES = {"half_limit": 0.5, "limit": 1.0, "zero": 0.0}
_CONDITIONS = "Gas conditions, for a wet or actual figure"

FLOW = Series(
    "flow",
    "Exhaust flow",
    ("dscf/hr",),
    required=True,
    example="109,020 dscf/hr",
    help="In dscf/hr or dscfm. For scfm give the moisture too, and for acfm also the temperature and pressure.",
)
GAS_CONDITIONS = (
    Series(
        "moisture",
        "Moisture by volume",
        ("%", "vol%"),
        bare="%",
        maximum=99,
        example="2.5",
        group=_CONDITIONS,
        advanced=True,
    ),
    Series(
        "gas_temperature",
        "Gas temperature",
        ("degR",),
        minimum=None,
        example="120 °F",
        group=_CONDITIONS,
        advanced=True,
    ),
    Series(
        "gas_pressure",
        "Absolute gas pressure",
        ("atm",),
        positive=True,
        example="29.5 inHg",
        group=_CONDITIONS,
        advanced=True,
    ),
)


def source_test_lb_hr(*, ppmvd: float, molecular_weight: float, dscf_hr: float) -> float:
    """Emission rate from a measured concentration. EIIP Volume II, Equation 6.4-3."""
    return ppmvd * molecular_weight * dscf_hr / (MOLAR_VOLUME_FT3 * 1e6)


class Run:
    """One run of a test. An input with a single value serves every run."""

    def __init__(self, sheet: Worksheet, index: int, count: int) -> None:
        self.sheet = sheet
        self.index = index
        self.prefix = f"Run {index + 1}: " if count > 1 else ""

    def value(self, name: str) -> Measure:
        series: list[Measure] = self.sheet.need(name)
        return series[self.index if len(series) > 1 else 0]

    def dry_standard_flow(self) -> float:
        flow = self.value("flow")
        if not flow.unit.basis:
            raise InputError(
                f"{quoted(flow.unit.name)} does not say whether the gas is actual or standard, wet or dry. "
                "Type dscf/hr, dscfm, dscm/hr, scfm or acfm.",
                "flow",
            )
        if flow.unit.basis == DRY_STANDARD:
            return flow.to("ft3/hr")
        ratio, equation = self.dry_standard_ratio(flow.unit.basis, "flow")
        return self.sheet.step(
            f"{self.prefix}dry standard flow".capitalize(), f"V × {equation}", flow.to("ft3/hr") * ratio, "dscf/hr"
        )

    def dry_standard_ratio(self, basis: str, field: str) -> tuple[float, str]:
        """Dry standard volume in one volume of gas on `basis`, by the ideal gas law."""
        needed = ["moisture", "gas_temperature", "gas_pressure"] if basis == ACTUAL else ["moisture"]
        if missing := [self.sheet.fields[name].label.lower() for name in needed if not self.sheet.has(name)]:
            raise MissingInputError(
                f"{quoted(self.value(field).unit.name)} is not on a dry standard basis. "
                f"Give the {', '.join(missing)} as well, or convert it to dry standard yourself.",
                field,
            )
        moisture = self.value("moisture")
        dry = 1 - moisture.to("%" if moisture.is_like("%") else "vol%") / 100
        if basis == ACTUAL:
            ratio = STANDARD_KELVIN / self.value("gas_temperature").to("K") * self.value("gas_pressure").to("atm")
            return dry * ratio, "(1 − moisture) × (527.67 °R / T) × (P / 1 atm)"
        if basis == NORMAL:
            return dry * STANDARD_KELVIN / NORMAL_KELVIN, "(1 − moisture) × 293.15 K / 273.15 K"
        return dry, "(1 − moisture)"


def runs_of(sheet: Worksheet) -> list[Run]:
    lengths = {
        name: sheet.cells[name].count(";") + 1
        for name, field in sheet.fields.items()
        if isinstance(field, Series) and sheet.has(name)
    }
    count = max(lengths.values(), default=1)
    for name, length in lengths.items():
        if length not in (1, count):
            raise InputError(f"There are {count} runs but {length} values here. Give one value, or {count}.", name)
    return [Run(sheet, index, count) for index in range(count)]


def _calculate(sheet: Worksheet) -> None:
    if any(not measure.unit.basis for measure in sheet.need("concentration")):
        if sheet.has("moisture"):
            raise InputError(
                "With moisture in the gas, say whether the concentration is dry or wet: "
                "ppmvd or ppmvw, mg/dscm or mg/scm.",
                "concentration",
            )
        sheet.warn("The concentration does not say whether it is dry or wet. It is taken as dry standard.")
    runs = runs_of(sheet)
    rates = [_run_rate(run) for run in runs]
    equation = f"mean of {len(runs)} runs" if len(runs) > 1 else rates[0][1]
    if len(runs) > 1:
        for run, (rate, run_equation) in zip(runs, rates, strict=True):
            sheet.step(f"{run.prefix}emission rate", run_equation, rate, "lb/hr")
    sheet.output_rate(equation, fmean(rate for rate, _ in rates))


def check_concentration(measured: Measure) -> None:
    if measured.is_like("ppmv"):
        if measured.to("ppmv") > 1e6:
            raise InputError("This is more than the whole of the gas. Type at most 1,000,000 ppmv.", "concentration")
    elif measured.to("kg/m3") > DENSEST_GAS_KG_M3:
        raise InputError("This is more than any gas weighs. Check the unit: mg is not Mg.", "concentration")


def _run_rate(run: Run) -> tuple[float, str]:
    sheet, measured = run.sheet, run.value("concentration")
    by_volume = measured.is_like("ppmv")
    concentration, unit = (measured.to("ppmv"), "ppmvd") if by_volume else (measured.to("lb/ft3"), "lb/dscf")
    check_concentration(measured)
    if measured.below:
        share = _NON_DETECT_SHARES[sheet["non_detects"]]
        concentration = sheet.step(
            f"{run.prefix}non-detect counted as".capitalize(),
            f"detection limit × {share:g}",
            concentration * share,
            unit,
        )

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
            Choice(
                "non_detects",
                "A non-detect counts as",
                {"half_limit": "Half the detection limit", "limit": "The detection limit", "zero": "Zero"},
                default="half_limit",
                default_source="Our own rule. The EIIP gives none, so follow your agency's.",
            ),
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
