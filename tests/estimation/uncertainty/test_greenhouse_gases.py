import pytest

from estimation.uncertainty.analysis import analyze
from tests.estimation.ghg.fabs import MADE_UP_I4, SEMICONDUCTOR, Fab, ledger, loaded, records
from tests.estimation.uncertainty.cases import interval, notes, ranged

pytestmark = pytest.mark.parametrize("method", ["whole_engine", "responses"])
NF3 = "7783-54-2"


def flat(name, percent):
    return [ranged("ghg_ledgers", name, percent, distribution="uniform")]


def test_co2e_moves_with_all_the_gases_of_a_ledger(method):
    outcome = analyze(records(ledger("C2F6", etch=1), input_ranges=flat("acquired", 10)), draws=200, method=method)
    co2e, kg = interval(outcome, "CO2e"), Fab(ledger("C2F6", etch=1)).tally.co2e_t * 1000
    assert (co2e.low_kg, co2e.estimate_kg, co2e.high_kg) == pytest.approx((kg * 0.905, kg, kg * 1.095))


def test_the_other_processes_take_what_a_drawn_share_leaves(method):
    # Of 1,000 kg, etching emits 0.2 and plasma cleaning 0.3. Etching's share is 0.5 ± 0.095 in 95 % of draws.
    fab = records(
        ledger("NF3", etch=0.5, in_situ_plasma=0.5),
        fab_cells=SEMICONDUCTOR,
        input_ranges=flat("etch", 20),
        **loaded({"I-4": MADE_UP_I4}),
    )
    outcome = analyze(fab, draws=200, method=method)
    assert (interval(outcome, NF3).low_kg, interval(outcome, NF3).high_kg) == pytest.approx((240.5, 259.5))
    assert not notes(outcome, "draws_refused")


def test_a_ledger_that_a_draw_makes_fail_is_not_taken_as_zero(method):
    # The heel is more than the container holds in nearly half of the draws. 1,000 − 49 × (1 ± 0.095) kg is used.
    containers = [{"ledger": "C2F6", "container": "A", "full": 50, "returned": 1, "trigger_mass": 49}]
    given = [ranged("ghg_containers", "trigger_mass", 10, distribution="uniform")]
    fab = records(ledger("C2F6", etch=1), ghg_containers=containers, input_ranges=given)
    outcome = analyze(fab, draws=200, method=method)
    co2e = interval(outcome, "CO2e")
    assert co2e.low_kg / co2e.estimate_kg == pytest.approx((1000 - 49 * 1.095) / 951)
    assert "C2F6" in notes(outcome, "draws_refused")
