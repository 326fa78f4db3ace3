"""Form E values for a pure substance, by CAS number.

`chemicals` takes seconds and hundreds of megabytes to load, so each function imports it and only a worker calls them.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from estimation.errors import InputError
from estimation.fields.codes import parse_cas
from estimation.substances import find_listed

FORM_E_KELVIN = (70 + 459.67) / 1.8
ATMOSPHERE_PA = 101_325
PA_PER_PSI = 6894.757
KG_M3_PER_LB_GAL = 119.8264
KG_M3_PER_LB_FT3 = 16.01846
GAS_CONSTANT = 8314.463  # J/(kmol K)

# Within this of its boiling point a substance may be held as a gas or as a liquid, so neither density is offered.
_NEAR_BOILING_KELVIN = 3
_ANTOINE_TOLERANCE = 0.1

_PERRY = "Perry's Chemical Engineers' Handbook, 8th edition"
_POLING = "Poling, The Properties of Gases and Liquids, 5th edition"
_VDI = "VDI Heat Atlas, 2nd edition"
_CRC = "CRC Handbook of Chemistry and Physics"
# Measured values only, best first. The package's other sets hold estimates.
_MEASURED = {
    "HEOS": "NIST REFPROP equations of state",
    "CRC_INORG": f"{_CRC}, inorganic compounds",
    "CRC_ORG": f"{_CRC}, organic compounds",
    "COMMON_CHEMISTRY": "CAS Common Chemistry",
    "WEBBOOK": "NIST Chemistry WebBook",
}
# These have slips, such as nickel acetate boiling at 62 °F.
_UNCHECKED = ("COMMON_CHEMISTRY", "WEBBOOK")
_AGREEMENT_KELVIN = 5


class Property(NamedTuple):
    """`field` is a field of the materials record, and `text` a cell that it accepts."""

    field: str
    text: str
    source: str


class _Figure(NamedTuple):
    value: float
    source: str


class _Antoine(NamedTuple):
    """For pascals and kelvins."""

    a: float
    b: float
    c: float
    log: str
    source: str

    @property
    def pressure(self) -> float:
        return math.pow(math.e if self.log == "ln" else 10, self.a - self.b / (FORM_E_KELVIN + self.c))


def look_up_properties(cas: str) -> list[Property]:
    """What is published for exactly this substance. Nothing is estimated or extrapolated, and a mixture gives []."""
    try:
        cas = parse_cas(cas)
    except InputError:
        return []
    weight = _molecular_weight(cas)
    if weight is None:
        return []
    found = [Property("molecular_weight", f"{weight.value:.5g} g/mol", weight.source)]
    boiling, melting = _boiling_kelvin(cas), _melting_kelvin(cas)
    # The correlations are for liquids, and some of their ranges run on below the melting point.
    if _is_gas(cas, boiling) or melting is None or melting < FORM_E_KELVIN:
        found += _density(cas, weight.value, boiling, melting)
        found += _vapor_pressure(cas)
    if boiling:
        found.append(Property("boiling_point", f"{boiling.value * 1.8 - 459.67:.1f} °F", boiling.source))
    return [item._replace(source=f"{item.source} (through the chemicals package)") for item in found]


def _molecular_weight(cas: str) -> _Figure | None:
    """None unless a second source agrees that the number is that of one pure substance.

    The package answers for some mixtures with one isomer, and for Stoddard solvent with an unrelated compound.
    """
    from chemicals import identifiers, miscdata

    try:
        record = identifiers.search_chemical(cas)
    except ValueError:
        return None
    if record.CASs != cas:
        return None
    if listed := find_listed(cas):
        is_confirmed = math.isclose(listed.molecular_weight or 0, record.MW, rel_tol=1e-3)
    else:
        is_confirmed = cas in miscdata.CRC_organic_data.index or cas in miscdata.CRC_inorganic_data.index
    name = listed.name if listed else record.common_name
    return _Figure(record.MW, f"PubChem's formula {record.formula} for {name}") if is_confirmed else None


def _boiling_kelvin(cas: str) -> _Figure | None:
    from chemicals.phase_change import Tb, Tb_methods

    known = {key: Tb(cas, method=key) for key in Tb_methods(cas) if key != "JOBACK"}
    for key, name in _MEASURED.items():
        if key in known and (key not in _UNCHECKED or _is_borne_out(cas, key, known)):
            return _Figure(known[key], name)
    return None


def _is_borne_out(cas: str, key: str, known: dict[str, float]) -> bool:
    """Another set must agree. Sets copy one another, so a gas must also be known to melt below 70 °F."""
    if not any(abs(value - known[key]) < _AGREEMENT_KELVIN for other, value in known.items() if other != key):
        return False
    return known[key] > FORM_E_KELVIN or (_melting_kelvin(cas) or math.inf) < FORM_E_KELVIN


def _melting_kelvin(cas: str) -> float | None:
    from chemicals.phase_change import Tm, Tm_methods

    known = Tm_methods(cas)
    return next((Tm(cas, method=key) for key in (*_MEASURED, "OPEN_NTBKM") if key in known), None)


def _is_gas(cas: str, boiling: _Figure | None) -> bool:
    if boiling:
        return boiling.value < FORM_E_KELVIN
    # Carbon dioxide sublimes, so it has no boiling point.
    pressure = _correlated_pascals(cas)
    return pressure is not None and pressure.value > ATMOSPHERE_PA


def _valid_row(table: Any, cas: str, low: str = "Tmin", high: str = "Tmax") -> Any:
    """The substance's coefficients, or None where it has none whose stated range covers 70 °F."""
    if cas in table.index and table.at[cas, low] <= FORM_E_KELVIN <= table.at[cas, high]:
        return table.loc[cas]
    return None


def _density(cas: str, weight: float, boiling: _Figure | None, melting: float | None) -> list[Property]:
    if boiling and abs(boiling.value - FORM_E_KELVIN) < _NEAR_BOILING_KELVIN:
        return []
    if _is_gas(cas, boiling):
        gas = ATMOSPHERE_PA * weight / (GAS_CONSTANT * FORM_E_KELVIN)
        source = "A gas at 70 °F: the ideal gas density at 70 °F and 1 atm, from the molecular weight"
        return [Property("density", f"{gas / KG_M3_PER_LB_FT3:.4g} lb/ft3", source)]
    liquid = _liquid_kg_m3(cas, weight, melting) if boiling else None
    return [Property("density", f"{liquid.value / KG_M3_PER_LB_GAL:.4g} lb/gal", liquid.source)] if liquid else []


def _liquid_kg_m3(cas: str, weight: float, melting: float | None) -> _Figure | None:
    from chemicals import dippr, miscdata, volume

    if (row := _valid_row(volume.rho_data_Perry_8E_105_l, cas)) is not None:
        moles = dippr.EQ105(FORM_E_KELVIN, row.C1, row.C2, row.C3, row.C4)
        return _Figure(moles * weight / 1000, f"Liquid at 70 °F: {_PERRY}")
    if melting is None:
        return None
    if cas in volume.rho_data_VDI_PPDS_2.index:
        row = volume.rho_data_VDI_PPDS_2.loc[cas]
        density = volume.volume_VDI_PPDS(FORM_E_KELVIN, row.Tc, row.rhoc, row.A, row.B, row.C, row.D)
        return _Figure(density, f"Liquid at 70 °F: {_VDI}")
    if cas in miscdata.CRC_organic_data.index and (density := miscdata.CRC_organic_data.at[cas, "rho"]) > 0:
        return _Figure(density, f"Liquid at the handbook's own temperature, usually 68 or 77 °F: {_CRC}")
    return None


def _vapor_pressure(cas: str) -> list[Property]:
    fits = list(_antoine_fits(cas))
    pressure = _correlated_pascals(cas) or next((_Figure(fit.pressure, fit.source) for fit in fits), None)
    if pressure is None:
        return []
    found = [Property("vapor_pressure", f"{pressure.value / PA_PER_PSI:.4g} psia", f"At 70 °F: {pressure.source}")]
    # Estimates prefer Form E's coefficients to its vapor pressure, so the two must not tell different stories.
    fit = next((fit for fit in fits if math.isclose(fit.pressure, pressure.value, rel_tol=_ANTOINE_TOLERANCE)), None)
    if fit:
        cells = {
            "antoine_a": f"{fit.a:.7g}",
            "antoine_b": f"{fit.b:.7g}",
            "antoine_c": f"{fit.c:.7g}",
            "antoine_log": fit.log,
            "antoine_pressure_unit": "Pa",
            "antoine_temperature_unit": "K",
            "antoine_reference": fit.source,
        }
        found += [Property(field, text, fit.source) for field, text in cells.items()]
    return found


def _correlated_pascals(cas: str) -> _Figure | None:
    from chemicals import dippr
    from chemicals import vapor_pressure as data

    if (row := _valid_row(data.Psat_data_Perrys2_8, cas)) is not None:
        return _Figure(dippr.EQ101(FORM_E_KELVIN, row.C1, row.C2, row.C3, row.C4, row.C5), _PERRY)
    for table, low, high, source in (
        (data.Psat_data_WagnerPoling, "Tmin", "Tmax", _POLING),
        (data.Psat_data_VDI_PPDS_3, "Tm", "Tc", _VDI),
    ):
        if (row := _valid_row(table, cas, low, high)) is not None:
            return _Figure(data.Wagner(FORM_E_KELVIN, row.Tc, row.Pc, row.A, row.B, row.C, row.D), source)
    return None


def _antoine_fits(cas: str) -> Iterator[_Antoine]:
    from chemicals import vapor_pressure as data

    for table, log, source in (
        (data.Psat_data_AntoinePoling, "log10", _POLING),
        (data.Psat_data_Landolt_Antoine, "ln", "Landolt-Börnstein, Vapor Pressure and Antoine Constants"),
    ):
        if (row := _valid_row(table, cas)) is not None:
            span = f"{row.Tmin:g} to {row.Tmax:g} K ({row.Tmin * 1.8 - 459.67:.0f} to {row.Tmax * 1.8 - 459.67:.0f} °F)"
            yield _Antoine(row.A, row.B, row.C, log, f"{source}; valid from {span}")
