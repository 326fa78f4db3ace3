"""The NPI report: kg of each substance over its threshold, by destination, with technique and factor rating."""

from estimation.npi.checks import UNCOUNTED_COMPOUND
from estimation.npi.listed import substance_list
from estimation.npi.records import NPI_SUBSTANCES
from estimation.numbers import format_number
from estimation.periods import year_label
from estimation.substances import VOC
from reporting.closure import places
from reporting.closure.document import MOST_REASONS, NOT_ESTIMATED, as_estimated, ledger_of, omissions
from reporting.documents.blocks import Block, Cell, Column, Fields, Paragraph, Section, Table, figure
from reporting.npi.screening import OUTCOMES, REPORTED, REPORTED_PLACES, UNDECIDED, Screened, screen
from reporting.printed.entries import entry
from reporting.printed.form_f import STALE
from reporting.printed.sources import FormData

TITLE = "NPI REPORT"
# Of what came in. Our own choice: more than this with no destination is shown as a warning, not as a footnote.
_LARGE_SHARE = 0.05
_NOTES = (
    "Transfers are not emissions, and are in no total of them. Total volatile organic compounds overlap the "
    "substances. A metal, fluoride, cyanide or ammonia is reported as that part of its compounds."
)
_USAGE_NOTES = (
    "Usage includes coincidental production. It counts a compound's whole mass and a range's midpoint, and is never "
    "less than what is released. Thresholds on fuel, energy and discharge (Categories 2a, 2b and 3) are not screened."
)


def screened_in(data: FormData) -> list[Screened]:
    ledger = ledger_of(data)
    return data.plant.once(("npi screening", ledger), lambda: screen(ledger))


def not_screened(data: FormData) -> list[str]:
    assert data.results is not None
    return omissions(data) + [one.message for one in data.results.findings() if one.code == UNCOUNTED_COMPOUND]


def list_note(data: FormData) -> str:
    if loaded := len(data.plant.rows(NPI_SUBSTANCES.sheet)):
        return (
            f"Screened against the facility's own list of {loaded:,} NPI substance{'s' * (loaded > 1)}, together with "
            "those that the electronics manual names. The list is partial unless the facility's is the full one."
        )
    return (
        "The substance list is partial: it has only those that the electronics manual names. "
        "Load the full list under NPI substance list."
    )


def npi_report(data: FormData) -> list[Section]:
    if data.results is None:
        return [Section(TITLE, [Paragraph(NOT_ESTIMATED, "warning")])]
    data = as_estimated(data)
    screened = screened_in(data)
    reported = [one for one in screened if one.outcome == REPORTED]
    warnings = [STALE] * data.is_stale + not_screened(data) + gaps_in(screened)
    blocks: list[Block] = [_facility(data), *(Paragraph(text, "warning") for text in warnings)]
    if reported:
        blocks += [_emissions(reported), Paragraph(_NOTES, "small")]
        blocks += [caution for one in reported for caution in _cautions(one)]
    elif not any(one.outcome == UNDECIDED for one in screened):
        blocks.append(Paragraph("No substance on the list reaches its threshold."))
    sections = [Section(f"{TITLE} - Emissions and transfers", [*blocks, Paragraph(list_note(data), "small")], True)]
    if reported:
        sections.append(Section(f"{TITLE} - Techniques", [_techniques(reported)], True))
    sections.append(Section(f"{TITLE} - Threshold screening", _screening(data, screened), True))
    return sections


def why_uncertifiable(data: FormData) -> str:
    return " ".join(gaps_in(screened_in(data))) if data.results else ""


def gaps_in(screened: list[Screened]) -> list[str]:
    return [
        f"{one.listed.name} {'is incomplete' if one.outcome == REPORTED else 'may be over its threshold'}. "
        + " ".join(one.gaps[:MOST_REASONS])
        for one in screened
        if one.gaps
    ]


def _cautions(one: Screened) -> list[Paragraph]:
    account, cautions = one.account, []
    unfollowed = sum(account.destinations.get(place, 0) for place in (places.WASTEWATER, places.TREATED))
    if unfollowed and not one.has_unestimated_wastewater:
        cautions.append(f"{format_number(unfollowed)} kg in wastewater or sludge is in no estimate.")
    if recovered := account.destinations.get(places.RECOVERED):
        cautions.append(f"{format_number(recovered)} kg recovered from spills is in no transfer.")
    if account.unaccounted:
        cautions.append(f"{format_number(account.unaccounted)} kg is unaccounted for in the closure.")
    if whole := sorted({entry.name for entry in account.entries if entry.key in one.listed.unconverted}):
        cautions.append(f"With no formula known, the whole mass counts for {', '.join(whole)}.")
    is_large = unfollowed + abs(account.unaccounted) > account.came_in * _LARGE_SHARE
    return [Paragraph(f"{one.listed.name}: {' '.join(cautions)}", "warning" if is_large else "small")] * bool(cautions)


def _facility(data: FormData) -> Fields:
    row, year = data.plant.facility, data.context.year
    assert year is not None
    place = ", ".join(filter(None, (entry(row, name) for name in ("address", "city", "state", "postal_code"))))
    return Fields(
        [
            ("Facility", entry(row, "name")),
            ("Reporting year", f"{year_label(data.context)} (1 July {year - 1} to 30 June {year})"),
            ("Address", place),
            ("ANZSIC code", entry(row, "anzsic")),
        ]
    )


def _mass(one: Screened, *destinations: str, strong: bool = False) -> Cell:
    parts = [part for part in one.parts if part.destination in destinations]
    incomplete = one.is_incomplete_to(*destinations)
    flags = ", ".join(dict.fromkeys(filter(None, ("incomplete" * incomplete, *(part.mark for part in parts)))))
    shown = figure(one.known_kg_to(*destinations))
    return Cell(shown.text, flags, shown.value, strong=strong, alert=bool(flags))


def _emissions(reported: list[Screened]) -> Table:
    titles = ("Air, Stack", "Air, Fugitive", "Water", "Land", "Total Emissions", "Transfers")
    return Table(
        [Column("Substance", 2.6), Column("Category", 0.8), *(Column(f"{title}\n(kg)", 1.2, True) for title in titles)],
        [
            [
                Cell(one.listed.name, one.listed.cas),
                ", ".join(one.listed.categories),
                *(_mass(one, place) for place in places.EMISSIONS),
                _mass(one, *places.EMISSIONS, strong=True),
                _mass(one, *places.TRANSFERS),
            ]
            for one in reported
        ],
    )


def _techniques(reported: list[Screened]) -> Table:
    columns = [Column("Destination", 2), Column("Mass (kg)", 1, True), Column("Technique", 2), Column("Factor Rating")]
    table = Table(columns)
    for one in reported:
        table.rows.append([one.listed.name])
        for part in one.parts:
            flags = ", ".join(filter(None, ("incomplete" * part.incomplete, part.mark)))
            shown = figure(part.known_kg)
            mass = Cell(shown.text, flags, shown.value, alert=bool(flags))
            table.rows.append([REPORTED_PLACES[part.destination], mass, part.technique, part.rating or "NA"])
        if not one.parts:
            table.rows.append(["No record gives an emission", figure(0), "", "NA"])
    return table


def _screening(data: FormData, screened: list[Screened]) -> list[Block]:
    columns = [
        *(Column("Substance", 3.6), Column("Category", 0.8)),
        *(Column("Usage (kg)", 1.1, True), Column("Threshold (kg)", 1.2, True), Column("Outcome", 1.6)),
    ]
    rows: list[list[Cell | str]] = [
        [
            Cell(one.listed.name, "" if one.listed.key == VOC else ", ".join(one.account.members)),
            ", ".join(one.listed.categories) or "Not known",
            figure(one.known_usage_kg, prefix="≥ " * bool(one.usage_gaps)),
            figure(one.listed.threshold_kg),
            Cell(OUTCOMES[one.outcome], strong=one.outcome == REPORTED, alert=one.outcome == UNDECIDED),
        ]
        for one in screened
    ]
    blocks: list[Block] = [Table(columns, [*rows]), Paragraph(_USAGE_NOTES, "small")]
    found = {one.listed.key for one in screened}
    if unused := [listed.name for listed in substance_list(data.plant) if listed.key not in found]:
        blocks.append(Paragraph(f"{'; '.join(unused)}.", "small", "On the list, with nothing counted toward them"))
    if unlisted := [account for account in ledger_of(data).accounts if not account.listed]:
        names = "; ".join(f"{account.name} ({format_number(account.came_in)} kg)" for account in unlisted)
        blocks.append(Paragraph(f"{names}.", "small", "Not on the list: check these against the full one"))
    return blocks


def npi_table(data: FormData) -> Table:
    """A row for each reported substance, destination and technique. An emission of zero has its row too."""
    titles = "substance,cas,category,usage_kg,kind,destination,kg,technique,factor_rating,status"
    table = Table([Column(title) for title in titles.split(",")])
    for one in screened_in(data):
        if one.outcome not in (REPORTED, UNDECIDED):
            continue
        head = (one.listed.name, one.listed.cas, ", ".join(one.listed.categories), Cell("", value=one.known_usage_kg))
        status = ("may be over its threshold" if one.outcome == UNDECIDED else "incomplete") * bool(one.gaps)
        for place, label in REPORTED_PLACES.items():
            kind = "emission" if place in places.EMISSIONS else "transfer" if place in places.TRANSFERS else place
            parts = [
                (part.known_kg, part.technique, part.rating, part.mark)
                for part in one.parts
                if part.destination == place
            ]
            for kg, technique, rating, mark in parts or [(one.known_kg_to(place), "", "", "")] * (
                place in places.EMISSIONS
            ):
                flags = "; ".join(filter(None, (status, mark, "stale" * data.is_stale)))
                table.rows.append([*head, kind, label, Cell("", value=kg), technique, rating, flags])
    return table
