"""Measured responses, against whole estimates of the very same draws."""

import pytest

from benchmarks.uncertainty import ranged_fab
from estimation.snapshot import clean_snapshot
from estimation.uncertainty import analysis, reach
from estimation.uncertainty.analysis import analyze
from fabledger.demo.example import FOLDER
from inventory.spreadsheets.reader import read_inventory
from tests.estimation.helpers import KG_PER_LB, use
from tests.estimation.uncertainty.cases import analyzed, ends, interval, notes, ranged
from tests.plants import example_fab


def with_ranges(fab, *ranges):
    return clean_snapshot(fab.facility, fab.records | {"input_ranges": list(ranges)})


def example():
    """Parallel devices, stages in series, a stated VOC content, factors, a test and an evaporation."""
    return with_ranges(
        example_fab(),
        *(ranged("usage", name, 5) for name in ("used", "reclaimed", "to_waste")),
        *(ranged("controls", name, 1.5) for name in ("efficiency", "uptime", "flow")),
        *(ranged("estimates", name, 20) for name in ("factor", "concentration", "wind_speed")),
        ranged("materials", "density", 1),
        ranged("sources", "capture", 2),
        ranged("sources", "weeks_per_year", 3),
    )


def board_plant():
    """The NPI manual's methods, with spills and leaks that come out of balances."""
    fab = read_inventory(FOLDER / "board_plant_sheets")
    inputs = (ranged("estimates", name, 10) for name in ("concentration", "flow", "factor"))
    return with_ranges(fab, ranged("usage", "used", 2), ranged("leak_survey", "screening_value", 30), *inputs)


@pytest.mark.parametrize("make", [example, board_plant, lambda: ranged_fab(0.002)])
def test_both_methods_give_the_same_intervals(make):
    fab = make()
    exact, fast = (analyze(fab, draws=100, method=method) for method in ("whole_engine", "responses"))
    assert any(one.drivers for one in exact.intervals)
    for whole, measured in zip(exact.intervals, fast.intervals, strict=True):
        allowed = 0.03 * (whole.high_kg - whole.low_kg) + 1e-9 * whole.high_kg
        assert (measured.low_kg, measured.high_kg) == pytest.approx((whole.low_kg, whole.high_kg), abs=allowed)
        assert measured.exact_share == pytest.approx(whole.exact_share)
        assert not measured.is_rough


@pytest.mark.parametrize("make", [example, board_plant])
def test_inputs_probed_together_have_the_swings_that_they_have_alone(make, monkeypatch):
    def swings():
        outcome = analyze(make(), draws=100, method="responses")
        return {
            (total.id, one.input): one.at_high_kg - one.at_low_kg
            for total in outcome.totals
            for one in total.interval.drivers
        }

    together = swings()
    monkeypatch.setattr(reach.Reach, "of", lambda self, row: set(self.sources))
    assert together == pytest.approx(swings(), rel=1e-6)


def test_a_missed_check_is_marked_or_leads_to_whole_estimates(monkeypatch):
    # Total VOC is the greater of the stated 50 % and the species, which average 50 %: a corner in both at once.
    plant = {"holds": {"Toluene": "10-40", "Methanol": "10-40"}, "material": {"voc_content": "50 %"}, "usage": [use()]}
    monkeypatch.setattr(analysis, "QUICK_WORK", 0)
    fast, chosen = (analyzed(method=method, draws=200, **plant) for method in ("responses", "automatic"))
    assert interval(fast, "VOC").is_rough
    assert chosen.method == "whole_engine"
    assert notes(chosen, "fell_back")
    assert ends(chosen, "VOC")[0] == pytest.approx(500)
    assert analyzed(ranged("usage", "used", 5), usage=[use()], method="automatic").method == "responses"


def test_a_share_swings_from_its_estimate_and_within_100_percent():
    outcome = analyzed(holds={"Toluene": "50-70", "Methanol": "25-50"}, material={"voc_content": "95 %"}, usage=[use()])
    # The midpoints make 975 lb of VOC in 1,000 lb. The stated content is a floor of 950, and 1,000 is the cap.
    swings = [(one.at_low_kg / KG_PER_LB, one.at_high_kg / KG_PER_LB) for one in interval(outcome, "VOC").drivers]
    assert swings == [pytest.approx((-25, 25))] * 2
    # Methanol gives way, so toluene still reaches the end of its own interval.
    assert 600 + interval(outcome).drivers[0].at_high_kg / KG_PER_LB == pytest.approx(ends(outcome)[1], rel=0.002)
