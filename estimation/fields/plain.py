"""Fields that hold words, choices, dates and periods."""

import datetime
import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from estimation.context import Context
from estimation.errors import InputError, quoted
from estimation.fields.base import Field
from estimation.periods import Period, parse_period, period_text

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "on"), True) | dict.fromkeys(("no", "n", "false", "0", "off"), False)
_NAMED_MONTH_FORMATS = ("%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")


def squash(text: str) -> str:
    """Text with case, spacing and punctuation taken out, for forgiving comparison."""
    return re.sub(r"[\W_]+", "", text.casefold())


@dataclass(frozen=True, eq=False)
class Text(Field):
    """Free text, kept as typed. With a `pattern`, `advice` says what to type instead."""

    _: KW_ONLY
    multiline: bool = False
    pattern: str = ""
    advice: str = ""
    # A list of usual entries to offer: a key of `inventory.lookups`.
    lookup: str = ""

    takes_answers: ClassVar[bool] = False

    def parse(self, cell: str, context: Context) -> str:
        return cell

    def canonical(self, text: str, context: Context) -> str:
        if self.pattern and text.lower() not in ("unknown", "na") and not re.fullmatch(self.pattern, text):
            raise InputError(f"{quoted(text)} does not fit here. {self.advice}")
        return text if self.multiline else text.replace("\n", " ")


@dataclass(frozen=True, eq=False)
class Choice(Field):
    """One of a set of values, which may be typed by value or by label."""

    options: Mapping[str, str] | Callable[[], Mapping[str, str]]

    takes_answers: ClassVar[bool] = False

    @property
    def choices(self) -> Mapping[str, str]:
        return self.options() if callable(self.options) else self.options

    def parse(self, cell: str, context: Context) -> str:
        choices = self.choices
        if cell in choices:
            return cell
        for value, label in choices.items():
            if squash(cell) in (squash(value), squash(label)):
                return value
        raise InputError(f"{quoted(cell)} is not one of the choices. Type one of: {', '.join(choices)}.")

    def canonical(self, text: str, context: Context) -> str:
        return self.parse(text, context)

    def display(self, cell: str) -> str:
        return self.choices.get(cell, cell)


@dataclass(frozen=True, eq=False)
class Flag(Field):
    """Yes or no. Blank is neither."""

    takes_answers: ClassVar[bool] = False
    choices: ClassVar[Mapping[str, str]] = {"yes": "Yes", "no": "No"}

    def parse(self, cell: str, context: Context) -> bool:
        if cell.lower() not in _FLAGS:
            raise InputError(f"{quoted(cell)} is neither yes nor no. Type yes or no.")
        return _FLAGS[cell.lower()]

    def canonical(self, text: str, context: Context) -> str:
        return "yes" if self.parse(text, context) else "no"


@dataclass(frozen=True, eq=False)
class Date(Field):
    """A day, stored as 2011-03-15."""

    def parse(self, cell: str, context: Context) -> datetime.date:
        readings = {day for day in _readings(cell) if 1900 <= day.year <= 2100}
        if len(readings) > 1:
            first, second = sorted(readings)
            raise InputError(f"{quoted(cell)} could be either of two days. Type {first} or {second}.")
        if not readings:
            raise InputError(f"{quoted(cell)} is not a date. Type the year, month and day, as in 2011-03-15.")
        return readings.pop()

    def canonical(self, text: str, context: Context) -> str:
        return self.parse(text, context).isoformat()


def _readings(text: str) -> list[datetime.date]:
    spaced = " ".join(re.split(r"[-/.,\s]+", text))
    readings = []
    for layout in ("%Y %m %d", "%m %d %Y", "%d %m %Y", *_NAMED_MONTH_FORMATS):
        try:
            readings.append(datetime.datetime.strptime(spaced, layout).date())
        except ValueError:
            continue
    return readings


@dataclass(frozen=True, eq=False)
class PeriodField(Field):
    """The inventory's year, or a quarter or month of it."""

    takes_answers: ClassVar[bool] = False

    def parse(self, cell: str, context: Context) -> Period:
        return parse_period(cell, context)

    def canonical(self, text: str, context: Context) -> str:
        return period_text(self.parse(text, context), context)
