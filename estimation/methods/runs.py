"""The runs of a test: their flows and gas conditions, their non-detects, and their mean."""

from collections.abc import Callable
from statistics import fmean

from estimation.errors import InputError, MissingInputError, quoted
from estimation.fields import Choice, Series
from estimation.methods.amounts import DENSEST_GAS_KG_M3
from estimation.methods.gas import NORMAL_KELVIN, STANDARD_KELVIN
from estimation.methods.worksheet import Worksheet
from estimation.spellings import ACTUAL, DRY_STANDARD, NORMAL
from estimation.units import Measure

_NON_DETECT_SHARES = {"half_limit": 0.5, "limit": 1.0, "zero": 0.0}
_CONDITIONS = "Gas conditions, for a wet or actual figure"

FLOW = Series(
    "flow",
    "Exhaust flow",
    ("dscf/hr",),
    required=True,
    example="3,090 dscm/hr or 109,020 dscf/hr",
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
        example="49 °C or 120 °F",
        group=_CONDITIONS,
        advanced=True,
    ),
    Series(
        "gas_pressure",
        "Absolute gas pressure",
        ("atm",),
        positive=True,
        example="100 kPa or 29.5 inHg",
        group=_CONDITIONS,
        advanced=True,
    ),
)
NON_DETECTS = Choice(
    "non_detects",
    "A non-detect counts as",
    {"half_limit": "Half the detection limit", "limit": "The detection limit", "zero": "Zero"},
    default="half_limit",
    default_source="Our own rule. The publication gives none, so follow your agency's.",
)


class Run:
    """One run of a test. An input with a single value serves every run."""

    def __init__(self, sheet: Worksheet, index: int, count: int) -> None:
        self.sheet = sheet
        self.index = index
        self.prefix = f"Run {index + 1}: " if count > 1 else ""

    def value(self, name: str) -> Measure:
        series: list[Measure] = self.sheet.need(name)
        return series[self.index if len(series) > 1 else 0]

    def dry_share(self) -> float:
        moisture = self.value("moisture")
        return 1 - moisture.to("%" if moisture.is_like("%") else "vol%") / 100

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
        dry = self.dry_share()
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


def output_mean_rate(sheet: Worksheet, rate_of: Callable[[Run], tuple[float, str]], unit: str) -> None:
    """Runs are averaged as mass rates. `rate_of` gives one run's rate in `unit`, and its equation."""
    runs = runs_of(sheet)
    rates = [rate_of(run) for run in runs]
    if len(runs) > 1:
        for run, (rate, equation) in zip(runs, rates, strict=True):
            sheet.step(f"{run.prefix}emission rate", equation, rate, unit)
    equation = f"mean of {len(runs)} runs" if len(runs) > 1 else rates[0][1]
    sheet.output_mass(equation, fmean(rate for rate, _ in rates), as_rate=True)


def counted_value(sheet: Worksheet, measure: Measure, unit: str, prefix: str = "") -> float:
    """A result in `unit`. One below its detection limit counts as the input `NON_DETECTS` says."""
    if not measure.below:
        return measure.to(unit)
    share, label = _NON_DETECT_SHARES[sheet["non_detects"]], f"{prefix}non-detect counted as".capitalize()
    return sheet.step(label, f"detection limit × {share:g}", measure.to(unit) * share, unit)


def check_concentration(measured: Measure) -> None:
    if measured.is_like("ppmv"):
        if measured.to("ppmv") > 1e6:
            raise InputError("This is more than the whole of the gas. Type at most 1,000,000 ppmv.", "concentration")
    elif measured.to("kg/m3") > DENSEST_GAS_KG_M3:
        raise InputError("This is more than any gas weighs. Check the unit: mg is not Mg.", "concentration")
