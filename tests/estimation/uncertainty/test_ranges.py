"""What a range covers, and what is said of one that covers nothing."""

import pytest

from estimation.errors import InvalidInputsError
from estimation.uncertainty import analysis, inputs
from estimation.uncertainty.outcome import TooLargeError
from estimation.uncertainty.records import RANGES
from tests.estimation.helpers import METHANOL, by_method, entered, use
from tests.estimation.uncertainty.cases import analyzed, ends, interval, notes, ranged
from tests.plants import snapshot


@pytest.mark.parametrize(
    ("given", "why"),
    [
        (ranged("usage", "used", 5, record="S / GONE"), "no record “S / GONE”"),
        (ranged("usage", "amount", 5), "not a number of Usage"),
        (ranged("usage", "to_waste", 5), "blank, unknown or zero"),
        (ranged("usage", "used", 5, device="A"), "name no device"),
        (ranged("usage", "used", "unknown"), "is unknown"),
        (ranged("controls", "efficiency", 5), "No record of Controls"),
        (ranged("components", "weight", 5), "has a span"),
        (ranged("sources", "weeks_per_year", 1), "No figure moves"),
    ],
)
def test_a_range_that_counts_for_nothing_is_reported(given, why):
    outcome = analyzed(given, usage=[use()], holds={"Toluene": "10-30"}, draws=200)
    assert why in notes(outcome, "range_not_used")
    assert ends(outcome) == pytest.approx((105, 295))


def test_the_more_specific_range_counts():
    given = ranged("usage", "used", 50), ranged("usage", "Used", 10, record="s / m")
    outcome = analyzed(*given, usage=[use()])
    assert ends(outcome) == pytest.approx((900, 1100), abs=0.1)
    assert notes(outcome, "range_not_used").startswith("Range usage / used: ")


def test_an_input_that_the_sheet_lacks_is_refused_with_the_choices():
    context = snapshot().context
    with pytest.raises(InvalidInputsError, match=r"input: .*efficiency, flow, uptime"):
        RANGES.check(RANGES.clean(ranged("controls", "stage", 5), context), context)


def test_a_default_may_carry_a_range():
    # Capture is 100 % by default and cannot rise. At 90.5 %, 9.5 % of 1,000 lb misses a device that removes all.
    device = {"source": "S", "device": "A", "pollutant": "VOC", "efficiency": 100}
    outcome = analyzed(ranged("sources", "capture", 10, distribution="uniform"), usage=[use()], controls=[device])
    assert ends(outcome) == pytest.approx((0, 95), abs=1e-6)


def test_a_range_on_a_test_comes_on_top_of_the_spread_of_its_runs():
    test = by_method("source_test", {"concentration": "11; 12; <24 ppmvd", "flow": "1000 dscfm"})
    alone, both = (
        analyzed(estimates=[test]),
        analyzed(ranged("estimates", "inputs.concentration", 30), estimates=[test]),
    )
    assert (alone.inputs, both.inputs) == (1, 2)
    assert ends(both)[0] < ends(alone)[0] < ends(alone)[1] < ends(both)[1]
    assert interval(both).error < 1e-6


def test_a_failed_line_marks_its_totals_and_the_rest_go_on():
    outcome = analyzed(ranged("usage", "used", 10), usage=[use()], estimates=[entered("unknown", "Methanol")])
    assert [interval(outcome, key).failed_lines for key in ("VOC", "HAP", METHANOL, "108-88-3")] == [1, 1, 1, 0]
    assert ends(outcome, "VOC") == pytest.approx((900, 1100), abs=0.1)


def test_draws_that_the_engine_refuses_are_counted_and_reported():
    # The VOC content is above the density in about half of the draws.
    outcome = analyzed(
        ranged("materials", "density", 10),
        material={"density": "7 lb/gal", "voc_content": "7 lb/gal"},
        holds={},
        usage=[use(100, "gal")],
        method="whole_engine",
        draws=200,
    )
    assert "In 100 of 200 whole estimates" in notes(outcome, "draws_refused")
    assert "more than its density" in notes(outcome, "draws_refused")


def test_a_seed_repeats_and_another_differs():
    given = ranged("usage", "used", 10), ranged("usage", "reclaimed", 10)
    first, again, other = (analyzed(*given, usage=[use(reclaimed=100)], seed=seed) for seed in (7, 7, 8))
    assert first == again
    assert ends(first) != ends(other)


@pytest.mark.parametrize("method", ["whole_engine", "responses"])
def test_with_no_ranges_or_no_lines_there_is_still_an_outcome(method):
    exact = analyzed(usage=[use()], method=method)
    assert (exact.inputs, interval(exact).exact_share, ends(exact)) == (0, 1, pytest.approx((1000, 1000)))
    assert analyzed(ranged("sources", "capture", 5), method=method, draws=200).totals == []


def test_too_much_work_is_refused_with_what_would_fit(monkeypatch):
    monkeypatch.setattr(analysis, "MOST_WORK", 1000)
    with pytest.raises(TooLargeError, match="whole estimates at most"):
        analyzed(usage=[use()], method="whole_engine")
    monkeypatch.setattr(inputs, "MOST_VALUES", 500)
    with pytest.raises(TooLargeError, match="500 draws at most"):
        analyzed(ranged("usage", "used", 10), usage=[use()])
