"""Decimal marks and the order of day and month, going by the values of a file that can be read only one way."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from estimation.errors import InputError, quoted
from estimation.fields import Field, Keyed, Range, Series
from inventory.spreadsheets.issues import AmbiguousError
from inventory.spreadsheets.options import COMMA, DAY_FIRST, MONTH_FIRST, POINT

_GAPS = " \u00a0\u202f\u2009'’"
_NUMBER = re.compile(rf"[0-9]{{1,3}}(?:[{_GAPS}][0-9]{{3}})+(?![0-9])(?:[.,][0-9]+)?|[.,]?[0-9]+(?:[.,][0-9]+)*")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SHAPES = {
    POINT: re.compile(rf"[1-9][0-9]{{0,2}}([,{_GAPS}][0-9]{{3}})+(\.[0-9]+)?|[0-9]*\.[0-9]+"),
    COMMA: re.compile(rf"[1-9][0-9]{{0,2}}([.{_GAPS}][0-9]{{3}})+(,[0-9]+)?|[0-9]*,[0-9]+"),
}
EITHER = "either"
_TIME = r"(?:[T ,]+[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?\s*(?:[AP]M|Z|[-+][0-9]{2}:?[0-9]{2})?)?"
_YEAR_FIRST = re.compile(rf"([0-9]{{4}})([-/.]?)([0-9]{{1,2}})\2([0-9]{{1,2}}){_TIME}", flags=re.IGNORECASE)
_YEAR_LAST = re.compile(
    rf"([0-9]{{1,2}})([-/.]) ?([0-9]{{1,2}})\2 ?([0-9]{{4}}|[0-9]{{2}}){_TIME}", flags=re.IGNORECASE
)
_NAMED_MONTH = [
    f"{layout} {year}"
    for layout in ("%d %b", "%d %B", "%b %d", "%B %d", "%A %B %d", "%A %d %B")
    for year in ("%Y", "%y")
]
_HOW = "on the preview, on a read_me sheet, or with `fabledger convert --{}`"


def _mark_of(found: re.Match[str]) -> str:
    """The decimal mark that a number shows, `EITHER`, or nothing where it has no mark or is malformed."""
    token = found[0]
    if "." not in token and "," not in token:
        return ""
    if _EITHER.fullmatch(token):
        has_exponent = re.match(r"[eE][-+]?[0-9]", found.string[found.end() :])
        return (POINT if "." in token else COMMA) if has_exponent else EITHER
    return next((mark for mark, shape in _SHAPES.items() if shape.fullmatch(token)), "")


def _each_number(text: str, kind: Field, change: Callable[[re.Match[str]], str]) -> str:
    """Only the figures themselves: not the 1,000 of lb/1,000 gal, nor the name in `1,2-DCE: 0,5`."""
    if not isinstance(kind, Series | Keyed):
        return _NUMBER.sub(change, text, count=2 if isinstance(kind, Range) else 1)
    parts = (part.rpartition(":") for part in text.split(";"))
    return ";".join(name + colon + _NUMBER.sub(change, value, count=1) for name, colon, value in parts)


def decimal_clues(texts: Iterable[str], kind: Field) -> Counter[str]:
    marks: Counter[str] = Counter()

    def note(found: re.Match[str]) -> str:
        marks[_mark_of(found)] += 1
        return ""

    for text in texts:
        if "." in text or "," in text:
            _each_number(text, kind, note)
    return Counter({mark: marks[mark] for mark in (POINT, COMMA) if marks[mark]})


def date_readings(text: str) -> dict[str, datetime.date]:
    """The days that text could be, by the order that gives each. One that needs no order is under ""."""
    candidates: dict[str, tuple[int, int, int]] = {}
    if (found := _YEAR_FIRST.fullmatch(text)) and (found[2] or len(found[3] + found[4]) == 4):
        candidates[""] = int(found[1]), int(found[3]), int(found[4])
    # 11-03-15 could as well start with its year.
    elif (found := _YEAR_LAST.fullmatch(text)) and (len(found[4]) == 4 or found[2] != "-"):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        year += 0 if year > 99 else 2000 if year < 69 else 1900
        both = {MONTH_FIRST: (year, first, second), DAY_FIRST: (year, second, first)}
        candidates = {"": (year, first, second)} if first == second else both
    elif len(text) < 50 and re.search("[A-Za-z]{3}", text):
        words = re.sub(r"(?<=[0-9])(st|nd|rd|th)\b|(?<=sep)t\b", "", re.sub(f"{_TIME}$", "", text).lower())
        for layout in _NAMED_MONTH:
            try:
                day = datetime.datetime.strptime(" ".join(re.findall("[a-z]+|[0-9]+", words)), layout)
            except ValueError:
                continue
            return {"": day.date()}
    readings = {}
    for order, parts in candidates.items():
        try:
            readings[order] = datetime.date(*parts)
        except ValueError:
            continue
    return readings


def date_clues(texts: Iterable[str]) -> Counter[str]:
    readings = map(date_readings, set(texts))
    return Counter(order for found in readings if len(found) == 1 for order in found if order)


@dataclass
class Convention:
    """How one column is read. `mark` and `order` are blank where nothing settles them."""

    mark: str = ""
    order: str = ""
    # Whether 1.234 is a decimal with no clue at all, as it is everywhere else in this product.
    trusts_point: bool = True
    # In a column that has both marks, the one that is refused.
    stray_mark: str = ""
    is_mark_stated: bool = False
    is_order_stated: bool = False
    # The ambiguous values that clues settled, to tell the user: (question, message).
    settled: list[tuple[str, str]] = field(default_factory=list)

    def numbers(self, text: str, kind: Field) -> str:
        """`text` with a point for its decimals."""
        return text if text.isdigit() else _each_number(text, kind, self._number)

    def _number(self, found: re.Match[str]) -> str:
        token, mark = found[0], _mark_of(found)
        if mark == EITHER:
            mark = self.mark or (POINT if self.trusts_point and "." in token else "")
            if not mark:
                whole, decimal = re.sub("[.,]", "", token), token.replace(",", ".")
                raise AmbiguousError(
                    f"{quoted(token)} could be {whole} or {decimal}, and the file does not show which. "
                    f"Type {whole} or {decimal}0, or state the decimal mark {_HOW.format('decimal')}.",
                    "decimal",
                )
            if not self.is_mark_stated and (mark == COMMA or "," in token):
                self.settled.append(("decimal", f"Other numbers show that the decimal mark is a {mark}."))
        elif mark and mark == self.stray_mark:
            raise InputError(
                f"{quoted(token)} has a decimal {mark}, but other numbers in this column do not. Type them all alike."
            )
        if mark == COMMA:
            return re.sub(f"[.{_GAPS}]", "", token).replace(",", ".")
        return re.sub("['’]", "", token)

    def day(self, text: str) -> datetime.date | None:
        readings = date_readings(text)
        if len(readings) < 2:
            return next(iter(readings.values()), None)
        if not self.order:
            raise AmbiguousError(
                f"{quoted(text)} could be either of two days, and the file does not show which. Type "
                f"{readings[MONTH_FIRST]} or {readings[DAY_FIRST]}, or state the order {_HOW.format('dates')}.",
                "dates",
            )
        if not self.is_order_stated:
            self.settled.append(("dates", f"Other dates show that the {self.order.partition('_')[0]} comes first."))
        return readings[self.order]


@dataclass
class Clues:
    marks: Counter[str] = field(default_factory=Counter)
    orders: Counter[str] = field(default_factory=Counter)

    def add(self, other: "Clues") -> None:
        self.marks += other.marks
        self.orders += other.orders


def convention_of(column: Clues, file: Clues, delimiter: str, decimal: str, dates: str) -> Convention:
    """`file` has the clues of every sheet that is written alike, and `decimal` and `dates` are what the user stated.

    A decimal comma is inferred only where nothing at all speaks for a point, since one slip such as 1,50 would
    otherwise divide every 12,000 by a thousand.
    """
    mark = decimal or _sole(file.marks) or (POINT if _sole(column.marks) == POINT else "")
    usual = decimal or (COMMA if column.marks[COMMA] > column.marks[POINT] else POINT)
    return Convention(
        mark=mark,
        order=dates or _sole(file.orders) or _sole(column.orders),
        trusts_point=delimiter in ("", ",") and not file.marks[COMMA],
        stray_mark={POINT: COMMA, COMMA: POINT}[usual] if len(column.marks) > 1 else "",
        is_mark_stated=bool(decimal),
        is_order_stated=bool(dates),
    )


def _sole(clues: Counter[str]) -> str:
    return next(iter(clues)) if len(clues) == 1 else ""
