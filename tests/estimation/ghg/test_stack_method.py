import pytest

from tests.estimation.ghg.fabs import STACK, Fab, abated, dre, ledger, loaded, stack_test


def kg_in_test(weight, ppbv):
    """Equation I-17 for 8 hours at 2,400 m3/min."""
    return weight * 2400 / 0.0240 / 1000 * ppbv / 1e9 * 480


def test_an_input_gas_and_its_byproducts_with_downtime():
    sheets = stack_test({"SF6": 2}, {"SF6": 30, "CF4": 10}, uptime=0.95) | abated("SF6")
    fab = Fab(ledger("SF6", etch=1), fab_cells=STACK, ghg_dres=[dre("SF6", 0.9), dre("CF4", 0.5)], **sheets)

    def year(kg, removed):
        return kg / (2 * (0.95 + 0.05 / (1 - removed))) * 1000 * (0.9 + 0.1 / (1 - removed))

    # An expected by-product that is not detected counts as half its limit, and a possible one as nothing.
    undetected = {"C2F6": 138.01, "CHF3": 70.01, "CH2F2": 52.02, "CH3F": 34.03}
    assert fab.kg == pytest.approx(
        {"SF6": year(kg_in_test(146.06, 30), 0.8 * 0.9), "CF4": year(kg_in_test(88, 10), 0.8 * 0.5)}
        | {gas: year(kg_in_test(weight, 1), 0) for gas, weight in undetected.items()}
    )
    factor = kg_in_test(146.06, 30) / (2 * (0.95 + 0.05 / 0.28))
    assert fab.tally.emissions[0].unabated_kg == pytest.approx(factor * 1000 / 0.28)
    assert {total.mark for total in fab.results.totals} == {"unconfirmed"}


@pytest.mark.parametrize(("gas", "weight"), [("CF4", 88), ("SF6", 146.06)])
def test_a_carbon_gas_beyond_its_most_is_a_byproduct_of_the_others(gas, weight):
    sheets = stack_test({gas: 1, "NF3": 4}, {gas: 300, "NF3": 10})
    fab = Fab(ledger(gas, etch=1), ledger("NF3", 2000, etch=1), fab_cells=STACK, **sheets)
    measured = kg_in_test(weight, 300)
    assert fab.kg[gas] == pytest.approx(0.8 * 1000 + (measured - 0.8) / 4 * 2000 if gas == "CF4" else measured * 1000)


@pytest.mark.parametrize(("gas", "kg", "emitted"), [("NF3", 10, 10 * 0.19), ("NF3", 100, None), ("C3F8", 10, None)])
def test_an_idle_gas_takes_table_i12_only_if_it_is_low_use(gas, kg, emitted):
    fab = Fab(ledger("SF6", etch=1), ledger(gas, kg, etch=1), fab_cells=STACK, **stack_test({"SF6": 2}, {"SF6": 30}))
    assert fab.kg[gas] == (emitted and pytest.approx(emitted))


def test_the_tables_that_we_lack_are_loaded_like_any_other():
    def mems(**sheets):
        ledgers = ledger("SF6", etch=1), ledger("NF3", 10, etch=1)
        return Fab(*ledgers, fab_cells=STACK | {"product": "mems"}, **stack_test({"SF6": 2}, {"SF6": 30}), **sheets)

    assert "needs Table I-14" in mems().errors
    assert mems(**loaded({"I-14": "NF3 SF6\nEtch 1-Ui 0.3 NA"})).kg["NF3"] == pytest.approx(3)


def test_tools_are_weighted_by_gamma():
    sheets = stack_test({"NF3": 2}, {"NF3": 30}) | abated("NF3")
    sheets["ghg_processes"] = [{"ledger": "NF3", "process": name, "tools": 4} for name in ("etch", "remote_plasma")]
    sheets["ghg_connections"] = [
        {"system": "A", "ledger": "NF3", "process": name, "tools": tools}
        for name, tools in (("etch", 2), ("remote_plasma", 3))
    ]
    sheets["ghg_dres"] = [dre("NF3", 0.9), dre("NF3", 0.6, "remote_plasma")]
    gas = ledger("NF3", etch=0.5, remote_plasma=0.5)
    assert "needs Table I-18/300" in Fab(gas, fab_cells=STACK, **sheets).errors
    fab = Fab(gas, fab_cells=STACK, **sheets, **loaded({"I-18/300": "NF3\nRemote plasma cleaning\nγi 5"}))
    fraction, removal = (2 + 5 * 3) / (4 + 5 * 4), (2 * 0.9 + 5 * 3 * 0.6) / (2 + 5 * 3)
    assert fab.kg["NF3"] == pytest.approx(kg_in_test(71, 30) / 2 * 1000 * (0.9 + 0.1 / (1 - fraction * removal)))


@pytest.mark.parametrize(
    ("year", "readings", "mean"), [(2031, (28, 30, 35), 31), (2032, (28, 30, 35), None), (2027, (20, 30, 40), None)]
)
def test_the_mean_of_three_agreeing_tests_serves_five_years(year, readings, mean):
    tests = [stack_test({"SF6": 2}, {"SF6": ppbv}, f"T{n}", f"{2025 + n}-06-10") for n, ppbv in enumerate(readings)]
    sheets = {sheet: [row for test in tests for row in test[sheet]] for sheet in tests[0]}
    fab = Fab(ledger("SF6", etch=1), year=year, fab_cells=STACK | {"average_tests": "yes"}, **sheets)
    assert fab.kg["SF6"] == (mean and pytest.approx(kg_in_test(146.06, mean) / 2 * 1000))


@pytest.mark.parametrize(
    ("year", "change", "message"),
    [
        (2024, {}, "available from 2025"),
        (2026, {}, "no stack test in 2026"),
        (2025, {"interval": 59}, "8 hours"),
        (2025, {"flow": "2400 acfm"}, "standard conditions"),
        (2025, {"stack_system": "Other"}, "no readings of SF6"),
    ],
)
def test_a_test_that_does_not_meet_the_rule_gives_no_figure(year, change, message):
    sheets = stack_test({"SF6": 2}, {"SF6": 30})
    sheets["ghg_readings"][-1] |= change
    fab = Fab(ledger("SF6", etch=1), year=year, fab_cells=STACK, **sheets)
    assert fab.kg["SF6"] is None
    assert message in fab.errors
