import json
from pathlib import Path

import pytest

from estimation import catalog
from estimation.calculator import answer
from estimation.methods.preferred import suggest_method
from estimation.npi.tables import npi_table
from estimation.substances import find_listed
from tests.estimation.helpers import outputs, refusal, warnings

STREAMS = {"material_in": "6 L/hr", "concentration_in": "0.85 kg/L"}
SAMPLE = {"concentration": "15.4 ppmv", "molecular_weight": 17, "flow": "8.48 m3/s", "temperature": "25 degC"}
SPILL = {"molecular_weight": 30, "wind_speed": "33.8 km/hr", "area": "11 m2", "temperature": "298 K", "duration": 3}
EXAMPLE_7 = SPILL | {"vapor_pressure": "29.6 kPa"}
LEAK = {"weight_percent": 100, "hours": 1}
HF = {"substance": "Hydrofluoric acid", "used": "2001 kg"}


def test_every_npi_case_has_its_method():
    lines = (Path(__file__).parents[2] / "cases" / "worked_examples.jsonl").read_text(encoding="utf-8").splitlines()
    wanted = {case["method"] for case in map(json.loads, lines) if case["topic"] == "npi"}
    assert len(wanted) == 8
    assert wanted <= set(catalog.methods())


def test_equation_2_gives_each_stream_its_own_concentration():
    # 6 × 0.85 − 1 × 0.1 − 4 × 0.7 = 5.1 − 0.1 − 2.8 = 2.2 kg/hr, over 2,000 hours.
    found = outputs(
        "stream_balance",
        **STREAMS,
        product="1 L/hr",
        concentration_product="100 g/L",
        waste="4 L/hr",
        concentration_waste="0.7 kg/L",
        hours=2000,
    )
    assert found == pytest.approx(
        {"rate": 2.2, "annual": 4400, "entering": 10_200, "in_product": 200, "in_waste": 5600}
    )


def test_equation_2_by_weight():
    # 2,000 kg × 25 % − 1,000 kg × 300 mg/kg = 500 − 0.3.
    inputs = {"material_in": "2 t", "concentration_in": "25 %", "waste": "1 t", "concentration_waste": "300 mg/kg"}
    assert outputs("stream_balance", **inputs)["annual"] == pytest.approx(499.7)


def test_equation_4_and_the_sludge_of_what_is_treated():
    # 1,000 − (600 + 100 + 250) = 50 to water. Of the 250 treated, 20 % biodegrades and 200 is sludge.
    inputs = {"used": "1 t", "in_product": "600 kg", "transferred": "100 kg", "treated": "250 kg", "biodegraded": 20}
    assert outputs("water_balance", **inputs) == pytest.approx(
        {"annual": 50, "load": 300, "sludge": 200, "degraded": 50}
    )


@pytest.mark.parametrize(("ph", "emitted"), [(5.9, 500), (6, 0), (7, 0), (8, 0), (8.1, 500)])
def test_a_mineral_acid_is_not_emitted_from_ph_6_to_8(ph, emitted):
    assert outputs("water_balance", substance="Sulfuric acid", used="500 kg", ph=ph)["annual"] == emitted


def test_neutralized_hydrofluoric_acid_leaves_fluoride():
    # 2,001 kg of HF at 20.01 g/mol is 100 kg-mole, so 1,900 kg of fluoride. Treatment takes out 90 % of that.
    found = outputs("water_balance", **HF, ph=7, control_efficiency=90)
    expected = {"annual": 0, "load": 2001, "neutralized": 2001, "formed": 1900, "converted": 190, "sludge": 1710}
    assert found == pytest.approx(expected)


def test_another_product_is_given_with_its_yield():
    inputs = {"substance": "H2SO4", "used": "500 kg", "ph": 7, "turns_into": "Hydrogen sulfide", "product_yield": 0.02}
    assert outputs("water_balance", **inputs)["converted"] == pytest.approx(500 * 0.02)


def test_equation_5_less_what_biodegrades():
    # (0.5 − 0.02) kg/hr × 4,000 hr = 1,920 kg removed, of which a quarter biodegrades.
    inputs = {"process_loss": "0.5 kg/hr", "wastewater_loss": "20 g/hr", "hours": 4000}
    assert outputs("sludge", **inputs)["annual"] == pytest.approx(1920)
    assert outputs("sludge", **inputs, biodegraded=25) == pytest.approx({"rate": 0.36, "annual": 1440, "degraded": 480})


def test_measured_sludge():
    assert outputs("sludge", sludge_amount="40 t", sludge_concentration="300 mg/kg")["annual"] == pytest.approx(
        40_000 * 3e-4
    )


@pytest.mark.parametrize(
    ("changes", "rate"),
    [
        ({"temperature": "125 degC"}, 15.4 * 17 * 8.48 * 3600 / (22.4 * 398 / 273 * 1e6)),
        # A normal cubic meter is at 0 °C already.
        ({"flow": "8.48 Nm3/s"}, 15.4 * 17 * 8.48 * 3600 / 22.4e6),
        ({"moisture": 10}, 0.326863 * 0.9),
        ({"concentration": "15.4; <15.4 ppmv"}, 0.326863 * (1 + 0.5) / 2),
        ({"concentration": "10 mg/m3"}, 10e-6 * 8.48 * 3600),
        ({"concentration": "10 mg/Nm3"}, 10e-6 * 8.48 * 273 / 298 * 3600),
    ],
)
def test_equation_6_at_the_conditions_of_the_gas(changes, rate):
    assert outputs("stack_sampling", **SAMPLE | changes)["rate"] == pytest.approx(rate, rel=1e-5)


def test_equation_8_averages_the_samples():
    # (0.4 + 0.6 + 0.2 / 2) / 3 mg/L × 9,000 L/hr × 4,000 hr / 10⁶ = 13.2 kg.
    found = outputs("wastewater", concentration="0.4; 0.6; <0.2 mg/L", flow="9000 L/hr", hours=4000)
    assert found["annual"] == pytest.approx(13.2)


def test_table_12_gives_example_5():
    inputs = {"substance": "CHCl3", "table_12": "maximum", "flow": "4,000,000 L/day", "hours": "260 day"}
    assert outputs("wastewater", **inputs, control_efficiency=87)["annual"] == pytest.approx(351.52)


def test_a_less_than_figure_of_table_12_stays_a_limit():
    inputs = {"substance": "Beryllium", "table_12": "maximum", "flow": "1000 m3"}
    annual = answer({"method": "wastewater", "inputs": inputs})["outputs"]["annual"]
    assert annual["value"] == pytest.approx(0.015)
    assert annual["label"].startswith("Less than")


def test_table_12_has_its_23_substances_with_14_limits():
    rows = npi_table("untreated_wastewater")
    assert len({find_listed(row["substance"]).key for row in rows}) == 23
    assert sum(row[end].startswith("<") for row in rows for end in ("minimum", "maximum")) == 14


def test_equation_13_raoult():
    # Example 7 gives 515.373 kg at 29.6 kPa. A mole fraction of 0.25 leaves a quarter of that pressure.
    assert outputs("spill", **EXAMPLE_7, mole_fraction=0.25)["emitted"] == pytest.approx(515.373 / 4, rel=1e-5)


def test_equation_14_henry():
    # 0.02 × 95 kPa = 1.9 kPa.
    found = outputs("spill", **SPILL, mole_fraction=0.02, henry_constant="95 kPa")
    assert found["emitted"] == pytest.approx(515.373 * 1.9 / 29.6, rel=1e-5)


def test_equation_15_uses_the_diffusion_coefficient():
    k = 0.00438 * (0.62138 * 33.8) ** 0.78 * (0.178 / 0.288) ** (2 / 3) / 3.2808
    found = outputs("spill", **EXAMPLE_7, diffusion_coefficient="0.178 cm2/s")
    assert found["emitted"] == pytest.approx(30 * k * 11 * 29.6 * 3600 * 3 / (8.314 * 298))


@pytest.mark.parametrize(
    ("amounts", "emitted", "remainder"),
    [
        ({"spilled": "800 kg", "recovered": "200 kg"}, 515.373, 800 - 200 - 515.373),
        ({"spilled": "100 kg"}, 100, 0),
        ({"spilled": "600 kg", "recovered": "200 kg"}, 400, 0),
        ({"spilled": "2000 L", "density": "1.1 kg/L", "weight_percent": 37}, 515.373, 2000 * 1.1 * 0.37 - 515.373),
        ({"spilled": "50 kg", "vapor_pressure": "0 kPa"}, 0, 50),
    ],
)
def test_a_spill_evaporates_no_more_than_there_is(amounts, emitted, remainder):
    found = outputs("spill", **EXAMPLE_7 | amounts)
    assert (found["emitted"], found["remainder"]) == pytest.approx((emitted, remainder), abs=1e-3)


def test_a_spill_of_no_stated_size_says_so():
    assert "no amount spilled" in warnings("spill", **EXAMPLE_7)[0]


@pytest.mark.parametrize(
    ("equipment", "zero", "at_500", "pegged"),
    [
        ("gas_valve", 6.6e-7, 1.87e-6 * 500**0.873, (0.024, 0.11)),
        ("light_liquid_valve", 4.9e-7, 6.41e-6 * 500**0.797, (0.036, 0.15)),
        ("light_liquid_pump", 7.5e-6, 1.90e-5 * 500**0.824, (0.14, 0.62)),
        ("compressor_seal", 7.5e-6, 1.90e-5 * 500**0.824, (0.14, 0.62)),
        ("connector", 6.1e-7, 3.05e-6 * 500**0.885, (0.044, 0.22)),
    ],
)
def test_table_13(equipment, zero, at_500, pegged):
    def rate(reading, **more):
        return outputs("leak_screening", **LEAK, equipment=equipment, screening_value=reading, **more)["annual"]

    assert (rate(0), rate(500)) == pytest.approx((zero, at_500))
    assert (rate(10_000, pegged=True), rate(100_000, pegged=True)) == pytest.approx(pegged)


@pytest.mark.parametrize(
    ("equipment", "service", "factor"),
    [
        ("valve", "gas", 0.00597),
        ("valve", "light_liquid", 0.00403),
        ("valve", "heavy_liquid", 0.00023),
        ("pump_seal", "light_liquid", 0.0199),
        ("pump_seal", "heavy_liquid", 0.00862),
        ("agitator_seal", "", 0.0199),
        ("compressor_seal", "gas", 0.228),
        ("connector", "gas", 0.00183),
        ("open_ended_line", "", 0.0017),
        ("sampling_connection", "", 0.0150),
    ],
)
def test_table_14(equipment, service, factor):
    assert outputs("leak_average", **LEAK, equipment=equipment, service=service, count=3)["annual"] == pytest.approx(
        3 * factor
    )


def test_a_washed_container_loses_one_percent():
    # 205 L × 0.79 kg/L × 50 % × 1 % × 40 drums = 32.39 kg.
    inputs = {"content": "205 L", "density": "0.79 kg/L", "weight_percent": 50, "count": 40}
    assert outputs("washed_containers", **inputs)["annual"] == pytest.approx(32.39)
    assert outputs("washed_containers", **inputs, residue=0.5)["annual"] == pytest.approx(32.39 / 2)


@pytest.mark.parametrize(
    ("method", "inputs", "field"),
    [
        ("stream_balance", STREAMS | {"waste": "7 L/hr", "concentration_waste": "0.85 kg/L"}, "waste"),
        ("stream_balance", STREAMS | {"waste": "4 L/hr"}, "concentration_waste"),
        ("stream_balance", STREAMS | {"concentration_waste": "0.7 kg/L"}, "waste"),
        ("stream_balance", STREAMS | {"waste": "4 L", "concentration_waste": "0.7 kg/L"}, "waste"),
        ("stream_balance", STREAMS | {"concentration_in": "25 %"}, "concentration_in"),
        ("water_balance", {"used": "5 kg", "in_product": "6 kg"}, "used"),
        ("water_balance", {"used": "5 kg", "treated": "6 kg"}, "treated"),
        ("water_balance", {"used": "5 kg", "transferred": "unknown"}, "transferred"),
        ("water_balance", {"used": "5 kg", "ph": 7}, "substance"),
        ("water_balance", {"used": "5 kg", "ph": 7, "substance": "Chromic acid"}, "ph"),
        ("water_balance", HF | {"ph": "unknown"}, "ph"),
        ("sludge", {"process_loss": "1 kg", "wastewater_loss": "2 kg"}, "wastewater_loss"),
        ("sludge", {"process_loss": "1 kg"}, "wastewater_loss"),
        ("stack_sampling", SAMPLE | {"temperature": ""}, "temperature"),
        ("stack_sampling", SAMPLE | {"concentration": "1 ppmvd", "flow": "8 acm/s"}, "moisture"),
        ("stack_sampling", SAMPLE | {"moisture": "unknown"}, "moisture"),
        ("wastewater", {"flow": "1 m3"}, "concentration"),
        ("wastewater", {"flow": "1 m3", "concentration": "2 ppmv"}, "concentration"),
        ("wastewater", {"flow": "1 m3", "table_12": "maximum", "substance": "Acetone"}, "table_12"),
        ("wastewater", {"flow": "1 m3", "table_12": "maximum", "concentration": "1 mg/L"}, "table_12"),
        ("spill", EXAMPLE_7 | {"spilled": "5 kg", "recovered": "6 kg"}, "recovered"),
        ("spill", EXAMPLE_7 | {"spilled": "5 L"}, "density"),
        ("spill", EXAMPLE_7 | {"spilled": "5 kg", "mole_fraction": 0.5}, "weight_percent"),
        ("spill", SPILL | {"henry_constant": "95 kPa"}, "mole_fraction"),
        ("spill", SPILL, "vapor_pressure"),
        ("leak_screening", LEAK | {"equipment": "connector", "screening_value": 10, "pegged": True}, "screening_value"),
        ("leak_average", LEAK | {"equipment": "pump_seal", "service": "gas"}, "service"),
    ],
)
def test_bad_input_is_refused_at_its_field(method, inputs, field):
    assert list(refusal(method, **inputs)) == [field]


@pytest.mark.parametrize(("substance", "method"), [("Acetone", "material_balance"), ("Copper", "stack_sampling")])
def test_techniques_are_suggested_by_table_10(substance, method):
    for suggestion in (
        suggest_method(find_listed(substance), "circuit_board"),
        suggest_method(find_listed(substance), "wet_chemical_station", "au"),
    ):
        assert (suggestion.method, "Table 10" in suggestion.reason) == (method, True)


def test_a_spill_at_25_kelvin_is_refused_as_a_slip_of_the_unit():
    assert "200 K" in refusal("spill", **EXAMPLE_7 | {"temperature": "25 K"})["temperature"]
