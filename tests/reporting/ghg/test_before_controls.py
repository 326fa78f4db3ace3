"""Figures that include their own abatement, where the mass before it is known."""

import pytest

from estimation.engine import estimate
from tests.estimation.ghg.fabs import ATTESTED, SEMICONDUCTOR, Fab, abated, dre, ledger, records
from tests.estimation.helpers import KG_PER_LB, TOLUENE, control, run, total, use
from tests.reporting.workbooks.test_audit import workbook_of

SF6 = "2551-62-4"


def abated_gas():
    """Table I-5 leaves 200 kg of 1,000, and 200 × (1 − 0.8 × 0.5 × 0.9) = 128 kg is emitted. Form C would take 90 %."""
    return records(
        ledger("SF6", etch=1),
        fab_cells=ATTESTED | {"source": "S"},
        sources=[{"source": "S", "equipment_type": "gaseous_operation", "capture": 95}],
        devices=[{"device": "A"}],
        controls=[control(90, "SF6")],
        ghg_dres=[dre("SF6", 0.5)],
        **abated("SF6"),
    )


def from_a_test(**cells):
    """The test gives 0.3 before abatement, and 0.3 × (1 − 0.96) = 0.012 after."""
    return run(
        usage=[use(method="site_factor")],
        controls=[control(90)],
        tool_tests=[{"test": "T", "precursor": "Toluene", "control_efficiency": 96}],
        tool_test_runs=[{"test": "T", "step": "Coat", "used": "1 lb", "emitted": "0.3 lb"}],
        site_factors=[{"precursor": "Toluene", "includes_controls": "yes", "test": "T"} | cells],
    )


def test_a_gas_has_its_unabated_mass_before_controls():
    results = estimate(abated_gas())
    gas = total(results, SF6)
    assert (gas.kg, gas.uncontrolled_kg, gas.has_after_controls) == (pytest.approx(128), pytest.approx(200), False)
    assert "uncaptured_not_counted" not in [finding.code for finding in results.findings]


def test_form_f_and_the_trace_show_no_lower_bound(site, pages):
    inventory = site.load(abated_gas())
    run_id = site.estimate(inventory).pk
    assert "lower bound" not in pages.get(f"/inventories/{inventory.pk}/forms/f.csv").text
    trace = pages.get(f"/runs/{run_id}/lines/1/?units=metric").text
    assert ("≥" in trace, "200 kg × share emitted" in trace, ">0.64<" in trace) == (False, True, True)


def test_cf4_from_fuel_is_the_same_before_and_after():
    fab = Fab(
        ledger("NF3", remote_plasma=1),
        fab_cells=SEMICONDUCTOR,
        ghg_processes=[{"ledger": "NF3", "process": "remote_plasma", "abated_fraction": 0, "tools": 1}],
        ghg_systems=[{"system": "A", "fab": "F", "installed": "2025-01-01", "burns_fuel": "yes"}],
        ghg_connections=[{"system": "A", "ledger": "NF3", "process": "remote_plasma", "tools": 1}],
    )
    cf4 = total(fab.results, "75-73-0")
    # 1,000 × 0.038 in the tools, and 0.116 × 1,000 × 0.5 in the burner.
    assert (cf4.kg, cf4.uncontrolled_kg) == pytest.approx((96, 96))


@pytest.mark.parametrize(
    ("cells", "after", "before", "is_bound"),
    [
        ({}, 12, 300, False),
        ({"factor": 0.0122}, 12.2, 300, False),
        ({"factor": 0.02}, 20, 20, True),
        ({"factor": 0.012, "test": ""}, 12, 12, True),
    ],
)
def test_a_site_factor_takes_the_mass_before_controls_from_its_test(cells, after, before, is_bound):
    toluene = total(from_a_test(**cells), TOLUENE)
    assert (toluene.kg / KG_PER_LB, toluene.uncontrolled_kg / KG_PER_LB) == pytest.approx((after, before))
    assert toluene.has_after_controls == is_bound


@pytest.mark.parametrize(
    ("inventory", "share", "is_formula"),
    [(abated_gas, 0.64, False), (lambda: from_a_test().plant.snapshot, 0.04, True)],
)
def test_the_audit_workbook_takes_the_methods_share_and_not_form_cs(inventory, share, is_formula):
    before, emitted = workbook_of(inventory())[1]["Lines"][2][6:8]
    assert (before.data_type == "f", emitted.value) == (is_formula, pytest.approx(share))
