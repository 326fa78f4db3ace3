"""Sections 3 to 6 of OECD ESD 9."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation import catalog
from estimation.calculator import answer
from tests.estimation.helpers import outputs, refusal, warnings

SCENARIO = "photoresist_scenario"
SECTION_6 = {"production_volume": "5000 kg", "weight_percent": 15}
RELEASES = ("container", "equipment", "spin_off", "developer", "etch_strip")
# Each figure as section 6 prints it, with the number of decimals printed.
PRINTED = {
    "photoresist_use": "36",
    "typical_daily_use": "5.4",
    "sites": "3",
    "daily_use": "4.60",
    "daily_received": "4.63",
    "containers": "2924",
    "container_release": "0.0278",
    "equipment_release": "0.046",
    "spin_off_at_most": "4.2",
    "spin_off_at_least": "4.5",
    **{f"{name}_at_least": "0.023" for name in ("developer", "etch_strip")},
    **{f"{name}_at_most": "0.16" for name in ("developer", "etch_strip")},
    **{f"{name}_days": "360" for name in RELEASES},
    "operators": "48",
    "technicians": "18",
    "exposure_a_low": "44",
    "exposure_a_high": "132",
    **{f"exposure_{letter}_low": "88" for letter in "bcd"},
    **{f"exposure_{letter}_high": "265" for letter in "bcd"},
    "exposure_e_low": "0.88",
    "exposure_e_high": "2.6",
    **{f"exposure_{letter}_days": "250" for letter in "abcde"},
}


def scenario(**inputs):
    return outputs(SCENARIO, **SECTION_6 | inputs)


def picked(found, *names):
    return tuple(found[name] for name in names)


def test_the_method_of_every_photoresist_case_is_declared():
    lines = (Path(__file__).parents[2] / "cases" / "worked_examples.jsonl").read_text(encoding="utf-8").splitlines()
    wanted = {case["method"] for case in map(json.loads, lines) if case["topic"] == "photoresist"}
    assert len(wanted) == 5
    assert wanted <= set(catalog.methods())


def test_every_figure_of_section_6():
    found = scenario()
    assert {name: f"{found[name]:.{len(text.partition('.')[2])}f}" for name, text in PRINTED.items()} == PRINTED
    steps = {step["label"]: step["value"] for step in answer({"method": SCENARIO, "inputs": SECTION_6})["steps"]}
    assert round(steps["Sites, before rounding"], 1) == 2.6
    assert steps["Photoresist in a container"] == pytest.approx(3.8)
    assert warnings(SCENARIO, **SECTION_6) == []


def test_every_default_shows_its_source():
    steps = answer({"method": SCENARIO, "inputs": {"production_volume": "5000 kg"}})["steps"]
    defaults = {step["label"]: step["source"] for step in steps if step["kind"] == "default"}
    assert all(source.startswith("OECD ESD 9, ") for source in defaults.values())
    without_default = {field.name for field in catalog.methods()[SCENARIO].inputs if field.label not in defaults}
    assert without_default == {
        "production_volume",
        "sites",
        "photoresist_per_day",
        "container_mass",
        "containers_per_day",
    }


@pytest.mark.parametrize(("scale", "kg", "days"), [("niche", 10, 250), ("large_low", 33, 300), ("large_high", 36, 360)])
def test_the_scales_of_table_3_2(scale, kg, days):
    assert picked(scenario(scale=scale), "photoresist_use", "spin_off_days") == pytest.approx((kg, days))


def test_site_data_replace_the_defaults():
    found = scenario(
        applications_per_hour=200,
        hours_per_day=16,
        volume_per_application=2,
        density="1.1 kg/L",
        days=200,
        share_of_applications=50,
        container="drum",
        equipment_residue=2,
        on_wafer=4,
        developed=30,
    )
    # 200 × 16 × 0.002 × 1.1 = 7.04 kg; × 0.15 × 0.5 = 0.528 kg; 0.97 × 5,000 / (0.528 × 200) = 45.9 sites.
    daily = 0.97 * 5000 / (46 * 200)
    assert picked(found, "photoresist_use", "sites", "daily_use") == pytest.approx((7.04, 46, daily))
    assert picked(found, "developer_release", "etch_strip_release") == pytest.approx(
        (daily * 0.98 * 0.04 * 0.3, daily * 0.98 * 0.04 * 0.7)
    )
    assert found["containers"] == pytest.approx(5000 / (0.15 * 55 * 3.785411784 * 1.1 * 46))


def test_a_whole_number_of_sites_is_not_rounded_up_again():
    # 5.4 kg a day × 360 days × 7 sites.
    assert scenario(production_volume="13608 kg", container_residue=0)["sites"] == 7


def test_a_known_number_of_sites_sets_the_daily_use():
    assert picked(scenario(sites=10), "sites", "daily_use") == pytest.approx((10, 0.994 * 5000 / (10 * 360)))
    assert "Equation 3-2 gives 5.4 kg" in warnings(SCENARIO, **SECTION_6, sites=1)[0]


def test_more_than_268_sites_is_warned_of():
    assert warnings(SCENARIO, **SECTION_6, sites=268) == []
    assert "269 sites" in warnings(SCENARIO, **SECTION_6, sites=269)[0]
    # 0.994 × 600,000 / (5.4 × 360) = 306.8
    assert "307 sites" in warnings(SCENARIO, production_volume="600 t", weight_percent=15)[0]


def test_fewer_containers_than_days_take_equation_4_1a():
    # 57 kg at 0.57 kg a bottle is 100 bottles.
    found = scenario(production_volume="57 kg")
    assert picked(found, "container_release", "container_days") == pytest.approx((3.8 * 0.15 * 0.006, 100))
    assert picked(found, "exposure_a_days", "exposure_b_days", "exposure_d_days") == pytest.approx((100, 100, 250))
    in_pairs = scenario(production_volume="57 kg", containers_per_day=2)
    assert picked(in_pairs, "container_release", "container_days") == pytest.approx((3.8 * 0.15 * 0.006 * 2, 50))


def test_residue_builds_up_between_monthly_cleanings():
    found = scenario(cleanings=12)
    assert picked(found, "equipment_release", "equipment_days", "exposure_c_days") == pytest.approx(
        (0.994 * 5000 / (3 * 360) * 0.01 * 30, 12, 12)
    )


def test_worker_defaults_can_be_overridden():
    found = scenario(
        lines=4, shifts=2, working_days=220, loading_high=3, two_hand_area=1000, resist_in_waste=5, events=2
    )
    assert picked(found, "operators", "technicians", "exposure_e_days") == (2 * 4 * 2, 6 * 2, 220)
    assert found["exposure_e_high"] == pytest.approx(3 * 1000 * 2 * 0.15 * 0.05)


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"production_volume": "0 kg"}, "production_volume"),
        ({"production_volume": "5000"}, "production_volume"),
        ({"production_volume": "unknown"}, "production_volume"),
        ({"weight_percent": 0}, "weight_percent"),
        ({"weight_percent": "unknown"}, "weight_percent"),
        ({"sites": 2.5}, "sites"),
        ({"sites": "unknown"}, "sites"),
        ({"days": 400}, "days"),
        ({"cleanings": 361}, "cleanings"),
        ({"container_residue": 100}, "container_residue"),
        ({"container": "bottle", "container_volume": "200 L"}, "container_volume"),
        ({"least_on_wafer": 8}, "least_on_wafer"),
        ({"loading_high": 0.5}, "loading_high"),
        ({"spin_off_medium": "air"}, "spin_off_medium"),
    ],
)
def test_bad_input_is_refused_at_its_field(inputs, field):
    assert list(refusal(SCENARIO, **SECTION_6 | inputs)) == [field]


def test_a_fraction_typed_for_a_percentage_is_warned_of():
    assert "0.07 % on the wafer" in warnings(SCENARIO, **SECTION_6, on_wafer=0.07)[0]


def percent(least=0, most=100):
    return st.integers(int(least * 100), int(most * 100)).map(lambda hundredths: hundredths / 100)


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(
    kg=st.floats(0.01, 1e7),
    inputs=st.fixed_dictionaries(
        {"weight_percent": percent(0.01)},
        optional={
            "scale": st.sampled_from(["niche", "large_low", "large_high"]),
            "container": st.sampled_from(["bottle", "drum", "tote"]),
            "sites": st.integers(1, 500),
            "days": st.integers(52, 366),
            "cleanings": st.integers(1, 52),
            "containers_per_day": st.integers(1, 5),
            "container_residue": percent(most=99),
            "equipment_residue": percent(),
            "on_wafer": percent(),
            "developed": percent(),
        },
    ),
)
def test_the_releases_add_up_to_what_was_bought(kg, inputs):
    found = outputs(SCENARIO, production_volume=f"{kg!r} kg", **inputs)
    yearly = [found[f"{name}_release"] * found[f"{name}_days"] * found["sites"] for name in RELEASES]
    assert min(yearly) >= 0
    assert (sum(yearly), found["total_released"]) == pytest.approx((kg, kg), rel=1e-9)
    assert yearly == pytest.approx([found[f"{name}_all_sites"] for name in RELEASES])
    assert max(found[f"exposure_{letter}_days"] for letter in "abcde") <= 250


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("weight_percent", "0.15"),
        ("container_residue", "0.006"),
        ("equipment_residue", "0.01"),
        ("developed", "0.50"),
        ("share_of_applications", "1"),
        ("resist_in_waste", "0.01"),
    ],
)
def test_a_fraction_copied_from_the_publication_gets_a_warning_unless_it_has_a_percent_sign(name, printed):
    assert "is read as" in " ".join(warnings(SCENARIO, **SECTION_6 | {name: printed}))
    assert "is read as" not in " ".join(warnings(SCENARIO, **SECTION_6 | {name: f"{printed} %"}))


@pytest.mark.parametrize("density", ["1040 kg/L", "1.04 kg/m3"])
def test_a_density_in_the_wrong_unit_is_refused(density):
    assert "kg/L" in refusal(SCENARIO, **SECTION_6, density=density)["density"]
