"""Rule 4 of the arithmetic. Each plant gives off 1,000 lb before controls."""

import pytest

from estimation.controls import stack_shares
from tests.estimation.helpers import (
    ACETONE,
    ALL_DAY,
    KG_PER_LB,
    METHANOL,
    ONE_SHIFT,
    TOLUENE,
    by_method,
    codes,
    control,
    entered,
    failure,
    lb,
    run,
    total,
    use,
)

TEST = {"concentration": "1e-6 lb/dscf", "flow": "1e6 dscf/hr", "hours": 1000}


def controlled(*controls, **plant):
    return run(controls=list(controls), usage=[use()], **plant)


def fugitive_lb(results):
    return total(results, TOLUENE).fugitive_kg / KG_PER_LB


def test_devices_in_a_stage_share_the_flow_and_the_rest_bypasses_to_the_stack():
    results = controlled(control(90, flow=60), control(80, device="B", flow=30, uptime=50))
    assert lb(results) == pytest.approx(1000 * (1 - 0.6 * 0.9 - 0.3 * 0.8 * 0.5))
    assert fugitive_lb(results) == 0


def test_flow_counts_once_for_a_device_however_many_pollutants_it_lists():
    assert lb(controlled(control(90, flow=60), control(50, "HF", flow=60), control(50, "Acetone"))) == pytest.approx(
        460
    )


def test_stages_multiply():
    assert lb(controlled(control(90), control(70, device="B", stage=2))) == pytest.approx(1000 * 0.1 * 0.3)


def test_what_capture_misses_is_fugitive_and_uncontrolled():
    results = controlled(control(90), source={"capture": 80})
    assert (lb(results), fugitive_lb(results)) == pytest.approx((200 + 80, 200))


def test_all_from_a_source_with_no_stack_is_fugitive():
    assert fugitive_lb(controlled(source={"stack": ""})) == pytest.approx(1000)


@pytest.mark.parametrize(("device", "source", "uptime"), [(ONE_SHIFT, ALL_DAY, 2000 / 8400), (ALL_DAY, ONE_SHIFT, 1)])
def test_uptime_is_the_devices_hours_over_the_sources_at_most_one(device, source, uptime):
    results = controlled(control(90, uptime=""), devices=[{"device": "A", **device}], source=source)
    assert lb(results) == pytest.approx(1000 * (1 - 0.9 * uptime))


def test_device_with_no_schedule_runs_with_its_source_and_is_warned_of():
    results = controlled(control(90, uptime=""))
    assert (lb(results), codes(results)) == (pytest.approx(100), {"uptime_assumed"})


def test_named_substance_overrides_its_class_on_the_same_device_only():
    rows = (control(90), control(50, "Toluene"), control(80, device="B", stage=2))
    results = controlled(*rows, holds={"Toluene": 50, "Methanol": 50})
    assert (lb(results), lb(results, METHANOL)) == pytest.approx((500 * 0.5 * 0.2, 500 * 0.1 * 0.2))


def test_exempt_organic_gets_no_credit_until_it_is_named():
    unnamed = controlled(control(90), holds={"Acetone": 100})
    assert (lb(unnamed, ACETONE), codes(unnamed)) == (pytest.approx(1000), {"exempt_gets_no_credit"})
    named = controlled(control(90), control(80, "Acetone"), holds={"Acetone": 100})
    assert (lb(named, ACETONE), codes(named)) == (pytest.approx(200), set())


def test_control_for_a_misspelt_substance_is_warned_of():
    assert codes(controlled(control(99), control(50, "Tolueen"))) == {"control_names_nothing"}


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ((control(90), control(90, device="B")), "200 % of the flow"),
        ((control(90, flow=50), control(90, "HF", flow=60)), "two different flows"),
        ((control(90), control(90, "HF", stage=2)), "two stages"),
        ((control(90, "Toluene"), control(80, TOLUENE)), "twice"),
        ((control("unknown"),), "efficiency is unknown"),
        ((control(90, flow="unknown"),), "Flow is unknown"),
        ((control(90, uptime="unknown"),), "Uptime is unknown"),
    ],
)
def test_controls_that_contradict_or_are_unknown_fail_the_line(rows, reason):
    assert reason in failure(controlled(*rows))


@pytest.mark.parametrize(("after", "mass"), [("yes", 1000), ("no", 100)])
def test_figure_after_controls_is_never_controlled_again(after, mass):
    assert lb(
        run(controls=[control(90)], estimates=[by_method("source_test", TEST, after_controls=after)])
    ) == pytest.approx(mass)


def test_source_test_on_a_controlled_source_must_say_where_it_was_taken():
    assert "Say whether" in failure(run(controls=[control(90)], estimates=[by_method("source_test", TEST)]))


def test_entered_figure_is_not_controlled_without_a_word():
    assert codes(run(controls=[control(90)], estimates=[entered("1000 lb")])) == {"taken_as_before_controls"}


@pytest.mark.parametrize(("after", "capture"), [("yes", 80), ("yes", 0), ("yes", "unknown"), ("no", 80)])
def test_stack_test_is_warned_to_miss_what_is_not_captured(after, capture):
    results = run(source={"capture": capture}, estimates=[by_method("source_test", TEST, after_controls=after)])
    assert codes(results) == {"uncaptured_not_counted"}


def test_air_controls_leave_other_media_alone():
    assert lb(
        run(controls=[control(90)], estimates=[entered("1000 lb", medium="water")]), medium="water"
    ) == pytest.approx(1000)


def test_sources_own_stack_takes_what_is_not_shared():
    plant = run(vents=[{"source": "S", "stack": "ST2", "share": 40}]).plant
    assert stack_shares(plant, "S") == pytest.approx({"ST2": 0.4, "ST": 0.6})


def test_stack_shares_that_leave_a_gap_are_an_error():
    assert codes(run(source={"stack": ""}, vents=[{"source": "S", "stack": "ST2", "share": 40}])) == {"stack_shares"}
