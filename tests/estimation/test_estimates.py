"""Rule 2 of the arithmetic, and what an estimate takes from other records."""

import pytest

from tests.estimation.helpers import (
    KG_PER_LB,
    ONE_SHIFT,
    TOLUENE,
    by_method,
    entered,
    failure,
    lb,
    run,
    steps,
    total,
    use,
)

# EIIP Example 6.5-4 gives 5.84505e-5 lb/s for each square foot, at 533 °R and 1.91 psia.
BATH = {"wind_speed": "1.7 mph", "temperature": "533 R", "molecular_weight": 32, "hours": 1}
EXHAUST = {"flow": "1000 dscf/hr", "vapor_density": "0.1 lb/ft3", "hours": 1}  # 100 lb for each atm of vapor
# At 20 °C, log P = 8 − 1500 / (20 + 230) = 2, so P is 100 torr.
ANTOINE = {
    "antoine_a": 8,
    "antoine_b": 1500,
    "antoine_c": 230,
    "antoine_log": "log10",
    "antoine_pressure_unit": "torr",
    "antoine_temperature_unit": "C",
}


def per_wafer(activity, hours="", **cells):
    return [by_method("emission_factor", {"factor": "1 lb/wafer", "activity": activity, "hours": hours}, **cells)]


def half_of_usage(**cells):
    return by_method("emission_factor", {"factor": "0.5 lb/lb"}, material="M", **cells)


def recorded(*amount, **cells):
    return use(*amount, method="record_only", **cells)


def saturated(temperature, **inputs):
    return [by_method("saturation", EXHAUST | {"temperature": temperature} | inputs, material="M")]


@pytest.mark.parametrize("year", [2024, 2025])
def test_per_year_is_per_reporting_period_whatever_its_length(year):
    assert lb(run(year=year, source=ONE_SHIFT, estimates=[entered("1 tpy")])) == pytest.approx(2000, rel=1e-12)


@pytest.mark.parametrize(("period", "hours"), [("", 8 * 5 * 50), ("Q1", 2000 / 4), ("May", 2000 / 12)])
def test_hours_default_to_the_sources_schedule(period, hours):
    assert lb(run(source=ONE_SHIFT | {"units": 4}, estimates=[entered("1 lb/hr", period=period)])) == pytest.approx(
        hours
    )


def test_longest_schedule_is_a_leap_year():
    assert lb(run(year=2024, source={"weeks_per_year": 366 / 7}, estimates=[entered("1 lb/hr")])) == pytest.approx(8784)


def test_typed_hours_win_over_the_schedule():
    assert lb(run(estimates=per_wafer("2 wafers/hr", 100))) == pytest.approx(200)


def test_rate_with_no_hours_anywhere_fails():
    assert "Operating time is blank" in failure(run(source={"days_per_week": ""}, estimates=[entered("1 lb/hr")]))


@pytest.mark.parametrize("hours", ["", "250 days"])
def test_rate_per_day_on_one_shift_is_times_the_days_worked(hours):
    results = run(source=ONE_SHIFT, estimates=per_wafer("80 wafers/day", hours))
    assert lb(results) == pytest.approx(80 * 250)
    assert total(results, TOLUENE).kg_per_hour == pytest.approx(80 / 8 * KG_PER_LB)


@pytest.mark.parametrize(("activity", "hours"), [("80 wafers/day", "2000 hr"), ("10 wafers/hr", "250 days")])
def test_days_and_hours_do_not_mix_on_one_shift(activity, hours):
    assert "8 hours a day" in failure(run(source=ONE_SHIFT, estimates=per_wafer(activity, hours)))


def test_rates_per_day_and_per_hour_are_not_subtracted_on_one_shift():
    inputs = {"material_in": "16 gal/day", "material_out": "0.5 gal/hr", "concentration": "7 lb/gal"}
    assert "every rate per day" in failure(run(source=ONE_SHIFT, estimates=[by_method("material_balance", inputs)]))


@pytest.mark.parametrize(
    ("activity", "hours", "reason"),
    [("1 wafer/hr", 8400, "only 2,160"), ("1 wafer/day", "250 days", "only 2,160"), ("9 wafers/yr", "", "per year")],
)
def test_years_figure_does_not_fit_a_quarter(activity, hours, reason):
    assert reason in failure(run(source=ONE_SHIFT, estimates=per_wafer(activity, hours, period="Q1")))


def test_molecular_weight_comes_from_the_substance_table_and_the_trace_says_so():
    results = run(estimates=[by_method("source_test", {"concentration": "10 ppmvd", "flow": "1e5 dscf/hr"})])
    assert lb(results) == pytest.approx(10 * 92.14 * 1e5 / 385.5e6 * 8400, rel=1e-4)
    assert steps(results.lines[0])["Molecular weight"].source.startswith("Substance table")


def test_area_comes_from_the_source_and_is_for_all_its_units():
    bath = by_method("evaporation", BATH | {"vapor_pressure": "1.91 psia"})
    assert lb(run(source={"surface_area": 12, "units": 4}, estimates=[bath])) == pytest.approx(
        5.84505e-5 * 3600 * 12, rel=1e-4
    )


def test_activity_comes_from_the_periods_usage_and_density_from_the_material():
    usage = [recorded(10, "gal", period="Jan"), recorded(20, period="Feb"), recorded(999, period="Q2")]
    results = run(material={"density": "8 lb/gal"}, usage=usage, estimates=[half_of_usage(period="Q1")])
    assert lb(results) == pytest.approx(0.5 * (80 + 20))


def test_heat_content_comes_from_the_material():
    boiler = by_method("emission_factor", {"factor": "0.1 lb/MMBtu"}, material="M")
    results = run(material={"heat_content": "1000 Btu/scf"}, usage=[recorded(2, "MMscf")], estimates=[boiler])
    assert lb(results) == pytest.approx(0.1 * 2000)


def test_estimate_for_each_scc_takes_only_that_sccs_usage():
    usage = [recorded(100, scc="31306501"), recorded(300, scc="31306505", role="separate")]
    results = run(
        usage=usage, estimates=[half_of_usage(scc="31306501"), half_of_usage(scc="31306505", role="separate")]
    )
    assert [line.kg / KG_PER_LB for line in results.lines] == pytest.approx([50, 150])


@pytest.mark.parametrize(
    ("usage", "period", "reason"),
    [
        ([], "", "Activity is blank"),
        ([recorded("unknown")], "", "Used is unknown"),
        ([recorded(), recorded(period="Q1")], "", "overlap"),
        ([recorded()], "Q1", "is for 2025, not 2025-Q1"),
        ([recorded(period="Q1"), recorded(unit="lb/yr", period="Q2")], "", "per year"),
    ],
)
def test_unsound_usage_is_not_inherited(usage, period, reason):
    assert reason in failure(run(usage=usage, estimates=[half_of_usage(period=period)]))


def test_form_e_vapor_pressure_serves_only_a_pure_material_at_70_f():
    material = {"vapor_pressure": "0.2 atm"}
    assert lb(run(material=material, estimates=saturated("70 F"))) == pytest.approx(20)
    assert "70 °F only" in failure(run(material=material, estimates=saturated("120 F")))
    assert "is blank" in failure(run(material=material, holds={"Toluene": 50}, estimates=saturated("70 F")))


def test_form_e_antoine_coefficients_come_with_their_own_conventions():
    assert lb(run(material=ANTOINE, estimates=saturated("20 C"))) == pytest.approx(100 / 760 * 100)
    assert "their own logarithm" in failure(run(material=ANTOINE, estimates=saturated("20 C", antoine_log="ln")))


def test_usage_whose_balance_is_only_a_comparison_still_counts_as_activity():
    usage = [use(100, period=f"Q{number}", role="comparison") for number in (1, 2, 3)]
    factor = by_method("emission_factor", {"factor": "0.5 lb/lb"}, material="M")
    results = run(usage=[*usage, use(100, period="Q4", method="record_only")], estimates=[factor])
    assert lb(results) == pytest.approx(4 * 100 * 0.5)


def test_a_quarter_cannot_have_the_operating_days_of_a_year():
    filling = {"vapor_pressure": "20 torr", "container": "drum", "containers_per_day": 10}
    too_many, all_of_them = (
        run(estimates=[by_method("loading", filling | {"days": days}, period="Q1")]) for days in (91, 31 + 28 + 31)
    )
    assert "only 90 days" in failure(too_many)
    assert not all_of_them.incomplete


@pytest.mark.parametrize("name", ["Total VOCs", "Volatile organic compounds", "Total Volatile Organic Compounds"])
def test_total_voc_covers_its_species_under_each_of_its_usual_names(name):
    assert lb(run(estimates=[entered("100 lb", name), entered("40 lb")]), "VOC") == pytest.approx(100)


@pytest.mark.parametrize("name", ["Total HAPs", "Hazardous air pollutants"])
def test_total_hap_is_not_taken_for_an_unlisted_substance(name):
    assert "added up from its species" in failure(run(estimates=[entered("100 lb", name)]), "HAP")


def test_a_wind_run_per_day_does_not_make_the_release_a_rate_per_day():
    tank = {"area": "1 ft2", "temperature": "533 R", "vapor_pressure": "1.91 psia"}
    per_hour, per_day = (
        lb(run(source=ONE_SHIFT, estimates=[by_method("evaporation", tank | {"wind_speed": speed})]))
        for speed in ("2 km/hr", "48 km/day")
    )
    assert per_day == pytest.approx(per_hour)
