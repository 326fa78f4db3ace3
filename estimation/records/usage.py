"""Form B's raw material table: what a source used, and where the rest of it went."""

from dataclasses import replace
from typing import NamedTuple

from estimation import catalog
from estimation.context import US
from estimation.errors import InputError, MissingInputError
from estimation.fields import UNKNOWN, Amount, Choice, Reference, UnitName
from estimation.methods.material_balance import net_amount
from estimation.numbers import format_number
from estimation.records.common import COMMENT, OWN_SCC, PERIOD, ROLE
from estimation.records.declaration import RecordType, Row

BALANCE = "material_balance"
RECORD_ONLY = "record_only"
_UNITS = ("gal", "lb")


class Fate(NamedTuple):
    """A way out other than to air. `composition` is the field that may name what the stream is made of."""

    name: str
    label: str
    composition: str


FATES = (
    Fate("reclaimed", "Reclaimed", "reclaimed_composition"),
    Fate("to_waste", "To waste", "waste_composition"),
    Fate("to_wastewater", "To wastewater", "wastewater_composition"),
    Fate("in_product", "In product", "product_composition"),
)
AMOUNTS = ("used", *(fate.name for fate in FATES))


def _has_amount_and_unit(row: Row) -> None:
    if not row.cells.get("used"):
        raise MissingInputError("Type the amount used, or unknown.", "used")
    if any(isinstance(row.get(name), float) for name in AMOUNTS) and not row.has("unit"):
        raise InputError("Type the unit of these amounts, such as gal, L, lb, kg or ft3.", "unit")


def amounts_fit_period(row: Row) -> None:
    period = row.get("period")
    if period and period.months < 12:
        for name in AMOUNTS:
            amount = row.amount(name) if row.has(name) else None
            if amount and amount.unit.per_year:
                raise InputError(f"This is per year, but the row is for {period}. Give the amount in {period}.", name)


def _no_more_leaves_than_enters(row: Row) -> None:
    """The early form of the balance's own check, for amounts that compare without a density."""
    if not row.has("used") or UNKNOWN in row.cells.values() or not row.has("unit"):
        return
    used, leaving = row.amount("used"), 0.0
    assert used is not None
    for fate in FATES:
        amount = row.amount(fate.name)
        if amount and amount.unit.dimension == used.unit.dimension and not row.has(fate.composition):
            leaving += amount.unit.convert(amount.value, used.unit)
            if net_amount(entering=used.value, leaving=leaving) < 0:
                raise InputError(
                    f"More leaves ({format_number(leaving, 6)} {used.unit.name}) than was used. Check the amounts, "
                    "or name a composition for a stream that is diluted.",
                    fate.name,
                )


def _amounts_fit_period_once_readable(row: Row) -> None:
    if row.has("unit") or not any(isinstance(row.get(name), float) for name in AMOUNTS):
        amounts_fit_period(row)


USAGE = RecordType(
    "usage",
    "Usage row",
    "Usage",
    help="What each source used, and how much of it was reclaimed or left another way. A blank fate is none.",
    form="B",
    identity=("source", "material", "period", "scc"),
    parent="source",
    fields=(
        Reference("source", "Source", "sources", required=True),
        Reference("material", "Material", "materials", required=True),
        PERIOD,
        Amount("used", "Used", _UNITS, yearly=True, example="1,250", help="For all of the source's units together."),
        *(Amount(fate.name, fate.label, _UNITS, yearly=True) for fate in FATES),
        UnitName("unit", "Unit", _UNITS, example="gal or L", help="A mass, a liquid volume or a gas volume."),
        Choice(
            "method",
            "Method",
            lambda: {method.id: method.title for method in catalog.usage_methods().values()},
            default=BALANCE,
            help="Record only shows the usage on Form B, and leaves its emissions to an estimate.",
        ),
        replace(OWN_SCC, programmes=(US,)),
        ROLE,
        COMMENT,
        *(
            Reference(
                fate.composition,
                fate.label,
                "materials",
                group="Streams with a composition of their own (name a material that describes the stream)",
                advanced=True,
            )
            for fate in FATES
        ),
    ),
    columns=("source", "material", "period", *AMOUNTS, "unit", "method"),
    rules=(_has_amount_and_unit, _amounts_fit_period_once_readable, _no_more_leaves_than_enters),
    position=40,
)

RECORD_TYPES = (USAGE,)
