"""From range records, spans and test runs to the cells that are drawn."""

from collections import defaultdict
from typing import NamedTuple

from estimation.errors import InputError, quoted
from estimation.fields import Field
from estimation.lists import listed
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.uncertainty.cells import Drawn, number_in
from estimation.uncertainty.outcome import Note, TooLargeError
from estimation.uncertainty.pools import pools_of
from estimation.uncertainty.records import FILTERS, SHEET, field_named, names_an_input
from estimation.uncertainty.sampling import Sampler
from estimation.uncertainty.spreads import source_test_spreads, spans, tool_test_spreads

# Cells times draws, each of which is held in memory as eight bytes.
MOST_VALUES = 40_000_000
UNUSED = "range_not_used"


class _Claim(NamedTuple):
    given_by: Row
    position: int
    field: Field
    text: str

    @property
    def rank(self) -> tuple[bool, int, float]:
        """Of two ranges on one cell the more specific counts, and then the wider."""
        given = self.given_by
        return given.has("record"), sum(map(given.has, FILTERS)), given.need("plus_minus")


def drawn_cells(plant: Plant, sampler: Sampler, notes: list[Note]) -> list[Drawn]:
    """Every range that counts for nothing is added to `notes`."""
    cells = list(spans(plant, sampler))
    claims = _claims(plant, {(cell.row, cell.field.name) for cell in cells}, notes)
    if (count := len(claims) + len(cells)) * sampler.draws > MOST_VALUES:
        raise TooLargeError(f"{count:,} inputs have a range, which allows {MOST_VALUES // count:,} draws at most.")
    cells += [*source_test_spreads(plant, sampler), *tool_test_spreads(plant, sampler)]
    cells += [_drawn(row, claim, sampler) for (row, _), claim in claims.items()]
    if held := [cell.name for cell in cells if cell.keep_within_bounds()]:
        message = "Draws past a bound, such as 0 or 100 %, are held at it."
        notes.append(Note("note", "held_at_bound", listed(held, 3, "; "), message))
    if fitted := [pool.name for pool in pools_of(plant, cells) if pool.fit_draws()]:
        message = "Where drawn shares add up to more than 100 %, they are scaled back to fit."
        notes.append(Note("note", "shares_fitted", listed(fitted, 3, "; "), message))
    return cells


def range_title(given: Row) -> str:
    return f"Range {given.label}"


def _claims(plant: Plant, spanned: set[tuple[Row, str]], notes: list[Note]) -> dict[tuple[Row, str], _Claim]:
    claims: dict[tuple[Row, str], _Claim] = {}
    readable = []
    for given in plant.rows(SHEET):
        try:
            for row, claim in _covered(plant, given):
                place = row, claim.field.name
                if place not in spanned and (place not in claims or claim.rank > claims[place].rank):
                    claims[place] = claim
            readable.append(given)
        except InputError as error:
            notes.append(Note("warning", UNUSED, range_title(given), f"{error.message} This range is not used."))
    used = {claim.given_by for claim in claims.values()}
    message = "All that it covers has a span or another range, which counts instead. This range is not used."
    notes += [Note("warning", UNUSED, range_title(given), message) for given in readable if given not in used]
    return claims


def _covered(plant: Plant, given: Row) -> list[tuple[Row, _Claim]]:
    """Raises `InputError` for a range that covers no number."""
    names_an_input(given)
    given.need("plus_minus")
    sheet, name, label = given.need("on_sheet"), field_named(given), given.text("record")
    rows = plant.once(("by label", sheet), lambda: _by_label(plant.rows(sheet))).get(label.casefold(), [])
    if label and not rows:
        raise InputError(f"There is no record {quoted(label)} in {given.display('on_sheet')}. Check its name.")
    for by in filter(given.has, FILTERS):
        rows = [(position, row) for position, row in rows if row.cells.get(by) == given.text(by)]
    if not rows:
        raise InputError(f"No record of {given.display('on_sheet')} fits it.")
    if (sheet, name) == ("controls", "flow"):
        rows = _flow_rows(plant, rows)
    numbers = [(row, _Claim(given, position, *found)) for position, row in rows if (found := number_in(row, name))]
    if not numbers:
        raise InputError(
            "The input is blank, unknown or zero wherever it applies. "
            "Where a blank is filled from another record, give the range to that record."
        )
    return numbers


def _by_label(rows: list[Row]) -> dict[str, list[tuple[int, Row]]]:
    """Each with its position. The blank label has them all."""
    found = defaultdict(list, {"": list(enumerate(rows))})
    for position, row in enumerate(rows):
        found[row.label.casefold()].append((position, row))
    return found


def _flow_rows(plant: Plant, named: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """A device has one flow at a source, so a range on it covers each of its rows that states that flow."""
    devices = {(row.text("source"), row.text("device")) for _, row in named}
    rows = [(at, row, (row.text("source"), row.text("device"))) for at, row in enumerate(plant.rows("controls"))]
    stated = {device for _, row, device in rows if row.has("flow")}
    return [(at, row) for at, row, device in rows if device in devices and (row.has("flow") or device not in stated)]


def _drawn(row: Row, claim: _Claim, sampler: Sampler) -> Drawn:
    given, field = claim.given_by, claim.field
    what = field.label[0].lower() + field.label[1:] if field.label[1:2].islower() else field.label
    if given.need("together") and not given.has("record") and not given.has("device"):
        scope = " and ".join(given.text(by) for by in FILTERS if given.has(by))
        name = f"{row.kind.plural}{f' of {scope}' if scope else ''}, all together: {what}"
    elif row.kind.sheet == "controls" and (field.name != "flow" or given.need("together")):
        # A device is as good, and runs as long, for one source as for another.
        name = f"Device {row.text('device')}: {what}"
    elif row.kind.sheet == "controls":
        name = f"Device {row.text('device')} at {row.text('source')}: {what}"
    else:
        name = f"{row.kind.title} {row.label}: {what}"
    percent, distribution = given.need("plus_minus"), given.need("distribution")
    scales = sampler.around(name, distribution, percent / 100)
    basis = f"± {format_number(percent)} %, {distribution}"
    return Drawn(row, claim.position, field, claim.text, name, basis, scales, given)
