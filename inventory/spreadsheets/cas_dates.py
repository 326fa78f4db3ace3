"""CAS numbers that a spreadsheet took for dates: 75-09-2 becomes 2 September 1975."""

import datetime
import re
from collections.abc import Collection

from estimation.errors import InputError, quoted
from estimation.fields.codes import parse_cas
from estimation.substances import find_listed
from inventory.spreadsheets.conventions import date_readings
from inventory.spreadsheets.files.grid import Value, day_of_serial, text_of


def recover_cas(value: Value, name: str, known: Collection[str]) -> str | None:
    """The CAS number behind a date, or None where the value is no date. Raises where it cannot be settled.

    The check digit alone passes one date in ten, so the row's `name` must agree too. A row with no name must
    match one of the `known` numbers, which other rows have given.
    """
    text, listed = text_of(value), find_listed(name) if name else None
    if re.fullmatch(r"[0-9]{5,7}", text):
        # A date whose format was then cleared. It may also be a CAS number without dashes, so only a name decides.
        day = day_of_serial(float(text))
        is_serial = listed and day and listed.cas in _candidates([day]) and listed.cas.replace("-", "") != text
        return listed.cas if listed and is_serial else None
    if isinstance(value, datetime.date):
        days = [value]
    elif re.fullmatch(r"[0-9]+(-[0-9]{2}-[0-9])?", text) or not (days := list(date_readings(text).values())):
        return None
    candidates = _candidates(days)
    settled = [cas for cas in candidates if (listed and listed.cas == cas) or (not name and cas in known)]
    if len(settled) == 1:
        return settled[0]
    of = f" of {name}" if name else ""
    guess = f" It may have been {' or '.join(candidates)}, but no name in the row confirms that." if candidates else ""
    raise InputError(
        f"The CAS number{of} has been turned into the date {quoted(text)}.{guess} "
        "Format the column as Text, and type the number again from the safety data sheet."
    )


def _candidates(days: list[datetime.date]) -> list[str]:
    found = []
    for day in days:
        for year in (day.year, day.year % 100) if 1930 <= day.year < 2070 else (day.year,):
            try:
                found += [parse_cas(f"{year}-{day.month:02}-{day.day}")]
            except InputError:
                continue
    return list(dict.fromkeys(found))
