"""Equations B-13 to B-16."""

import pytest

from tests.estimation.helpers import outputs, refusal, warnings

BAGS = {"material_per_container": "25 kg", "containers_per_shift": 2}


def test_small_volume_solids():
    dust = {"amount_per_shift": "54 kg", "weight_percent": 40}
    assert outputs("small_volume_solids", **dust)["exposure"] == pytest.approx(54 * 1 * 0.4 * 0.161)
    found = outputs("small_volume_solids", **dust, case="typical", shifts_worked=1.5)
    assert found["exposure"] == pytest.approx(54 * 1.5 * 0.4 * 0.0477)


@pytest.mark.parametrize(
    ("inputs", "kg"),
    [
        (BAGS | {"activity": "loading"}, 25 * 2),
        (BAGS | {"activity": "container_cleaning"}, 25 * 0.01 * 2),
        ({"activity": "equipment_cleaning", "material_per_day": "90 kg/day", "shifts_per_day": 3}, 90 / 3),
        ({"activity": "sampling", "material_per_batch": "40 kg", "batches_per_day": 0.5}, 40),
        ({"activity": "sampling", "material_per_batch": "10 kg", "batches_per_day": 6, "shifts_per_day": 2}, 10 * 3),
    ],
)
def test_amount_handled_takes_table_b7(inputs, kg):
    assert outputs("small_volume_solids", **inputs, weight_percent=100) == pytest.approx(
        {"handled": kg, "exposure": kg * 0.161}
    )


def test_particulate_limit():
    assert outputs("particulate_limit", amount_per_shift="55 kg", weight_percent=40) == pytest.approx(
        {"handled": 55, "concentration": 15 * 0.4, "exposure": 15 * 0.4 * 1.25 * 8}
    )
    measured = {"total_particulate": "4 mg/m3", "duration": 2}
    assert outputs("particulate_limit", amount_per_shift="1 t", weight_percent=50, **measured)[
        "exposure"
    ] == pytest.approx(4 * 0.5 * 1.25 * 2)


@pytest.mark.parametrize(
    ("method", "inputs", "field", "words"),
    [
        ("small_volume_solids", {"amount_per_shift": "54.1 kg"}, "amount_per_shift", "particulate_limit"),
        ("small_volume_solids", {"amount_per_shift": "60 kg", "activity": "sampling"}, "amount_per_shift", "samples"),
        ("small_volume_solids", {}, "amount_per_shift", "choose an activity"),
        ("particulate_limit", {"amount_per_shift": "54000 g"}, "amount_per_shift", "small_volume_solids"),
        ("particulate_limit", BAGS | {"activity": "loading"}, "amount_per_shift", "small_volume_solids"),
        ("particulate_limit", {"amount_per_shift": "60 kg", "activity": "sampling"}, "activity", "small_volume_solids"),
        ("particulate_limit", {"amount_per_shift": "60 kg", "duration": 4}, "duration", "8 hours"),
        ("dermal", {}, "model", "Choose a model"),
        ("dermal", {"model": "one_hand_liquid", "loading_low": 3}, "loading_low", "above the high"),
        ("dermal", {"model": "solids", "area": 420}, "loading_high", "blank"),
        ("dermal", {"category": "corrosive", "ph": 7}, "ph", "does not fit"),
    ],
)
def test_input_outside_a_models_range_is_refused(method, inputs, field, words):
    assert words in refusal(method, weight_percent=40, **inputs)[field]


@pytest.mark.parametrize(
    ("model", "activity", "expected"),
    [
        ("one_hand_liquid", "sampling_liquid", {"exposure_low": 420 * 0.7, "exposure_high": 420 * 2.1}),
        ("two_hand_liquid", "maintenance", {"exposure_low": 840 * 0.7, "exposure_high": 840 * 2.1}),
        ("two_hand_immersion", "spray_painting", {"exposure_low": 840 * 1.3, "exposure_high": 840 * 10.3}),
        ("container_surfaces", "handling_bags", {"exposure_high": 1100}),
        ("solids", "weighing_powder", {"exposure_high": 3100}),
    ],
)
def test_dermal_models_take_table_b8(model, activity, expected):
    assert outputs("dermal", model=model, weight_percent=100) == pytest.approx(expected)
    twice_at_a_quarter = {name: mg * 0.25 * 2 for name, mg in expected.items()}
    assert outputs("dermal", activity=activity, weight_percent=25, events=2) == pytest.approx(twice_at_a_quarter)


@pytest.mark.parametrize(
    ("inputs", "assessment"),
    [
        ({"ph": 12.1}, "negligible"),
        ({"ph": 1.9}, "negligible"),
        ({"temperature": "141 °F"}, "negligible"),
        ({"category": "cast_solid"}, "non-quantifiable"),
        ({"category": "dry_coating"}, "non-quantifiable"),
        ({"category": "gas"}, "non-quantifiable"),
    ],
)
def test_qualitative_cases_get_words_and_never_a_zero(inputs, assessment):
    assert outputs("dermal", **inputs) == {}
    assert assessment in warnings("dermal", **inputs)[0]


@pytest.mark.parametrize("limit", [{"ph": 12}, {"ph": 2}, {"temperature": "140 °F"}])
def test_the_limits_of_table_b9_still_get_a_figure(limit):
    assert outputs("dermal", model="solids", weight_percent=10, **limit) == pytest.approx({"exposure_high": 310})


def test_a_coating_that_rubs_off_can_be_quantified():
    found = outputs("dermal", category="dry_coating", area=100, loading_high=0.5, weight_percent=10)
    assert found == pytest.approx({"exposure_high": 100 * 0.5 * 0.1})
