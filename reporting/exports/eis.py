"""EIS's codes for our techniques, equipment and units, from the CAERS reference tables of November 2021."""

import hashlib
import math
import re
from collections.abc import Mapping
from decimal import Decimal

from estimation.checks.eis import IDENTIFIER
from estimation.methods.declaration import EMISSION_FACTOR, MATERIAL_BALANCE, SOURCE_TEST
from estimation.records.declaration import Row
from estimation.units import convert

WHOLE_SITE, FUGITIVE = "SITE", "FUGITIVE"
FUGITIVE_AREA, VERTICAL_STACK = "1", "2"
OTHER_EMISSION_FACTOR, ENGINEERING_JUDGMENT = "13", "2"

# EIS keeps these in short tons: the criteria pollutants but lead, ozone, and the greenhouse gases. The rest are in lb.
_IN_TONS = frozenset(
    {"CO", "NH3", "NOX", "SO2", "VOC", "PM-CON", "PM10-FIL", "PM10-PRI", "PM25-FIL", "PM25-PRI", "10028156"}
    | {"CH4", "CO2", "HFC", "N2O", "PFC", "SF6"}
)
# No unit type is specific to semiconductor tools.
_OTHER_PROCESS_EQUIPMENT, _UNCLASSIFIED = "690", "999"
_UNIT_TYPES = {"solvent_station": "490", "coating_application": "451", "other": _UNCLASSIFIED}
_UNIT_TYPES_BY_DESCRIPTION = {"storage tank": "400", "wastewater treatment": "801"}


def in_eis_unit(pollutant_code: str, kg: float) -> tuple[float, str]:
    if pollutant_code in _IN_TONS:
        return convert(kg, "kg", "short ton"), "TON"
    return convert(kg, "kg", "lb"), "LB"


def method_code(technique: str, *, is_then_controlled: bool, has_factor: bool) -> str:
    """A factor is exported after controls, so it never takes a "plus Control Efficiency" code."""
    if technique == SOURCE_TEST:
        return "24" if is_then_controlled else "4"
    if technique == MATERIAL_BALANCE:
        return "3"
    return OTHER_EMISSION_FACTOR if technique == EMISSION_FACTOR or has_factor else ENGINEERING_JUDGMENT


def unit_type(source: Row | None) -> str:
    """A boiler stays unclassified: its own type demands a design capacity, which the forms do not ask for."""
    if source is None:
        return _UNCLASSIFIED
    by_type = _UNIT_TYPES.get(source.text("equipment_type"), _OTHER_PROCESS_EQUIPMENT)
    return _UNIT_TYPES_BY_DESCRIPTION.get(source.text("description").lower(), by_type)


def identifier(name: str) -> str:
    """A record's ID where EIS takes it. Otherwise its start and a digest, which are the same every year."""
    if IDENTIFIER.fullmatch(name) and name.upper() not in (WHOLE_SITE, FUGITIVE):
        return name
    start = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:11] or "ID"
    return f"{start}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def plain(value: float | None, digits: int = 10) -> str:
    """A number with no exponent and no separators."""
    return "" if value is None else f"{Decimal(f'{value + 0.0:.{digits}g}'):f}"


def percentages(weights: Mapping[str, float], least: float) -> dict[str, float]:
    """Shares to one decimal that total exactly 100. Any under `least` is dropped, and the others take it up."""
    whole, largest = math.fsum(weights.values()), max(weights, key=lambda name: weights[name])
    kept = {name: weight for name, weight in weights.items() if name == largest or weight * 100 / whole >= least}
    whole = math.fsum(kept.values())
    exact = {name: round(weight * 1000 / whole, 6) for name, weight in kept.items()}
    tenths = {name: math.floor(share) for name, share in exact.items()}
    for name in sorted(exact, key=lambda name: tenths[name] - exact[name])[: 1000 - sum(tenths.values())]:
        tenths[name] += 1
    return {name: share / 10 for name, share in tenths.items()}
