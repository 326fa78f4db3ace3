"""Reporting periods: a whole year, a calendar quarter or a month."""

import calendar
import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from estimation.context import AUSTRALIA, Context
from estimation.errors import InputError, quoted

_MONTHS = {
    name.lower(): number for names in (calendar.month_abbr, calendar.month_name) for number, name in enumerate(names)
} | {"sept": 9}
_PATTERNS = (
    r"(?P<year>[0-9]{4})[-/ ]?q(?P<quarter>[1-4])",
    r"q(?P<quarter>[1-4])(?:[-/ ']+(?P<year>[0-9]{4}|[0-9]{2}))?",
    r"(?P<quarter>[1-4])q[-/ ']*(?P<year>[0-9]{4}|[0-9]{2})",
    r"(?P<year>[0-9]{4})[-/](?P<month>0?[1-9]|1[0-2])",
    r"(?P<month>0?[1-9]|1[0-2])[-/](?P<year>[0-9]{4})",
    r"(?P<name>[a-z]+)\.?(?:[-/ ',]+(?P<year>[0-9]{4}|[0-9]{2}))?",
    r"(?P<year>[0-9]{4})[-/ ](?P<name>[a-z]+)",
)


class Period(NamedTuple):
    """`start` counts months from January of year 0, so periods of different years compare and subtract."""

    start: int
    months: int

    @property
    def end(self) -> int:
        """The first month after the period."""
        return self.start + self.months

    @property
    def share_of_year(self) -> float:
        return self.months / 12

    @property
    def each_month(self) -> range:
        return range(self.start, self.end)

    @property
    def days(self) -> int:
        return (first_day(self.end) - first_day(self.start)).days

    @property
    def parts(self) -> "list[Period]":
        """A year's quarters, or a quarter's months."""
        length = 3 if self.months == 12 else 1
        return [Period(month, length) for month in self.each_month[::length]]

    def overlaps(self, other: "Period") -> bool:
        return self.start < other.end and other.start < self.end

    def covers(self, other: "Period") -> bool:
        return self.start <= other.start and other.end <= self.end

    def __str__(self) -> str:
        year, month = divmod(self.end - 1, 12)
        if self.months == 12:
            return str(year)
        return f"{year}-Q{month // 3 + 1}" if self.months == 3 else f"{year}-{month + 1:02}"


def first_day(month: int) -> datetime.date:
    return datetime.date(month // 12, month % 12 + 1, 1)


def reporting_year(context: Context) -> Period:
    """An Australian year runs from July to June and takes the number of the year in which it ends."""
    if context.year is None:
        raise InputError("A period needs an inventory year. Fill in the year on Form A.")
    return Period(context.year * 12 - (6 if context.programme == AUSTRALIA else 0), 12)


def year_label(context: Context) -> str:
    if context.programme == AUSTRALIA and context.year:
        return f"{context.year - 1}–{context.year % 100:02}"
    return str(context.year)


def periods_of(context: Context) -> list[Period]:
    """The year, then its quarters, then its months."""
    start = reporting_year(context).start
    return [Period(start + offset, months) for months in (12, 3, 1) for offset in range(0, 12, months)]


@lru_cache(maxsize=1024)
def parse_period(typed: str, context: Context) -> Period:
    """Read `2025`, `2025-Q2`, `Q2 2025`, `2025-01` or `Jan-25`, which must lie in the inventory's year."""
    year = reporting_year(context)
    text = " ".join(typed.lower().replace("–", "-").split())
    period = _part_of_year(text, year)
    if text in (str(context.year), year_label(context).replace("–", "-"), "year", "annual"):
        if period and year.covers(period):
            raise InputError(f"{quoted(typed)} could be the year or a month. Type {year} or {_month_name(period)}.")
        return year
    if period is None or not year.covers(period):
        raise InputError(
            f"{quoted(typed)} is not a period in {year_label(context)}. Type {year} for the whole year, "
            f"{Period(year.start, 3)} for a quarter or {Period(year.start, 1)} for a month."
        )
    return period


@lru_cache(maxsize=1024)
def period_text(period: Period, context: Context) -> str:
    """Text that reads back as the same period. In Australia 2011-12 is a year's label, so that month takes its name."""
    is_label = period.months == 1 and str(period) == year_label(context).replace("–", "-")
    return _month_name(period) if is_label else str(period)


def _month_name(period: Period) -> str:
    return f"{calendar.month_abbr[period.start % 12 + 1]} {period.start // 12}"


def _part_of_year(text: str, whole: Period) -> Period | None:
    match = next(filter(None, (re.fullmatch(pattern, text) for pattern in _PATTERNS)), None)
    if match is None:
        return None
    parts = match.groupdict()
    if "quarter" in parts:
        month, months = int(parts["quarter"]) * 3 - 2, 3
    else:
        month, months = int(parts["month"]) if "month" in parts else _MONTHS.get(parts["name"], 0), 1
    if not month:
        return None
    if parts["year"] is None:
        if months == 3 and whole.start % 12:
            return None  # In a July to June year, "Q1" alone could be either kind of first quarter.
        return Period(whole.start + (month - 1 - whole.start) % 12, months)
    year = int(parts["year"])
    if year < 100:
        year += 2000 if year < 70 else 1900
    return Period(year * 12 + month - 1, months)
