"""Next year's snapshot from this year's. It follows the declarations, so a new sheet needs nothing here."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from estimation import catalog
from estimation.context import Context
from estimation.errors import InputError, MissingInputError
from estimation.fields import NA, UNKNOWN, Cells, Field, PeriodField, Table, Text
from estimation.periods import Period, parse_period, period_text
from estimation.records.declaration import RecordType, Row
from estimation.records.estimates import MethodInputs, estimate_methods
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot


@dataclass
class Rollover:
    """`left_out` counts records by sheet. `notes` name each copied record that lost a reference."""

    snapshot: Snapshot
    left_out: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)


def year_after(context: Context) -> Context:
    assert context.year is not None
    return replace(context, year=context.year + 1)


def inputs_of(cells: Cells) -> tuple[Field, ...]:
    method = estimate_methods().get(cells.get("method", ""))
    return method.inputs if method else ()


def roll_over(snapshot: Snapshot, kinds: Mapping[str, RecordType] | None = None) -> Rollover:
    context = snapshot.context
    following = year_after(context)
    facility = _carried(FACILITY.fields, snapshot.facility, context) | {"year": str(following.year)}
    result = Rollover(Snapshot(facility))
    gone: set[tuple[str, str]] = set()
    for sheet, kind in (kinds or catalog.record_types()).items():
        for cells in snapshot.records.get(sheet, ()):
            lost = [one for one in kind.references if (one.sheet, cells.get(one.name)) in gone]
            if kind.yearly or any(one.required or one.name == kind.parent for one in lost):
                result.left_out[sheet] += 1
                gone.add((sheet, cells.get(kind.key, "")))
                continue
            copy = _with_safe_blanks(kind, _carried(kind.fields, cells, context), cells, following)
            for one in lost:
                result.notes.append(
                    f"{kind.title} {kind.label(copy)}: {one.label.lower()} {copy.pop(one.name)} belongs to one year, "
                    "so it is left blank. Fill it in again."
                )
            result.snapshot.records.setdefault(sheet, []).append(copy)
    return result


def _carried(fields: Iterable[Field], cells: Cells, context: Context, *, are_inputs: bool = False) -> Cells:
    """A quantity becomes "unknown" wherever a blank would mean none, a default or another record's value."""
    carried: Cells = {}
    for one in fields:
        if not (cell := cells.get(one.name)):
            continue
        if isinstance(one, PeriodField):
            cell = _a_year_on(cell, context)
        elif one.yearly and cell != NA:
            blank_fails = are_inputs and one.required and not (one.inherits or one.default)
            takes_unknown = one.takes_answers or (isinstance(one, Text) and one.required)
            cell = UNKNOWN if takes_unknown and not blank_fails else ""
        elif isinstance(one, Table):
            cell = [_carried(one.columns, row, context) for row in cell]
        elif isinstance(one, MethodInputs):
            cell = _carried(inputs_of(cells), cell, context, are_inputs=True)
        if cell:
            carried[one.name] = cell
    return carried


def _with_safe_blanks(kind: RecordType, copy: Cells, original: Cells, context: Context) -> Cells:
    """Empty each quantity whose absence the record's own rules point at, such as the amount used."""
    for one in kind.fields:
        if one.yearly and not one.required and copy.get(one.name) == UNKNOWN != original[one.name]:
            without = {name: cell for name, cell in copy.items() if name != one.name}
            if _is_missed(Row(kind, without, context), one.name):
                copy = without
    return copy


def _is_missed(row: Row, name: str) -> bool:
    for rule in row.kind.rules:
        try:
            rule(row)
        except InputError as error:
            if isinstance(error, MissingInputError) and error.field == name:
                return True
    return False


def _a_year_on(cell: str, context: Context) -> str:
    period = parse_period(cell, context)
    return period_text(Period(period.start + 12, period.months), year_after(context))
