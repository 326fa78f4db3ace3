"""The tables and GWPs that an inventory brings with it, so that its snapshot alone decides its figures."""

from estimation.errors import InputError, MissingInputError
from estimation.fields import Cas, Choice, Number, Reference, SubstanceName, Text
from estimation.ghg.factors import TABLES
from estimation.ghg.gases import gwp_groups
from estimation.ghg.records.common import EDITION, ghg_record
from estimation.ghg.rule import FROM_2025, PROCESS_GROUPS
from estimation.records.common import COMMENT
from estimation.records.declaration import Row, key_field

TABLE = Choice("table", "Table", {name: f"{name}: {kind.title}" for name, kind in TABLES.items()}, required=True)
CITATION = Text("citation", "Citation", required=True, max_length=500, example="eCFR of 1 July 2026")


def has_one_gwp(row: Row) -> None:
    if row.has("gwp") and row.has("group"):
        raise InputError("Give a GWP or a group, not both.", "group")
    if row.has("group") and row.text("edition") != FROM_2025:
        raise InputError("We lack the group defaults before 2025. Type the GWP, with its source.", "group")
    if not row.has("group"):
        if not row.has("gwp"):
            raise MissingInputError("Type the GWP, or from 2025 choose the chemical's group.", "gwp")
        if not row.has("citation"):
            raise MissingInputError("Say where this GWP comes from.", "citation")


FACTOR_SETS = ghg_record(
    "ghg_factor_sets",
    "Factor set",
    "Factor sets",
    help="The rule's tables that were loaded into this inventory. Load one under Tables of the rule.",
    identity=("factor_set",),
    keyed=True,
    full_page=True,
    fields=(key_field("factor_set", "Set ID", "I-4 from 2025"), TABLE, EDITION, CITATION, COMMENT),
    columns=("factor_set", "table", "edition", "citation"),
    position=242,
)

FACTORS = ghg_record(
    "ghg_factors",
    "Loaded factor",
    "Loaded factors",
    help="One cell of a table. With no by-product it is the gas's own figure: 1 − U, a DRE as a fraction, or a gamma.",
    identity=("factor_set", "process", "gas", "byproduct"),
    parent="factor_set",
    fields=(
        Reference("factor_set", "Factor set", "ghg_factor_sets", required=True),
        Choice("process", "Process", PROCESS_GROUPS, required=True),
        SubstanceName("gas", "Input gas", required=True),
        SubstanceName("byproduct", "By-product"),
        Number("value", "Value", required=True),
    ),
    columns=("factor_set", "process", "gas", "byproduct", "value"),
    position=244,
)

GWPS = ghg_record(
    "ghg_gwps",
    "Own GWP",
    "Own GWPs",
    help="For a chemical whose global warming potential our copy of Table A-1 lacks.",
    identity=("chemical", "edition"),
    full_page=True,
    fields=(
        SubstanceName("chemical", "Chemical", required=True, help="As it is named in the ledger or the fluid."),
        Cas("cas", "CAS number"),
        Text("formula", "Formula"),
        EDITION,
        Number("gwp", "GWP, 100 years"),
        Text("citation", "Source of the GWP", max_length=500),
        Choice(
            "group",
            "Or its group in Table A-1",
            lambda: {name: default.group for name, default in gwp_groups().items()},
            help="From 2025, an unlisted chemical takes its group's default.",
        ),
    ),
    columns=("chemical", "cas", "edition", "gwp", "group", "citation"),
    rules=(has_one_gwp,),
    position=246,
)

RECORD_TYPES = (FACTOR_SETS, FACTORS, GWPS)
