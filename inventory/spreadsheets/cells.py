"""From a spreadsheet's value to the text that its field would be given in a form."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass

from estimation import fields, spellings
from estimation.context import AUSTRALIA, Context
from estimation.errors import InputError, UnitError, quoted
from estimation.fields import Field
from estimation.fields.measures import Bounded
from estimation.numbers import split_number
from estimation.periods import Period, period_text
from estimation.units import parse_unit
from inventory.spreadsheets.cas_dates import recover_cas
from inventory.spreadsheets.conventions import Convention
from inventory.spreadsheets.files.grid import Fault, Formatted, Merged, Percentage, Value, day_of_serial, text_of
from inventory.spreadsheets.issues import AmbiguousError

NUMERIC = (Bounded, fields.Fraction, fields.Keyed)
_ERROR_TEXT = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|N/A)|#{4,}")
_UNIT_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]+(?![A-Za-z0-9])")
_ACCOUNTS_NEGATIVE = re.compile(r"^\(([0-9][0-9.,]*)\)$|^([0-9][0-9.,]*)-$")
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
# In the header of a plain number. Anything else there may be a scale, a rate or a unit, which nothing would apply.
_HARMLESS_NOTE = re.compile(
    r"[0-9]+ ?(-|–|to) ?[0-9]+|no\.?|number|count|qty|each|ea|pcs|dimensionless|unitless|optional|required",
    re.IGNORECASE,
)
_SHORT_TIMES = {"h": "hour", "hr": "hour", "d": "day", "wk": "week", "y": "year", "yr": "year"}
_ORDINALS = {"first": 1, "1st": 1, "second": 2, "2nd": 2, "third": 3, "3rd": 3, "fourth": 4, "4th": 4}


def is_dated(field: Field) -> bool:
    """A period outside the inventory's year has a field class of its own, so it is known by its name."""
    is_period = field.name.endswith("_period") and not isinstance(field, (*NUMERIC, fields.Text, fields.Choice))
    return is_period or isinstance(field, fields.Date | fields.PeriodField)


@dataclass
class CellReader:
    """Reads the cells of one upload. What it would have the user know about the last one gathers in `notices`."""

    context: Context
    unit_meanings: dict[str, str]
    # In this product's own export, a number keeps the digits that it shows and no code is mended.
    is_export: bool
    known_cas: Collection[str]
    notices: list[str]

    def read(self, value: Value, field: Field, convention: Convention, unit: str, name: Callable[[], str]) -> str:
        """`unit` is the column's or the row's. `name` gives the substance that the row names."""
        if isinstance(value, Merged):
            if isinstance(field, NUMERIC):
                raise InputError("This cell is merged with the one above. Unmerge them, and give each row its figure.")
            value = value.value
        if isinstance(value, Fault):
            raise InputError(value.message)
        if isinstance(value, str):
            value = value.strip() if self.is_export else _tidied(value, field)
            if not value:
                return ""
            if value[0] == "#" and not self.is_export and _ERROR_TEXT.fullmatch(value):
                raise InputError(f"The spreadsheet showed {value} here. Mend the formula or widen the column.")
        if isinstance(field, NUMERIC):
            return self._figure(value, field, convention, unit)
        if is_dated(field):
            return self._when(value, field, convention)
        if isinstance(field, fields.UnitName):
            return self.unit(text_of(value))
        if isinstance(field, fields.Cas | fields.SubstanceName):
            cas = recover_cas(value, name() if isinstance(field, fields.Cas) else "", self.known_cas)
            if cas:
                self.notices.append(f"A spreadsheet turned this CAS number into a date. It is read as {cas}.")
                return cas
        return self._words(value, field)

    def unit(self, text: str) -> str:
        """A unit with the user's meanings put in. One that is still ambiguous is a question for them."""
        if self.unit_meanings:
            meant = self.unit_meanings.get(text.lower())
            text = meant or _UNIT_WORD.sub(lambda word: self.unit_meanings.get(word[0].lower(), word[0]), text)
        try:
            parse_unit(text, self.context.programme)
        except UnitError as error:
            for word in _UNIT_WORD.findall(text):
                plain = word.lower().removesuffix("s")
                is_ton = plain == "ton" and self.context.programme == AUSTRALIA
                if quoted(word) in error.message and (plain in spellings.AMBIGUOUS or is_ton):
                    raise AmbiguousError(error.message, f"unit:{word.lower()}") from None
        return text

    def _figure(self, value: Value, field: Field, convention: Convention, unit: str) -> str:
        if isinstance(value, datetime.date):
            raise InputError(
                "The spreadsheet has turned this into a date. Format the column as Text, and type the figure again."
            )
        if isinstance(value, Percentage):
            return text_of(value).removesuffix(" %") if isinstance(field, fields.Percent) else text_of(value)
        if isinstance(value, str):
            text = _ACCOUNTS_NEGATIVE.sub(r"-\1\2", convention.numbers(value, field))
        else:
            text = text_of(value.value if isinstance(value, Formatted) and not self.is_export else value)
            if isinstance(value, Formatted) and _shows_unit(value, field):
                text = f"{text} {value.unit}"
        if isinstance(field, fields.Keyed):
            return text
        if text.isdigit() and not unit:
            return text
        if isinstance(field, fields.Series):
            runs = text.split(";")
            # A unit at the end serves every run, so the column's is wanted only where there is none.
            return ";".join([*(self._with_unit(run, "") for run in runs[:-1]), self._with_unit(runs[-1], unit)])
        if isinstance(field, fields.Quantity):
            return self._with_unit(text, unit)
        return _in_stated_scale(text, field, unit)

    def _with_unit(self, text: str, unit: str) -> str:
        own = own_unit(text)
        if own:
            return text.rstrip().removesuffix(own) + self.unit(own)
        return f"{text} {self.unit(unit)}" if unit and own is not None else text

    def _when(self, value: Value, field: Field, convention: Convention) -> str:
        text = text_of(value.value if isinstance(value, Formatted) else value)
        if isinstance(value, datetime.date):
            day: datetime.date | None = value
        elif re.fullmatch(r"[1-6][0-9]{4}(\.[0-9]+)?", text):
            day = day_of_serial(float(text))
            self.notices.append("A number here is read as a spreadsheet's count of days, from 1900.")
        else:
            day = convention.day(text) if len(text) > 5 and not re.fullmatch(r"[0-9]{4}-Q?[0-9]+", text) else None
        if isinstance(field, fields.Date):
            return day.isoformat() if day else text
        if day is None:
            return _period_spelling(text)
        self.notices.append("A date given as a period is read as its month.")
        return period_text(Period(day.year * 12 + day.month - 1, 1), self.context)

    def _words(self, value: Value, field: Field) -> str:
        if isinstance(value, datetime.date) and (field.required or not isinstance(field, fields.Text)):
            raise InputError(
                "The spreadsheet has turned this into a date. Format the column as Text, and type it again."
            )
        text = text_of(value.value if isinstance(value, Formatted) and not value.shown.isdigit() else value)
        if self.is_export:
            return text
        is_code = isinstance(field, fields.Scc | fields.ControlCode | fields.Cas)
        if (is_code or getattr(field, "pattern", None) or field.name == "postal_code") and re.fullmatch(
            r"[0-9]+\.0+", text
        ):
            text = text.partition(".")[0]
        if isinstance(field, fields.Scc):
            return re.sub("[‐‑‒—−]", "-", text)
        if text.isdigit() and isinstance(field, fields.Text):
            return self._with_leading_zeros(text, field, was_number=isinstance(value, float))
        return text

    def _with_leading_zeros(self, digits: str, field: fields.Text, *, was_number: bool) -> str:
        """A code of a fixed length gets its zeros back. Any other cannot, so the user is told."""
        fixed = re.fullmatch(r"\[0-9\]\{([0-9]+)\}", field.pattern)
        length = int(fixed[1]) if fixed else 0
        if field.name == "postal_code":
            length = 4 if self.context.programme == AUSTRALIA else 5
        if length - 2 <= len(digits) < length and len(digits) >= 3:
            self.notices.append(f"This code seems to have lost a leading zero. It is read as {digits.zfill(length)}.")
            return digits.zfill(length)
        if was_number and field.name.endswith("_id"):
            self.notices.append("This ID is stored as a number. If it starts with zeros, format the cell as Text.")
        return digits


def _shows_unit(value: Formatted, field: Field) -> bool:
    """Whether the word that a cell's format adds is a unit, and not a currency or a remark."""
    if not isinstance(field, fields.Quantity):
        return value.unit == "%" and isinstance(field, fields.Fraction)
    try:
        return bool(value.unit and parse_unit(value.unit))
    except UnitError:
        return value.unit.lower().removesuffix("s") in spellings.AMBIGUOUS


def _tidied(text: str, field: Field) -> str:
    """Without the differences that cannot be seen, which would keep two spellings of one name from matching."""
    if text.isascii():
        return text.strip()
    text = unicodedata.normalize("NFC", text).replace("\u00a0", " ").strip().strip(_INVISIBLE).strip()
    # Not NFKC, which would turn 10³ into 103.
    return text if isinstance(field, fields.Text | fields.Reference) else text.translate(_FULL_WIDTH)


def own_unit(text: str) -> str | None:
    """What follows a figure, or None where the text is no figure, as "unknown" is not."""
    try:
        return split_number(re.sub(r"^\s*(?:ND\s*)?<", "", text, flags=re.IGNORECASE))[1]
    except InputError:
        return None


def _in_stated_scale(text: str, field: Field, unit: str) -> str:
    """A percentage, fraction or plain number under a header that says which it is."""
    if not unit or own_unit(text) is None or "%" in text:
        return text
    is_percent = re.search("%|percent|pct", unit, flags=re.IGNORECASE)
    is_fraction = re.fullmatch(r"(mass |weight )?fraction|0 ?(-|–|to) ?1", unit, flags=re.IGNORECASE)
    if isinstance(field, fields.Percent):
        if is_fraction and not own_unit(text):
            return text_of(split_number(text)[0] * 100)
        if is_percent and not (isinstance(field, fields.Range) and re.search("vol|mol|v/v", unit.lower())):
            return text
    elif isinstance(field, fields.Fraction):
        if is_percent or is_fraction:
            return f"{text} %" if is_percent else text
    elif is_percent:
        return f"{text} %"
    elif _HARMLESS_NOTE.fullmatch(unit) or _is_in_label(unit, field):
        return text
    raise InputError(
        f"The file gives this in {quoted(unit)}, which does not fit. Convert the figures, and take that out."
    )


def _is_in_label(unit: str, field: Field) -> bool:
    """Such as hr or hours per day, under Hours/day."""

    def words(text: str) -> set[str]:
        plain = (word.removesuffix("s") for word in re.findall(r"\w+", text.lower().replace("_", " ")))
        return {_SHORT_TIMES.get(word, word) for word in plain} - {"per"}

    return words(unit) <= words(f"{field.name} {field.label}")


def _period_spelling(text: str) -> str:
    """The spellings that a form does not take: CY2025, Quarter 2 2025, 2nd qtr 2025, 202503."""
    plain = " ".join(text.lower().split())
    if found := re.fullmatch(r"(?:cy ?|year )?([0-9]{4})(?:\.0+)?", plain):
        return found[1]
    if found := re.fullmatch(r"(20[0-9]{2}) ?m?(0[1-9]|1[0-2])", plain):
        return f"{found[1]}-{found[2]}"
    if found := re.fullmatch(r"(0?[1-9]|1[0-2])\.([0-9]{4})", plain):
        return f"{found[2]}-{found[1]}"
    quarter = re.sub(r"(\w+) (?:quarter|qtr\.?)(?! ?[1-4]\b)", lambda one: f"q{_ORDINALS.get(one[1], '?')}", plain)
    quarter = re.sub(r"(?:quarter|qtr\.?) ?([1-4])\b", r"q\1", quarter).replace(",", "")
    return quarter if quarter != plain and "?" not in quarter else text
