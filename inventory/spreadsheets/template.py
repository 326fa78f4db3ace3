"""The blank workbook to fill in: a tab for each sheet, with dropdowns and help."""

from collections.abc import Iterator, Sequence

from estimation import fields
from estimation.context import AUSTRALIA, US, Context
from estimation.periods import period_text, periods_of
from estimation.records.declaration import RecordType
from estimation.records.estimates import estimate_methods
from estimation.snapshot import Snapshot
from inventory.spreadsheets.files.grid import column_letters
from inventory.spreadsheets.layout import Slot, all_kinds
from inventory.spreadsheets.options import DATE_ORDERS, DECIMAL_MARKS
from inventory.spreadsheets.reader import DATES_SETTING, DECIMAL_SETTING, GUIDE, LISTS, READ_ME
from inventory.spreadsheets.writer import Book, columns_for

_LAST_ROW = 50_000
_USUAL_UNITS = ("gal", "L", "lb", "kg", "short ton", "tonne", "ft3", "scf", "m3")
_INSTRUCTIONS = (
    "Fill in one row for each record, under the header of its tab. Leave the tabs that you do not need empty.",
    "A new inventory needs the facility tab, with at least its name and year. Dark headers are required.",
    f"Select a cell to see its help. The tab {GUIDE} describes every column.",
    "Type a unit after its number (6.55 lb/gal), in the header's brackets (height (m)), or in the unit column.",
    "Type unknown where you do not know a value, and NA where it does not apply.",
    "Keep code columns formatted as Text, and paste into them as values: otherwise 75-09-2 turns into a date.",
    "Importing shows what would change, and every mistake, before anything is saved.",
)


def template(inventory: Snapshot | None = None) -> bytes:
    """For an inventory, it has the sheets of its program and offers its IDs and periods."""
    book, context = Book(), inventory.context if inventory else None
    kinds = [kind for kind in all_kinds().values() if not context or kind.applies_to(context)]
    _read_me(book)
    lists = _Lists(inventory)
    for kind in kinds:
        columns = columns_for(kind, context)
        sheet = book.data_sheet(kind, columns)
        for index, slot in enumerate(columns):
            if _is_required(slot):
                book.text(sheet, 0, index, slot.heading, book.style(bold=True, bg_color="#0B6A72", color="#FFFFFF"))
            # Excel allows 32 characters in a prompt's title and 255 in its text.
            prompt = {"input_title": slot.field.label[:32], "input_message": _help(slot, context)[:255]}
            sheet.data_validation(1, index, _LAST_ROW, index, prompt | lists.dropdown(slot.field, kinds))
    guide = book.workbook.add_worksheet(GUIDE)
    book.lines(guide, [("Sheet", "Column", "Meaning", "Required", "What to type")], style=book.heading)
    book.lines(guide, _guide(kinds, context), start=1, style=book.style(text_wrap=True, valign="top"))
    for index, width in enumerate((22, 26, 36, 10, 100)):
        guide.set_column(index, index, width)
    guide.freeze_panes(1, 0)
    lists.write(book)
    return book.finish()


def _read_me(book: Book) -> None:
    sheet = book.workbook.add_worksheet(READ_ME)
    sheet.set_column(0, 1, 18)
    book.text(sheet, 0, 0, "Fabledger inventory template", book.style(bold=True, font_size=14))
    book.lines(sheet, [(line,) for line in _INSTRUCTIONS], start=2)
    start = len(_INSTRUCTIONS) + 3
    book.text(sheet, start, 0, "Only where text such as 1,234 or 03/04/2025 could be read in two ways:")
    for row, (name, choices) in enumerate(((DECIMAL_SETTING, DECIMAL_MARKS), (DATES_SETTING, DATE_ORDERS)), start + 1):
        book.text(sheet, row, 0, name, book.style(bold=True))
        sheet.write_blank(row, 1, None, book.style(border=1))
        sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(choices)})


def _is_required(slot: Slot) -> bool:
    return slot.field.required and "." not in slot.path


def _help(slot: Slot, context: Context | None) -> str:
    item = slot.field
    if "." in slot.path:
        methods = [one.id for one in estimate_methods().values() if item.name in one.fields]
        return f"{_advice(item, context)} For {', '.join(methods)}.".strip()
    return _advice(item, context) or item.label


def _advice(item: fields.Field, context: Context | None) -> str:
    units = dict.fromkeys(item.unit_hint(one) for one in ([context] if context else [Context(US), Context(AUSTRALIA)]))
    advice = [item.help]
    if isinstance(item, fields.Reference):
        advice.append(f"An ID from the tab {item.sheet}.")
    elif isinstance(item, fields.Table):
        advice.append(f"JSON: a list of rows, each with {', '.join(column.name for column in item.columns)}.")
    elif isinstance(item, fields.Series):
        advice.append("Put semicolons between runs.")
    if all(units):
        first, *other = units
        advice.append(f"A number alone is in {first}{f' ({other[0]} in Australia)' if other else ''}.")
    advice += [f"Example: {item.example}." * bool(item.example), f"Blank is {item.default}." * bool(item.default)]
    return " ".join(filter(None, advice))


def _guide(kinds: Sequence[RecordType], context: Context | None) -> Iterator[Sequence[str]]:
    for kind in kinds:
        yield kind.sheet, "", kind.plural, "", kind.help
        for slot in columns_for(kind, context):
            choices = getattr(slot.field, "choices", {})
            listed = f" One of: {'; '.join(f'{value} ({label})' for value, label in choices.items())}." * bool(choices)
            yield kind.sheet, slot.heading, slot.field.label, "yes" * _is_required(slot), _help(slot, context) + listed


class _Lists:
    """The choices behind the dropdowns. They stand on a hidden sheet, since a rule itself holds 255 characters."""

    def __init__(self, inventory: Snapshot | None) -> None:
        self.inventory = inventory
        self.columns: dict[tuple[str, ...], int] = {}

    def dropdown(self, item: fields.Field, kinds: Sequence[RecordType]) -> dict[str, object]:
        """Only a fixed set of choices is enforced: an ID, a period or a unit may be one that the list lacks."""
        offer: dict[str, object] = {"validate": "list", "show_error": False}
        if isinstance(item, fields.Choice | fields.Flag):
            return {"validate": "list", "source": self._range(tuple(item.choices))}
        if isinstance(item, fields.UnitName) and {"gal", "lb"} <= set(item.units):
            return offer | {"source": self._range(_USUAL_UNITS)}
        if isinstance(item, fields.PeriodField) and self.inventory:
            context = self.inventory.context
            return offer | {"source": self._range(tuple(period_text(one, context) for one in periods_of(context)))}
        if isinstance(item, fields.Reference) and (other := all_kinds()[item.sheet]) in kinds:
            if self.inventory and (records := self.inventory.records.get(item.sheet)):
                return offer | {"source": self._range(tuple(cells[other.key] for cells in records))}
            paths = [slot.path for slot in columns_for(other, self.inventory.context if self.inventory else None)]
            letter = column_letters(paths.index(other.key))
            return offer | {"source": f"='{item.sheet}'!${letter}$2:${letter}$5000"}
        return {"validate": "any"}

    def _range(self, values: tuple[str, ...]) -> str:
        letter = column_letters(self.columns.setdefault(values, len(self.columns)))
        return f"={LISTS}!${letter}$1:${letter}${len(values)}"

    def write(self, book: Book) -> None:
        sheet = book.workbook.add_worksheet(LISTS)
        for values, column in self.columns.items():
            for row, value in enumerate(values):
                book.text(sheet, row, column, value)
        sheet.hide()
