"""One fab's part of the annual report, by the paragraphs of 40 CFR 98.96."""

from collections.abc import Iterator
from contextlib import suppress

from estimation.errors import InputError
from estimation.ghg.abatement import connections_of, dre_rows
from estimation.ghg.assessment import Tally
from estimation.ghg.checks import verification_of
from estimation.ghg.ledger import ledgers_of
from estimation.ghg.library import edition
from estimation.ghg.records.fabs import METERED, STACK_TEST
from estimation.ghg.rule import CHAMBER_CLEAN, FROM_2025, PROCESSES
from estimation.ghg.stack_method import tests_in_force
from estimation.ghg.workings import PROCESS_TITLES
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from reporting.documents.blocks import Block, Cell, Checklist, Column, Fields, Paragraph, Section, Table, figure
from reporting.ghg.standing import Standing
from reporting.printed.entries import entry, in_unit

_UNCONFIRMED = (
    "Figures marked unconfirmed rest on the stack test equations I-19B to I-22, I-24 and I-28. We worked those out "
    "from the rule's definitions, which leave their algebra in doubt. Compare them with the official text before you "
    "certify."
)
_DRE_NOTE = (
    "The fab-wide DRE (Equation I-26) leaves out heat transfer fluids. Small uses count as unabated, and CF4 from "
    "fuel-burning abatement counts only among the actual emissions."
)


def marked(value: float | None, tally: Tally, *, link: str = "", strong: bool = False) -> Cell:
    """A figure with whatever must be said of the emissions behind it."""
    cell = figure(value, link=link, strong=strong)
    return Cell(cell.text, tally.marks, value, link, strong, alert=True) if tally.marks else cell


def cautions(tally: Tally, *, provisional: bool = True) -> Iterator[Paragraph]:
    if provisional and tally.provisional:
        yield Paragraph(f"Provisional: {'; '.join(tally.provisional)}.", "warning")
    if tally.unconfirmed:
        yield Paragraph(_UNCONFIRMED, "warning")


def fab_section(standing: Standing, fab: Row) -> Section:
    plant, tally = standing.plant, standing.tally.of_fab(fab)
    dre = "Not available" if tally.effective_dre is None else f"{format_number(tally.effective_dre * 100)} %"
    facts = [
        ("Product", entry(fab, "product")),
        ("(a) Capacity (m²)", in_unit(fab, "capacity", "m2")),
        ("(b) Wafer diameter", entry(fab, "wafer_size")),
        ("(d) Method", entry(fab, "method")),
        ("(e) Production (m²)", in_unit(fab, "production", "m2")),
        ("(e) Substrate", entry(fab, "substrate")),
        ("(r) Fab-wide DRE", dre + (f" ({tally.marks})" if tally.marks else "")),
        ("(x) Research share", entry(fab, "research_share")),
    ]
    blocks: list[Block] = [*cautions(tally), Fields(facts), Paragraph(_DRE_NOTE, "small"), _by_process(tally)]
    parts = (_apportioning(fab), *_abatement(standing, fab), _missing_data(plant, fab), _stack_tests(plant, fab))
    blocks += [*filter(None, parts), _workings(standing, tally)]
    return Section(" - ".join(filter(None, (f"Fab {fab.label}", fab.text("description")))), blocks, runs_on=True)


def _mass_columns() -> list[Column]:
    return [Column("Metric tons", 1.2, numeric=True), Column("CO2e (metric tons)", 1.2, numeric=True)]


def _by_process(tally: Tally) -> Table:
    """Equations I-6 and I-7: each gas in each process type, and in each sub-type of chamber cleaning."""
    parts = [Column(title, 1.2, numeric=True) for title in ("As input gas (t)", "As by-product (t)")]
    table = Table([Column("Gas", 2), *parts, *_mass_columns()], title="(c) Emissions by process type and sub-type")

    def add(heading: str, group: Tally) -> None:
        table.rows.append([heading])
        for gas, own in group.by(lambda one: one.gas).items():
            split = own.by(lambda one: bool(one.origin))
            masses = (marked(split[key].tonnes, split[key]) if key in split else "" for key in (False, True))
            table.rows.append([gas.name, *masses, marked(own.tonnes, own), marked(own.co2e_t, own)])

    for kind, group in tally.by(lambda one: one.process_type).items():
        add(PROCESS_TITLES[kind], group)
        if kind == CHAMBER_CLEAN:
            for process, part in group.by(lambda one: one.process).items():
                add(f"Of chamber cleaning: {PROCESS_TITLES[process].lower()}", part)
    return table


def _workings(standing: Standing, tally: Tally) -> Table:
    columns = [Column("Gas", 1.7), Column("Process", 2), Column("Basis", 2), Column("Unabated (t)", 1.2, numeric=True)]
    table = Table([*columns, *_mass_columns()], title="Each figure and its basis")
    for one in tally.emissions:
        own = Tally([one])
        table.rows.append(
            [
                Cell(one.gas.name, f"from {one.origin}" if one.origin else ""),
                PROCESS_TITLES[one.process],
                one.basis,
                figure(None if one.unabated_kg is None else one.unabated_kg / 1000),
                marked(own.tonnes, own, link=standing.links.get(one, "")),
                marked(own.co2e_t, own),
            ]
        )
    return table


def _apportioning(fab: Row) -> Fields:
    facts = [("Basis", entry(fab, "apportioning"))]
    if fab.get("apportioning") != METERED:
        names = ("metric", "verified_gas", "verified_from", "verified_to")
        facts += [(fab.fields[name].label, entry(fab, name)) for name in names]
        if result := verification_of(fab):
            verdict = "within" if result.passes else "outside"
            facts.append(("Result", f"{format_number(result.error_percent)} % from the actual, {verdict} 20 %"))
    return Fields(facts, "(m) Apportioning")


def _abatement(standing: Standing, fab: Row) -> Iterator[Block]:
    plant = standing.plant
    systems, is_new = plant.rows_where("ghg_systems", "fab", fab.label), edition(plant) == FROM_2025
    if not systems:
        yield Paragraph("This fab claims no abatement.", title="(p) Abatement")
        return
    columns = [
        Column("Input gas"),
        Column("Process", 2),
        Column("Systems", 0.8, numeric=True),
        Column("Basis of the DREs", 3),
    ]
    table = Table(columns, title="(p) Abatement systems for each gas and process")
    for ledger in ledgers_of(plant, fab):
        for process, title in PROCESSES.items():
            if count := len({row.text("system") for row in connections_of(ledger, process)}):
                formed = (
                    one.gas for one in standing.tally.emissions if one.row is ledger.row and one.process == process
                )
                bases: dict[str, list[str]] = {}
                for gas in dict.fromkeys([ledger.gas, *formed]):
                    with suppress(InputError):  # It is listed among the errors.
                        rows = dre_rows(ledger, gas, process)
                        basis = ", ".join(dict.fromkeys(row.display("basis") for row in rows)) or "None claimed"
                        bases.setdefault(basis, []).append(gas.name)
                text = "\n".join(f"{basis}: {', '.join(names)}" for basis, names in bases.items())
                table.rows.append([ledger.gas.name, title, figure(count), text])
    yield table
    names = ["maintenance_plan", "uptime_documented", "designed_for_gases", *["maker_verified"] * is_new]
    yield Checklist([(fab.fields[name].label, bool(fab.get(name))) for name in names], "(q) The fab attests that")
    documents = dict.fromkeys(row.text("reference") for row in plant.rows_where("ghg_dres", "fab", fab.label))
    if any(documents):
        yield Paragraph(f"Supporting documents: {'; '.join(filter(None, documents))}", "small")
    if is_new:
        names = ["description", "installed", "certified_dre", "burns_fuel", "cf4_certified"]
        columns = [Column("System"), *(Column(systems[0].fields[name].label, 1.3) for name in names)]
        yield Table(
            columns, [[row.label, *(entry(row, name) for name in names)] for row in systems], "(o), (q) Each system"
        )


def _missing_data(plant: Plant, fab: Row) -> Table | None:
    rows = [row for row in plant.rows_where("ghg_fluids", "fab", fab.label) if row.get("times_estimated")]
    table = Table(
        [Column("Fluid"), Column("Times", 0.5, numeric=True), Column("How", 3)], title="(s) Missing fluid data"
    )
    table.rows += [[row.text("fluid"), row.text("times_estimated"), row.text("how_estimated")] for row in rows]
    return table if rows else None


def _stack_tests(plant: Plant, fab: Row) -> Table | None:
    if fab.text("method") != STACK_TEST:
        return None
    table = Table([Column("Test"), Column("Date"), Column("Stack systems", 3)], title="(w) Stack tests")
    with suppress(InputError):  # It is listed among the errors.
        for test in tests_in_force(plant, fab):
            table.rows.append([test.row.label, test.row.text("date"), ", ".join(test.stack_systems)])
    return table
