"""Form A's state and county, with their FIPS codes."""

import re
import unicodedata
from functools import cache

from estimation.codes import Code, shipped_codes
from estimation.fields.plain import squash
from estimation.records.declaration import Row
from estimation.tables import read_table

_KIND_OF_COUNTY = re.compile(r"\b(county|co|parish|city and borough|borough|census area|municipality|municipio)\.?$")


def find_state(typed: str) -> Code | None:
    """By postal code or name. Its `note` is its FIPS code."""
    states = shipped_codes("states").values()
    return next((state for state in states if squash(typed) in (squash(state.code), squash(state.description))), None)


def county_of(facility: Row) -> Code | None:
    """Form A's county, by name or by five-digit code. A code of the right state that we lack has no description."""
    state, typed = find_state(facility.text("state")), facility.text("county")
    if state is None:
        return None
    is_code = re.fullmatch(f"{state.note}[0-9]{{3}}", typed)
    return _counties(state.note).get(_name_key(typed)) or (Code(typed, "") if is_code else None)


def _name_key(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower().strip()
    return squash(re.sub(r"^saint(e?)\b", r"st\1", _KIND_OF_COUNTY.sub("", plain)))


@cache
def _counties(state_fips: str) -> dict[str, Code]:
    entries = next((row["counties"] for row in read_table("counties") if row["state"] == state_fips), "")
    counties = []
    for entry in filter(None, entries.split("|")):
        code, name, *last_year = entry.split(":")
        counties.append(Code(state_fips + code, name, int(last_year[0]) if last_year else None))
    # A current county takes a name that it shares with a retired one.
    counties.sort(key=lambda county: county.last_year is None)
    return {key: county for county in counties for key in (county.code, _name_key(county.description))}
