import math

import pytest

from tests.estimation.helpers import outputs, refusal, warnings

EXHAUST = {"flow": "1000 dscf/hr", "vapor_density": "0.1 lb/ft3"}  # 100 lb/hr for each atm of vapor
BATH = {"wind_speed": "1.7 mph", "area": "1 ft2", "temperature": "533 R", "molecular_weight": 32}
LN10 = math.log(10)


def antoine(a, b, c, log, pressure, temperature):
    names = ("a", "b", "c", "log", "pressure_unit", "temperature_unit")
    return {f"antoine_{name}": value for name, value in zip(names, (a, b, c, log, pressure, temperature), strict=True)}


# At 20 °C, log P = 8 − 1500 / (20 + 230) = 2, so P is 100 torr.
CURVE = antoine(8, 1500, 230, "log10", "torr", "°C") | {"temperature": "68 F"}


@pytest.mark.parametrize(
    ("inputs", "lb_hr"),
    [
        ({"total_pressure": "0.8 atm"}, 0.2 / 0.8 * 100),
        ({"dilution": 800}, 20 / 800),
        ({"vapor_density": "", "molecular_weight": 32}, 0.2 * 1000 * 32 / 385.5),
        ({"vapor_density": "NA", "molecular_weight": 32}, 0.2 * 1000 * 32 / 385.5),
        ({"flow": "1000 scfh", "moisture": 5}, 20 * 0.95),
    ],
)
def test_saturated_exhaust_follows_equation_6_5_4(inputs, lb_hr):
    assert outputs("saturation", vapor_pressure="0.2 atm", **EXHAUST | inputs)["rate"] == pytest.approx(lb_hr)


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"vapor_pressure": "2 atm"}, "vapor_pressure"),
        ({"vapor_density": "6.6 lb/gal"}, "vapor_density"),
        ({"vapor_density": "1.4 kg/Nm3"}, "vapor_density"),
        ({"dilution": 0.00125}, "dilution"),
    ],
)
def test_impossible_saturation_is_refused(inputs, field):
    assert list(refusal("saturation", **EXHAUST | {"vapor_pressure": "0.2 atm"} | inputs)) == [field]


@pytest.mark.parametrize(
    "coefficients",
    [
        CURVE,
        antoine(8 - math.log10(760 / 1.01325), 1500, 230 - 273.15, "log10", "bar", "K"),
        antoine(8 * LN10 + math.log(101.325 / 760), 1500 * LN10, 230 - 273.15, "ln", "kPa", "K"),
        antoine(8, 1500 * 1.8, 230 * 1.8 - 32, "log10", "torr", "°F"),
    ],
)
def test_one_curve_gives_one_pressure_in_every_convention(coefficients):
    assert outputs("saturation", **EXHAUST | CURVE | coefficients)["rate"] == pytest.approx(100 / 760 * 100)


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"antoine_log": ""}, "antoine_log"),
        ({"antoine_pressure_unit": ""}, "antoine_pressure_unit"),
        ({"antoine_temperature_unit": ""}, "antoine_temperature_unit"),
        ({"antoine_b": -1500}, "antoine_b"),
        ({"antoine_c": -43.15}, "antoine_c"),
        ({"antoine_a": 300}, "antoine_a"),
        ({"vapor_pressure": "1 psia"}, "vapor_pressure"),
    ],
)
def test_antoine_conventions_are_never_guessed(inputs, field):
    assert list(refusal("evaporation", **BATH | CURVE | inputs)) == [field]


def test_evaporation_in_metric_units_matches_example_6_5_4():
    metric = {"wind_speed": "0.76 m/s", "area": "929 cm2", "temperature": "22.96 C", "vapor_pressure": "13.17 kPa"}
    assert outputs("evaporation", **BATH | metric)["rate"] == pytest.approx(5.845e-5 * 3600, rel=1e-3)


def test_boiling_bath_is_warned_of():
    assert "boil" in warnings("evaporation", **BATH, vapor_pressure="2 atm")[0]
