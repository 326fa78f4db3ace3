"""A year's fluorinated gases from stack tests: Equations I-21 to I-23 and I-28, and gases that were idle."""

import math
import statistics
from collections.abc import Iterator
from itertools import pairwise

from estimation.errors import InputError
from estimation.ghg import equations
from estimation.ghg.abatement import uptime_of
from estimation.ghg.default_method import ledger_emissions, line_for, lost_byproducts
from estimation.ghg.factors import Rates
from estimation.ghg.gases import F2, N2O, Gas, stack_byproducts
from estimation.ghg.ledger import Ledger
from estimation.ghg.library import gwp_of, library_of
from estimation.ghg.records.fabs import method_is_in_edition
from estimation.ghg.stack_tests import StackTest, fluorinated_ledgers, removed_share, stack_rule
from estimation.ghg.workings import LOW_USE, STACK, Emission, Workings, blaming
from estimation.numbers import format_number
from estimation.plant import Plant, RecordError, needed
from estimation.records.declaration import Row

_LOW_USE_SHARE, _LOW_USE_T = 0.05, 10_000
_YEARS_A_MEAN_SERVES = 4
_FROM_OTHERS = "the tested gases"


def tests_in_force(plant: Plant, fab: Row) -> list[StackTest]:
    """This year's tests, or the last three where the fab uses their mean."""
    year = plant.context.year
    assert year is not None
    rows = sorted(plant.rows_where("ghg_tests", "fab", fab.label), key=lambda row: needed(row, "date"))
    if not fab.get("average_tests"):
        rows = [row for row in rows if row.need("date").year == year]
        if not rows:
            raise RecordError(f"This fab has no stack test in {year}. Add one, or use default factors.", "method", fab)
        return [StackTest(plant, row) for row in rows]
    rows = [row for row in rows if row.need("date").year <= year][-3:]
    days = [row.need("date") for row in rows]
    if len(rows) < 3 or year - days[-1].year > _YEARS_A_MEAN_SERVES:
        raise RecordError(
            "A mean needs three tests, the last of them within the past four years.", "average_tests", fab
        )
    for first, second in pairwise(days):
        months = (second.year - first.year) * 12 + second.month - first.month - (second.day < first.day)
        if second.year != first.year + 1 or months < 2:
            raise RecordError(
                "The three tests must be in successive years, two months or more apart.", "average_tests", fab
            )
    return [StackTest(plant, row) for row in rows]


def stack_emissions(plant: Plant, fab: Row) -> list[Emission]:
    ledgers = fluorinated_ledgers(plant, fab)
    try:
        with blaming(fab):
            method_is_in_edition(fab)
            tests = tests_in_force(plant, fab)
            tested = {gas: ledger for gas, ledger in ledgers.items() if any(gas in test.used for test in tests)}
            measured = dict.fromkeys([*stack_byproducts(), *(gas for test in tests for _, gas in test.readings)])
            if fab.get("average_tests"):
                _check_agreement(fab, tests, tested, [gas for gas in measured if gas not in (N2O, F2)])
    except RecordError as error:
        formed = [gas for gas, is_expected in stack_byproducts().items() if is_expected and gas not in ledgers]
        return [
            Emission(fab, ledgers[gas].row if gas in ledgers else fab, gas, STACK, error=error)
            for gas in (*ledgers, *formed)
        ]
    for test in tests:
        if (uptime := test.row.get("uptime")) is not None and uptime < 0.9:
            message = "A test needs an uptime of 90 %, or 90 % of last year's. Check that this one met that."
            plant.warn("ghg_low_test_uptime", test.row, message, "uptime")
    for ledger in ledgers.values():
        if ledger.row.get("small_use"):
            message = "Stack tests account for this gas, so the under-50 kg option is not used."
            plant.warn("ghg_not_small_use", ledger.row, message, "small_use")
    emissions = [_input_emission(ledger, tests) for ledger in tested.values()]
    byproducts = (_byproduct_emission(fab, gas, tests, tested) for gas in measured if gas not in (N2O, F2))
    emissions += [emission for emission in byproducts if emission.kg or emission.error]
    idle = [ledger for gas, ledger in ledgers.items() if gas not in tested]
    return emissions + [emission for ledger in idle for emission in _idle_emissions(ledger, idle)]


def _mean(factors: list[float], work: Workings) -> float:
    if len(factors) == 1:
        return factors[0]
    return work.step("Emission factor, EF", "the mean of the tests", statistics.fmean(factors), "kg/kg")


def _year_weight(ledger: Ledger, removed: float, work: Workings) -> float:
    if not removed:
        return 1
    systems = ledger.plant.rows_where("ghg_systems", "fab", ledger.fab.label)
    if not systems:
        raise RecordError("The uptime needs this fab's abatement systems. Add them.", "", ledger.fab)
    weight = equations.downtime_weight(uptime=uptime_of(ledger.plant, systems, work, "I-23"), removed=removed)
    return work.step(f"Year's weight for {ledger.gas.name}, W", "UT + (1 − UT) / (1 − a × d)", weight)


def _finish(emission: Emission, factor: float, origins: list[Ledger], equation: str) -> None:
    work, weighted, unabated = emission.work, [], []
    for ledger in origins if factor else ():
        kg, removed = ledger.consumed(work), removed_share(ledger, emission.gas, work)
        weighted.append(kg * _year_weight(ledger, removed, work))
        unabated.append(kg / (1 - removed))
    emission.factor, emission.basis = factor, "Stack test"
    emission.unconfirmed = f"Equations {'I-20' if emission.origin else 'I-19B'}, {equation}, I-24 and I-28"
    # One gas's abatement is read for the test and again for the year, and is worth showing once.
    work.steps = list(dict.fromkeys(work.steps))
    work.warn(f"Unconfirmed: {emission.unconfirmed} were worked out from the rule's definitions, which leave doubt.")
    before = factor * math.fsum(unabated)
    emission.unabated_kg = work.step("Before abatement", "EF × Σ C / (1 − a × d)", before, "kg", "Equation I-28")
    emission.kg = work.step("Emitted", "EF × Σ (C × W)", factor * math.fsum(weighted), "kg", stack_rule(equation))


def _input_emission(ledger: Ledger, tests: list[StackTest]) -> Emission:
    emission = Emission(ledger.fab, ledger.row, ledger.gas, STACK)
    with emission.attempt() as work:
        factor = _mean([test.input_factor(ledger.gas, work) for test in tests if ledger.gas in test.used], work)
        _finish(emission, factor, [ledger], "I-21")
    return emission


def _byproduct_emission(fab: Row, gas: Gas, tests: list[StackTest], tested: dict[Gas, Ledger]) -> Emission:
    emission = Emission(fab, fab, gas, STACK, _FROM_OTHERS)
    with emission.attempt() as work:
        factor = _mean([test.byproduct_factor(gas, work) for test in tests], work)
        _finish(emission, factor, [ledger for origin, ledger in tested.items() if origin != gas], "I-22")
    return emission


def _low_use_rates(ledger: Ledger, process: str) -> Rates:
    return library_of(ledger.plant).low_use_rates(line_for(ledger, process), ledger.gas, process)


def _idle_emissions(ledger: Ledger, idle: list[Ledger]) -> Iterator[Emission]:
    def co2e_t(one: Ledger) -> float:
        return one.consumed() * gwp_of(one.plant, one.gas).value / 1000

    check = Emission(ledger.fab, ledger.row, ledger.gas, LOW_USE)
    with check.attempt():
        if not ledger.consumed():
            return
        whole = math.fsum(map(co2e_t, fluorinated_ledgers(ledger.plant, ledger.fab).values()))
        reasons = {
            "is in Table I-17": ledger.gas in stack_byproducts(),
            "is over 5 % of the fab's consumption in CO2e": co2e_t(ledger) > _LOW_USE_SHARE * whole,
            "is among idle gases that pass 10,000 t CO2e": math.fsum(map(co2e_t, idle)) > _LOW_USE_T,
        }
        if why := next((reason for reason, holds in reasons.items() if holds), ""):
            raise InputError(f"{ledger.gas.name} was idle in the test and {why}, so it needs a test of its own.", "gas")
    if check.error:
        emissions = [check, *lost_byproducts(ledger, check, _low_use_rates)]
    else:
        emissions = ledger_emissions(ledger, _low_use_rates, allow_small_use=False)
    for emission in emissions:
        emission.process = LOW_USE
        yield emission


def _check_agreement(fab: Row, tests: list[StackTest], tested: dict[Gas, Ledger], byproducts: list[Gas]) -> None:
    """Three tests may be averaged if their factors agree, in CO2e overall and for each gas of 5 % or more."""
    plant, work = tests[0].plant, Workings()

    def spread(values: list[float]) -> float:
        return statistics.stdev(values) / statistics.fmean(values) if len(values) > 1 and any(values) else 0

    def refuse(what: str, deviation: float, limit: str) -> RecordError:
        message = f"The tests' factors {what} deviate by {format_number(deviation * 100, 3)} %, and must be {limit}."
        return RecordError(message, "average_tests", fab)

    consumed = {gas: ledger.consumed() for gas, ledger in tested.items()}
    co2e = {gas: kg * gwp_of(plant, gas).value for gas, kg in consumed.items()}
    overall = []
    for test in tests:
        inputs = [test.input_factor(gas, work) * co2e[gas] for gas in test.used]
        formed = [
            factor * gwp_of(plant, gas).value * math.fsum(consumed[other] for other in test.used if other != gas)
            for gas in byproducts
            if (factor := test.byproduct_factor(gas, work))
        ]
        overall.append(math.fsum(inputs + formed))
    if spread(overall) > 0.15:
        raise refuse("in CO2e", spread(overall), "within 15 %")
    for gas in tested:
        deviation = spread([test.input_factor(gas, work) for test in tests if gas in test.used])
        if co2e[gas] >= 0.05 * math.fsum(co2e.values()) and deviation >= 0.2:
            raise refuse(f"for {gas.name}", deviation, "under 20 %")
