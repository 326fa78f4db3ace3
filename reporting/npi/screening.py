"""Screens the usage of each listed substance against its threshold, and gathers what is then reported."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from estimation.media import TRANSFER, WATER
from estimation.methods.declaration import MATERIAL_BALANCE, SOURCE_TEST
from estimation.npi.listed import ListedSubstance, substance_list
from estimation.numbers import format_number
from estimation.substances import VOC
from estimation.totals import known_kg
from reporting.closure import places
from reporting.closure.accounts import Account, Ledger, settle
from reporting.closure.entries import Entry

REPORTED = "reported"
BELOW = "below"
UNDECIDED = "undecided"
NOT_SCREENED = "not_screened"
OUTCOMES = {
    REPORTED: "Reported",
    BELOW: "Below the threshold",
    UNDECIDED: "Cannot tell yet",
    NOT_SCREENED: "No usage threshold",
}
# In the words of the manual's section 3.0.
_TECHNIQUES = {MATERIAL_BALANCE: "Mass balance", SOURCE_TEST: "Direct measurement"}
REPORTED_PLACES = places.EMISSIONS | places.TRANSFERS | {places.UNDIVIDED: places.DESTINATIONS[places.UNDIVIDED]}


class Part(NamedTuple):
    """What one technique gives for one destination."""

    destination: str
    technique: str
    rating: str
    kg: float
    mark: str
    incomplete: bool

    @property
    def known_kg(self) -> float | None:
        return known_kg(self.kg, is_incomplete=self.incomplete)


@dataclass
class Screened:
    listed: ListedSubstance
    account: Account
    usage_kg: float
    # Why the usage may be more than `usage_kg`.
    usage_gaps: list[str]

    @property
    def known_usage_kg(self) -> float | None:
        return known_kg(self.usage_kg, is_incomplete=bool(self.usage_gaps))

    @property
    def outcome(self) -> str:
        threshold = self.listed.threshold_kg
        if self.listed.always_report or (threshold and self.usage_kg >= threshold * (1 - 1e-12)):
            return REPORTED
        return NOT_SCREENED if threshold is None else UNDECIDED if self.usage_gaps else BELOW

    @cached_property
    def parts(self) -> list[Part]:
        groups: dict[tuple[str, str, str], list[Entry]] = defaultdict(list)
        for entry in self.account.entries:
            if entry.is_result and entry.place in REPORTED_PLACES:
                groups[entry.place, entry.technique, entry.rating].append(entry)
        waste = [entry for entry in self.account.entries if entry.place == places.WASTE]
        if (kg := self.account.destinations.get(places.WASTE, 0)) or any(entry.error for entry in waste):
            # Only what no estimate of a transfer tells of already.
            groups["transfer", MATERIAL_BALANCE, ""] += [entry._replace(kg=kg / len(waste)) for entry in waste]
        parts = (
            Part(
                place,
                _TECHNIQUES.get(technique, technique),
                rating,
                math.fsum(entry.kg for entry in entries),
                "; ".join(dict.fromkeys(entry.mark for entry in entries if entry.mark)),
                any(entry.error for entry in entries),
            )
            for (place, technique, rating), entries in groups.items()
        )
        return sorted(parts, key=lambda part: (list(REPORTED_PLACES).index(part.destination), -part.kg))

    def kg_to(self, *destinations: str) -> float:
        return math.fsum(part.kg for part in self.parts if part.destination in destinations)

    def is_incomplete_to(self, *destinations: str) -> bool:
        # Mass with no one destination yet may turn out to be either an emission to water or a transfer.
        is_open = self.has_unestimated_wastewater or places.UNDIVIDED in self.account.destinations
        has_failed = any(part.incomplete for part in self.parts if part.destination in destinations)
        return has_failed or (is_open and bool({WATER, TRANSFER} & set(destinations)))

    def known_kg_to(self, *destinations: str) -> float | None:
        return known_kg(self.kg_to(*destinations), is_incomplete=self.is_incomplete_to(*destinations))

    @property
    def has_unestimated_wastewater(self) -> bool:
        """Whether some goes down the drain and nothing at all says where it ends up."""
        followed = any(entry.basis in ("effluent", "own_effluent") for entry in self.account.entries)
        return self.listed.key != VOC and places.WASTEWATER in self.account.destinations and not followed

    @property
    def gaps(self) -> list[str]:
        """Why the figures of a reported substance may be too low, or why it is not known whether to report it."""
        if self.outcome != REPORTED:
            return self.usage_gaps if self.outcome == UNDECIDED else []
        went, gaps = self.account.destinations, self.account.errors
        if self.has_unestimated_wastewater:
            gaps.append(
                f"{format_number(went[places.WASTEWATER])} kg goes to wastewater, and no estimate says where that "
                "ends up. Add a mass balance to water or a wastewater concentration."
            )
        if places.UNDIVIDED in went:
            gaps.append(f"{format_number(went[places.UNDIVIDED])} kg has no one destination yet. Choose its medium.")
        return gaps


def screen(ledger: Ledger) -> list[Screened]:
    """Each listed substance that the facility has any of, or that it must report regardless."""
    found = {account.key: account for account in ledger.accounts if account.listed}
    screened = []
    for listed in substance_list(ledger.plant):
        if listed.key in found or listed.always_report:
            account = found.get(listed.key) or ledger.account_of(listed)
            entries = ledger.whole_entries(listed.key, listed.shares)
            screened.append(Screened(listed, account, *_usage(entries)))
    return screened


def _usage(entries: list[Entry]) -> tuple[float, list[str]]:
    """The whole mass of each compound, with ranges at their midpoint. It is never less than what is released."""
    settled = settle(
        [entry if entry.midpoint_kg is None else entry._replace(kg=entry.midpoint_kg) for entry in entries]
    )
    came_in = math.fsum(settled.get(place, 0) for place in places.ORIGINS)
    using = {entry.source for entry in entries if entry.place == places.USED}
    estimated = [
        entry for entry in entries if entry.is_result and not (entry.basis == "divided" and entry.source in using)
    ]
    # What a source gives off to air without using any is produced there, whether or not a record says so.
    unexplained = math.fsum(
        entry.kg
        for entry in estimated
        if entry.place in (places.STACK, places.FUGITIVE, places.CONTROLLED)
        and entry.basis != "lost"
        and entry.source
        and entry.source not in using
    )
    produced = max(unexplained - settled.get(places.PRODUCED, 0), 0)
    gaps = [entry for entry in entries if entry.place in places.ORIGINS]
    gaps += [entry for entry in entries if entry.is_result and entry.source not in using]
    usage = max(came_in + produced, math.fsum(entry.kg for entry in estimated))
    return usage, list(dict.fromkeys(entry.error for entry in gaps if entry.error))
