"""How the entries of records read on a printed form."""

from estimation import fields as declared
from estimation.numbers import format_number
from estimation.records.declaration import Row
from estimation.units import Measure


def entry(row: Row | None, name: str) -> str:
    """As typed, or the default that applies. A blank form has no row."""
    if row is None:
        return ""
    field = row.fields[name]
    text = field.display(row.text(name))
    return f"{text} %" if isinstance(field, declared.Percent) and text[-1:].isdigit() else text


def in_unit(row: Row | None, name: str, unit: str) -> str:
    """For a blank whose label gives the unit. A value typed in another is converted, and shown as typed too."""
    measure: Measure | None = row.get(name) if row else None
    if row is None or measure is None or not measure.is_like(unit):
        return entry(row, name)
    number = format_number(measure.to(unit), 6)
    return number if measure.to(unit) == measure.value else f"{number} ({row.text(name)})"


def amount(row: Row, name: str) -> str:
    is_bare = isinstance(row.get(name), float)
    return f"{row.text(name)} {row.text('unit')}".strip() if is_bare else row.text(name)
