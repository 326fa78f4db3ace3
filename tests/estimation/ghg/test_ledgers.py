import pytest

from estimation.context import Context
from estimation.errors import InvalidInputsError
from estimation.ghg.equations import model_error_percent
from estimation.ghg.records.fabs import FLUIDS, LEDGERS
from tests.estimation.ghg.fabs import SEMICONDUCTOR, Fab, ledger

CYLINDERS = {"ledger": "SF6", "container": "44 L", "full": 50, "returned": 10}
FLUID = {"fab": "F", "fluid": "Coolant X", "density": 2} | dict.fromkeys(
    ("opening", "installed", "retired", "closing", "disbursed"), 0
)


@pytest.mark.parametrize(("kg", "emitted"), [(49.9, {"C2F6": 49.9}), (50, {"C2F6": 50 * 0.4, "CF4": 50 * 0.4})])
def test_the_small_use_option_ends_at_50_kg(kg, emitted):
    fab = Fab(ledger("C2F6", kg, small_use="yes", etch=1))
    assert fab.kg == pytest.approx(emitted)
    assert (("ghg_not_small_use", "small_use") in fab.found("warning")) == (kg == 50)


def test_50_kg_made_of_parts_is_not_small():
    # In binary, 64.1 − 14.1 is a hair under 50.
    assert Fab(ledger("SF6", 64.1, closing=14.1, small_use="yes", etch=1)).kg == pytest.approx({"SF6": 10})


def test_a_small_use_is_added_to_the_same_gas_formed_from_others():
    assert Fab(ledger("CF4", 30, small_use="yes"), ledger("C2F6", 100, etch=1)).kg["CF4"] == pytest.approx(
        30 + 100 * 0.4
    )


@pytest.mark.parametrize(
    ("heel", "left"),
    [
        ({"heel_factor": "10 %"}, 5),
        ({"trigger_mass": 4}, 4),
        (
            {"trigger_pressure": "1000 kPa", "volume": "44 L", "temperature": "300 K", "compressibility": 0.9},
            1e6 * 0.044 / (0.9 * 8.314 * 300) * 0.14606,
        ),
    ],
)
def test_heels_come_off_the_consumption(heel, left):
    fab = Fab(ledger("SF6", etch=1), ghg_containers=[CYLINDERS | heel])
    assert fab.kg == pytest.approx({"SF6": (1000 - 10 * left) * 0.2})


def test_a_return_near_the_heel_is_not_exceptional():
    fab = Fab(ledger("SF6", etch=1), ghg_containers=[CYLINDERS | {"heel_factor": 0.1, "exceptional": "5.5"}])
    assert fab.found("warning") == {("ghg_not_exceptional", "exceptional")}


@pytest.mark.parametrize(
    ("cells", "containers", "field"),
    [
        ({"closing": ""}, [], "closing"),
        ({"acquired": "unknown"}, [], "acquired"),
        ({"acquired": 40}, [CYLINDERS | {"heel_factor": 0.1}], "closing"),
        ({}, [CYLINDERS], "heel_factor"),
        ({"etch": 0.9}, [], "etch"),
        ({"etch": ""}, [], "etch"),
        ({"gas": "Chlorine"}, [], "gas"),
    ],
)
def test_a_faulty_ledger_fails_alone_and_names_its_field(cells, containers, field):
    fab = Fab(ledger("SF6", etch=1) | cells, ledger("CF4", etch=1), ghg_containers=containers)
    assert fab.found("error") == {("line_failed", field)}
    assert [one.kg for one in fab.tally.emissions if not one.error] == [pytest.approx(700)]
    assert (fab.tally.marks, fab.tally.effective_dre) == ("incomplete", None)


def test_a_failed_ledger_leaves_its_byproducts_incomplete():
    assert Fab(ledger("C2F6", "unknown", etch=1), ledger("CF4", etch=1)).kg == {"C2F6": None, "CF4": None}


def test_a_gas_is_entered_once_in_a_fab():
    assert Fab(ledger("SF6", etch=1), ledger("2551-62-4", etch=1)).kg == {"SF6": None}


@pytest.mark.parametrize(
    ("kind", "cells", "field"),
    [
        (LEDGERS, ledger("SF6", 10, closing=11), "closing"),
        (LEDGERS, ledger("SF6", etch=0.5, remote_plasma=0.4), "etch"),
        (LEDGERS, ledger("SF6", cvd=1), "cvd"),
        (LEDGERS, ledger("N2O", etch=1), "etch"),
        (FLUIDS, FLUID | {"acquired": 5, "closing": 6}, "closing"),
        (FLUIDS, FLUID | {"density": "1820"}, "density"),
        (FLUIDS, FLUID | {"density": "1.82 kg/m3"}, "density"),
    ],
)
def test_saving_refuses_at_the_field(kind, cells, field):
    context = Context("us", 2025)
    with pytest.raises(InvalidInputsError) as refusal:
        kind.check(kind.clean(cells, context), context)
    assert list(refusal.value.errors) == [field]


def test_the_opening_stock_must_be_last_years_closing():
    fab = Fab(
        ledger("SF6", opening=10, last_closing=12, etch=1), ledger("CF4", opening=10, last_closing="22.046 lb", etch=1)
    )
    assert [(one.code, one.record) for one in fab.results.findings] == [("ghg_stock_break", "SF6")]


@pytest.mark.parametrize(("modeled", "percent"), [(120.4, 20), (120.5, 21), (79.6, 20), (100, 0), (101.25, 1.3)])
def test_the_models_error_has_two_significant_figures(modeled, percent):
    assert model_error_percent(modeled=modeled, actual=100) == percent


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({}, None),
        ({"modeled": 120.5}, "modeled"),
        ({"verified_to": "2025-01-29"}, "verified_to"),
        ({"verified_gas": "CF4"}, "verified_gas"),
        ({"actual": ""}, "actual"),
    ],
)
def test_an_apportioning_model_must_be_verified(cells, field):
    model = {"apportioning": "model", "metric": "Passes", "verified_gas": "NF3", "actual": 100, "modeled": 120.4}
    dates = {"verified_from": "2025-01-01", "verified_to": "2025-01-30"}
    split = {"etch": 0.5, "in_situ_plasma": 0.5}
    fab = Fab(ledger("NF3", 900, **split), ledger("CF4", 100, **split), fab_cells=model | dates | cells)
    assert fab.found("error") == ({("ghg_model_not_verified", field)} if field else set())


@pytest.mark.parametrize(
    ("own", "gwp"),
    [
        ({"edition": "from_2025", "gwp": 50, "citation": "Supplier"}, 50),
        ({"edition": "from_2025", "group": "fully_fluorinated"}, 9200),
        ({"edition": "before_2025", "gwp": 50, "citation": "Supplier"}, None),
        ({"edition": "from_2025", "gwp": 50}, None),
    ],
)
def test_a_gwp_that_we_lack_is_entered_with_its_source(own, gwp):
    fab = Fab(ghg_fluids=[FLUID | {"acquired": 500}], ghg_gwps=[{"chemical": "coolant x"} | own])
    assert (fab.tally.tonnes, fab.tally.co2e_t, fab.tally.incomplete) == (
        pytest.approx(1),
        gwp and pytest.approx(gwp),
        gwp is None,
    )


def test_table_a1_overrides_an_own_gwp():
    own = {"chemical": "SF6", "edition": "from_2025", "gwp": 1, "citation": "Hearsay"}
    assert Fab(ledger("SF6", etch=1), ghg_gwps=[own]).tally.co2e_t == pytest.approx(0.2 * 23_500)


@pytest.mark.parametrize("etch", ["", "unknown"])
def test_a_share_that_is_missing_marks_the_byproducts_of_its_process(etch):
    # In Table I-20, NF3 forms C2F6 in etching and none in thermal cleaning.
    fab = Fab(ledger("C2F6", etch=1), ledger("NF3", etch=etch, in_situ_thermal=0.5), fab_cells=SEMICONDUCTOR)
    assert fab.kg["C2F6"] is None


def test_a_gas_whose_factors_cannot_be_found_marks_the_usual_byproducts():
    fab = Fab(ledger("SF6", etch=1), ledger("N2O", cvd=1), fab_cells={"product": "semiconductor"})
    assert {one.gas.name for one in fab.tally.emissions if one.origin == "SF6"} == {"CF4", "C2F6"}
    assert not [one for one in fab.tally.emissions if one.origin == "N2O"]
