import pytest

from estimation.calculator import answer
from tests.estimation.ghg.fabs import MADE_UP_I4, SEMICONDUCTOR, Fab, ledger, loaded


@pytest.mark.parametrize("year", [2024, 2025])
@pytest.mark.parametrize(
    ("size", "process", "table", "lacking", "kg"),
    [
        ("300", "etch", "I-20", "I-4", {"C2F6": 800, "CF4": 210}),
        ("300", "in_situ_plasma", "I-12", "I-4", {"C2F6": 800, "CF4": 210}),
        ("200", "in_situ_plasma", "I-11", "I-3", {"C2F6": 550, "CF4": 190, "CHF3": 2}),
    ],
)
def test_a_stand_in_table_is_named_and_marked_provisional(year, size, process, table, lacking, kg):
    fab = Fab(ledger("C2F6", **{process: 1}), year=year, fab_cells=SEMICONDUCTOR | {"wafer_size": size})
    assert fab.kg == pytest.approx(kg)
    why = f"Table {table} stands in for Table {lacking}"
    assert {(total.mark, total.comment) for total in fab.results.source_totals} == {("provisional", why)}
    assert all(why in total.techniques for total in fab.results.totals)
    assert all(any(why in step.text for step in line.trace[0]) for line in fab.results.lines)


def test_the_missing_default_rule_never_fires_for_want_of_a_table():
    fab = Fab(ledger("C4F8O", etch=1), fab_cells=SEMICONDUCTOR)
    assert fab.kg == {"C4F8O": None, "CF4": None, "C2F6": None}
    assert "Table I-4 is not loaded" in fab.errors


def test_a_loaded_table_ends_the_mark_and_its_gaps_take_the_missing_default():
    ledgers = ledger("C2F6", etch=1), ledger("C4F8O", 100, etch=1), ledger("NF3", 200, in_situ_thermal=1)
    fab = Fab(*ledgers, fab_cells=SEMICONDUCTOR, **loaded({"I-4": MADE_UP_I4}))
    assert fab.kg == pytest.approx({"C2F6": 600 + 5 + 10, "CF4": 100 + 15 + 30, "C4F8O": 80, "NF3": 160})
    assert {total.mark for total in fab.results.totals} == {""}


@pytest.mark.parametrize(
    "sheets",
    [
        loaded({"I-4": MADE_UP_I4}, "before_2025"),
        loaded({"I-3": MADE_UP_I4}),
        loaded({"I-4": MADE_UP_I4.partition("Chamber Cleaning")[0]}),
        loaded({"I-4": MADE_UP_I4}) | {"ghg_factors": []},
    ],
    ids=["other edition", "other wafer size", "half a table", "no factors"],
)
def test_a_table_that_does_not_cover_the_process_is_not_loaded(sheets):
    fab = Fab(ledger("NF3", in_situ_plasma=1), fab_cells=SEMICONDUCTOR, **sheets)
    assert (fab.kg, fab.tally.marks) == (pytest.approx({"NF3": 200, "CF4": 37}), "provisional")


def test_an_impossible_loaded_factor_fails_the_lines_that_need_its_table():
    sheets = loaded({"I-4": MADE_UP_I4})
    sheets["ghg_factors"][0]["value"] = "10.4"
    assert Fab(ledger("C2F6", etch=1), fab_cells=SEMICONDUCTOR, **sheets).found("error") == {("line_failed", "value")}


def test_n2o_is_all_emitted_until_table_i8_is_loaded():
    fab = Fab(ledger("N2O", cvd=1))
    assert (fab.kg, fab.tally.provisional) == ({"N2O": 1000}, ["N2O is taken as all emitted, for want of Table I-8"])


@pytest.mark.parametrize(
    ("product", "gas", "process", "kg"),
    [
        ("lcd", "NF3", "remote_plasma", {"NF3": 30}),
        ("lcd", "NF3", "in_situ_plasma", {"NF3": 300}),
        ("lcd", "CHF3", "etch", {"CHF3": 200, "CF4": 70, "C2F4": 50}),
        ("pv", "C3F8", "in_situ_plasma", {"C3F8": 100, "CF4": 200}),
        # Table I-7 prints NA for remote NF3.
        ("pv", "NF3", "remote_plasma", {"NF3": 800, "CF4": 150, "C2F6": 50}),
    ],
)
def test_tables_i6_and_i7(product, gas, process, kg):
    fab = Fab(ledger(gas, **{process: 1}), fab_cells={"product": product})
    assert fab.kg == pytest.approx(kg)
    assert fab.found("warning") == ({("ghg_table_in_doubt", "gas")} if "C2F4" in kg else set())


@pytest.mark.parametrize(("year", "others", "cf4"), [(2025, [], 0), (2024, [], 100), (2025, ["CF4"], 100 + 900)])
def test_carbon_free_processes_form_no_byproducts_from_2025(year, others, cf4):
    use = {"ledger": "NF3", "process": "in_situ_plasma", "abated_fraction": 0, "no_carbon_films": "yes"}
    fab = Fab(*(ledger(gas, in_situ_plasma=1) for gas in ("NF3", *others)), year=year, ghg_processes=[use])
    assert fab.kg.get("CF4", 0) == pytest.approx(cf4)


def test_mems_in_semiconductor_tools_may_take_their_factors():
    use = {"ledger": "C2F6", "process": "etch", "abated_fraction": 0, "semiconductor_tools": "yes", "wafer_size": "300"}
    assert Fab(ledger("C2F6", etch=1), ghg_processes=[use]).kg == pytest.approx({"C2F6": 800, "CF4": 210})


@pytest.mark.parametrize(
    ("inputs", "field"),
    [({"gas": "Argon"}, "gas"), ({"dre": "CF4: 0.9"}, "abated_fraction"), ({"product": "semiconductor"}, "wafer_size")],
)
def test_the_calculator_names_what_it_lacks(inputs, field):
    given = {"year": 2025, "product": "mems", "process": "etch", "gas": "C2F6", "consumed": "1 kg"} | inputs
    assert list(answer({"method": "fluorinated_gas", "inputs": given})["errors"]) == [field]


def test_the_fluid_calculator():
    volumes = {"opening": 200, "acquired": 500, "installed": 120, "retired": 40, "closing": 180, "disbursed": 60}
    reply = answer(
        {"method": "heat_transfer_fluid", "inputs": {"year": 2025, "fluid": "HFE-7500", "density": 1.6} | volumes}
    )
    assert reply["outputs"]["co2e"]["value"] == pytest.approx(1.6 * 380 * 13 / 1000)
