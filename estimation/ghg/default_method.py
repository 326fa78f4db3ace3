"""Emissions from default factors: Equations I-8 to I-10, small uses, and CF4 from fuel-burning abatement."""

from collections.abc import Callable, Iterator

from estimation.errors import InputError
from estimation.ghg import equations
from estimation.ghg.abatement import connections_of, share_emitted, systems_in, uptime_of
from estimation.ghg.factors import Rates, doubt_about, line_of
from estimation.ghg.gases import C2F6, CF4, F2, N2O, NF3, Gas
from estimation.ghg.ledger import Ledger, ledgers_of
from estimation.ghg.library import edition, library_of
from estimation.ghg.rule import FLUORINATED_PROCESSES, FROM_2025, PROCESSES, REMOTE, SEMICONDUCTOR, cfr
from estimation.ghg.workings import FUEL, SMALL_USE, UNASSIGNED, Emission, Workings, blaming
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row

RatesOf = Callable[[Ledger, str], Rates]


def line_for(ledger: Ledger, process: str, *, as_semiconductor: bool = False) -> str:
    use, product = ledger.use_in(process), ledger.fab.text("product")
    if use and use.get("semiconductor_tools") and product != SEMICONDUCTOR:
        if product == "lcd" or edition(ledger.plant) != FROM_2025:
            raise RecordError("This is open only to MEMS and PV fabs, from 2025.", "semiconductor_tools", use)
        as_semiconductor = True
    wafer_size = (use and use.get("wafer_size")) or ledger.fab.get("wafer_size")
    with blaming(ledger.fab):
        return line_of(SEMICONDUCTOR if as_semiconductor else product, wafer_size)


def default_rates(ledger: Ledger, process: str) -> Rates:
    return library_of(ledger.plant).rates(line_for(ledger, process), ledger.gas, process)


def ledger_emissions(
    ledger: Ledger, rates_of: RatesOf = default_rates, *, allow_small_use: bool = True
) -> list[Emission]:
    """The gas itself and its by-products, in each process. F2 is no greenhouse gas, so it has no line of its own."""
    whole = Emission(ledger.fab, ledger.row, ledger.gas, UNASSIGNED)
    with whole.attempt() as work:
        if allow_small_use and ledger.is_small_use():
            whole.process, whole.basis = SMALL_USE, "Under-50 kg option"
            kg = ledger.consumed(work)
            whole.kg = whole.unabated_kg = work.step("Emitted", "all that was consumed", kg, "kg", cfr("98.93"))
            return [whole]
        if not ledger.consumed() and not any(map(ledger.row.has, PROCESSES)):
            return []
        return [one for process in ledger.shares() for one in _process_emissions(ledger, process, rates_of)]
    return [whole, *lost_byproducts(ledger, whole, rates_of)]


def lost_byproducts(ledger: Ledger, failed: Emission, rates_of: RatesOf) -> Iterator[Emission]:
    """A failed line for each by-product that the gas may have formed, so that their totals show as incomplete."""
    if ledger.gas == N2O:
        return
    formed: dict[Gas, None] = {}
    for process in [failed.process] if failed.process in PROCESSES else _possible_processes(ledger):
        try:
            formed |= dict.fromkeys(rates_of(ledger, process).byproducts)
        except InputError:
            # The two that § 98.93(a)(6) gives to a gas with no factors.
            formed |= dict.fromkeys((CF4, C2F6))
    for gas in formed:
        if gas not in (F2, ledger.gas):
            yield Emission(ledger.fab, ledger.row, gas, failed.process, ledger.gas.name, error=failed.error)


def _possible_processes(ledger: Ledger) -> list[str]:
    """Where the shares cannot be read or do not add up, the rest of the gas may be in any process."""
    try:
        return list(ledger.shares())
    except InputError:
        return list(FLUORINATED_PROCESSES)


def _process_emissions(ledger: Ledger, process: str, rates_of: RatesOf) -> list[Emission]:
    own = Emission(ledger.fab, ledger.row, ledger.gas, process)
    emissions, is_new = [own], edition(ledger.plant) == FROM_2025
    with own.attempt():
        rates, shared = rates_of(ledger, process), Workings()
        kg = ledger.consumed_in(process, shared)
        shared.mark_provisional(rates.provisional)
        shared.note(rates.note, rates.citation)
        byproducts = {gas: rate for gas, rate in rates.byproducts.items() if gas != F2}
        if _is_carbon_free(ledger, process):
            shared.note("No input gas or film of this process has carbon, so it forms no carbon by-products.")
            byproducts = {gas: rate for gas, rate in byproducts.items() if not gas.has_carbon}
        emissions += [Emission(ledger.fab, ledger.row, gas, process, ledger.gas.name) for gas in byproducts]
        for emission, rate in zip(emissions, [rates.unreacted, *byproducts.values()], strict=True):
            emission.factor, emission.basis = rate, f"Table {rates.table}" if rates.table else rates.citation
            if emission is own:
                symbol, number = "(1 − U)", "I-10" if ledger.gas == N2O else "I-8A" if is_new else "I-8"
            else:
                symbol, number = "B", "I-8B" if is_new else "I-9"
            with emission.attempt() as work:
                work.include(shared)
                _fill(emission, ledger, kg, rates, symbol, cfr("98.93", number))
        return emissions
    return [own, *lost_byproducts(ledger, own, rates_of)]


def _fill(emission: Emission, ledger: Ledger, kg: float, rates: Rates, symbol: str, source: str) -> None:
    work, gas = emission.work, emission.gas
    assert emission.factor is not None
    what = f"{gas.name} from {emission.origin}" if emission.origin else gas.name
    rate = work.default(f"Factor, {symbol.strip('()')}", what, emission.factor, rates.citation, "kg/kg")
    if doubt := doubt_about(rates, gas):
        work.warn(doubt)
        ledger.plant.warn("ghg_table_in_doubt", ledger.row, doubt, "gas")
    emission.unabated_kg = work.step("Before abatement", f"C × {symbol}", kg * rate, "kg")
    emitted = kg * rate * share_emitted(ledger, gas, emission.process, work)
    emission.kg = work.step("Emitted", f"C × {symbol} × (1 − a × d × UT)", emitted, "kg", source)


def _is_carbon_free(ledger: Ledger, process: str) -> bool:
    use = ledger.use_in(process)
    if not (use and use.get("no_carbon_films")):
        return False
    if edition(ledger.plant) != FROM_2025:
        why = "This exception exists only from 2025"
    elif carbon := [
        other.gas.name
        for other in ledgers_of(ledger.plant, ledger.fab)
        # A gas that is not apportioned may be in this process too.
        if other.gas.has_carbon and (other.row.get(process) or not any(map(other.row.has, PROCESSES)))
    ]:
        why = f"This process may also use {', '.join(carbon)}, with carbon"
    else:
        return True
    ledger.plant.warn("ghg_not_carbon_free", use, f"{why}, so the by-products are counted.", "no_carbon_films")
    return False


def _forms_cf4(plant: Plant, system: Row) -> bool:
    """Whether § 98.93(a)(7) covers an abatement system."""
    installed = system.get("installed")
    if system.get("cf4_certified") or system.get("bought_before_2025") or (installed and installed.year < 2025):
        return False
    if not (installed or system.has("burns_fuel")):
        message = "No CF4 from fuel is counted for this system. Say whether it burns fuel, or when it was installed."
        plant.warn("ghg_fuel_unknown", system, message, "burns_fuel")
        return False
    return bool(needed(system, "burns_fuel") and needed(system, "installed"))


def fuel_emissions(ledger: Ledger) -> Iterator[Emission]:
    """Equation I-9 of the 2025 edition: F2 that reaches a flame, as an input gas or from remote NF3 cleaning."""
    if edition(ledger.plant) != FROM_2025 or ledger.gas not in (F2, NF3):
        return
    for process in FLUORINATED_PROCESSES if ledger.gas == F2 else [REMOTE]:
        emission = Emission(ledger.fab, ledger.row, CF4, FUEL, ledger.gas.name, basis="Equation I-9")
        with emission.attempt() as work:
            connections = connections_of(ledger, process)
            burners = [row for row in connections if _forms_cf4(ledger.plant, systems_in(ledger, [row])[0])]
            if not burners or process not in ledger.shares():
                continue
            emission.kg = _cf4_from_fuel(ledger, process, burners, work)
            emission.unabated_kg = 0
        yield emission


def _cf4_from_fuel(ledger: Ledger, process: str, burners: list[Row], work: Workings) -> float:
    kg = ledger.consumed_in(process, work)
    library, line = library_of(ledger.plant), line_for(ledger, process, as_semiconductor=True)
    rates = library.rates(line, F2, process) if ledger.gas == F2 else library.f2_from_remote_nf3(line)
    work.mark_provisional(rates.provisional)
    rate = rates.unreacted if ledger.gas == F2 else rates.byproducts[F2]
    work.default("F2 leaving the tools", f"for each kg of {ledger.gas.name}", rate, rates.citation, "kg/kg")
    if (use := ledger.use_in(process)) is None:
        raise RecordError("Add an abated fraction for this process, with its number of tools.", process, ledger.row)
    served, tools = sum(work.read(row, "tools") for row in burners), work.read(use, "tools")
    if served > tools:
        raise RecordError(f"Fuel-burning systems serve {served} tools, which is more than this.", "tools", use)
    share = work.step("Share of tools with such a system, a", "tools served / tools using the gas", served / tools)
    formed = equations.CF4_PER_F2 * kg * rate * share * uptime_of(ledger.plant, systems_in(ledger, burners), work)
    return work.step("CF4 formed", "0.116 × C × F2 per kg × a × UT", formed, "kg", cfr("98.93(a)(7)", "I-9"))
