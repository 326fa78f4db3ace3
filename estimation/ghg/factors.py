"""Factor sets: the rule's tables, shipped or loaded, and which of them gives a gas its factors."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from estimation.errors import InputError
from estimation.fields import NA
from estimation.ghg import tables
from estimation.ghg.gases import C2F4, C2F6, CF4, F2, N2O, NF3, Gas, find_gas
from estimation.ghg.rule import (
    ALL,
    CHAMBER_CLEAN,
    CLEANING,
    ETCH,
    FLUORINATED_PROCESSES,
    FROM_2025,
    N2O_PROCESSES,
    PROCESS_GROUPS,
    REMOTE,
    SEMICONDUCTOR,
    cfr,
    groups_of,
)
from estimation.numbers import parse_number
from estimation.tables import read_table

RATES, DRES, WEIGHTS = "rates", "dres", "weights"
# Table I-16 has rows for whole classes as well as for single gases.
OTHER_GASES, OTHER_CARBON_GASES, OTHER_PRODUCTS = "all other", "all other carbon-based", "MEMS, LCD and PV"
DRE_CLASSES = (OTHER_GASES, OTHER_CARBON_GASES, OTHER_PRODUCTS)
_LARGEST_BYPRODUCT_RATE = 5


class TableKind(NamedTuple):
    title: str
    holds: str
    processes: tuple[str, ...]


_BY_SUBTYPE, _BY_TYPE, _UNSPLIT = tuple(FLUORINATED_PROCESSES), (ETCH, CHAMBER_CLEAN, REMOTE), (ALL, REMOTE)
TABLES = {
    "I-3": TableKind("Semiconductors, 150 and 200 mm", RATES, _BY_SUBTYPE),
    "I-4": TableKind("Semiconductors, 300 and 450 mm", RATES, _BY_SUBTYPE),
    "I-5": TableKind("MEMS", RATES, _BY_TYPE),
    "I-6": TableKind("LCDs", RATES, _BY_TYPE),
    "I-7": TableKind("PV cells", RATES, _BY_TYPE),
    "I-8": TableKind("N2O", RATES, tuple(N2O_PROCESSES)),
    "I-11": TableKind("Stack method, 150 and 200 mm", RATES, _UNSPLIT),
    "I-12": TableKind("Stack method, 300 and 450 mm", RATES, _UNSPLIT),
    "I-13": TableKind("Stack method, LCDs", RATES, (*_BY_TYPE, ALL)),
    "I-14": TableKind("Stack method, MEMS", RATES, (*_BY_TYPE, ALL)),
    "I-15": TableKind("Stack method, PV cells", RATES, (*_BY_TYPE, ALL)),
    "I-16": TableKind("Default DREs", DRES, tuple(PROCESS_GROUPS)),
    "I-18/200": TableKind("Gamma weights, 150 and 200 mm", WEIGHTS, (*CLEANING, CHAMBER_CLEAN)),
    "I-18/300": TableKind("Gamma weights, 300 and 450 mm", WEIGHTS, (*CLEANING, CHAMBER_CLEAN)),
    "I-20": TableKind("Reference factors, 300 mm", RATES, _BY_SUBTYPE),
}
_DEFAULT_TABLES = {"mems": "I-5", "lcd": "I-6", "pv": "I-7", "small": "I-3", "large": "I-4"}
_STACK_TABLES = {"mems": "I-14", "lcd": "I-13", "pv": "I-15", "small": "I-11", "large": "I-12"}
_C2F4_DOUBT = (
    "Table I-6 prints this by-product as C2F4, but the IPCC's 2006 data give the same figure for C2F6, whose GWP is "
    "far higher. It is used as printed. To count it as C2F6, load a corrected Table I-6."
)


class Factor(NamedTuple):
    """One cell of a table, as text. With no `byproduct` it is the input gas's own figure, such as 1 − U."""

    process: str
    gas: str
    byproduct: str
    value: str


def check_factor(table: str, factor: Factor) -> None:
    """Raises `InputError` for a cell that this table cannot hold."""
    kind = TABLES[table]
    if factor.process not in kind.processes:
        allowed = ", ".join(PROCESS_GROUPS[process].lower() for process in kind.processes)
        message = f"Table {table} has no part for {PROCESS_GROUPS[factor.process].lower()}. Its parts are: {allowed}."
        raise InputError(message, "process")
    if factor.value == NA:
        return
    value = parse_number(factor.value)
    most = None if kind.holds == WEIGHTS else _LARGEST_BYPRODUCT_RATE if factor.byproduct else 1
    if value < 0 or (most and value > most):
        limits = f"from 0 to {most}" if most else "zero or more"
        raise InputError(f"{factor.value} for {factor.gas} must be {limits}. Is a footnote mark joined to it?", "value")


class FactorSet:
    def __init__(self, table: str, citation: str, factors: Iterable[Factor]) -> None:
        self.table, self.citation, self.factors = table, citation, tuple(factors)
        self._columns: dict[tuple[str, Gas], dict[Gas | None, float | None]] = defaultdict(dict)
        for process, gas, byproduct, value in self.factors:
            column, formed = self._columns[process, find_gas(gas)], find_gas(byproduct) if byproduct else None
            if formed in column:
                what = f"{byproduct} from {gas}" if byproduct else gas
                raise InputError(f"Table {table} has two figures for {what} in {PROCESS_GROUPS[process].lower()}.")
            column[formed] = None if value == NA else parse_number(value)

    def covers(self, process: str) -> bool:
        """Whether this part of the table is here at all, if only as NA cells."""
        return any(part in groups_of(process) for part, _ in self._columns)

    def column(self, gas: Gas, process: str) -> dict[Gas | None, float]:
        """The figures for an input gas, by by-product; its own is under None. NA cells are left out."""
        found = next((self._columns[key] for part in groups_of(process) if (key := (part, gas)) in self._columns), {})
        return {formed: value for formed, value in found.items() if value is not None}


@cache
def shipped_sets(edition: str) -> dict[str, FactorSet]:
    cells = defaultdict(list)
    for row in read_table("factors", tables.__name__):
        cells[row["table"]].append(Factor(row["process"], row["gas"], row["byproduct"], row["value"]))
    return {
        row["table"]: FactorSet(row["table"], row["citation"], cells[row["table"]])
        for row in read_table("factor_sets", tables.__name__)
        if edition in row["editions"].split()
    }


class Rates(NamedTuple):
    """What a kg of input gas becomes. `provisional` says which table stands in for which, if one does."""

    unreacted: float
    byproducts: Mapping[Gas, float]
    table: str
    citation: str
    provisional: str = ""
    note: str = ""


def line_of(product: str, wafer_size: str | None) -> str:
    """Which of the rule's tables a product takes."""
    if product != SEMICONDUCTOR:
        return product
    if not wafer_size:
        raise InputError("The semiconductor tables go by wafer size. Choose one.", "wafer_size")
    return "small" if int(wafer_size) <= 200 else "large"


class Library:
    """The tables of one edition: those loaded, over those shipped. A loaded one that is faulty fails its users."""

    def __init__(self, edition: str, loaded: Mapping[str, FactorSet | InputError] | None = None) -> None:
        self.edition = edition
        self.sets = {**shipped_sets(edition), **(loaded or {})}

    def get(self, table: str) -> FactorSet | None:
        found = self.sets.get(table)
        if isinstance(found, InputError):
            raise found.with_traceback(None)
        return found

    def rates(self, line: str, gas: Gas, process: str) -> Rates:
        """The default factors of § 98.93(a) and (b)."""
        if gas == N2O:
            return self._n2o_rates(process)
        table = _DEFAULT_TABLES[line]
        if (own := self.get(table)) and own.covers(process):
            return _rates_in(own, gas, process) or self._no_default(own, gas)
        lacking = f"Table {table}" + (f"'s part on {PROCESS_GROUPS[process].lower()}" if own else "")
        for name in ("I-20", _STACK_TABLES[line]) if line in ("small", "large") else ():
            if rates := _rates_in(self.get(name) or shipped_sets(FROM_2025)[name], gas, process):
                note = "Table I-20 is for 300 mm wafers." if name == "I-20" and line == "small" else ""
                return rates._replace(provisional=f"Table {name} stands in for {lacking}", note=note)
        raise InputError(f"{lacking} is not loaded, and no table that could stand in has {gas.name}. Load it.", "gas")

    def f2_from_remote_nf3(self, line: str) -> Rates:
        """Rates that have F2 among their by-products. Table I-20 has no such row, so it never stands in here."""
        table, stand_in = _DEFAULT_TABLES[line], _STACK_TABLES[line]
        for name in (table, stand_in):
            if (found := self.get(name)) and (rates := _rates_in(found, NF3, REMOTE)) and F2 in rates.byproducts:
                why = f"Table {name} stands in for the F2 factor of Table {table}"
                return rates if name == table else rates._replace(provisional=why)
        raise InputError(f"No table has the F2 formed in remote NF3 cleaning. Load Table {table}.", "gas")

    def low_use_rates(self, line: str, gas: Gas, process: str) -> Rates:
        """The factors for a gas that was idle in a stack test."""
        table = _STACK_TABLES[line]
        if (own := self.get(table)) is None or not own.covers(process):
            raise InputError(f"{gas.name} was idle in the stack test, so it needs Table {table}. Load it.", "gas")
        return _rates_in(own, gas, process) or self._no_default(own, gas)

    def default_dre(self, product: str, gas: Gas, process: str) -> float | None:
        """None where Table I-16 is not loaded, or has no row for the gas."""
        if (table := self.get("I-16")) is None:
            return None
        others = [OTHER_CARBON_GASES, OTHER_GASES] if gas.has_carbon else [OTHER_GASES]
        if product != SEMICONDUCTOR:
            rows = [N2O] * (gas == N2O) + [find_gas(OTHER_PRODUCTS)]
        else:
            rows = [gas] if gas == N2O else [gas, *map(find_gas, others)]
        return next((column[None] for row in rows if None in (column := table.column(row, process))), None)

    def _n2o_rates(self, process: str) -> Rates:
        if (table := self.get("I-8")) and (rates := _rates_in(table, N2O, process)):
            return rates
        why = "N2O is taken as all emitted, for want of Table I-8"
        return Rates(1.0, {}, "", why, why)

    def _no_default(self, table: FactorSet, gas: Gas) -> Rates:
        note, source = f"Table {table.table} has no default for {gas.name} in this process.", cfr("98.93(a)(6)")
        if self.edition == FROM_2025:
            return Rates(0.8, {CF4: 0.15, C2F6: 0.05}, "", source, note=note)
        return Rates(1.0, {}, "", source, note=note)


def _rates_in(table: FactorSet, gas: Gas, process: str) -> Rates | None:
    column = table.column(gas, process)
    if None not in column:
        return None
    return Rates(column[None], {formed: rate for formed, rate in column.items() if formed}, table.table, table.citation)


def doubt_about(rates: Rates, byproduct: Gas) -> str:
    return _C2F4_DOUBT if rates.table == "I-6" and byproduct == C2F4 else ""
