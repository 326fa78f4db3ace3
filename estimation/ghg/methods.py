"""Subpart I's equations as calculators, with the tables that we ship."""

from estimation.errors import InputError
from estimation.fields import Choice, Fraction, Keyed, Number, Quantity, SubstanceName
from estimation.ghg import equations
from estimation.ghg.factors import Library, Rates, doubt_about, line_of
from estimation.ghg.gases import F2, N2O, Gas, find_gas, is_in_table, listed_gwp
from estimation.ghg.records.fabs import FLUID_TERMS, FLUIDS
from estimation.ghg.rule import (
    CHAMBER_CLEAN,
    FIRST_YEAR,
    FLUORINATED_PROCESSES,
    FROM_2025,
    PRODUCTS,
    SEMICONDUCTOR,
    WAFER_SIZES,
    cfr,
    edition_of,
)
from estimation.methods.declaration import Method, Output
from estimation.methods.worksheet import Worksheet

FAMILY = "Greenhouse gases (40 CFR Part 98 Subpart I)"
_YEAR = Number(
    "year",
    "Reporting year",
    required=True,
    whole=True,
    minimum=FIRST_YEAR,
    maximum=2069,
    example="2025",
    help="It picks the edition of the rule and the GWPs.",
)
_CO2E = Output("co2e", "CO2 equivalent", "tonne")


def _output_co2e(sheet: Worksheet, masses: dict[Gas, float], edition: str, label: str = "") -> None:
    tonnes = 0.0
    for gas, kg in masses.items():
        if (gwp := listed_gwp(gas, edition)) is None:
            sheet.warn(f"We have no GWP for {gas.name} in this year, so there is no CO2e. An inventory can take one.")
            return
        tonnes += kg * sheet.step(f"GWP of {gas.name}", "as listed", gwp.value, source=gwp.source) / 1000
    sheet.output("co2e", "Σ (emitted × GWP) × 0.001", tonnes, cfr("98.2(b)", "A-1"), label=label)


def _rates(sheet: Worksheet, gas: Gas, edition: str) -> Rates:
    if gas == N2O or not is_in_table(gas):
        raise InputError(f"{gas.name} is not a fluorinated gas of Table A-1. Type one such as CF4 or NF3.", "gas")
    product, process = sheet["product"], sheet["process"]
    if product == SEMICONDUCTOR and process == CHAMBER_CLEAN:
        raise InputError("For semiconductors, choose the kind of chamber cleaning.", "process")
    rates = Library(edition).rates(line_of(product, sheet.optional("wafer_size")), gas, process)
    if rates.provisional:
        sheet.warn(f"Provisional: {rates.provisional}.")
    if rates.note:
        sheet.note(rates.note, rates.citation)
    return rates


def _dres(sheet: Worksheet, emitted: list[Gas]) -> dict[Gas, float]:
    typed = sheet.optional("dre") or {}
    dres = {find_gas(name): dre for name, dre in typed.items()}
    if len(dres) < len(typed):
        raise InputError("One gas is named twice. Give each one DRE.", "dre")
    for gas in dres:
        if not is_in_table(gas):
            raise InputError(f"{gas.name} is not in Table A-1. Type a formula such as CF4.", "dre")
        if gas not in emitted:
            sheet.warn(f"No {gas.name} is emitted here, so its DRE has no effect.")
    return dres


def _fluorinated_gas(sheet: Worksheet) -> None:
    gas, edition, consumed = find_gas(sheet["gas"]), edition_of(sheet["year"]), sheet["consumed"]
    rates = _rates(sheet, gas, edition)
    formed = [(one, rate) for one, rate in rates.byproducts.items() if one != F2]
    dres = _dres(sheet, [gas, *rates.byproducts])
    own, other = ("I-8A", "I-8B") if edition == FROM_2025 else ("I-8", "I-9")
    masses: dict[Gas, float] = {}
    for number, (emitted, rate) in enumerate([(gas, rates.unreacted), *formed]):
        symbol = "B" if number else "(1 − U)"
        sheet.step(f"{emitted.name}: {symbol.strip('()')}", "default factor", rate, "kg/kg", rates.citation)
        if doubt := doubt_about(rates, emitted):
            sheet.warn(doubt)
        share = 1.0
        if dres.get(emitted):
            share = equations.share_unabated(
                abated_fraction=sheet["abated_fraction"], dre=dres[emitted], uptime=sheet["uptime"]
            )
        else:
            sheet.note(f"{emitted.name} has no DRE, so none is credited.")
        # A missing default can make a gas its own by-product.
        masses[emitted] = masses.get(emitted, 0) + consumed * rate * share
        equation = f"C × {symbol} × (1 − a × d × UT)" + " + the gas itself" * (number > 0 and emitted == gas)
        label = f"{emitted.name} emitted" + " (provisional)" * bool(rates.provisional)
        sheet.output(
            emitted.name, equation, masses[emitted], cfr("98.93(a)", other if number else own), unit="kg", label=label
        )
    _output_co2e(sheet, masses, edition, "CO2 equivalent (provisional)" * bool(rates.provisional))


def _heat_transfer_fluid(sheet: Worksheet) -> None:
    liters = equations.fluid_lost(**{name: sheet[name] for name in FLUID_TERMS})
    if liters < 0:
        raise InputError("More fluid is accounted for than there was. Check each volume.", "closing")
    kg = sheet.output("emitted", "density × (IB + P − N + R − IE − D)", liters * sheet["density"])
    _output_co2e(sheet, {find_gas(sheet["fluid"]): kg}, edition_of(sheet["year"]))


METHODS = (
    Method(
        "fluorinated_gas",
        "Fluorinated gas in one process",
        summary="A gas and its by-products from etching or chamber cleaning, each abated at its own DRE.",
        citation=cfr("98.93(a)"),
        equations=("E = C × (1 − U) × (1 − a × d × UT)", "BE = C × B × (1 − a × d × UT)"),
        inputs=(
            _YEAR,
            Choice("product", "Product", PRODUCTS, required=True),
            Choice("wafer_size", "Wafer size", WAFER_SIZES, help="For semiconductors."),
            Choice("process", "Process", FLUORINATED_PROCESSES | {CHAMBER_CLEAN: "Chamber cleaning"}, required=True),
            SubstanceName("gas", "Gas", required=True, example="C2F6"),
            Quantity("consumed", "Consumed in the process", ("kg",), required=True, example="1000 kg"),
            Fraction("abated_fraction", "Abated fraction", example="0.8", help="Needed with a DRE."),
            Fraction("uptime", "Uptime", example="0.95", help="Needed with a DRE."),
            Keyed("dre", "DRE of each gas", Fraction("dre", "DRE"), example="C2F6: 0.97; CF4: 0.75"),
        ),
        outputs=(_CO2E,),
        calculate=_fluorinated_gas,
        example={
            "year": "2025",
            "product": "mems",
            "process": "etch",
            "gas": "C2F6",
            "consumed": "1000 kg",
            "abated_fraction": "0.8",
            "uptime": "0.95",
            "dre": "C2F6: 0.97; CF4: 0.75",
        },
        family=FAMILY,
        position=200,
    ),
    Method(
        "heat_transfer_fluid",
        "Heat transfer fluid",
        summary="What a year's balance of a fluorinated fluid does not account for.",
        citation=cfr("98.93(h)", "I-16"),
        equations=("E = density × (IB + P − N + R − IE − D)",),
        inputs=(_YEAR, *(FLUIDS.by_name[name] for name in ("fluid", "density", *FLUID_TERMS))),
        outputs=(Output("emitted", "Fluid emitted", "kg"), _CO2E),
        calculate=_heat_transfer_fluid,
        example={"year": "2025", "fluid": "HFE-7500", "density": "1.6 kg/L"}
        | dict(zip(FLUID_TERMS, ("200 L", "500 L", "120 L", "40 L", "180 L", "60 L"), strict=True)),
        family=FAMILY,
        position=201,
    ),
)
