"""The site's use of a chemical, shared among process technologies by their production."""

import math
from collections.abc import Sequence

from estimation.errors import InputError
from estimation.fields import NA, Number, Quantity, Table, Text
from estimation.methods.declaration import Method, Output
from estimation.methods.worksheet import Worksheet
from estimation.site_factors.fields import ENCLOSURE, FAMILY, PER_WAFER, FactorValue, UsePerWafer, pounds

SHARE_EQUATION = "wafers × use per wafer / Σ(wafers × use per wafer)"


def shares_of(expected_uses: Sequence[float]) -> list[float]:
    """Each process's wafers × use per wafer, over their sum. Enclosure 2, Emission Factor Weighting."""
    whole = math.fsum(expected_uses)
    return [expected / whole for expected in expected_uses]


def _expected_use(process: Worksheet) -> float:
    if process.cells.get("use_per_wafer") == NA or not process["wafers"]:
        return 0.0
    if process.cells.get("factor") == NA:
        if process.has("use_per_wafer") and pounds(process.need("use_per_wafer")):
            raise InputError(
                "It has a use per wafer, but its factor says not used. Not used is not zero: give a factor."
            )
        return 0.0
    expected = float(process["wafers"] * pounds(process.need("use_per_wafer")))
    if expected:
        process.need("factor")
    return expected


def _calculate(sheet: Worksheet) -> None:
    used, processes, expected = sheet["used"], sheet.rows("processes"), []
    for number, process in enumerate(processes, start=1):
        try:
            expected.append(_expected_use(process))
        except InputError as error:
            raise InputError(f"Row {number}: {error.message}", "processes") from None
    if not any(expected):
        raise InputError("No process that uses this chemical has any production to share the use by.", "processes")
    weighted = []
    for process, share in zip(processes, shares_of(expected), strict=True):
        if share:
            process.step("Share of the use", SHARE_EQUATION, share * 100, "%")
            weighted.append(share * process["factor"])
    factor = sheet.output("weighted_factor", "Σ(share × factor)", math.fsum(weighted))
    sheet.output("emitted", "weighted factor × actual use", factor * used)


METHODS = (
    Method(
        "production_weighted",
        "Production-weighted emissions",
        summary="Shares the site's actual use of a chemical among process technologies, and applies each one's factor.",
        citation=f"{ENCLOSURE}, Emission Factor Weighting",
        equations=(f"share = {SHARE_EQUATION}", "E = Σ(share × factor) × actual use"),
        inputs=(
            Quantity(
                "used", "Actual use", ("lb",), required=True, example="140 lb", help="Of the site, in the period."
            ),
            Table(
                "processes",
                "Process technologies",
                (
                    Text("name", "Name"),
                    Number("wafers", "Wafers", required=True, example="5,000"),
                    UsePerWafer("use_per_wafer", "Use per wafer", PER_WAFER),
                    FactorValue("factor", "Factor", example="0.0074"),
                ),
                required=True,
                help="Type not used for a technology that does not use the chemical.",
            ),
        ),
        outputs=(Output("emitted", "Mass emitted", "lb"), Output("weighted_factor", "Weighted factor")),
        calculate=_calculate,
        example={
            "used": "140 lb",
            "processes": [
                {"name": "A", "wafers": "5000", "use_per_wafer": "0.0201 lb", "factor": "0.0074"},
                {"name": "B", "wafers": "750", "use_per_wafer": "0.0137 lb", "factor": "0.024"},
                {"name": "C", "wafers": "1000", "use_per_wafer": "0.0105 lb", "factor": "0.0079"},
                {"name": "D", "wafers": "2000", "use_per_wafer": "0.00524 lb", "factor": "0.0051"},
            ],
        },
        family=FAMILY,
        position=101,
    ),
)
