"""The records of site factors: technologies and their production, tool tests, and the factor library."""

from dataclasses import replace

from estimation.errors import InputError, MissingInputError
from estimation.fields import NA, Choice, Date, Flag, Number, Reference, SubstanceName, Text
from estimation.records.common import COMMENT, PERIOD
from estimation.records.declaration import RecordType, Row, key_field
from estimation.site_factors.fields import PER_WAFER, SECTION, FactorValue, UsePerWafer
from estimation.site_factors.tool_tests import RUN_FIELDS, STEP, TEST_FIELDS, gives_emissions_one_way
from estimation.substances import VOC, find_listed, means_all_haps, name_key

_PROVENANCE = "Where it comes from"

PRECURSOR = SubstanceName("precursor", "Chemical used", required=True, example="Chlorine")
POLLUTANT = SubstanceName("pollutant", "Pollutant", help="What is emitted. Blank is the chemical itself.")
USE = Text("use", "Use", max_length=60, help="Such as bottled or abated, where the factor depends on it. Blank is any.")
EFFECTIVE_FROM = Date("effective_from", "Effective from", help="Blank is from the start.", example="2025-07-01")
# The scale of the NPI manual for the electronics and computer industry, section 3.2.
RATING = Choice(
    "rating",
    "Rating",
    {letter: letter for letter in "ABCDEU"},
    default="U",
    group=_PROVENANCE,
    help="From A, excellent, to E, poor. U is unrated.",
)
APPROVAL = Text("approval", "Approval note", max_length=1000, group=_PROVENANCE, help="Who approved it, and when.")
_TECHNOLOGY = Reference("technology", "Technology", "technologies", required=True)
_ANY_TECHNOLOGY = replace(_TECHNOLOGY, required=False, help="Blank is site-wide.")


def listed_key(name: str) -> str:
    listed = find_listed(name)
    return listed.key if listed else name_key(name)


def names_one_pathway(row: Row) -> None:
    for name in ("precursor", "pollutant"):
        if means_all_haps(row.text(name)):
            raise InputError("Total HAP is added up from its species. Name one substance.", name)
    if listed_key(row.text("pollutant")) == VOC and listed_key(row.text("precursor")) != VOC:
        raise InputError("Total VOC is added up from its species. Name one, or leave this blank.", "pollutant")


def check_conserves_mass(row: Row, factor: float) -> None:
    if factor > 1 and listed_key(row.text("pollutant") or row.text("precursor")) == listed_key(row.text("precursor")):
        raise InputError("This emits more of the chemical than is used. Type a fraction, such as 0.934.", "factor")


def _factor_is_given(row: Row) -> None:
    if not (row.cells.get("factor") or row.has("test")):
        raise MissingInputError("Type the factor or not used, or name the tool test that gives it.", "factor")
    if row.cells.get("factor") == NA:
        if not row.has("technology"):
            raise InputError("Name the technology that does not use this chemical.", "technology")
    elif not row.has("includes_controls"):
        raise MissingInputError("Say whether the factor already includes controls.", "includes_controls")
    check_conserves_mass(row, row.get("factor") or 0)


def dates_are_in_order(row: Row) -> None:
    start, end = row.get("effective_from"), row.get("effective_to")
    if start and end and end < start:
        raise InputError(f"This is before the factor takes effect, on {start}. Check both dates.", "effective_to")
    if (row.get("revision") or 1) > 1 and not start:
        raise InputError("A later version needs a date, so that earlier periods keep their factor.", "effective_from")


def _wafers_are_given(row: Row) -> None:
    if not row.cells.get("wafers"):
        raise MissingInputError("Type the wafers processed, 0 if there were none, or unknown.", "wafers")


TECHNOLOGIES = RecordType(
    "technologies",
    "Process technology",
    "Process technologies",
    help="Each manufacturing process that has factors of its own. Open one for its production and use per wafer.",
    identity=("technology",),
    keyed=True,
    fields=(key_field("technology", "Technology ID", "A"), Text("description", "Description"), COMMENT),
    columns=("technology", "description"),
    section=SECTION,
    position=100,
)

PRODUCTION = RecordType(
    "production",
    "Production row",
    "Production",
    help="Wafers processed on a technology, by quarter or month. Type 0 for a period in which it did not run.",
    identity=("technology", "period"),
    parent="technology",
    fields=(_TECHNOLOGY, PERIOD, Number("wafers", "Wafers processed", yearly=True, example="5,000"), COMMENT),
    columns=("technology", "period", "wafers"),
    rules=(_wafers_are_given,),
    section=SECTION,
    position=101,
)

WAFER_USE = RecordType(
    "wafer_use",
    "Use per wafer",
    "Use per wafer",
    help="How much of a chemical a technology uses on one wafer, over all its steps. It weights the site's actual use.",
    identity=("technology", "precursor", "use", "effective_from"),
    parent="technology",
    fields=(
        _TECHNOLOGY,
        PRECURSOR,
        USE,
        UsePerWafer("use_per_wafer", "Use per wafer", PER_WAFER, required=True, help="Or not used."),
        EFFECTIVE_FROM,
        COMMENT,
    ),
    columns=("technology", "precursor", "use", "use_per_wafer", "effective_from"),
    section=SECTION,
    position=102,
)

TOOL_TESTS = RecordType(
    "tool_tests",
    "Tool test",
    "Tool tests",
    help="One chemical and one pollutant, measured on a technology's tools. Open a test for its runs and its factor.",
    identity=("test",),
    keyed=True,
    full_page=True,
    fields=(
        key_field("test", "Test ID", "CL2-HCL-A"),
        _ANY_TECHNOLOGY,
        PRECURSOR,
        POLLUTANT,
        USE,
        Date("tested", "Date tested", example="2025-05-14"),
        *TEST_FIELDS,
        COMMENT,
    ),
    columns=("test", "technology", "precursor", "pollutant", "use", "tested", "control_efficiency"),
    rules=(names_one_pathway,),
    section=SECTION,
    position=105,
)

TOOL_TEST_RUNS = RecordType(
    "tool_test_runs",
    "Test run",
    "Test runs",
    help="Give the mass emitted per wafer, or the concentration, flow, time and wafers. Runs of one step are averaged.",
    identity=("test", "step", "run"),
    parent="test",
    fields=(
        Reference("test", "Tool test", "tool_tests", required=True),
        replace(STEP, required=True),
        Number("run", "Run", whole=True, minimum=1, example="1"),
        *RUN_FIELDS,
        COMMENT,
    ),
    columns=("test", "step", "run", *(field.name for field in RUN_FIELDS)),
    rules=(gives_emissions_one_way,),
    section=SECTION,
    position=106,
)

SITE_FACTORS = RecordType(
    "site_factors",
    "Site factor",
    "Factor library",
    help="Mass emitted for each mass of a chemical used, for usage rows whose method is Site factor. "
    "To revise a factor, add its next version with the date on which it takes effect.",
    identity=("precursor", "pollutant", "use", "technology", "revision", "effective_from"),
    fields=(
        PRECURSOR,
        POLLUTANT,
        USE,
        _ANY_TECHNOLOGY,
        FactorValue(
            "factor", "Factor", example="0.03", help="In kg/kg or lb/lb, or not used. Blank follows the tool test."
        ),
        Flag("includes_controls", "Includes controls", help="Yes keeps a source's controls from being applied again."),
        Number("revision", "Version", whole=True, minimum=1, maximum=9999, default="1"),
        EFFECTIVE_FROM,
        Date("effective_to", "Last day in effect", help="Blank is until the next version takes effect."),
        Text("citation", "Source", max_length=1000, group=_PROVENANCE),
        Reference("test", "Tool test", "tool_tests", group=_PROVENANCE),
        RATING,
        APPROVAL,
        Flag("other_site", "Another site's", default="no", group=_PROVENANCE),
        COMMENT,
    ),
    columns=(
        *("precursor", "pollutant", "use", "technology", "factor"),
        *("includes_controls", "revision", "effective_from", "rating", "other_site"),
    ),
    rules=(names_one_pathway, _factor_is_given, dates_are_in_order),
    section=SECTION,
    position=110,
)

MATERIAL_USES = RecordType(
    "material_uses",
    "Material use",
    "Material uses",
    help="Says which use a material is put to, where the library has different factors by use.",
    identity=("material", "source"),
    fields=(
        Reference("material", "Material", "materials", required=True),
        Reference("source", "Source", "sources", help="Blank is every source that has no row of its own."),
        replace(USE, required=True, example="bottled", help="As the factor library spells it."),
    ),
    section=SECTION,
    position=112,
)

RECORD_TYPES = (TECHNOLOGIES, PRODUCTION, WAFER_USE, TOOL_TESTS, TOOL_TEST_RUNS, SITE_FACTORS, MATERIAL_USES)
