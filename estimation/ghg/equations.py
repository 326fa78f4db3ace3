"""Subpart I's equations as plain arithmetic. Masses are in kg; the rule's 0.001 to metric tons comes last."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal

GAS_CONSTANT = 8.314  # J/(mol K)
MOLAR_VOLUME_M3 = 0.0240
CF4_PER_F2 = 0.116
MOST_UNREACTED = 0.8


def net(*terms: float) -> float:
    """A sum of signed terms, in which stocks that cancel leave zero and not a rounding error of either sign."""
    total = math.fsum(terms)
    return 0.0 if abs(total) <= 1e-12 * max(map(abs, terms)) else total


def consumption(*, opening: float, closing: float, acquired: float, disbursed: float) -> float:
    """Equation I-11."""
    return net(opening, -closing, acquired, -disbursed)


def gas_mass_kg(*, pascals: float, m3: float, kelvins: float, compressibility: float, molecular_weight: float) -> float:
    """Equation I-25, solved for the mass."""
    return pascals * m3 / (compressibility * GAS_CONSTANT * kelvins) * molecular_weight / 1000


def share_unabated(*, abated_fraction: float, dre: float, uptime: float) -> float:
    """The last term of Equations I-8 to I-10."""
    return 1 - abated_fraction * dre * uptime


def uptime(*, downtimes: Iterable[float], operating_times: Iterable[float]) -> float:
    """Equations I-15 and I-23: a ratio of sums."""
    return 1 - math.fsum(downtimes) / math.fsum(operating_times)


def fluid_lost(
    *, opening: float, acquired: float, installed: float, retired: float, closing: float, disbursed: float
) -> float:
    """The volume in Equation I-16."""
    return net(opening, acquired, -installed, retired, -closing, -disbursed)


def stack_mass_kg(*, molecular_weight: float, m3_min: float, ppbv: Iterable[float], minutes: float) -> float:
    """Equations I-17 and I-18, for intervals of equal length."""
    return molecular_weight * m3_min / MOLAR_VOLUME_M3 / 1000 * math.fsum(ppbv) / 1e9 * minutes


def downtime_weight(*, uptime: float, removed: float) -> float:
    """Emissions at this uptime over those at full uptime, in Equations I-19B to I-22. `removed` is a × d."""
    return uptime + (1 - uptime) / (1 - removed)


def model_error_percent(*, modeled: float, actual: float) -> float:
    """To two significant figures, as § 98.94(c)(2)(iii) compares it with 20 %."""
    percent = Decimal(f"{abs(modeled - actual) / actual * 100:.10g}")
    return float(percent.quantize(Decimal(1).scaleb(percent.adjusted() - 1), ROUND_HALF_UP))
