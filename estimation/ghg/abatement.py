"""How much of a gas a fab's abatement removes: the abated fraction, the DRE and the uptime."""

import datetime
import math
from collections.abc import Iterable

from estimation.ghg import equations
from estimation.ghg.gases import N2O, Gas
from estimation.ghg.ledger import Ledger
from estimation.ghg.library import edition, gas_named, library_of
from estimation.ghg.records.abatement import DEFAULT, DRE_BASES, MAKER, MEASURED, is_in_year, removed_after_installed
from estimation.ghg.rule import FROM_2025, PROCESSES, cfr, groups_of
from estimation.ghg.workings import Workings, blaming
from estimation.lists import listed
from estimation.numbers import format_number
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row

_MINUTES_A_DAY, _MINUTES_A_YEAR = 1440, 525_600
_LEAST_SHARE_TESTED = 0.2
_DRE_RULE = cfr("98.94(f)")


def connections_of(ledger: Ledger, process: str | None = None) -> list[Row]:
    rows = ledger.plant.rows_where("ghg_connections", "ledger", ledger.row.label)
    return [row for row in rows if process in (None, row.text("process"))]


def systems_in(ledger: Ledger, connections: Iterable[Row]) -> list[Row]:
    systems = {}
    for row in connections:
        system = systems[row.text("system")] = ledger.plant.record("ghg_systems", row.text("system"))
        if system.text("fab") != ledger.fab.label:
            raise RecordError(
                f"System {system.label} and ledger {ledger.row.label} are in different fabs.", "ledger", row
            )
    return list(systems.values())


def _operating_minutes(plant: Plant, system: Row) -> float:
    with blaming(system):
        removed_after_installed(system)
        if (time := system.optional("operating_time")) is None:
            days = _days_installed(plant, system.optional("installed"), system.optional("removed"))
            return min(days * _MINUTES_A_DAY, _MINUTES_A_YEAR)
    minutes, days = float(time.to("min")), _days_installed(plant, system.get("installed"), system.get("removed"))
    if time.unit.name == "min" and 0 < minutes <= days * 24:
        message = (
            f"{format_number(minutes, 7)} minutes is only {format_number(minutes / _MINUTES_A_DAY, 2)} days. "
            "If you meant hours, type hr after the number."
        )
        plant.warn("ghg_operating_time_short", system, message, "operating_time")
    return minutes


def _days_installed(plant: Plant, installed: datetime.date | None, removed: datetime.date | None) -> int:
    assert plant.context.year is not None
    first, last = datetime.date(plant.context.year, 1, 1), datetime.date(plant.context.year, 12, 31)
    return max((min(removed or last, last) - max(installed or first, first)).days + 1, 0)


def _times(plant: Plant, system: Row) -> tuple[float, float]:
    """Minutes down, and minutes with a tool running."""
    log = plant.rows_where("ghg_downtime", "system", system.label)
    for entry in log:
        with blaming(entry):
            is_in_year(entry)
    down, running = math.fsum(needed(row, "duration").to("min") for row in log), _operating_minutes(plant, system)
    if down > running:
        message = f"The downtime log holds {format_number(down, 7)} minutes, which is more than its tools ran."
        raise RecordError(message, "operating_time", system)
    return down, running


def uptime_of(plant: Plant, systems: list[Row], work: Workings, equation: str = "I-15") -> float:
    if edition(plant) == FROM_2025 and all(system.get("interlocked") for system in systems):
        return work.default("Uptime, UT", "Interlocks stop the gas when abatement is down", 1, cfr("98.93(g)"))
    down, running = zip(*(_times(plant, system) for system in systems), strict=True)
    if not any(running):
        raise RecordError("No tool of this system ran in this year. Check its dates.", "operating_time", systems[0])
    names = listed((system.label for system in systems), 20)
    work.step("Downtime", f"the log of {names}", math.fsum(down), "min")
    work.step("Time with a tool running", "as entered, or else the days installed", math.fsum(running), "min")
    value = equations.uptime(downtimes=down, operating_times=running)
    return work.step("Uptime, UT", "1 − Σ downtime / Σ time with a tool running", value, "", cfr("98.93", equation))


def dre_rows(ledger: Ledger, gas: Gas, process: str) -> list[Row]:
    """Those that fit most closely: for this input gas before any, and for the sub-type before its type."""
    plant = ledger.plant
    rows = [
        row for row in plant.rows_where("ghg_dres", "fab", ledger.fab.label) if gas_named(plant, row.text("gas")) == gas
    ]
    own = [row for row in rows if row.has("input_gas") and gas_named(plant, row.text("input_gas")) == ledger.gas]
    if own and edition(plant) != FROM_2025:
        raise RecordError("Before 2025 a DRE cannot depend on the input gas. Clear this.", "input_gas", own[0])
    for candidates in (own, [row for row in rows if not row.has("input_gas")]):
        for group in groups_of(process):
            if found := [row for row in candidates if row.text("process") == group]:
                return found
    return []


def dre_of(ledger: Ledger, gas: Gas, process: str, work: Workings) -> float:
    """The DRE for `gas`, which is the ledger's own or is formed from it."""
    rows, label = dre_rows(ledger, gas, process), f"DRE of {gas.name}, d"
    if not rows:
        if gas == ledger.gas:
            message = f"{gas.name} has no DRE in {PROCESSES[process]}, so its abatement gets no credit. Add one."
            ledger.plant.warn("ghg_no_dre", ledger.row, message)
        return work.default(label, "None is entered, so none is credited", 0, _DRE_RULE)
    if len(rows) == 1:
        return _credited(ledger, rows[0], gas, process, work)
    if edition(ledger.plant) != FROM_2025:
        raise RecordError("Before 2025 a gas and process have one DRE. Delete the others.", "dre", rows[1])
    if any(row.text("basis") == MEASURED and _is_tested_enough(row) for row in rows):
        for row in rows:
            if row.text("basis") != MEASURED:
                raise RecordError("This gas and process have a measured DRE, so only that may be used.", "basis", row)
    weighted = [(_credited(ledger, row, gas, process, work), work.read(row, "tools")) for row in rows]
    mean = math.fsum(dre * tools for dre, tools in weighted) / sum(tools for _, tools in weighted)
    return work.step(label, "Σ (DRE × tools) / Σ tools", mean, source=cfr("98.93(a)"))


def _is_tested_enough(row: Row) -> bool:
    with blaming(row):
        share = row.optional("tested_share")
    return share is None or share >= _LEAST_SHARE_TESTED


def _why_no_credit(plant: Plant, fab: Row, row: Row) -> tuple[Row, str, str] | None:
    """The record, the field and the reason, where the conditions of § 98.94(f) are not met."""
    basis, is_new = row.text("basis"), edition(plant) == FROM_2025
    if basis == MAKER and not is_new:
        return row, "basis", "A maker's own DRE counts only from 2025"
    if basis == MEASURED and not _is_tested_enough(row):
        return row, "tested_share", "A measured DRE counts once 20 % of the systems have been tested"
    required = ["maintenance_plan", "uptime_documented"]
    required += [] if basis == MEASURED else ["designed_for_gases", *["maker_verified"] * is_new]
    for name in required:
        if not fab.get(name):
            return fab, name, f"The fab has not attested “{fab.fields[name].label}”"
    return None


def _credited(ledger: Ledger, row: Row, gas: Gas, process: str, work: Workings) -> float:
    plant, basis = ledger.plant, row.text("basis")
    label = f"DRE of {gas.name}, d ({DRE_BASES[basis]})"
    if refusal := _why_no_credit(plant, ledger.fab, row):
        at, name, why = refusal
        plant.warn("ghg_dre_not_credited", at, f"{why}, so the DRE counts as zero.", name)
        return work.default(label, why, 0, _DRE_RULE)
    if basis == MEASURED:
        if not row.has("tested_share"):
            message = "This DRE is credited as if 20 % of the systems or more have been tested. Give the share."
            plant.warn("ghg_share_tested_unknown", row, message, "tested_share")
        return float(work.read(row, "dre", label))
    table = library_of(plant).get("I-16")
    default = library_of(plant).default_dre(ledger.fab.text("product"), gas, process)
    if basis == MAKER:
        if default is not None and needed(row, "dre") > default:
            raise RecordError(f"A maker's DRE may not exceed the default, {format_number(default)}.", "dre", row)
    elif table and default is not None:
        if row.has("dre") and not math.isclose(row.need("dre"), default):
            plant.warn(
                "ghg_default_dre_differs", row, f"Table I-16 gives {format_number(default)}, which is used.", "dre"
            )
        return work.default(label, gas.name, default, table.citation)
    if basis == DEFAULT and not row.cells.get("dre"):
        if table:
            raise RecordError(f"Table I-16, as loaded, has no DRE for {gas.name} in this process.", "dre", row)
        work.mark_provisional("A default DRE is taken as zero, for want of Table I-16")
        return 0
    return float(work.read(row, "dre", label))


def abated_fraction(ledger: Ledger, gas: Gas, process: str, work: Workings) -> float:
    own = [row for row in dre_rows(ledger, gas, process) if row.cells.get("abated_fraction")]
    if own and gas != ledger.gas:
        if edition(ledger.plant) != FROM_2025:
            raise RecordError("Before 2025 a by-product takes its input gas's. Clear this.", "abated_fraction", own[0])
        if len({needed(row, "abated_fraction") for row in own}) > 1:
            raise RecordError("Another DRE of this gas and process gives a different one.", "abated_fraction", own[1])
        return float(work.read(own[0], "abated_fraction", "Abated fraction, a"))
    if use := ledger.use_in(process):
        return float(work.read(use, "abated_fraction", "Abated fraction, a"))
    if connections_of(ledger, process):
        message = f"A system treats {ledger.gas.name} in {PROCESSES[process]}. Add its abated fraction."
        raise RecordError(message, process, ledger.row)
    return work.default("Abated fraction, a", "No abatement is entered", 0, "")


def share_emitted(ledger: Ledger, gas: Gas, process: str, work: Workings) -> float:
    """1 − a × d × UT. A by-product has its own DRE and the input gas's uptime."""
    fraction = abated_fraction(ledger, gas, process, work)
    dre = dre_of(ledger, gas, process, work) if fraction else 0
    if not dre:
        return 1
    # N2O has one uptime for all its processes.
    systems = systems_in(ledger, connections_of(ledger, None if ledger.gas == N2O else process))
    if not systems:
        message = f"The uptime needs the systems that treat {ledger.gas.name} here. Add them under Gases treated."
        raise RecordError(message, "abated_fraction", ledger.use_in(process) or ledger.row)
    return equations.share_unabated(abated_fraction=fraction, dre=dre, uptime=uptime_of(ledger.plant, systems, work))
