"""A facility's own resist: 1,000 kg that is 75 % toluene and 25 % resin, so 250 kg of resin."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.estimation.helpers import TOLUENE, by_method, codes, control, run, steps, total, use

RESIN = "9016-83-5"
HOLDS = {"Toluene": 75, "Novolac resin": 25}
CONTAINER, EQUIPMENT = 250 * 0.006, 250 * 0.994 * 0.01
SPIN_OFF, ON_WAFER = 250 * 0.994 * 0.99 * 0.93, 250 * 0.994 * 0.99 * 0.07
BY_DEFAULT = {
    "undivided": CONTAINER,
    "incineration_or_landfill": EQUIPMENT,
    "incineration": SPIN_OFF,
    "water": ON_WAFER,
}


def coat(*chosen, row=None, holds=HOLDS, **sheets):
    usage = [use(1000, "kg", method="photoresist") | (row or {})]
    return run(holds=holds, usage=usage, photoresist_settings=[{"source": "S"} | one for one in chosen], **sheets)


def resin(results):
    assert not results.incomplete, results.findings
    return {one.medium: one.kg for one in results.totals if one.key == RESIN}


def resin_errors(results):
    lines = [line for line in results.lines if line.substance.key == RESIN and line.method == "photoresist"]
    assert lines
    assert all(line.kg is None for line in lines)
    return {(one.sheet, one.field) for one in results.findings if one.level == "error"}


def test_solids_follow_the_scenario_and_solvents_the_balance():
    results = coat(row={"to_waste": 600}, controls=[control(90)])
    assert resin(results) == pytest.approx(BY_DEFAULT)
    assert {one.key: one.kg for one in results.totals if one.medium == "air"} == pytest.approx(
        dict.fromkeys((TOLUENE, "VOC", "HAP"), 400 * 0.75 * 0.1)
    )
    assert results.findings == []


def test_usage_by_volume_goes_through_the_density():
    assert resin(coat(row={"used": 800, "unit": "L"}, material={"density": "1.25 kg/L"})) == pytest.approx(BY_DEFAULT)


def test_the_trace_shows_each_part_and_each_default():
    trace = steps(next(line for line in coat().lines if line.medium == "water"))
    assert trace["Novolac resin received"].value == pytest.approx(trace["All parts"].value)
    assert (trace["Stays on the wafer"].kind, trace["Left in a container"].value) == ("default", 0.6)


def test_a_materials_own_setting_wins_and_the_sources_fills_its_blanks():
    at_source = {"container_medium": "landfill", "equipment_medium": "incineration", "on_wafer": 5}
    results = coat({"material": "M", "on_wafer": 2, "container": "drum"}, at_source)
    applied = 250 * 0.97 * 0.99
    assert resin(results) == pytest.approx(
        {"landfill": 250 * 0.03, "incineration": 250 * 0.97 * 0.01 + applied * 0.98, "water": applied * 0.02}
    )


def test_reclaimed_resist_comes_out_of_the_spin_off():
    less = BY_DEFAULT | {"incineration": SPIN_OFF - 100}
    assert resin(coat(row={"reclaimed": 400})) == pytest.approx(less | {"transfer": 100})
    assert resin(coat({"reclaimed_medium": "reused"}, row={"reclaimed": 400})) == pytest.approx(less)


def test_a_stream_with_its_own_composition_carries_only_its_own_solids():
    streams = {
        "materials": [{"material": "SOLVENT"}, {"material": "FILM"}],
        "components": [
            {"material": "SOLVENT", "substance": "Toluene", "weight": 100},
            {"material": "FILM", "substance": "Novolac resin", "weight": 100},
        ],
    }
    row = {"reclaimed": 400, "reclaimed_composition": "SOLVENT", "in_product": 5, "product_composition": "FILM"}
    results = coat(row=row, **streams)
    assert resin(results) == pytest.approx(BY_DEFAULT | {"water": ON_WAFER - 5, "transfer": 0})
    assert total(results, TOLUENE).kg == pytest.approx(750 - 400)


@pytest.mark.parametrize("row", [{"to_waste": 980}, {"to_wastewater": 200}, {"reclaimed": 500, "to_waste": 480}])
def test_a_record_that_contradicts_the_scenario_is_warned_of(row):
    results = coat(row=row)
    assert codes(results) == {"photoresist_record_differs"}
    assert sum(resin(results).values()) == pytest.approx(250)


@pytest.mark.parametrize(
    ("chosen", "row", "place"),
    [
        ((), {"reclaimed": 950}, ("usage", "reclaimed")),
        ((), {"in_product": 100}, ("usage", "in_product")),
        ((), {"used": "unknown"}, ("usage", "used")),
        ((), {"unit": "L"}, ("materials", "density")),
        (({"on_wafer": "unknown"}, {"material": "M"}), {}, ("photoresist_settings", "on_wafer")),
        (({"on_wafer": 2}, {"on_wafer": 3}), {}, ("photoresist_settings", "material")),
    ],
)
def test_a_line_that_cannot_be_made_fails_at_the_record_at_fault(chosen, row, place):
    assert resin_errors(coat(*chosen, row=row)) == {place}


def test_an_unknown_share_fails_only_its_own_component():
    results = coat(holds={"Toluene": 75, "Novolac resin": "unknown"})
    assert resin_errors(results) == {("components", "weight")}
    assert total(results, TOLUENE).kg == pytest.approx(750)


def test_a_residue_model_for_the_same_chemical_is_not_counted_again_in_another_medium():
    inputs = {"container": "bottle", "chemical_per_container": "1 kg", "containers": 250}
    estimate = by_method("container_residue", inputs, "Novolac resin", medium="landfill")
    assert resin_errors(coat(estimates=[estimate])) == {("estimates", "role")}
    assert resin(coat(estimates=[estimate | {"role": "comparison"}])) == pytest.approx(BY_DEFAULT)


def test_solids_that_no_component_names_are_warned_of():
    assert "photoresist_solids_unnamed" in codes(coat(holds={"Toluene": 75}, material={"solids": 25}))
    assert "photoresist_solids_unnamed" in codes(coat(holds=HOLDS | {"Novolac resin": 20}, material={"solids": 25}))


def test_a_setting_that_no_usage_takes_is_warned_of():
    assert codes(coat({}, row={"method": "material_balance"})) == {"photoresist_setting_unused"}


MEDIUM = st.sampled_from(["water", "incineration", "landfill", "transfer"])


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(
    share=st.integers(1, 60),
    row=st.fixed_dictionaries(
        {},
        optional={
            "reclaimed": st.integers(0, 400),
            "to_waste": st.integers(0, 400),
            "to_wastewater": st.integers(0, 200),
        },
    ),
    chosen=st.fixed_dictionaries(
        {},
        optional={
            **dict.fromkeys(("container_residue", "equipment_residue", "on_wafer"), st.integers(0, 20)),
            "developed": st.integers(0, 100),
            **dict.fromkeys(("container_medium", "spin_off_medium", "developer_medium", "reclaimed_medium"), MEDIUM),
        },
    ),
)
def test_the_media_add_up_to_what_was_bought(share, row, chosen):
    by_medium = resin(coat(chosen, row=row, holds={"Toluene": 100 - share, "Novolac resin": share}))
    assert "air" not in by_medium
    assert min(by_medium.values()) >= 0
    assert sum(by_medium.values()) == pytest.approx(1000 * share / 100)


def test_washing_the_containers_of_a_resist_would_count_release_1_twice():
    inputs = {"content": "4 kg", "count": 250, "weight_percent": 25}
    washed = {"source": "S", "method": "washed_containers", "pollutant": "Novolac resin", "inputs": inputs}
    assert "double_counted" in [finding.code for finding in coat(estimates=[washed]).findings]


def test_a_setting_that_looks_like_a_fraction_gets_a_warning_at_its_field():
    found = coat({"developed": 0.5}, {"material": "M", "on_wafer": 9}).findings
    assert {one.field for one in found if one.code == "method_warning"} == {"developed", "on_wafer"}
