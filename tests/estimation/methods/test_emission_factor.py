import pytest

from tests.estimation.helpers import outputs, refusal, warnings


@pytest.mark.parametrize(
    ("factor", "activity", "more", "expected"),
    [
        ("2 lb/wafer", "30 wafers/hr", {"hours": 100}, {"rate": 60, "annual": 6000}),
        ("2 lb/wafer", "500 wafers/yr", {"hours": 100}, {"annual": 1000}),
        ("2 lb/wafer", "48 wafers/day", {"hours": "10 days"}, {"rate": 4, "annual": 960}),
        ("2 lb/wafer", "500 each", {"control_efficiency": 90}, {"annual": 100}),
        ("0.03 kg/kg", "1000 lb", {}, {"annual": 30}),
        ("4 lb/ton", "1000 lb", {}, {"annual": 2}),
        ("20 lb/E3GAL", "500 gal", {}, {"annual": 10}),
        ("100 lb/MMscf", "2e6 ft3", {}, {"annual": 200}),
        ("2 lb/hr", "500 hr", {}, {"annual": 1000}),
        ("0.01 lb/hp-hr", "300 hp", {}, {"rate": 3}),
        ("0.5 lb/lb", "10 gal", {"density": "8 lb/gal"}, {"annual": 0.5 * 80}),
        ("2 lb/gal", "80 lb/hr", {"density": "8 lb/gal"}, {"rate": 2 * 10}),
        ("0.1 lb/MMBtu", "2 MMscf", {"heat_content": "1000 Btu/scf"}, {"annual": 0.1 * 2000}),
        ("100 lb/MMscf", "2000 MMBtu", {"heat_content": "1000 Btu/scf"}, {"annual": 100 * 2}),
        ("2 lb/MMBtu", "500 gal", {"heat_content": "140 MMBtu/1000 gal"}, {"annual": 2 * 70}),
        ("2 lb/MMBtu", "1 ton", {"heat_content": "10,000 Btu/lb"}, {"annual": 2 * 20}),
    ],
)
def test_activity_is_brought_to_the_factors_unit(factor, activity, more, expected):
    assert outputs("emission_factor", factor=factor, activity=activity, **more) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("factor", "activity", "more", "field"),
    [
        ("2 lb", "5 wafers", {}, "factor"),
        ("2 gal/wafer", "5 wafers", {}, "factor"),
        ("2 lb/wafer", "5 boards", {}, "activity"),
        ("2 lb/day", "2000 hr", {}, "activity"),
        ("2 lb/lb", "5 gal", {}, "activity"),
        ("2 lb/MMBtu", "5 kWh", {}, "activity"),
        ("100 lb/MMscf", "5 acf", {}, "activity"),
        ("100 lb/MMscf", "500 gal", {}, "activity"),
        ("2 lb/MMBtu", "500 gal", {"heat_content": "1020 Btu/scf"}, "heat_content"),
        ("2 lb/lb", "5 scf", {"density": "8 lb/gal"}, "density"),
        ("2 lb/lb", "5 E3GAL", {"density": "0.18 lb/ft3"}, "density"),
        ("2 lb/lb", "5 lb", {"control_efficiency": "unknown"}, "control_efficiency"),
    ],
)
def test_activity_that_does_not_fit_is_refused(factor, activity, more, field):
    assert list(refusal("emission_factor", factor=factor, activity=activity, **more)) == [field]


@pytest.mark.parametrize(("activity", "hours"), [("8 wafers/day", "2000 hr"), ("1 wafer/hr", "250 days")])
def test_taking_a_day_for_24_hours_is_warned_of(activity, hours):
    assert "24" in warnings("emission_factor", factor="1 lb/wafer", activity=activity, hours=hours)[0]
