"""An estimate: one method applied to one pollutant at one source."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from estimation import catalog
from estimation.context import AUSTRALIA, US, Context
from estimation.errors import ErrorCollector, InputError, MissingInputError
from estimation.fields import UNKNOWN, Cas, Cell, Cells, Choice, Field, Flag, Reference, SubstanceName, clean_cells
from estimation.media import MEDIA
from estimation.methods.declaration import Method
from estimation.records.common import COMMENT, OWN_SCC, PERIOD, ROLE
from estimation.records.declaration import RecordType, Row
from estimation.records.materials import names_a_substance
from estimation.substances import means_all_haps

_SCOPE = "What it covers"
# What a calculator's own input for the substance inherits: on an estimate, that is the pollutant.
POLLUTANT_NAME = "substance.name"
UNRATED = "U"
# Section 3.2 of the NPI manual.
FACTOR_RATINGS = {
    "A": "A: excellent",
    "B": "B: above average",
    "C": "C: average",
    "D": "D: below average",
    "E": "E: poor",
    UNRATED: "U: unrated",
}


def estimate_methods() -> dict[str, Method]:
    return {method.id: method for method in catalog.methods().values() if method.as_estimate}


METHOD = Choice(
    "method", "Method", lambda: {name: one.title for name, one in estimate_methods().items()}, required=True
)


@dataclass(frozen=True, eq=False)
class MethodInputs(Field):
    """The inputs of whichever method the record names. On a sheet each has a column of its own."""

    takes_answers: ClassVar[bool] = False

    def clean(self, raw: object, context: Context) -> Cell:
        if raw and not isinstance(raw, Mapping):
            raise InputError("Give an object of the method's inputs, by name.")
        return raw or ""

    def parse(self, cell: Cells, context: Context) -> Cells:
        return cell

    def display(self, cell: Cell) -> str:
        return ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in (cell or {}).items())


class EstimateType(RecordType):
    def clean(self, raw: Mapping[str, object], context: Context) -> Cells:
        """The errors of a method's inputs are named `inputs.flow`."""
        collector, cells, inputs = ErrorCollector(), {}, {}
        with collector.at():
            cells = super().clean(raw, context)
        given = raw.get("inputs") or {}
        if isinstance(given, Mapping) and "method" not in collector.errors:
            method = estimate_methods()[METHOD.clean(raw.get("method"), context)]
            with collector.at("inputs"):
                inputs = clean_cells(method.estimate_inputs, given, context, demand_required=False)
        collector.raise_any()
        cells.pop("inputs", None)
        return cells | {"inputs": inputs} if inputs else cells


def method_of(row: Row) -> Method:
    return estimate_methods()[row.need("method")]


def medium_of(row: Row) -> str:
    method = method_of(row)
    assert method.as_estimate is not None
    media = method.as_estimate.media
    medium: str = row.optional("medium") or media[0]
    if medium not in media:
        raise InputError(f"{method.title} estimates releases to {' or '.join(media)} only.", "medium")
    return medium


def names_one_pollutant(row: Row) -> None:
    names_a_substance(row, "pollutant")
    if means_all_haps(row.text("pollutant")):
        raise InputError("Total HAP is added up from its species. Enter an estimate for each one.", "pollutant")


def _medium_fits(row: Row) -> None:
    medium_of(row)


def _inputs_work(row: Row) -> None:
    """A dry run without the rest of the inventory, so a gap that another record could fill is let through."""
    method, inputs = method_of(row), row.cells.get("inputs", {})
    pollutant = row.get("cas") or row.text("pollutant")
    named = {field.name: pollutant for field in method.inputs if field.inherits == POLLUTANT_NAME}
    try:
        method.run(inputs | named, row.context)
    except InputError as error:
        field = method.fields.get(error.field)
        if isinstance(error, MissingInputError) and field:
            is_blank = not inputs.get(field.name)
            could_inherit = (field.inherits and not field.inherits.startswith("material.")) or (
                row.has("material") and (field.inherits or not field.required or not is_blank)
            )
            if UNKNOWN in inputs.values() or could_inherit:
                return
        raise type(error)(error.message, f"inputs.{error.field}" if error.field else "") from None


ESTIMATES = EstimateType(
    "estimates",
    "Estimate",
    "Other estimates",
    help="Source tests, emission factors and engineering calculations. A material balance needs only a usage row.",
    form="F",
    identity=("source", "method", "pollutant", "cas", "material", "period", "medium"),
    parent="source",
    full_page=True,
    fields=(
        Reference("source", "Source", "sources", required=True),
        SubstanceName(
            "pollutant", "Pollutant", example="Hydrogen fluoride", help="One substance, or VOC for the total."
        ),
        Cas("cas", "CAS number"),
        METHOD,
        MethodInputs("inputs", "Inputs"),
        Flag(
            "after_controls",
            "Measured or factored after controls",
            group=_SCOPE,
            default="no",
            help="Yes keeps the source's controls from being applied a second time.",
        ),
        Reference("material", "Material", "materials", group=_SCOPE, help="Blank covers all materials."),
        *(replace(field, group=_SCOPE) for field in (PERIOD, replace(OWN_SCC, programmes=(US,)), ROLE)),
        Choice("medium", "Released to", MEDIA, group=_SCOPE, help="Blank is the method's usual medium."),
        Choice(
            "factor_rating",
            "Emission factor rating",
            FACTOR_RATINGS,
            group=_SCOPE,
            programmes=(AUSTRALIA,),
            help="As the factor's source rates it, for the NPI report. A factor with none is unrated.",
        ),
        COMMENT,
    ),
    columns=("source", "pollutant", "method", "inputs", "period", "after_controls"),
    rules=(names_one_pollutant, _medium_fits, _inputs_work),
    position=42,
)

RECORD_TYPES = (ESTIMATES,)
