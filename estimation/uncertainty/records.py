"""A range is a record, so it is in the snapshot, in imports and in a submission."""

from collections.abc import Iterable
from functools import cache

from estimation import catalog
from estimation.errors import InputError, quoted
from estimation.fields import Choice, Field, Flag, Fraction, Percent, Reference, Text
from estimation.fields.measures import Bounded
from estimation.fields.plain import squash
from estimation.records.declaration import RecordType, Row
from estimation.records.estimates import ESTIMATES, estimate_methods

PLANNING = "Planning"
SHEET = "input_ranges"
NORMAL, UNIFORM, TRIANGULAR, LOGNORMAL = "normal", "uniform", "triangular", "lognormal"
DISTRIBUTIONS = {
    NORMAL: "Normal: 95 % within",
    UNIFORM: "Uniform: anywhere within",
    TRIANGULAR: "Triangular: all within",
    LOGNORMAL: "Lognormal: × or ÷",
}
# The fields that narrow a range, and the sheet that each refers to.
FILTERS = {"source": "sources", "material": "materials", "device": "devices"}
_GIVE_NO_EMISSIONS = (SHEET, "dars_adjustments", "tested_rates", "limits", "maximum_rates")
_NARROWING = "Narrow it down"


def numeric(fields: Iterable[Field]) -> dict[str, Field]:
    return {field.name: field for field in fields if isinstance(field, Bounded | Fraction)}


@cache
def numeric_inputs(sheet: str) -> dict[str, Field]:
    """The fields that may carry a range. Those of an estimate are the inputs of every method."""
    kind = catalog.record_types()[sheet]
    if kind is ESTIMATES:
        methods = reversed(estimate_methods().values())
        return numeric(field for method in methods for field in method.estimate_inputs)
    return numeric(field for field in kind.fields if field.name not in kind.identity)


@cache
def sheets_with_numbers() -> dict[str, str]:
    kinds = catalog.record_types()
    return {
        sheet: kind.plural for sheet, kind in kinds.items() if sheet not in _GIVE_NO_EMISSIONS and numeric_inputs(sheet)
    }


def field_named(row: Row) -> str:
    """The name of the input that a range is for, which may be typed by its label too."""
    sheet, typed = row.need("on_sheet"), row.text("input").removeprefix("inputs.")
    fields = numeric_inputs(sheet)
    for spelling in ("name", "label"):
        for field in fields.values():
            if squash(getattr(field, spelling)) == squash(typed):
                return field.name
    names = ", ".join(sorted(fields))
    raise InputError(f"{quoted(typed)} is not a number of {row.display('on_sheet')}. Type one of: {names}.", "input")


def can_be_narrowed(sheet: str, by: str) -> bool:
    return by in catalog.record_types()[sheet].by_name


def names_an_input(row: Row) -> None:
    field_named(row)
    for name in FILTERS:
        if row.has(name) and not can_be_narrowed(row.need("on_sheet"), name):
            raise InputError(f"{row.display('on_sheet')} name no {name}. Leave this blank.", name)


RANGES = RecordType(
    SHEET,
    "Input range",
    "Input ranges",
    help="How far an input may be off, for the uncertainty analysis. A range changes no reported figure.",
    identity=("on_sheet", "input", "record", *FILTERS),
    full_page=True,
    fields=(
        Choice("on_sheet", "Sheet", sheets_with_numbers, required=True),
        Text("input", "Input", required=True, example="density", help="A numeric field, or an input of a method."),
        Text(
            "record",
            "Record",
            max_length=600,
            help="Its name as results show it, such as SOLV-1 / IPA / 2025. Blank is every record.",
        ),
        Percent(
            "plus_minus",
            "Plus or minus",
            required=True,
            positive=True,
            maximum=1000,
            example="10",
            help="Of the value as typed: 2 % on an efficiency of 90 % is 88.2 to 91.8 %.",
        ),
        Choice("distribution", "Distribution", DISTRIBUTIONS, default=NORMAL),
        Flag(
            "together",
            "One error for all",
            default="no",
            help="Yes where the records that it covers are all off together, as when one meter measured them.",
        ),
        *(
            Reference(name, name.capitalize(), sheet, group=_NARROWING, help=f"Only the records of this {name}.")
            for name, sheet in FILTERS.items()
        ),
        Text("basis", "Basis", max_length=500, group="Notes", help="Where the range comes from."),
    ),
    columns=("on_sheet", "input", "record", *FILTERS, "plus_minus", "distribution", "together"),
    rules=(names_an_input,),
    section=PLANNING,
    subject="uncertainty",
    position=71,
)

RECORD_TYPES = (RANGES,)
