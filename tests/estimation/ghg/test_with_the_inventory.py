"""Subpart I beside the rest of the inventory: Form B4, Form C's controls, and other estimates of the same gas."""

import pytest

from tests.estimation.ghg.fabs import Fab, ledger

SF6 = "2551-62-4"


def fab_with(ledger_cells=None, **sheets):
    return Fab(
        ledger("SF6", etch=1, material="GAS") | (ledger_cells or {}),
        fab_cells={"source": "ETCH"},
        sources=[{"source": name, "equipment_type": "gaseous_operation"} for name in ("ETCH", "OTHER")],
        materials=[{"material": "GAS"}],
        components=[{"material": "GAS", "substance": "SF6", "weight": 100}],
        **sheets,
    )


def total(fab, cas=SF6):
    return next(one for one in fab.results.totals if one.cas == cas)


@pytest.mark.parametrize(("acquired", "used"), [(1000, "1000"), ("unknown", "unknown")])
def test_consumption_is_the_sources_usage(acquired, used):
    (row,) = fab_with({"acquired": acquired}).plant.rows_where("usage", "source", "ETCH")
    assert (row.text("material"), row.text("used"), row.text("unit")) == ("GAS", used, "kg")


def test_form_c_controls_are_not_applied_on_top():
    control = {"source": "ETCH", "stage": 1, "device": "D", "pollutant": "SF6", "efficiency": 90}
    assert total(fab_with(devices=[{"device": "D"}], controls=[control])).kg == pytest.approx(200)


@pytest.mark.parametrize("source", ["ETCH", "OTHER"])
def test_a_material_balance_of_the_same_gas_is_not_added_to_it(source):
    fab = fab_with(usage=[{"source": source, "material": "GAS", "used": "1000 kg"}])
    assert (total(fab).kg, total(fab).incomplete) == (pytest.approx(1000), True)
    assert fab.found("error") == {("double_counted", "")}


@pytest.mark.parametrize(
    ("cells", "kg"), [({"role": "separate"}, 205), ({"role": "comparison"}, 200), ({"method": "record_only"}, 200)]
)
def test_a_balance_that_is_no_rival(cells, kg):
    fab = fab_with(usage=[{"source": "OTHER", "material": "GAS", "used": "5 kg"} | cells])
    assert (total(fab).kg, fab.errors) == (pytest.approx(kg), "")


@pytest.mark.parametrize(("source", "kg"), [("ETCH", 7), ("OTHER", 207)])
def test_an_estimate_of_the_gas_is_a_rival_only_at_the_same_source(source, kg):
    inputs = {"emissions": "7 kg", "justification": "Monitor"}
    fab = fab_with(estimates=[{"source": source, "method": "direct", "pollutant": "SF6", "inputs": inputs}])
    assert (total(fab).kg, total(fab).incomplete) == (pytest.approx(kg), source == "ETCH")


def site_factor(pollutant, factor):
    return {"precursor": "SF6", "pollutant": pollutant, "factor": factor, "includes_controls": "yes"}


def test_consumption_drives_a_site_factor():
    fab = fab_with({"usage_method": "site_factor"}, site_factors=[site_factor("HF", 0.3)])
    assert (total(fab, "7664-39-3").kg, total(fab).kg, fab.errors) == (pytest.approx(300), pytest.approx(200), "")


def test_a_site_factor_for_the_gas_itself_is_not_added_to_it():
    fab = fab_with({"usage_method": "site_factor"}, site_factors=[site_factor("SF6", 0.5)])
    assert (total(fab).kg, total(fab).incomplete) == (pytest.approx(500), True)
    assert "remove its factor for this gas" in fab.errors


def test_site_factors_on_a_ledger_with_no_material_are_not_dropped_unseen():
    fab = Fab(ledger("SF6", etch=1, usage_method="site_factor"))
    assert ("ghg_not_on_form_b", "material") in fab.found("warning")
