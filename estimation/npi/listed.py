"""The NPI's listed substances: those that ship, under those that an inventory has loaded."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from estimation.fields.plain import squash
from estimation.npi.records import NPI_SUBSTANCES, categories_in
from estimation.npi.tables import npi_table
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.substances import VOC, Substance, find_listed, listed_substances
from estimation.tables import read_table

VOC_CATEGORY = "1a"


@dataclass(frozen=True, eq=False)
class ListedSubstance:
    """`shares` has the key of each substance that counts toward it, with the kg reported for each kg of that."""

    key: str
    name: str
    cas: str
    categories: tuple[str, ...]
    shares: Mapping[str, float]
    # Compounds with no formula in our table, whose whole mass is therefore reported.
    unconverted: frozenset[str] = frozenset()
    own_threshold_kg: float | None = None
    always_report: bool = False

    @property
    def threshold_kg(self) -> float | None:
        """None where no category of it has a threshold on usage."""
        limits = [float(row["kg"]) for row in npi_table("thresholds") if row["category"] in self.categories]
        return self.own_threshold_kg or min(limits, default=None)


@cache
def _formulas() -> dict[str, dict[str, int]]:
    return {
        row["name"]: {symbol: int(count or 1) for symbol, count in re.findall(r"([A-Z][a-z]?)([0-9]*)", row["formula"])}
        for row in read_table("substances")
    }


def _shipped(row: dict[str, str]) -> ListedSubstance:
    principal, element = find_listed(row["substance"]), row["element"]
    assert principal is not None

    def atoms(substance: Substance) -> int:
        return _formulas().get(substance.name, {}).get(element, 0)

    named = set(row["includes"].split("|"))
    members = [
        one
        for one in listed_substances()
        if one.name in named
        or (row["group"] and one.hap_group == row["group"])
        or (row["all_compounds"] and atoms(one))
    ]
    shares, unconverted = {}, set()
    for one in members:
        if atoms(one) and one.molecular_weight and principal.molecular_weight:
            shares[one.key] = atoms(one) * principal.molecular_weight / one.molecular_weight
        else:
            shares[one.key] = 1.0
            unconverted |= {one.key} if element else set()
    categories = tuple(categories_in(row["category"]))
    return ListedSubstance(
        principal.key, row["name"], principal.cas, categories, shares | {principal.key: 1.0}, frozenset(unconverted)
    )


@cache
def shipped_list() -> tuple[ListedSubstance, ...]:
    return tuple(map(_shipped, npi_table("listed")))


def _plain_name(name: str) -> str:
    return squash(name.replace("&", "and"))


def _principal_of(plant: Plant, row: Row) -> Substance:
    """The substance that a loaded row is about. Lists add words such as “& compounds” or “(total)” to its name."""
    name = row.text("substance")
    bare = re.sub(r"\s*(?:\([^()]*\)|(?:&|and)?\s*compounds)$", "", name, flags=re.IGNORECASE)
    if row.has("cas"):
        return plant.substances.find(name, row.need("cas"))
    known = plant.substances.lookup(bare) or plant.substances.lookup(name)
    return known or plant.substances.find(name)


def substance_list(plant: Plant) -> list[ListedSubstance]:
    listed = {one.key: one for one in shipped_list()}
    by_name = {_plain_name(one.name): one.key for one in shipped_list()}
    for row in plant.rows(NPI_SUBSTANCES.sheet):
        name, categories = row.text("substance"), tuple(categories_in(row.text("category")))
        principal = _principal_of(plant, row)
        key = VOC if VOC_CATEGORY in categories else by_name.get(_plain_name(name), principal.key)
        base = listed.get(key) or ListedSubstance(key, name, principal.cas, (), {key: 1.0})
        added = {plant.substances.find(other).key: share for other, share in (row.get("includes") or {}).items()}
        threshold = row.get("threshold")
        listed[key] = replace(
            base,
            name=name,
            # "unknown" names no category, and must not switch off the threshold that ships.
            categories=categories or base.categories,
            shares={**base.shares, **added},
            unconverted=base.unconverted - added.keys(),
            own_threshold_kg=threshold.to("kg") if threshold else None,
            always_report=bool(row.get("always_report")),
        )
    return sorted(listed.values(), key=lambda one: (one.key != VOC, one.name.lstrip("0123456789,-").casefold()))
