"""Fabs, their gas ledgers with the containers sent back, and their heat transfer fluids."""

import math

from estimation import catalog
from estimation.errors import InputError, MissingInputError
from estimation.fields import (
    UNKNOWN,
    Cas,
    Choice,
    Date,
    Flag,
    Fraction,
    Number,
    Quantity,
    Reference,
    Series,
    SubstanceName,
    Text,
)
from estimation.ghg import equations
from estimation.ghg.gases import N2O, find_gas
from estimation.ghg.records.common import FAB, LEDGER, ghg_record, mass_of_year
from estimation.ghg.rule import FROM_2025, N2O_PROCESSES, PROCESSES, PRODUCTS, SEMICONDUCTOR, WAFER_SIZES, edition_of
from estimation.numbers import format_number
from estimation.records.common import COMMENT
from estimation.records.declaration import Row, key_field
from estimation.records.usage import RECORD_ONLY

DEFAULT_FACTORS, STACK_TEST = "default_factors", "stack_test"
METERED = "metered"
FLUID_TERMS = ("opening", "acquired", "installed", "retired", "closing", "disbursed")

_REPORT = "For the report"
_APPORTIONING = "How the gases are apportioned"
_ATTESTED = "Abatement: the fab attests that (every DRE is zero without these)"
_STOCK = "Stock and acquisitions (heels included; a container in service counts as full)"
_LAST_CLOSING = "The opening stock must equal it. Leave it blank if last year's inventory is in Fabledger."
_SHARES = "Share of the gas in each process (they add up to 1; blank is none)"
_FORM_B = "On Form B4"
_TRIGGER = "Or work out the heel factor from the change-out trigger"


def has_wafer_size(row: Row) -> None:
    if row.get("product") == SEMICONDUCTOR and not row.has("wafer_size"):
        raise MissingInputError("A semiconductor fab's factors go by wafer size. Choose one.", "wafer_size")


def method_is_in_edition(row: Row) -> None:
    if row.get("method") == STACK_TEST and row.context.year and edition_of(row.context.year) != FROM_2025:
        raise InputError("The stack test method is available from 2025. Choose default factors.", "method")


def shares_of(ledger: Row) -> dict[str, float]:
    """The processes that use the gas, with their fractions f. Raises `InputError` unless those add up to 1."""
    is_n2o = find_gas(ledger.text("gas")) == N2O
    own = [process for process in PROCESSES if (process in N2O_PROCESSES) == is_n2o]
    shares = {process: share for process in PROCESSES if (share := ledger.optional(process))}
    if stray := next((process for process in shares if process not in own), None):
        message = "N2O is apportioned to deposition and other uses only." if is_n2o else "This share is for N2O only."
        raise InputError(message, stray)
    if not any(ledger.has(process) for process in PROCESSES):
        raise MissingInputError("Give the share of the gas that each process uses. They add up to 1.", own[0])
    if abs((total := math.fsum(shares.values())) - 1) > 1e-6:
        message = f"The shares add up to {format_number(total, 7)}, not 1. Change them so that they do."
        raise InputError(message, next(iter(shares), own[0]))
    return shares


def _shares_add_up(row: Row) -> None:
    if any(row.has(process) for process in PROCESSES) and UNKNOWN not in map(row.cells.get, PROCESSES):
        shares_of(row)


def negative_consumption(kg: float) -> InputError:
    return InputError(
        f"Consumption comes to {format_number(kg, 6)} kg, and it cannot be negative. "
        "Check the stocks, the acquisitions and the containers returned.",
        "closing",
    )


def _stock_is_possible(row: Row) -> None:
    names = ("opening", "acquired", "closing")
    if all(map(row.has, names)):
        kg = equations.consumption(**{name: row.need(name).to("kg") for name in names}, disbursed=0)
        if kg < 0:
            raise negative_consumption(kg)


def has_one_heel(row: Row) -> None:
    given = [name for name in ("heel_factor", "trigger_mass", "trigger_pressure") if row.has(name)]
    if len(given) > 1:
        raise InputError("Give the heel factor, a trigger mass or a trigger pressure, and only one.", given[1])
    if full := row.get("full"):
        for name in ("trigger_mass", "exceptional"):
            value = row.get(name) or []
            if any(mass.to("kg") > full.to("kg") for mass in (value if isinstance(value, list) else [value])):
                raise InputError("This is more than a full container holds. Check both figures.", name)


def fluid_balance_is_possible(row: Row) -> None:
    if all(map(row.has, FLUID_TERMS)):
        liters = equations.fluid_lost(**{name: row.need(name).to("L") for name in FLUID_TERMS})
        if liters < 0:
            message = f"The loss comes to {format_number(liters, 6)} L, and it cannot be negative. Check each volume."
            raise InputError(message, "closing")


def _volume(name: str, label: str, help: str = "") -> Quantity:
    return Quantity(name, label, ("L",), bare="L", yearly=True, help=help, group="Volumes (type 0 for none)")


def _usage_methods() -> dict[str, str]:
    """Any other, such as a material balance, would count the gas a second time."""
    offered = (RECORD_ONLY, "site_factor")
    return {method.id: method.title for method in catalog.usage_methods().values() if method.id in offered}


FABS = ghg_record(
    "ghg_fabs",
    "Fab",
    "Fabs",
    help="Subpart I is worked out for each fab: a separate building with its own start date.",
    identity=("fab",),
    keyed=True,
    full_page=True,
    fields=(
        key_field("fab", "Fab ID", "FAB-1"),
        Text("description", "Description"),
        Choice("product", "Product", PRODUCTS, required=True, help="Semiconductors include LEDs."),
        Choice("wafer_size", "Wafer size", WAFER_SIZES),
        Choice(
            "method",
            "Method for fluorinated gases",
            {DEFAULT_FACTORS: "Default factors", STACK_TEST: "Stack tests"},
            default=DEFAULT_FACTORS,
        ),
        Reference("source", "Source on Form B", "sources", help="For each gas that names no source of its own."),
        Flag("maintenance_plan", "It follows a site maintenance plan", yearly=True, group=_ATTESTED),
        Flag("uptime_documented", "Its downtime log is complete", yearly=True, group=_ATTESTED),
        Flag(
            "designed_for_gases",
            "The systems are designed for these gases",
            yearly=True,
            group=_ATTESTED,
            help="And the plan follows the maker's specifications. Not needed for a measured DRE.",
        ),
        Flag(
            "maker_verified",
            "The maker has verified the DREs",
            yearly=True,
            group=_ATTESTED,
            help="From 2025. Not needed for a measured DRE.",
        ),
        Choice(
            "apportioning",
            "Basis of apportioning",
            {METERED: "Direct metering", "model": "A model, wholly or in part"},
            group=_APPORTIONING,
        ),
        Text("metric", "What the model counts", example="Wafer passes", group=_APPORTIONING),
        Date("verified_from", "Verification start", yearly=True, group=_APPORTIONING),
        Date("verified_to", "Verification end", yearly=True, group=_APPORTIONING),
        Text(
            "verified_gas",
            "Gas compared",
            yearly=True,
            group=_APPORTIONING,
            help="The apportioned fluorinated gas used most. Add a second after a semicolon.",
        ),
        Quantity("actual", "Actual consumption", ("kg",), bare="kg", positive=True, yearly=True, group=_APPORTIONING),
        mass_of_year("modeled", "Modeled consumption", "It must be within 20 % of the actual.", _APPORTIONING),
        Quantity("capacity", "Manufacturing capacity", ("m2",), bare="m2", group=_REPORT),
        Quantity("production", "Production", ("m2",), bare="m2", yearly=True, group=_REPORT),
        Text("substrate", "Substrate", example="Silicon", group=_REPORT),
        Choice(
            "research_share",
            "Research share of CO2e",
            {
                "none": "None included",
                "under_5": "Under 5 %",
                "5_to_10": "5 to 10 %",
                "10_to_25": "10 to 25 %",
                "25_to_50": "25 to 50 %",
                "over_50": "50 % or more",
            },
            group=_REPORT,
        ),
        Text("parent_companies", "Parent companies", max_length=1000, group=_REPORT, help="With addresses and shares."),
        Flag(
            "average_tests",
            "Use the mean of the last three tests",
            group="Stack tests",
            advanced=True,
            help="It serves in the year of the third and four more, if the three agree.",
        ),
        COMMENT,
    ),
    columns=("fab", "description", "product", "wafer_size", "method", "source"),
    rules=(has_wafer_size, method_is_in_edition),
    position=202,
)

LEDGERS = ghg_record(
    "ghg_ledgers",
    "Gas ledger",
    "Gas ledgers",
    help="One for each fluorinated gas, N2O or F2 in a fab: its stock, its acquisitions and where it was used.",
    identity=("ledger",),
    keyed=True,
    parent="fab",
    full_page=True,
    fields=(
        key_field("ledger", "Ledger ID", "NF3"),
        FAB,
        SubstanceName("gas", "Gas", required=True, example="NF3", help="A formula, a name or a CAS number."),
        Flag("small_use", "Use the under-50 kg option", help="All that is consumed then counts as emitted."),
        mass_of_year("opening", "Opening stock", group=_STOCK),
        mass_of_year("acquired", "Acquisitions", group=_STOCK),
        mass_of_year("closing", "Closing stock", group=_STOCK),
        mass_of_year("last_closing", "Last year's closing stock", _LAST_CLOSING, _STOCK),
        *(Fraction(process, label, yearly=True, group=_SHARES) for process, label in PROCESSES.items()),
        Reference(
            "material", "Material", "materials", group=_FORM_B, help="The pure gas. Its consumption is its usage."
        ),
        Reference("source", "Source", "sources", group=_FORM_B, help="Blank is the fab's."),
        Choice("usage_method", "Other pollutants from this usage", _usage_methods, default=RECORD_ONLY, group=_FORM_B),
        COMMENT,
    ),
    columns=("ledger", "fab", "gas", "opening", "acquired", "closing"),
    rules=(_stock_is_possible, _shares_add_up),
    position=204,
)

CONTAINERS = ghg_record(
    "ghg_containers",
    "Container type",
    "Containers returned",
    help="For each size and type: how many went back with the standard heel, and what each exceptional one held.",
    identity=("ledger", "container"),
    parent="ledger",
    fields=(
        LEDGER,
        Text("container", "Size and type", required=True, example="44 L cylinder"),
        Quantity("full", "Full content", ("kg",), bare="kg", positive=True, required=True),
        Fraction("heel_factor", "Heel factor", example="0.1"),
        Number("returned", "Returned with the heel", whole=True, yearly=True, help="Leave out the exceptional ones."),
        Series(
            "exceptional",
            "Exceptional returns",
            ("kg",),
            bare="kg",
            yearly=True,
            example="12; 9.5",
            help="The gas left in each container that was changed more than 20 % off its trigger (50 % under 9.08 kg).",
        ),
        Quantity("trigger_mass", "Gas left at the trigger", ("kg",), bare="kg", group=_TRIGGER, advanced=True),
        Quantity("trigger_pressure", "Trigger pressure", ("Pa",), example="200 psia", group=_TRIGGER, advanced=True),
        Quantity("volume", "Container volume", ("m3",), positive=True, example="44 L", group=_TRIGGER, advanced=True),
        Quantity("temperature", "Gas temperature", ("K",), example="20 degC", group=_TRIGGER, advanced=True),
        Number("compressibility", "Compressibility, Z", positive=True, group=_TRIGGER, advanced=True),
        COMMENT,
    ),
    columns=("ledger", "container", "full", "heel_factor", "returned", "exceptional"),
    rules=(has_one_heel,),
    position=206,
)

FLUIDS = ghg_record(
    "ghg_fluids",
    "Heat transfer fluid",
    "Heat transfer fluids",
    help="The year's balance of each fluorinated fluid. What it does not account for was emitted.",
    identity=("fab", "fluid"),
    parent="fab",
    full_page=True,
    fields=(
        FAB,
        SubstanceName("fluid", "Fluid", required=True, example="HFE-7500"),
        Cas("cas", "CAS number", help="Give it with a trade name, which Table A-1 seldom lists."),
        # Wide enough for any such liquid, but not for a figure in kg/m3 or lb/gal.
        Quantity("density", "Density", ("kg/L",), bare="kg/L", minimum=0.5, maximum=3, required=True),
        Reference("source", "Source on Form B", "sources", help="Blank is the whole site."),
        _volume("opening", "Opening stock", "Outside equipment."),
        _volume("acquired", "Acquisitions", "With fluid that came inside equipment or back from recycling."),
        _volume("installed", "Charge of equipment installed", "Nameplate."),
        _volume("retired", "Charge of equipment retired", "Nameplate."),
        _volume("closing", "Closing stock", "Outside equipment."),
        _volume("disbursed", "Disbursements", "Returned, sold, or sent for verifiable recycling or destruction."),
        _volume("last_closing", "Last year's closing stock", _LAST_CLOSING),
        Number("times_estimated", "Times estimated", whole=True, yearly=True, group="Missing data", advanced=True),
        Text("how_estimated", "How", max_length=1000, yearly=True, group="Missing data", advanced=True),
        COMMENT,
    ),
    columns=("fab", "fluid", "density", "opening", "acquired", "closing"),
    rules=(fluid_balance_is_possible,),
    position=220,
)

RECORD_TYPES = (FABS, LEDGERS, CONTAINERS, FLUIDS)
