"""The process rate at which a factor was measured, against the rate at which it is used (EIIP section 6.2)."""

from collections.abc import Iterator

from estimation.checks.estimated import Estimated
from estimation.checks.findings import Found, line_warning, warning
from estimation.context import US
from estimation.errors import InputError, quoted
from estimation.fields import Quantity, Reference, SubstanceName
from estimation.lines import Line
from estimation.lists import grouped
from estimation.methods.declaration import EMISSION_FACTOR
from estimation.numbers import format_number, parse_number
from estimation.records.common import COMMENT
from estimation.records.declaration import RecordType, Row
from estimation.units import Measure, bases_agree, parse_unit

# Our own line. The EIIP gives only an example, of 100 wafers an hour against 10.
FAR = 2


def _is_a_rate(row: Row) -> None:
    rate: Measure | None = row.get("rate")
    if rate and not (rate.unit.bottom and rate.unit.bottom.is_like("hr")):
        raise InputError(f"{quoted(rate.unit.name)} is not per unit of time. Type a rate like 100 wafers/hr.", "rate")


TESTED_RATES = RecordType(
    "tested_rates",
    "Tested rate",
    "Tested rates",
    help="The process rate at which a source's emission factors were measured. The checks warn of use far from it.",
    identity=("source", "pollutant"),
    fields=(
        Reference("source", "Source", "sources", required=True),
        SubstanceName("pollutant", "Pollutant", help="Blank covers every factor of the source."),
        Quantity(
            "rate",
            "Rate in the test",
            (),
            required=True,
            positive=True,
            example="100 wafers/hr",
            help="For all of the source's units together, as its activity is.",
        ),
        COMMENT,
    ),
    columns=("source", "pollutant", "rate"),
    parent="source",
    rules=(_is_a_rate,),
    position=57,
)

RECORD_TYPES = (TESTED_RATES,)


def check_tested_rates(inventory: Estimated) -> Iterator[Found]:
    plant = inventory.plant
    citation = " (EIIP section 6.2)" if plant.context.programme == US else ""
    for source, rows in grouped(plant.rows("tested_rates"), lambda row: row.text("source")).items():
        by_key = {plant.substance_of(row, "pollutant").key if row.has("pollutant") else "": row for row in rows}
        compared, warned = set(), set()
        for line in inventory.by_source.get(source, ()):
            row = by_key.get(line.key) or by_key.get("")
            if row is None or not row.has("rate") or (used := _rate_of_use(line, row.need("rate"))) is None:
                continue
            compared.add(row)
            tested = row.need("rate")
            if used and not 1 / FAR < round(used / tested.value, 5) < FAR and line.record not in warned:
                warned.add(line.record)
                message = (
                    f"The factor was measured at {row.text('rate')} and is used at {format_number(used)} "
                    f"{tested.unit.name}. It may not hold so far from its test{citation}."
                )
                yield line_warning("factor_far_from_tested_rate", line, "inputs.activity", message)
        for row in rows:
            if row not in compared:
                message = f"No emission factor at {source} has an activity and hours that compare with this rate."
                yield warning("tested_rate_unused", row, "rate", message)


def _rate_of_use(line: Line, tested: Measure) -> float | None:
    """In the unit of `tested`. Worked back from the line, so that it holds for any method that applies a factor."""
    if line.technique != EMISSION_FACTOR or line.uncontrolled_kg is None or not line.hours:
        return None
    try:
        factor, unit = parse_number(line.factor), parse_unit(line.factor_unit.removesuffix(" used"))
        if not (factor and unit.top and unit.bottom and tested.unit.top and bases_agree(unit.bottom, tested.unit.top)):
            return None
        activity = line.uncontrolled_kg / Measure(factor, unit.top).to("kg")
        return unit.bottom.per(parse_unit("hr")).convert(activity / line.hours, tested.unit)
    except InputError:
        return None
