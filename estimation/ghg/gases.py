"""Which chemical a name means, and its global warming potential in Table A-1."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from estimation.ghg import tables
from estimation.ghg.rule import BEFORE_2025, EDITIONS
from estimation.substances import find_listed, name_key
from estimation.tables import read_table

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉−", "0123456789-")


@dataclass(frozen=True)
class Gas:
    """`key` is the CAS number where there is one. `name` is short: the formula, for a usual process gas."""

    key: str
    name: str = field(compare=False)
    title: str = field(default="", compare=False)
    cas: str = field(default="", compare=False)
    formula: str = field(default="", compare=False)

    @property
    def has_carbon(self) -> bool:
        """A gas of unknown formula is taken to have it, which claims no exception for it."""
        return not self.formula or re.search(r"C(?![a-z])", self.formula) is not None


class Gwp(NamedTuple):
    value: float
    source: str
    # The group whose default it is, if it is one.
    group: str = ""


F2 = Gas("7782-41-4", "F2", "Fluorine", "7782-41-4", "F2")


@cache
def _table() -> dict[Gas, dict[str, str]]:
    return {
        Gas(
            row["cas"] or name_key(row["name"]),
            row["short_name"] or row["name"],
            row["name"],
            row["cas"],
            row["formula"],
        ): row
        for row in read_table("gwps", tables.__name__)
    }


@cache
def _index() -> dict[str, Gas]:
    index: dict[str, Gas] = {}
    for gas in (F2, *_table()):
        # Table A-1 gives trade names beside a designation, as in "HFE-347mcc3 (HFE-7000)".
        aliases = re.split(r"; | \(|\)$|\) Chemical blend", gas.title) if re.match(r"[A-Z]{2}|Novec", gas.title) else []
        for name in filter(None, (gas.cas, gas.name, gas.title, *aliases)):
            index.setdefault(name_key(name), gas)
    return index


def find_gas(name_or_cas: str) -> Gas:
    """A chemical that Table A-1 lacks comes back too, under its CAS number if our substance table has one."""
    text = name_or_cas.translate(_SUBSCRIPTS)
    if gas := _index().get(name_key(text)):
        return gas
    if listed := find_listed(text):
        known = (_index().get(name_key(name)) for name in (listed.cas, *listed.synonyms))
        return next(filter(None, known), Gas(listed.key, listed.name, listed.name, listed.cas))
    is_cas = re.fullmatch(r"[0-9]+-[0-9]{2}-[0-9]", text)
    return Gas(text, text, text, text) if is_cas else Gas(name_key(text), text, text)


def is_in_table(gas: Gas) -> bool:
    return gas in _table()


def short_names() -> list[str]:
    return [F2.name, *(row["short_name"] for row in _table().values() if row["short_name"])]


def listed_gwp(gas: Gas, edition: str) -> Gwp | None:
    row = _table().get(gas)
    if not (row and row[edition]):
        return None
    inferred = ", inferred from the 2025 table's footnotes" if edition == BEFORE_2025 and row["inferred"] else ""
    return Gwp(float(row[edition]), f"40 CFR Part 98, Table A-1, {EDITIONS[edition].lower()}{inferred}")


@cache
def gwp_groups() -> dict[str, Gwp]:
    """The defaults from 2025. We lack the earlier ones."""
    return {
        row["group"]: Gwp(float(row["from_2025"]), "40 CFR Part 98, Table A-1, group default", row["description"])
        for row in read_table("gwp_groups", tables.__name__)
    }


@cache
def stack_byproducts() -> dict[Gas, bool]:
    """Table I-17: each by-product that a stack test measures, and whether it is expected or only possible."""
    return {
        find_gas(row["gas"]): row["status"] == "expected" for row in read_table("stack_byproducts", tables.__name__)
    }


N2O, NF3, CF4, C2F6, C2F4 = map(find_gas, ("N2O", "NF3", "CF4", "C2F6", "C2F4"))
