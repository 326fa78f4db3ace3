"""Equations B-1 to B-10, for isopropanol: 60.1 g/mol and 45.4 torr."""

import math

import pytest

from tests.estimation.helpers import outputs, refusal, warnings

IPA = {"molecular_weight": 60.1, "vapor_pressure": "45.4 torr"}
NEAR_A_SOURCE = IPA | {"generation_rate": "0.08 g/s"}


def b1(cm, ft_min=100, kelvin=298, atm=1, torr=45.4):
    top = 8.24e-8 * 60.1**0.835 * torr * (1 / 29 + 1 / 60.1) ** 0.25 * ft_min**0.5 * math.pi * cm**2 / 4
    return top / (kelvin**0.05 * cm**0.5 * atm**0.5)


def b3(cm, ft_min=440):
    top = 1.93e-7 * 60.1**0.78 * 45.4 * (1 / 29 + 1 / 60.1) ** 0.33 * ft_min**0.78 * math.pi * cm**2 / 4
    return top / (298**0.4 * cm**0.11 * (298**0.5 - 5.87) ** (2 / 3))


def b7_to_b10(ft3_min, mixing, hours):
    return 1.7e5 * 298 * 0.08 / (60.1 * ft3_min * mixing) * 60.1 / 24.45 * 1.25 * hours


def test_penetration_with_every_default_overridden():
    conditions = {"air_speed": "50 ft/min", "temperature": "310 K", "pressure": "0.9 atm", "correction_factor": 0.4}
    rate = b1(30, ft_min=50, kelvin=310, atm=0.9, torr=0.4 * 45.4)
    assert outputs("penetration", **IPA, **conditions, diameter="30 cm", duration=3, days=200) == pytest.approx(
        {"rate": rate, "daily": rate * 3 * 3.6, "annual": rate * 3 * 3.6 * 200}
    )


@pytest.mark.parametrize(
    ("method", "inputs", "rate", "hours"),
    [
        ("penetration", {"activity": "bottle", "containers_per_day": 30}, b1(5.08), 30 / 60),
        ("penetration", {"activity": "small_container", "containers_per_day": 30}, b1(5.08), 30 / 60),
        ("penetration", {"activity": "drum", "containers_per_day": 30}, b1(5.08), 30 / 20),
        ("penetration", {"container_volume": "300 gal", "containers_per_day": 30}, b1(5.08), 30 / 20),
        ("penetration", {"activity": "sampling"}, b1(10), 1),
        ("penetration", {"activity": "sampling", "case": "typical"}, b1(2.5), 1),
        ("penetration", {"activity": "continuous", "diameter": "1 m"}, b1(100), 24),
        (
            "penetration",
            {"activity": "batch", "diameter": "1 m", "hours_per_batch": 2, "batches_per_day": 3},
            b1(100),
            6,
        ),
        (
            "penetration",
            {"activity": "batch", "diameter": "1 m", "hours_per_batch": 9, "batches_per_day": 3},
            b1(100),
            24,
        ),
        ("penetration", {"activity": "cleaning_large_vessel", "air_speed": "80 fpm"}, b1(92, 80), 1),
        ("mass_transfer", {"activity": "tank_truck", "containers_per_day": 3}, b3(7.6), 3 / 2),
        ("mass_transfer", {"container_volume": "4000 gal", "containers_per_day": 3}, b3(5.08), 3 / 2),
        ("mass_transfer", {"activity": "rail_car", "containers_per_day": 3}, b3(7.6), 3),
        ("mass_transfer", {"activity": "cleaning_multiple_vessels"}, b3(92), 4),
        ("mass_transfer", {"activity": "cleaning_large_vessel", "air_speed": "10 mph"}, b3(92, 880), 1),
        ("mass_transfer", {"activity": "cleaning_small_vessel"}, b3(92), 0.5),
    ],
)
def test_open_surface_takes_table_b1_by_activity(method, inputs, rate, hours):
    assert outputs(method, **IPA, **inputs) == pytest.approx({"rate": rate, "daily": rate * hours * 3600 / 1000})


@pytest.mark.parametrize(
    ("container", "case", "saturation", "gallons", "per_hour"),
    [
        ("bottle", "typical", 0.5, 1, 60),
        ("small_container", "worst", 1, 5, 60),
        ("drum", "typical", 0.5, 55, 20),
        ("tote", "worst", 1, 550, 20),
        ("tank_truck", "typical", 1, 5000, 2),
        ("rail_car", "typical", 1, 20_000, 1),
    ],
)
def test_loading_takes_table_b1_by_container(container, case, saturation, gallons, per_hour):
    rate = saturation * 60.1 * gallons * 3785.4 * per_hour / 3600 * 45.4 / 760 / (82.05 * 298)
    assert outputs("loading", **IPA, container=container, case=case, containers_per_day=4) == pytest.approx(
        {"rate": rate, "daily": rate * 4 / per_hour * 3.6}
    )


@pytest.mark.parametrize(
    ("inputs", "ft3_min", "mixing", "hours"),
    [
        ({"activity": "drum", "containers_per_day": 40, "case": "typical"}, 3000, 0.5, 2),
        ({"activity": "drum", "containers_per_day": 400}, 500, 0.1, 8),
        ({"activity": "sampling"}, 500, 0.1, 1),
        ({"activity": "rail_car", "containers_per_day": 1, "case": "typical"}, 237_600, 0.5, 1),
        # 440 ft/min is 5 mph.
        ({"activity": "cleaning_multiple_vessels"}, 26_400 * 5, 0.1, 4),
        ({"activity": "cleaning_small_vessel", "air_speed": "2 mph"}, 26_400 * 2, 0.1, 0.5),
        ({"activity": "continuous", "location": "indoors"}, 500, 0.1, 8),
    ],
)
def test_vapor_inhalation_takes_table_b2(inputs, ft3_min, mixing, hours):
    assert outputs("vapor_inhalation", **NEAR_A_SOURCE, **inputs)["exposure"] == pytest.approx(
        b7_to_b10(ft3_min, mixing, hours)
    )


def test_vapor_inhalation_stops_at_saturation():
    inputs = NEAR_A_SOURCE | {"vapor_pressure": "0.38 torr", "correction_factor": 0.5, "activity": "sampling"}
    # B-7 gives 1,349 ppm. B-8 gives 0.5 × 0.38 × 10⁶ / 760 = 250 ppm.
    assert outputs("vapor_inhalation", **inputs) == pytest.approx(
        {"volume_concentration": 250, "concentration": 250 * 60.1 / 24.45, "exposure": 250 * 60.1 / 24.45 * 1.25}
    )
    assert "saturation" in warnings("vapor_inhalation", **inputs)[0]


@pytest.mark.parametrize("speed", ["100 ft/min", "0.508 m/s"])
def test_exactly_100_ft_min_belongs_to_the_penetration_model(speed):
    inputs = IPA | {"diameter": "5 cm", "air_speed": speed}
    assert outputs("penetration", **inputs)["rate"] == pytest.approx(b1(5))
    assert "penetration model" in refusal("mass_transfer", **inputs)["air_speed"]


@pytest.mark.parametrize(
    ("method", "inputs", "field", "words"),
    [
        ("penetration", {"diameter": "5 cm", "air_speed": "101 ft/min"}, "air_speed", "mass transfer model"),
        ("penetration", {"activity": "tank_truck"}, "activity", "mass transfer model"),
        ("mass_transfer", {"activity": "drum"}, "activity", "penetration model"),
        ("penetration", {"activity": "continuous"}, "diameter", "Give the diameter"),
        ("penetration", {"activity": "drum", "diameter": "unknown"}, "diameter", "unknown"),
        ("penetration", {"activity": "drum", "days": 10}, "containers_per_day", "containers a day"),
        ("penetration", {"diameter": "5 cm", "vapor_pressure": "2 atm"}, "vapor_pressure", "boil"),
        ("mass_transfer", {"diameter": "5 cm", "temperature": "25 K"}, "temperature", "200 K"),
        ("penetration", {"diameter": "5 cm", "temperature": "25 K"}, "temperature", "200 K"),
        ("loading", {"container": "bottle", "container_volume": "55 gal"}, "container_volume", "as a drum"),
        ("loading", {"container": "drum", "containers_per_day": 500}, "containers_per_day", "25 hours"),
        ("loading", {}, "container", "blank"),
        ("vapor_inhalation", NEAR_A_SOURCE | {"activity": "sampling", "duration": 9}, "duration", "at most 8"),
        ("vapor_inhalation", NEAR_A_SOURCE | {"activity": "continuous"}, "ventilation", "indoors"),
        ("vapor_inhalation", NEAR_A_SOURCE | {"location": "indoors"}, "duration", "hours a day"),
    ],
)
def test_input_outside_a_models_range_is_refused(method, inputs, field, words):
    assert words in refusal(method, **IPA | inputs)[field]


def test_an_input_that_had_no_effect_is_pointed_out():
    assert warnings("penetration", **IPA, activity="sampling") == []
    assert "Containers a day" in warnings("penetration", **IPA, activity="sampling", containers_per_day=9)[0]
