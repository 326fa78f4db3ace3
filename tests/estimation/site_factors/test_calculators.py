import json
from pathlib import Path

import pytest

from estimation.calculator import answer
from tests.estimation.helpers import outputs, refusal, warnings

LINES = (Path(__file__).parents[2] / "cases" / "worked_examples.jsonl").read_text(encoding="utf-8").splitlines()
EXHAUST = {"used": "0.1 lb", "concentration": "100 ppmvd", "flow": "250 dscfm", "duration": "12 min", "wafers": 5}
# 100 ppmvd × 36.46 × 15,000 dscf/hr / 385,500,000 × 0.2 hr / 5 wafers / 0.1 lb
EXHAUST_FACTOR = 0.056747


def process(wafers, use_per_wafer, factor):
    return {"wafers": wafers, "use_per_wafer": use_per_wafer, "factor": factor}


def test_every_site_factor_case_holds():
    cases = [case for case in map(json.loads, LINES) if case["topic"] == "site_factors"]
    assert len(cases) == 3
    for case in cases:
        given = answer(case)["outputs"]
        assert {name: given[name]["value"] for name in case["expect"]} == pytest.approx(case["expect"], rel=1e-3)


def test_repeats_are_averaged_before_steps_are_added():
    runs = [
        {"step": "Etch 1", "used": "1 lb", "emitted": "0.1 lb"},
        {"step": "etch 1", "used": "1 lb", "emitted": "0.3 lb"},
        {"step": "Etch 2", "used": "3 lb/wafer", "emitted": "1.8 lb/wafer"},
    ]
    # (0.2 + 1.8) / (1 + 3), where pooling the runs would give 2.2 / 5.
    assert outputs("tool_test_factor", runs=runs) == pytest.approx(
        {"factor": 0.5, "lowest_run": 0.1, "highest_run": 0.6}
    )


def test_emissions_from_concentration_flow_and_time():
    found = outputs("tool_test_factor", runs=[EXHAUST], molecular_weight=36.46, control_efficiency=69)
    assert (found["factor"], found["abated_factor"]) == pytest.approx((EXHAUST_FACTOR, EXHAUST_FACTOR * 0.31), rel=1e-4)


def test_wet_flow_and_a_non_detect_follow_the_source_test():
    run = EXHAUST | {"concentration": "<100 ppmvd", "flow": "250 scfm"}
    found = outputs("tool_test_factor", runs=[run], molecular_weight=36.46, moisture="10")
    assert found["factor"] == pytest.approx(EXHAUST_FACTOR * 0.5 * 0.9, rel=1e-4)


@pytest.mark.parametrize(
    ("run", "field", "words"),
    [
        ({"used": "1 lb"}, "runs", "Row 1: Give the mass emitted"),
        ({"used": "1 lb", "emitted": "unknown"}, "runs", "is unknown"),
        ({"used": "0 lb", "emitted": "1 lb"}, "runs", "more than 0"),
        ({"used": "1 tpy", "emitted": "1 lb"}, "runs", "per year"),
        (EXHAUST | {"emitted": "1 lb"}, "runs", "not both"),
        (EXHAUST | {"wafers": ""}, "runs", "Wafers is blank"),
        (EXHAUST | {"flow": "250 ft3/min"}, "runs", "dscfm"),
        (EXHAUST, "molecular_weight", "blank"),
    ],
)
def test_a_bad_run_is_refused_by_name(run, field, words):
    assert words in refusal("tool_test_factor", runs=[run])[field]


def test_more_emitted_than_used_is_warned_of():
    assert warnings("tool_test_factor", runs=[{"used": "1 g", "emitted": "1 lb"}])


def test_a_technology_that_does_not_use_the_chemical_takes_no_share_unlike_a_zero_factor():
    user = process(100, "1 lb", 0.5)
    assert outputs("production_weighted", used="10 lb", processes=[user, process(100, "", "-")])["emitted"] == 5
    assert outputs("production_weighted", used="10 lb", processes=[user, process(100, "1 lb", 0)])["emitted"] == 2.5


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (process(0, "1 lb", 0.5), "any production"),
        (process(10, "1 lb", ""), "Factor is blank"),
        (process(10, "", 0.5), "Use per wafer is blank"),
        (process(10, "1 lb", "not used"), "not zero"),
    ],
)
def test_weighting_never_takes_a_gap_for_a_zero(row, words):
    assert words in refusal("production_weighted", used="10 lb", processes=[row])["processes"]


def test_a_removal_efficiency_typed_as_a_fraction_gets_a_warning():
    runs = [{"used": "50 g", "emitted": "8 g"}]
    assert "read as 0.9 %" in warnings("tool_test_factor", runs=runs, control_efficiency=0.9)[0]
    assert not warnings("tool_test_factor", runs=runs, control_efficiency=90)
