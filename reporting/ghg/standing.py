"""An inventory's greenhouse gas figures with what is wrong with them: as its records stand, or as a run had them."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from estimation import catalog
from estimation.errors import InputError
from estimation.ghg.assessment import Tally, assess
from estimation.ghg.checks import STOCK_BREAK
from estimation.ghg.ledger import Ledger, all_ledgers
from estimation.ghg.releases import substance_of
from estimation.ghg.rule import SUBJECT, THRESHOLD_T
from estimation.ghg.workings import Emission
from estimation.plant import Finding, Plant
from inventory.ghg.stocks import Stock, check_stocks, ghg_plant, stocks_of
from inventory.models import Inventory
from reporting.printed.sources import FormData
from reporting.runs.models import Run
from reporting.runs.reading import StoredResults

THRESHOLD_NOTE = (
    f"This is not the legal test of whether the facility must report. That is a separate calculation (40 CFR 98.2 and "
    f"98.91), which gives no credit for abatement and adds fuel combustion and other sources. A total under "
    f"{THRESHOLD_T:,} t here does not show that the facility is exempt."
)
_STOCKS_BREAK = "An opening stock is not last year's closing stock."


class Consumption(NamedTuple):
    ledger: Ledger
    kg: float | None


@dataclass
class Standing:
    plant: Plant
    tally: Tally
    findings: list[Finding]
    stocks: list[Stock] = field(default_factory=list)
    # Where each emission's trace is, in a run.
    links: dict[Emission, str] = field(default_factory=dict)
    # Whether the run's stored lines differ from what its records give now, as after an upgrade of the tables.
    has_drifted: bool = False
    stocks_break: bool = False

    @property
    def consumption(self) -> list[Consumption]:
        return [Consumption(ledger, _consumed(ledger)) for ledger in all_ledgers(self.plant)]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "error"]

    @property
    def why_uncertifiable(self) -> str:
        reasons = []
        if self.tally.provisional:
            reasons.append(f"It is provisional: {'; '.join(self.tally.provisional)}.")
        if self.errors:
            reasons.append(f"Errors to mend in the greenhouse gas records: {len(self.errors):,}.")
        if self.stocks_break or any(one.code == STOCK_BREAK for one in self.errors):
            reasons.append(_STOCKS_BREAK)
        if self.has_drifted:
            reasons.append("Its figures differ from those stored by this estimate. Estimate again.")
        if vocs := self._vocs_in_doubt():
            reasons.append(f"Total VOC is provisional or incomplete in its part from {', '.join(vocs)}.")
        return " ".join(reasons)

    def _vocs_in_doubt(self) -> list[str]:
        doubtful = (one for one in self.tally.emissions if one.error or one.work.provisional)
        programme = self.plant.context.programme
        return sorted({one.gas.name for one in doubtful if substance_of(self.plant, one).is_voc(programme)})


def _consumed(ledger: Ledger) -> float | None:
    try:
        return ledger.consumed()
    except InputError:
        return None


def _own(findings: list[Finding]) -> list[Finding]:
    kinds = catalog.record_types()
    own = (one for one in dict.fromkeys(findings) if one.sheet in kinds and kinds[one.sheet].subject == SUBJECT)
    return sorted(own, key=lambda finding: finding.level)


def standing_now(inventory: Inventory) -> Standing:
    plant = ghg_plant(inventory)
    tally = assess(plant)
    check_stocks(inventory, plant)
    return Standing(plant, tally, _own(plant.findings), stocks_of(inventory, plant))


def _stocks_break(run: Run, plant: Plant) -> bool:
    """Only whether they do: a run's report goes to the agency, and last year's figures may be a draft's.

    A signed run never reads last year's records, which may since have changed.
    """
    if signed := run.submissions.first():
        return any(_STOCKS_BREAK in one["reason"] for one in signed.not_certified)
    return any(stock.problem for stock in stocks_of(run.inventory, plant))


def standing_in(data: FormData) -> Standing:
    """From a run's own records, and checked against its stored lines."""
    assert data.results is not None
    tally, lines = assess(data.plant), data.results.lines(subject=SUBJECT)
    standing = Standing(data.plant, tally, _own([*data.results.findings(), *data.plant.findings]))
    standing.stocks_break = isinstance(data.results, StoredResults) and _stocks_break(data.results.run, data.plant)
    pairs = list(zip(tally.emissions, lines, strict=False))
    standing.has_drifted = len(lines) != len(tally.emissions) or any(
        line.kg is not None and not math.isclose(line.kg, emission.kg or 0) for emission, line in pairs
    )
    standing.links = {} if standing.has_drifted else {emission: data.links.line(line) for emission, line in pairs}
    return standing
