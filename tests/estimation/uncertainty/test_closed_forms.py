"""Cases whose answer is known without drawing. A tolerance is that of sampling."""

import math
from statistics import NormalDist

import pytest

from tests.estimation.helpers import KG_PER_LB, METHANOL, by_method, control, entered, use
from tests.estimation.uncertainty.cases import analyzed, ends, interval, limit, more_sources, notes, ranged

Z = NormalDist().inv_cdf(0.975)
BOTH_METHODS = pytest.mark.parametrize("method", ["whole_engine", "responses"])


@BOTH_METHODS
def test_a_product_of_lognormals_is_lognormal(method):
    # 100 gal × 7 lb/gal. The logarithms are normal, so their half-widths add in quadrature.
    outcome = analyzed(
        ranged("usage", "used", 40, distribution="lognormal"),
        ranged("materials", "density", 20, distribution="lognormal"),
        usage=[use(100, "gal")],
        material={"density": "7 lb/gal"},
        limits=[limit("850 lb")],
        method=method,
    )
    width = math.hypot(math.log(1.4), math.log(1.2))
    assert outcome.method == method
    assert ends(outcome) == pytest.approx((700 / math.exp(width), 700 * math.exp(width)), rel=0.025)
    assert outcome.limits[0].chance_within == pytest.approx(NormalDist().cdf(math.log(850 / 700) / width * Z), abs=0.02)
    assert interval(outcome).mean_kg / KG_PER_LB == pytest.approx(700 * math.exp((width / Z) ** 2 / 2), rel=0.003)


@BOTH_METHODS
def test_a_difference_of_normals_is_normal(method):
    # (1,000 ± 40) − (600 ± 30) = 400 ± 50, and the inputs' shares are 40² and 30² over 50².
    outcome = analyzed(
        ranged("usage", "used", 4), ranged("usage", "reclaimed", 5), usage=[use(reclaimed=600)], method=method
    )
    used, reclaimed = interval(outcome).drivers
    assert ends(outcome) == pytest.approx((350, 450), abs=3)
    assert (used.input, reclaimed.input) == ("Usage row S / M: used", "Usage row S / M: reclaimed")
    assert (used.share, reclaimed.share) == pytest.approx((0.64, 0.36), abs=0.005)
    assert (reclaimed.at_low_kg / KG_PER_LB, reclaimed.at_high_kg / KG_PER_LB) == pytest.approx((30, -30), rel=0.01)


@pytest.mark.parametrize(
    ("distribution", "half"), [("normal", 100), ("uniform", 95), ("triangular", 100 * (1 - math.sqrt(0.05)))]
)
def test_each_distribution_has_its_own_interval(distribution, half):
    outcome = analyzed(ranged("usage", "used", 10, distribution=distribution), usage=[use()])
    assert ends(outcome) == pytest.approx((1000 - half, 1000 + half), abs=0.1)


@pytest.mark.parametrize(
    ("given", "inputs", "half"),
    [
        (ranged("usage", "used", 10), 25, 0.10 / 5),
        (ranged("usage", "used", 10, together="yes"), 1, 0.10),
        (ranged("materials", "density", 10), 1, 0.10),
        # 80 ± 4 % removed leaves 20 ± 4 %.
        (ranged("controls", "efficiency", 5, device="A"), 1, 0.20),
        (ranged("controls", "efficiency", 5), 1, 0.20),
    ],
)
def test_separate_errors_shrink_by_the_root_of_their_number_and_a_shared_one_does_not(given, inputs, half):
    sources = more_sources(25)
    outcome = analyzed(
        given,
        sources=sources,
        usage=[use(10, "gal", source=one["source"]) for one in sources],
        controls=[control(80, source=one["source"]) for one in sources],
        material={"density": "8 lb/gal"},
    )
    (low, high), whole = ends(outcome), 25 * 10 * 8 * 0.2
    assert outcome.inputs == inputs
    assert (high - low) / 2 / whole == pytest.approx(half, rel=0.06)


def test_a_span_is_uniform_whichever_end_the_estimate_takes():
    outcome = analyzed(holds={"Toluene": "10-30"}, material={"range_basis": "upper"}, usage=[use()])
    assert interval(outcome).estimate_kg / KG_PER_LB == pytest.approx(300)
    assert ends(outcome) == pytest.approx((105, 295))


def test_the_mean_of_three_runs_follows_students_t():
    # The runs give 1,000, 1,200 and 1,400 lb, though the concentrations fall. With two degrees of freedom,
    # t = (2p − 1) / √(2p(1 − p)).
    inputs = {"concentration": "0.004; 0.002; 0.001 lb/dscf", "flow": "250; 600; 1400 dscf/hr", "hours": "1000"}
    outcome = analyzed(estimates=[by_method("source_test", inputs)])
    half = 0.95 / math.sqrt(2 * 0.975 * 0.025) * 200 / math.sqrt(3)
    assert ends(outcome) == pytest.approx((1200 - half, 1200 + half), rel=1e-3)


@pytest.mark.parametrize("factor", ["", "0.5"])
def test_the_runs_of_a_tool_test_spread_its_site_factor(factor):
    # Factors of 0.4, 0.5 and 0.6, on 1,000 lb. The few draws above 1, which the engine refuses, stay in the tail.
    outcome = analyzed(
        usage=[use(method="site_factor")],
        tool_tests=[{"test": "T", "precursor": "Toluene"}],
        tool_test_runs=[
            {"test": "T", "step": "Coat", "used": "1 lb", "emitted": f"{share} lb"} for share in (0.4, 0.5, 0.6)
        ],
        site_factors=[{"precursor": "Toluene", "test": "T", "factor": factor, "includes_controls": "no"}],
        method="whole_engine",
        draws=400,
    )
    half = 0.95 / math.sqrt(2 * 0.975 * 0.025) * 100 / math.sqrt(3)
    assert ends(outcome) == pytest.approx((500 - half, 500 + half), rel=0.01)
    assert interval(outcome).drivers[0].input == "Tool test T: mean of the runs"


@BOTH_METHODS
def test_an_efficiency_stays_within_100_percent(method):
    # 99 ± 4.95 %, flat: the top is held at 100 %, and the 2.5th percentile is 99 − 0.95 × 4.95.
    given = ranged("controls", "efficiency", 5, distribution="uniform")
    outcome = analyzed(given, usage=[use()], controls=[control(99)], method=method, draws=200)
    assert ends(outcome) == pytest.approx((0, 10 + 0.95 * 49.5), abs=1e-6)
    assert "Device A: control efficiency" in notes(outcome, "held_at_bound")


@BOTH_METHODS
def test_a_balance_below_zero_emits_nothing(method):
    given = ranged("usage", "used", 20, distribution="uniform")
    outcome = analyzed(given, usage=[use(reclaimed=950)], method=method, draws=200)
    assert ends(outcome) == pytest.approx((0, 50 + 190), abs=1e-6)
    assert "emits nothing" in notes(outcome, "balance_emptied")


def test_components_never_come_to_more_than_the_whole():
    outcome = analyzed(holds={"Toluene": "40-70", "Methanol": "30-60"}, usage=[use()], method="whole_engine", draws=200)
    assert ends(outcome, "VOC")[1] == pytest.approx(1000)
    assert 300 < ends(outcome, METHANOL)[0] < 330
    assert not notes(outcome, "draws_refused")


@BOTH_METHODS
def test_parallel_devices_never_take_more_than_the_flow(method):
    # A's 50 % may fall to 40.5 %, which bypasses 9.5 %, but cannot rise.
    outcome = analyzed(
        ranged("controls", "flow", 20, distribution="uniform", record="S / A / Methanol"),
        usage=[use()],
        controls=[control(90, flow=50), control(80, "Methanol", flow=50), control(90, flow=50, device="B")],
        method=method,
        draws=200,
    )
    assert ends(outcome) == pytest.approx((100, 1000 * (1 - 0.905 * 0.9)))
    assert not notes(outcome, "draws_refused")


@BOTH_METHODS
def test_what_has_no_range_is_counted_as_exact(method):
    outcome = analyzed(
        ranged("estimates", "emissions", 10, source="S0"),
        sources=more_sources(1),
        usage=[use(750)],
        estimates=[entered("250 lb", source="S0")],
        method=method,
        draws=200,
    )
    assert interval(outcome).exact_share == pytest.approx(0.75)
    assert ends(outcome) == pytest.approx((975, 1025), abs=0.1)


def test_a_limit_on_any_single_hap_is_exceeded_if_either_hap_exceeds_it():
    # Each is over 500 lb in half of the draws, so one or both are in three quarters.
    outcome = analyzed(
        ranged("estimates", "emissions", 10),
        estimates=[entered("500 lb"), entered("500 lb", "Methanol")],
        limits=[limit("500 lb", "single_hap")],
    )
    assert outcome.limits[0].chance_exceeded == pytest.approx(0.75, abs=0.02)


def test_a_rolling_limit_takes_in_last_years_figures_and_their_range():
    # The highest window ends in September: 900 ± 90 lb from last year, and the third quarter's 100 lb.
    outcome = analyzed(
        ranged("earlier_emissions", "emitted", 10),
        usage=[use(400, period="2025-Q4"), use(100, period="2025-Q3")],
        limits=[limit("1090 lb", window="rolling_4_quarters")],
        earlier_emissions=[{"limit": "L", "earlier_period": "2024-Q4", "emitted": "900 lb"}],
    )
    assert outcome.limits[0].chance_exceeded == pytest.approx(0.025, abs=0.001)
    assert outcome.limits[0].interval.exact_share == pytest.approx(0.1)
