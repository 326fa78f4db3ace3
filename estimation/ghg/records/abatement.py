"""Abatement systems, what they serve, when they were down, and what they remove."""

from estimation.errors import InputError, MissingInputError
from estimation.fields import Choice, Date, Flag, Fraction, Number, Quantity, Reference, SubstanceName, Text
from estimation.ghg.records.common import FAB, LEDGER, PROCESS, ghg_record
from estimation.ghg.rule import PROCESS_GROUPS, WAFER_SIZES
from estimation.records.common import COMMENT
from estimation.records.declaration import Row, key_field

DEFAULT, MAKER, MEASURED = "default", "maker_verified", "measured"
DRE_BASES = {DEFAULT: "Default (Table I-16)", MAKER: "Verified by the maker", MEASURED: "Measured"}

_SYSTEM = Reference("system", "System", "ghg_systems", required=True)
_FROM_2025 = "From 2025"
_LEAP_YEAR_MINUTES = 366 * 1440


def is_in_year(row: Row) -> None:
    day = row.get("date")
    if day and day.year != row.context.year:
        raise InputError(f"This is not in {row.context.year}. Log it in the inventory of its own year.", "date")


def removed_after_installed(row: Row) -> None:
    installed, removed = row.get("installed"), row.get("removed")
    if installed and removed and removed < installed:
        raise InputError(f"This is before the date installed, {installed}. Check both dates.", "removed")


def _has_dre(row: Row) -> None:
    if row.text("basis") != DEFAULT and not row.cells.get("dre"):
        raise MissingInputError("Type the DRE, as 0.95 or 95 %.", "dre")


PROCESS_USES = ghg_record(
    "ghg_processes",
    "Abated fraction",
    "Abated fractions",
    help="For a gas in one process, the part that is used in tools with abatement. With no row, none of it is abated.",
    identity=("ledger", "process"),
    parent="ledger",
    fields=(
        LEDGER,
        PROCESS,
        Fraction("abated_fraction", "Abated fraction", yearly=True, example="0.8"),
        Number(
            "tools",
            "Tools using the gas",
            whole=True,
            positive=True,
            help="Abated or not. Needed for fuel-burning abatement, and for a stack test with no abated fraction.",
        ),
        Choice("wafer_size", "Wafer size", WAFER_SIZES, help="Only where it differs from the fab's."),
        Flag(
            "no_carbon_films",
            "Met no film with carbon all year",
            yearly=True,
            group=_FROM_2025,
            advanced=True,
            help="With no carbon in any input gas of the process either, it forms no carbon by-products.",
        ),
        Flag(
            "semiconductor_tools",
            "Runs in semiconductor tools",
            group=_FROM_2025,
            advanced=True,
            help="A MEMS or PV fab may then use the semiconductor factors.",
        ),
        COMMENT,
    ),
    columns=("ledger", "process", "abated_fraction", "tools"),
    position=208,
)

SYSTEMS = ghg_record(
    "ghg_systems",
    "Abatement system",
    "Abatement systems",
    help="Each system that treats the fab's gases. Enter systems that back each other up as one.",
    identity=("system",),
    keyed=True,
    parent="fab",
    fields=(
        key_field("system", "System ID", "AB-1"),
        FAB,
        Text("description", "Make and model"),
        Date("installed", "Date installed", example="2021-06-01"),
        Date("removed", "Date removed"),
        Quantity(
            "operating_time",
            "Time with a tool running",
            ("min",),
            bare="min",
            maximum=_LEAP_YEAR_MINUTES,
            yearly=True,
            help="Blank is 1,440 minutes for each day installed, or 525,600 for the whole year.",
        ),
        Fraction("certified_dre", "DRE certified by the maker", group=_FROM_2025, help="For the report only."),
        Flag("interlocked", "Interlocks stop the gas when it is down", group=_FROM_2025),
        Flag("burns_fuel", "Burns hydrocarbon fuel", group=_FROM_2025, help="If installed from 2025, it can form CF4."),
        Flag("bought_before_2025", "Bought before 2025", group=_FROM_2025),
        Flag("cf4_certified", "Certified to turn under 0.1 % of F2 into CF4", group=_FROM_2025),
        COMMENT,
    ),
    columns=("system", "fab", "description", "installed", "operating_time", "burns_fuel"),
    rules=(removed_after_installed,),
    position=210,
)

CONNECTIONS = ghg_record(
    "ghg_connections",
    "Gas treated",
    "Gases treated",
    help="The gases and processes that each system serves. Their uptime is that of these systems together.",
    identity=("system", "ledger", "process"),
    parent="system",
    fields=(_SYSTEM, LEDGER, PROCESS, Number("tools", "Tools served", whole=True, positive=True), COMMENT),
    columns=("system", "ledger", "process", "tools"),
    position=212,
)

DOWNTIME = ghg_record(
    "ghg_downtime",
    "Downtime entry",
    "Downtime log",
    help="Each time that a system was out of operational mode, or outside its maintenance plan, while a tool ran.",
    identity=("system", "date"),
    parent="system",
    yearly=True,
    fields=(
        _SYSTEM,
        Date("date", "Date", required=True, example="2025-03-15"),
        Quantity("duration", "Duration", ("min",), bare="min", maximum=_LEAP_YEAR_MINUTES, required=True),
        Text("reason", "Reason", max_length=500),
    ),
    columns=("system", "date", "duration", "reason"),
    rules=(is_in_year,),
    position=214,
)

DRES = ghg_record(
    "ghg_dres",
    "DRE",
    "DREs",
    help="The destruction or removal efficiency for each gas and process. A by-product needs its own, or it has none.",
    identity=("fab", "gas", "process", "input_gas", "basis"),
    parent="fab",
    fields=(
        FAB,
        SubstanceName("gas", "Gas removed", required=True, example="CF4"),
        Choice("process", "Process", PROCESS_GROUPS, required=True),
        Choice("basis", "Basis", DRE_BASES, required=True),
        Fraction("dre", "DRE", example="0.95", help="A default may be left blank once Table I-16 is loaded."),
        Fraction("tested_share", "Share of systems tested", help="A measured DRE counts from 20 %."),
        Text("reference", "Test report or supplier's document", max_length=500),
        Number(
            "tools",
            "Tools with this DRE",
            whole=True,
            positive=True,
            group=_FROM_2025,
            advanced=True,
            help="Several DREs for one gas and process are weighted by their tools.",
        ),
        SubstanceName("input_gas", "Only when formed from", group=_FROM_2025, advanced=True),
        Fraction(
            "abated_fraction",
            "By-product's own abated fraction",
            yearly=True,
            group=_FROM_2025,
            advanced=True,
            help="Blank is that of the input gas.",
        ),
        COMMENT,
    ),
    columns=("fab", "gas", "process", "basis", "dre"),
    rules=(_has_dre,),
    position=216,
)

RECORD_TYPES = (PROCESS_USES, SYSTEMS, CONNECTIONS, DOWNTIME, DRES)
