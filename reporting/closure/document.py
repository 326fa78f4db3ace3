"""The closure as a printed form: a summary, then a table and a flow diagram for each substance."""

from collections.abc import Iterable
from dataclasses import replace

from estimation.composition import composition_of
from estimation.lists import listed
from estimation.npi.records import OTHER_USAGE
from estimation.plant import Plant
from estimation.records.usage import FATES
from estimation.substances import VOC
from reporting.closure import places
from reporting.closure.accounts import Account, Ledger
from reporting.documents.blocks import Block, Cell, Column, Paragraph, Section, Table, figure
from reporting.documents.charts import PALETTE, Branch, flow_diagram
from reporting.printed.form_f import STALE
from reporting.printed.sources import FormData, Units
from reporting.runs.reading import StoredResults

TITLE = "CLOSURE"
NOT_ESTIMATED = "This inventory has not been estimated yet."
UNACCOUNTED = "Unaccounted for"
MOST_REASONS = 20
_SUMMARY = {
    "Product": (places.PRODUCT,),
    "Recycled": (places.RECYCLED,),
    "Waste and Transfers": (places.WASTE, places.RECOVERED, *places.TRANSFERS),
    "Destroyed or Caught": (places.CONTROLLED, places.DESTROYED),
    "Air": (places.STACK, places.FUGITIVE),
    "Water": ("water",),
    "Land": ("land",),
    "Not Followed Further": (places.WASTEWATER, places.TREATED, places.LEFT_PROCESS, places.UNDIVIDED),
}
_NOTES = (
    "Each row adds up to what came in. Total VOC overlaps the substances, so do not add the rows together. "
    "A figure measured after controls does not say what the controls removed, so that is unaccounted for."
)


def as_estimated(data: FormData) -> FormData:
    """With the records that the results were made from. A packet has today's, which would not close with old lines."""
    if not (data.is_stale and isinstance(data.results, StoredResults)):
        return data
    run = data.results.run
    return replace(data, facility=run.form_a, load_plant=lambda: Plant(run.snapshot()))


def ledger_of(data: FormData) -> Ledger:
    results = data.results
    assert results is not None
    return data.plant.once(("ledger", results), lambda: Ledger(data.plant, results.lines()))


def undescribed_materials(plant: Plant) -> list[str]:
    """Those that are used but list nothing that they hold, so that they are in no account."""
    fields = ("material", *(fate.composition for fate in FATES))
    codes = dict.fromkeys(row.cells[name] for row in plant.usage for name in fields if name in row.cells)
    compositions = (composition_of(plant, code) for code in codes)
    return [one.material.label for one in compositions if not one.constituents and not one.stated_voc]


def omissions(data: FormData) -> list[str]:
    ledger, notes = ledger_of(data), []
    if materials := undescribed_materials(data.plant):
        notes.append(f"These materials list no components, so their usage is left out: {', '.join(materials)}.")
    # The ledger has read every material in use by now, record-only ones too, so the plant has their findings.
    if partial := [finding.record for finding in data.plant.findings if finding.code == "composition_incomplete"]:
        notes.append(f"The components of these materials leave part of them undescribed: {', '.join(partial)}.")
    if nameless := [
        row.label for row in data.plant.rows(OTHER_USAGE.sheet) if not data.plant.substance_of(row, "pollutant").name
    ]:
        notes.append(f"These records of other usage name no substance, so they count toward none: {listed(nameless)}.")
    if ledger.leaves_out_other_reports:
        notes.append("Lines that belong to another report, such as that of greenhouse gases, are left out.")
    return notes


def closure(data: FormData) -> list[Section]:
    if data.results is None:
        return [Section(TITLE, [Paragraph(NOT_ESTIMATED, "warning")])]
    data = as_estimated(data)
    accounts = ledger_of(data).accounts
    if not any(account.origins or account.errors for account in accounts) and not undescribed_materials(data.plant):
        return []  # With nothing that came in, it would only repeat Form F.
    blocks: list[Block] = [Paragraph(text, "warning") for text in [STALE] * data.is_stale + omissions(data)]
    if accounts:
        blocks += [summary_table(accounts, data.units), Paragraph(_NOTES, "small")]
    details = [_section(account, data.units, runs_on=bool(number)) for number, account in enumerate(accounts)]
    return [Section(f"{TITLE} - All substances", blocks, landscape=True), *details]


def summary_table(accounts: Iterable[Account], units: Units) -> Table:
    titles = ("Came In", *_SUMMARY, "Unaccounted")
    table = Table([Column("Substance", 2.4), *(Column(f"{title}\n({units.mass})", 1.1, True) for title in titles)])
    for account in accounts:
        table.rows.append(
            [
                Cell(account.name, "incomplete" if account.errors else account.cas, alert=bool(account.errors)),
                figure(units.of(account.known_came_in), strong=True),
                *(figure(units.of(account.known_at(group))) for group in _SUMMARY.values()),
                _unaccounted(account, units),
            ]
        )
    return table


def _unaccounted(account: Account, units: Units) -> Cell:
    shown = figure(units.of(account.known_unaccounted))
    return Cell(shown.text, value=shown.value, strong=True, alert=account.unaccounted < 0)


def _section(account: Account, units: Units, *, runs_on: bool) -> Section:
    def share(kg: float | None) -> Cell:
        return figure(kg / account.came_in * 100 if account.came_in and kg is not None else None)

    def rows(masses: dict[str, float], labels: dict[str, str]) -> list[list[Cell | str]]:
        return [[labels[place], figure(units.of(kg)), share(kg)] for place, kg in masses.items()]

    table = Table(
        [Column("Flow", 4), Column(f"Mass ({units.mass})", 1.3, True), Column("% of What Came In", 1.5, True)],
        [
            ["Came in"],
            *(rows(account.origins, places.ORIGINS) or [["Nothing recorded", figure(account.known_came_in), share(0)]]),
            ["Went to"],
            *rows(account.destinations, places.DESTINATIONS),
            [Cell(UNACCOUNTED, strong=True), _unaccounted(account, units), share(account.known_unaccounted)],
        ],
    )
    branches = [
        Branch(places.DESTINATIONS[place], units.of(kg) or 0, _color(place))
        for place, kg in account.destinations.items()
    ]
    branches += [Branch(UNACCOUNTED, units.of(account.unaccounted) or 0, PALETTE[4])] * bool(account.unaccounted)
    blocks: list[Block] = [*_remarks(account), table]
    if branches:
        blocks.append(flow_diagram(account.name, units.of(account.came_in) or 0, branches, units.mass))
    return Section(f"{TITLE} - {account.name}", blocks, runs_on=runs_on)


def _color(place: str) -> str:
    if place in places.EMISSIONS:
        return PALETTE[1]
    return PALETTE[2] if place in _SUMMARY["Waste and Transfers"] else PALETTE[0]


def _remarks(account: Account) -> list[Paragraph]:
    remarks = []
    if account.errors:
        reasons = " ".join(account.errors[:MOST_REASONS])
        remarks.append(Paragraph(f"Incomplete: some masses have no figure. {reasons}", "warning"))
    if account.unaccounted < 0:
        text = (
            "More went out than came in. An estimate is too high, or a usage row lacks the waste or wastewater that "
            "another estimate finds, or some usage or coincidental production is not recorded."
        )
        remarks.append(Paragraph(text, "warning"))
    if account.members and account.key != VOC:
        remarks.append(Paragraph(f"The listed part of: {', '.join(account.members)}.", "small"))
    return remarks


def closure_table(data: FormData) -> Table:
    """Every flow in one flat table. For each substance, the rows `out` add up to the rows `in`."""
    table = Table([Column(title) for title in ("substance", "cas", "side", "flow", "mass", "units", "status")])
    for account in ledger_of(data).accounts:
        status = "; ".join(filter(None, ("incomplete" * bool(account.errors), "stale" * data.is_stale)))
        flows = [
            *(("in", places.ORIGINS[place], kg) for place, kg in account.origins.items()),
            *(("out", places.DESTINATIONS[place], kg) for place, kg in account.destinations.items()),
            ("out", UNACCOUNTED, account.known_unaccounted),
        ]
        table.rows += [
            [account.name, account.cas, side, label, Cell("", value=data.units.of(kg)), data.units.mass, status]
            for side, label, kg in flows
        ]
    return table
