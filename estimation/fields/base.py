"""What every field has in common."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from estimation.context import Context
from estimation.errors import ErrorCollector, InputError, quoted
from estimation.numbers import number_text

# Text as typed, or for a table of inputs a list of rows of such text. Always JSON.
Cell = Any
Cells = dict[str, Cell]

UNKNOWN = "unknown"
NA = "NA"
_ANSWERS = {"unknown": UNKNOWN, "na": NA, "n/a": NA, "n.a.": NA, "not applicable": NA}
# Postgres, XML and workbooks cannot hold these.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class Field:
    """One input. A `required` field may still be answered "unknown", if its kind takes answers."""

    name: str
    label: str
    _: KW_ONLY
    help: str = ""
    example: str = ""
    required: bool = False
    default: str = ""
    default_source: str = ""
    # Where an estimate finds the value when it is left blank: a key of `estimation.inheritance`.
    inherits: str = ""
    # The heading that the field stands under in a form.
    group: str = ""
    # A group whose fields are all advanced starts folded.
    advanced: bool = False
    # The programmes that ask for it; empty means all.
    programmes: tuple[str, ...] = ()
    calculator_only: bool = False
    # A quantity of one year, which next year's inventory does not copy.
    yearly: bool = False
    max_length: int = 200

    takes_answers: ClassVar[bool] = True

    def parse(self, cell: Cell, context: Context) -> Any:
        """The value of a cell that is not blank, "unknown" or "NA"."""
        raise NotImplementedError

    def canonical(self, text: str, context: Context) -> str:
        """How valid text is stored. Quantities stay as typed; codes and dates take one spelling."""
        self.parse(text, context)
        return text

    def display(self, cell: Cell) -> str:
        return str(cell)

    def unit_hint(self, context: Context) -> str:
        """The unit that a number typed alone is taken to be in."""
        return ""

    def applies_to(self, context: Context) -> bool:
        return not self.programmes or context.programme in self.programmes

    def clean(self, raw: object, context: Context) -> Cell:
        """The cell for whatever a form, a request or a sheet gave."""
        text = as_text(raw)
        if len(text) > self.max_length:
            raise InputError(f"This is {len(text):,} characters long. Keep it within {self.max_length:,}.")
        if not text:
            return ""
        if self.takes_answers and (answer := _ANSWERS.get(text.lower())):
            return answer
        return self.canonical(text, context)


def as_text(raw: object) -> str:
    if raw is None:
        return ""
    if isinstance(raw, bool):
        return "yes" if raw else "no"
    if isinstance(raw, float):
        if not math.isfinite(raw):
            raise InputError(f"{quoted(raw)} is not a finite number. Type digits, such as 1,250 or 6.0E-6.")
        return number_text(raw)
    if not isinstance(raw, str | int):
        raise InputError("Give one value here, as text or as a number.")
    text = str(raw).replace("\r\n", "\n").replace("\r", "\n").strip()
    if _UNSTORABLE.search(text):
        raise InputError("This holds an invisible control character. Type it again without it.")
    return text


def clean_cells(
    fields: Iterable[Field], raw: Mapping[str, object], context: Context, *, demand_required: bool = True
) -> Cells:
    """Clean every field, leaving out blanks. A name that no field has is an error, never dropped."""
    collector = ErrorCollector()
    by_name = {field.name: field for field in fields}
    cells: Cells = {}
    for name, value in raw.items():
        if name not in by_name and value not in ("", None):
            collector.add(name, f"There is no such input here. Use {', '.join(by_name)}.")
    for name, field in by_name.items():
        with collector.at(name):
            if cell := field.clean(raw.get(name), context):
                cells[name] = cell
            elif field.required and demand_required and field.applies_to(context):
                raise InputError(f"Fill this in{f', as in {field.example}' if field.example else ''}.")
    collector.raise_any()
    return cells
