"""One substance's account. Where two entries tell of the same mass, it is counted here once."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from estimation.context import AUSTRALIA
from estimation.lines import Line
from estimation.npi.listed import ListedSubstance, substance_list
from estimation.plant import Plant
from estimation.records.declaration import CORE_SUBJECT
from estimation.substances import VOC
from estimation.totals import known_kg
from reporting.closure import places
from reporting.closure.entries import Entry, entries_of

# Of what came in. A difference below this is rounding in the last bits, not a mass.
_NOISE = 1e-9
_RECORDED_AS = {
    places.USED: (places.USED,),
    places.PRODUCT: (places.PRODUCT,),
    places.WASTE: (places.WASTE, places.RECYCLED),
    places.LEFT_PROCESS: (places.PRODUCT, places.RECYCLED, places.WASTE, places.WASTEWATER),
}


@dataclass
class Account:
    """`entries` are in kg of the account's substance: for copper and compounds, of copper."""

    key: str
    name: str
    cas: str
    entries: list[Entry]
    listed: ListedSubstance | None = None

    @cached_property
    def _settled(self) -> dict[str, float]:
        return settle(self.entries)

    @property
    def origins(self) -> dict[str, float]:
        return {place: self._settled[place] for place in places.ORIGINS if self._settled.get(place)}

    @property
    def destinations(self) -> dict[str, float]:
        return {place: self._settled[place] for place in places.DESTINATIONS if self._settled.get(place)}

    @property
    def came_in(self) -> float:
        return math.fsum(self.origins.values())

    @property
    def unaccounted(self) -> float:
        """Negative where more went out than came in."""
        rest = self.came_in - math.fsum(self.destinations.values())
        return 0.0 if abs(rest) <= self.came_in * _NOISE else rest

    def known_at(self, where: Collection[str]) -> float | None:
        kg = math.fsum(self._settled.get(place, 0) for place in where)
        return known_kg(kg, is_incomplete=any(entry.error and entry.place in where for entry in self.entries))

    @property
    def known_came_in(self) -> float | None:
        return self.known_at(places.ORIGINS)

    @property
    def known_unaccounted(self) -> float | None:
        return None if self.known_came_in is None else known_kg(self.unaccounted, is_incomplete=bool(self.errors))

    @property
    def errors(self) -> list[str]:
        return list(dict.fromkeys(entry.error for entry in self.entries if entry.error))

    @property
    def members(self) -> list[str]:
        """The substances added up here, where they are not just the account's own."""
        names = {entry.key: entry.name for entry in self.entries}
        return sorted(names.values()) if names.keys() - {self.key} else []


def settle(entries: Sequence[Entry]) -> dict[str, float]:
    """kg by place."""
    by_source: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_source[entry.source].append(entry)
    kg: dict[str, float] = defaultdict(float)
    for at_source in by_source.values():
        for place, mass in _settle_source(at_source).items():
            kg[place] += mass

    # Sludge is first what treatment is said to remove. The rest of it, like any effluent, came with the wastewater.
    sludge = _draw(kg, places.TREATED, _sum(entry for entry in entries if entry.basis == "sludge"))
    excess = _draw(kg, places.WASTEWATER, sludge + _sum(entry for entry in entries if entry.basis == "effluent"))
    # A control cannot burn what is not a VOC: a scrubber's catch drains to the wastewater and is found there again.
    caught = _sum(entry for entry in entries if entry.place == places.CONTROLLED and not entry.is_voc)
    overshoot = math.fsum(-mass if place in places.ORIGINS else mass for place, mass in kg.items())
    kg[places.CONTROLLED] -= max(min(excess, caught, overshoot), 0)

    # An acid and what it turns into may share an account. Then nothing new came in, and nothing was destroyed.
    keys = {entry.key for entry in entries}
    within = _sum(entry for entry in entries if entry.formed_from in keys and entry.formed_from)
    kg[places.FORMED] -= within
    kg[places.DESTROYED] -= within
    scale = max(map(abs, (entry.kg for entry in entries)), default=0)
    return {place: mass for place, mass in kg.items() if abs(mass) > scale * _NOISE * 1e-3}


def _settle_source(entries: list[Entry]) -> dict[str, float]:
    kg: dict[str, float] = defaultdict(float)
    claimed: dict[str, float] = defaultdict(float)
    has_usage = any(entry.place == places.USED and entry.basis == "usage" for entry in entries)
    for entry in entries:
        if entry.basis == "claimed":
            claimed[entry.place] += entry.kg
        elif not (entry.basis == "loss" and has_usage):
            kg[entry.place] += entry.kg
    recorded = {place: math.fsum(kg[one] for one in _RECORDED_AS[place]) for place in claimed}
    for place, mass in claimed.items():
        kg[place] += max(mass - recorded[place], 0)
    _draw(kg, places.WASTE, _sum(entry for entry in entries if entry.basis == "haulage"))
    _draw(kg, places.WASTEWATER, _sum(entry for entry in entries if entry.basis == "own_effluent"))
    return kg


def _draw(kg: dict[str, float], place: str, wanted: float) -> float:
    """Take from a place what an estimate follows further. Returns what the place did not hold."""
    taken = min(kg[place], wanted)
    kg[place] -= taken
    return wanted - taken


def _sum(entries: Iterable[Entry]) -> float:
    return math.fsum(entry.kg for entry in entries)


class Ledger:
    """The entries of one estimate of one inventory, and the accounts that they make."""

    def __init__(self, plant: Plant, lines: Sequence[Line]) -> None:
        self.plant = plant
        self.entries = entries_of(plant, lines)
        self.leaves_out_other_reports = any(line.subject != CORE_SUBJECT for line in lines)
        self._by_key: dict[str, list[Entry]] = defaultdict(list)
        for entry in self.entries:
            self._by_key[entry.key].append(entry)

    def whole_entries(self, key: str, shares: Mapping[str, float]) -> list[Entry]:
        """Those of an account, with each compound at its whole mass."""
        if key == VOC:
            return [entry for entry in self.entries if entry.is_voc]
        return [entry for member in shares for entry in self._by_key.get(member, ())]

    def account_of(self, listed: ListedSubstance) -> Account:
        entries = self.whole_entries(listed.key, listed.shares)
        if listed.key != VOC:
            entries = [entry._replace(kg=entry.kg * listed.shares[entry.key]) for entry in entries]
        return Account(listed.key, listed.name, listed.cas, entries, listed)

    @cached_property
    def accounts(self) -> list[Account]:
        """Total VOC, then the rest by name. In Australia a compound stands under its listed substance."""
        if self.plant.context.programme == AUSTRALIA:
            accounts = [self.account_of(listed) for listed in substance_list(self.plant)]
        else:
            accounts = [Account(VOC, "Total VOC", "", self.whole_entries(VOC, {}))]
        grouped = {VOC, *(key for account in accounts if account.listed for key in account.listed.shares)}
        accounts += [
            Account(key, entries[0].name or "A component with no name", entries[0].cas, entries)
            for key, entries in self._by_key.items()
            if key not in grouped
        ]
        return sorted(
            (account for account in accounts if account.entries),
            key=lambda account: (account.key != VOC, account.name.lstrip("0123456789,-").casefold()),
        )
