"""The code lists that ship with the product."""

from functools import cache
from typing import NamedTuple

from estimation.tables import read_table


class Code(NamedTuple):
    """`last_year` is the last inventory year of a retired code. `note` is an SCC's unit, or what replaces a code."""

    code: str
    description: str
    last_year: int | None = None
    note: str = ""


@cache
def shipped_codes(name: str) -> dict[str, Code]:
    """One of the lists `sccs`, `control_measures`, `naics` and `states`, by code."""
    return {
        row["code"]: Code(
            row["code"], row["description"], int(row["last_year"]) if row["last_year"] else None, row["note"]
        )
        for row in read_table(name)
    }
