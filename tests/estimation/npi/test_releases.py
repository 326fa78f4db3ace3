"""The methods as an inventory's estimates."""

import pytest

from tests.estimation.helpers import by_method, codes, control, entered, run, total
from tests.npi_plants import TOLUENE_EVAPORATED, TOLUENE_SPILL, kg_used, masses

HF, FLUORIDE = "Hydrogen fluoride", "16984-48-8"
PUMP = {"source": "S", "tag": "P-1", "equipment": "light_liquid_pump", "pollutant": "Ammonia", "weight_percent": 80}


def spill(medium="", **inputs):
    return by_method("spill", TOLUENE_SPILL | {"spilled": "100 kg", "recovered": "40 kg"} | inputs, medium=medium)


def test_a_spill_goes_past_the_controls_and_leaves_the_rest_in_water():
    results = run(estimates=[spill("water"), spill("water")], controls=[control(90)])
    expected = {("Toluene", "air"): 2 * TOLUENE_EVAPORATED, ("Toluene", "water"): 2 * (60 - TOLUENE_EVAPORATED)}
    assert masses(results) == pytest.approx(expected, rel=1e-3)
    assert total(results, "108-88-3").fugitive_kg == total(results, "108-88-3").kg


@pytest.mark.parametrize(("in_usage", "balanced"), [("", 1000 - 100), ("no", 1000)])
def test_a_spill_comes_out_of_the_balance_unless_it_was_no_part_of_the_usage(in_usage, balanced):
    results = run(usage=[kg_used()], estimates=[spill(in_usage=in_usage)], controls=[control(90)])
    assert masses(results)["Toluene", "air"] == pytest.approx(balanced * 0.1 + TOLUENE_EVAPORATED, rel=1e-4)


def test_a_spill_larger_than_the_balance_is_flagged():
    results = run(usage=[kg_used(50)], estimates=[spill()])
    assert "loss_above_balance" in codes(results)
    assert masses(results)["Toluene", "air"] == pytest.approx(TOLUENE_EVAPORATED, rel=1e-3)


def test_a_spill_of_a_material_takes_its_share_from_form_e():
    results = run(holds={"Toluene": 25, "Water": 75}, estimates=[spill() | {"material": "M"}])
    assert sum(masses(results).values()) == pytest.approx((100 - 40) * 0.25)


def test_a_spill_of_no_stated_size_leaves_land_incomplete():
    results = run(estimates=[spill(spilled="", recovered="")])
    assert (total(results, "108-88-3").incomplete, total(results, "108-88-3", "land").incomplete) == (False, True)


def test_a_balance_to_water_takes_what_the_other_records_leave():
    # 1,000 used − 100 in product − 200 to waste − 50 to air before controls = 650.
    results = run(
        holds={"Copper sulfate": 100},
        usage=[kg_used(in_product=100, to_waste=200, to_wastewater=300)],
        estimates=[by_method("water_balance", {}, "Copper sulfate"), entered("50 kg", "Copper sulfate")],
    )
    assert masses(results)["Copper sulfate", "water"] == pytest.approx(650)


def test_a_balance_to_water_does_not_repeat_what_the_balance_sends_to_air():
    results = run(usage=[kg_used(to_wastewater=300)], estimates=[by_method("water_balance", {}), spill()])
    found = masses(results)
    assert found["Toluene", "water"] == pytest.approx(300)
    assert sum(found.values()) == pytest.approx(1000 - 40)


def test_a_balance_to_water_fails_with_the_usage_that_it_takes():
    results = run(usage=[kg_used(to_waste="unknown", method="record_only")], estimates=[by_method("water_balance", {})])
    assert total(results, "108-88-3", "water").incomplete


def test_neutralized_acid_gives_lines_of_fluoride_and_its_sludge():
    inputs = {"used": "2001 kg", "ph": 7, "control_efficiency": 90, "sludge_to": "landfill"}
    expected = {(HF, "water"): 0, ("Fluoride", "water"): 190, ("Fluoride", "landfill"): 1710}
    assert masses(run(estimates=[by_method("water_balance", inputs, HF)])) == pytest.approx(expected)


def test_an_unknown_ph_leaves_the_fluoride_incomplete_too():
    results = run(estimates=[by_method("water_balance", {"used": "2001 kg", "ph": "unknown"}, HF)])
    assert total(results, FLUORIDE, "water").incomplete


def test_sludge_is_not_counted_by_two_estimates():
    treated = {"concentration": "10 mg/L", "flow": "1000 m3", "control_efficiency": 90, "sludge_to": "landfill"}
    sludge = {"process_loss": "10 kg", "wastewater_loss": "1 kg"}
    results = run(estimates=[by_method("wastewater", treated, "Copper"), by_method("sludge", sludge, "Copper")])
    assert total(results, "7440-50-8", "land").incomplete


def test_wastewater_measured_after_treatment_is_not_treated_again():
    inputs = {"concentration": "10 mg/L", "flow": "1000 m3", "control_efficiency": 90}
    assert run(estimates=[by_method("wastewater", inputs, after_controls="yes")]).incomplete


def test_a_limit_of_table_12_marks_its_total():
    results = run(estimates=[by_method("wastewater", {"table_12": "minimum", "flow": "1000 m3"}, "Lead")])
    lead = total(results, "7439-92-1", "water")
    assert (lead.kg, lead.mark) == (pytest.approx(0.04), "upper-bound")
    assert (lead.factor, lead.techniques) == ("<0.04", "Emission factor")


def test_a_leak_survey_adds_up_its_rows_as_fugitive():
    rows = [
        PUMP | {"screening_value": 20, "hours": 8760},
        PUMP | {"tag": "Flanges", "equipment": "connector", "basis": "average", "count": 10},
    ]
    # Example 8's 1.5718 kg, and 0.00183 kg/hr × 80 % × the source's 8,400 hours × 10.
    ammonia = total(run(leak_survey=rows, controls=[control(90, "Ammonia")]), "7664-41-7")
    assert (ammonia.kg, ammonia.fugitive_kg) == pytest.approx((1.5718 + 122.976,) * 2, rel=1e-5)


@pytest.mark.parametrize(
    "rows",
    [
        [PUMP],
        [PUMP | {"screening_value": "unknown"}],
        [PUMP | {"screening_value": 20, "basis": "average"}],
        [PUMP | {"screening_value": 20, "equipment": "open_ended_line"}],
        [PUMP | {"screening_value": 20}, PUMP | {"screening_value": 30, "period": "2025-Q1"}],
    ],
)
def test_a_survey_row_that_cannot_be_trusted_has_no_figure(rows):
    assert all(line.error for line in run(leak_survey=rows).lines)


def test_readings_of_one_piece_each_cover_their_own_quarter():
    rows = [PUMP | {"screening_value": 0, "period": f"2025-Q{quarter}"} for quarter in (1, 2)]
    assert total(run(leak_survey=rows), "7664-41-7").kg == pytest.approx(7.5e-6 * 0.8 * 8400 / 2)


def test_a_leak_of_nothing_named_leaves_total_hap_incomplete():
    leak = {"source": "S", "tag": "V-1", "equipment": "gas_valve", "weight_percent": 80, "screening_value": 20}
    assert total(run(usage=[kg_used()], leak_survey=[leak]), "HAP").incomplete
