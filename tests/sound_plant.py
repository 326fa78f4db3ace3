"""A small US plant on which no check finds anything, and short ways to change it."""

from estimation.checks.suite import check
from estimation.engine import estimate
from reporting.checks.computed import as_estimated
from tests.estimation.helpers import ALL_DAY, use
from tests.plants import snapshot

FORM_A = {
    **{"naics": "334413", "county": "Maricopa", "state": "AZ", "latitude": 33.3, "longitude": -111.9},
    **{"contact_email": "air@example.com", "agency_code": "AIR", "agency_facility_id": "42"},
}
# 10 ft/s through π ft² is 31.416 ft³/s.
STACK = {"stack": "ST", "height": 60, "diameter": "2 ft", "temperature": 68, "velocity": 10}
SOURCE = {
    **{"source": "S", "equipment_type": "solvent_station", "scc": "31306501", "stack": "ST", **ALL_DAY},
    **dict.fromkeys(("dec_feb", "mar_may", "jun_aug", "sep_nov"), 25),
}
SECOND_SOURCE = SOURCE | {"source": "T"}


def plant(*, facility=None, stack=None, source=None, material=None, holds=None, usage=None, **sheets):
    """Source S uses 1,000 lb of M, which is toluene. The singular arguments change cells; a sheet adds records."""
    holds = {"Toluene": 100} if holds is None else holds
    named = dict.fromkeys(row["device"] for row in sheets.get("controls", ()))
    base = {
        "stacks": [STACK | (stack or {})],
        "sources": [SOURCE | (source or {})],
        "materials": [{"material": "M", **(material or {})}],
        "components": [{"material": "M", "substance": name, "weight": share} for name, share in holds.items()],
        "devices": [] if "devices" in sheets else [{"device": name, "code": "21"} for name in named],
    }
    sheets |= {sheet: rows + sheets.get(sheet, []) for sheet, rows in base.items()}
    return snapshot(facility=FORM_A | (facility or {}), usage=[use()] if usage is None else usage, **sheets)


def estimated(**changes):
    return as_estimated(estimate(plant(**changes)))


def findings(*, last_year=None, codes=None, **changes):
    """`last_year` is the changes that make the plant of 2024."""
    results = estimate(plant(**changes))
    previous = None if last_year is None else estimated(year=2024, **last_year)
    return check(as_estimated(results), results.findings, this_year=2026, previous=previous, codes=codes)
