"""Records that cannot all be true. The engine meets these only on its way to a figure; here all are looked for."""

import math
from collections.abc import Hashable, Iterator
from contextlib import suppress

from estimation.checks.findings import Found, error, from_engine
from estimation.composition import check_adds_up, composition_of
from estimation.controls import stages_of
from estimation.errors import InputError
from estimation.lists import grouped
from estimation.methods.material_balance import net_amount
from estimation.plant import Finding, Plant, RecordError
from estimation.records.common import COUNTED
from estimation.records.declaration import Row
from estimation.records.estimates import method_of
from estimation.records.usage import FATES
from estimation.streams import Stream

OVERLAPPING = "overlapping_periods"
DOUBLE_COUNTED = "double_counted"
NEGATIVE_NET = "negative_net"


def check_contradictions(plant: Plant) -> Iterator[Found]:
    for material in plant.rows("materials"):
        try:
            check_adds_up(plant, composition_of(plant, material.label))
        except RecordError as problem:
            yield _as_the_engine_would(problem, problem.code)
    for source in plant.rows("sources"):
        try:
            stages_of(plant, source.label)
        except RecordError as problem:
            yield _as_the_engine_would(problem, problem.code.replace("line_failed", "controls_unusable"))
    for row in plant.rows("usage"):
        if _more_leaves_than_enters(plant, row):
            yield error(NEGATIVE_NET, row, "used", "More leaves than was used. Check the amounts and their units.")
    yield from _overlaps(plant)


def _as_the_engine_would(problem: RecordError, code: str) -> Found:
    return from_engine(
        Finding("error", code, problem.row.kind.sheet, problem.row.label, problem.field, problem.message)
    )


def _more_leaves_than_enters(plant: Plant, row: Row) -> bool:
    """Counts the fates that are known and are the material itself. A diluted stream may well outweigh what was used."""
    fates = [fate.name for fate in FATES if row.has(fate.name) and not row.has(fate.composition)]
    if not (fates and row.has("used")):
        return False
    with suppress(InputError):
        material = plant.record("materials", row.text("material"))
        streams = [Stream(amount, material, name) for name in ("used", *fates) if (amount := row.amount(name))]
        by_volume = all(stream.is_volume for stream in streams)
        used, *leaving = (stream.m3() if by_volume else stream.kg() for stream in streams)
        return net_amount(entering=used, leaving=math.fsum(leaving)) < 0
    return False


def _overlaps(plant: Plant) -> Iterator[Found]:
    """Rows that say the same thing of the same months, whether or not they give a line."""

    def subject_of(row: Row) -> Hashable:
        common = (row.kind.sheet, row.text("source"), row.text("material"), row.text("method"))
        if row.kind.sheet == "usage":
            return (*common, row.get("scc") or plant.record("sources", row.text("source")).get("scc"))
        return (*common, plant.substance_of(row, "pollutant").key, row.text("medium"))

    estimates = [row for row in plant.rows("estimates") if (use := method_of(row).as_estimate) and not use.additive]
    counted = (row for row in (*plant.rows("usage"), *estimates) if row.text("role") == COUNTED)
    for rows in grouped(counted, subject_of).values():
        # A year has seventeen periods, so this stays short however many rows repeat them.
        first_of = {plant.period_of(row): row for row in reversed(rows)}
        for row in rows:
            period = plant.period_of(row)
            longer = next((one for one in first_of if one != period and one.covers(period)), None)
            if longer is not None:
                message = (
                    f"{period} lies within {longer}, which {row.kind.title.lower()} {first_of[longer].label} already "
                    "covers. Keep either the longer period or its parts."
                )
                yield error(OVERLAPPING, row, "period", message, first_of[longer].label)
            elif first_of[period] is not row:
                message = (
                    f"{row.kind.title} {first_of[period].label} already covers this. Remove one, mark one as a "
                    "comparison, or state that they are separate releases."
                )
                yield error(DOUBLE_COUNTED, row, "role", message, first_of[period].label)
