import pytest

from estimation.limits.compliance import standings
from estimation.limits.ledger import carried_figures
from estimation.limits.potential import potential_to_emit
from reporting.limits.years import year_of
from reporting.results import ComputedResults
from tests.estimation.helpers import ALL_DAY, KG_PER_LB, entered, run, use

OTHER_SOURCE = [{"source": "S2", "equipment_type": "solvent_station", **ALL_DAY}]


def limit(allowed="1000 lb", measure="total_voc", window="rolling_4_quarters", **cells):
    return {"limit": "L", "measure": measure, "allowed": allowed, "window": window, **cells}


def quarterly(*pounds, year=2025):
    return [use(amount, period=f"{year}-Q{number}") for number, amount in enumerate(pounds, start=1)]


def year(results, **more):
    return year_of(ComputedResults(results), results.plant.context, **more)


def standing(earlier=None, **sheets):
    results = run(**{"limits": [limit()]} | sheets)
    return standings(results.plant, year(results), earlier)[0]


def last_year(*pounds, **more):
    return year(run(year=2024, usage=quarterly(*pounds, year=2024)), **more)


def pounds(windows):
    return [round(window.kg / KG_PER_LB, 6) for window in windows]


def statuses(found):
    return [window.status for window in found.windows]


def test_a_window_crosses_the_years_end():
    found = standing(last_year(900, 100, 200, 300), usage=quarterly(150, 250, 400, 200))
    assert pounds(found.windows) == [100 + 200 + 300 + 150, 900, 1100, 1000]
    assert statuses(found) == ["within", "warning", "exceeded", "warning"]
    assert [window.headroom_kg / KG_PER_LB for window in found.windows] == pytest.approx([250, 100, -100, 0])
    assert found.status == "exceeded"
    assert not any(window.is_spread or window.is_lower_bound for window in found.windows)


def test_a_window_with_missing_periods_says_so_and_can_still_be_exceeded():
    found = standing(usage=quarterly(100, 100, 900, 0))
    assert [window.missing for window in found.windows] == ["2024-Q2 to 2024-Q4", "2024-Q3 to 2024-Q4", "2024-Q4", ""]
    assert statuses(found) == ["incomplete", "incomplete", "exceeded", "exceeded"]


def test_months_before_the_facility_opened_are_not_missing():
    found = standing(usage=quarterly(1, 1, 1, 1), facility={"initial_operation": "2024-11-15"})
    assert found.windows[0].missing == "2024-11 to 2024-12"


def test_annual_figures_are_spread_over_months_and_marked():
    earlier = year(run(year=2024, usage=[use(240)]))
    found = standing(earlier, usage=[use(120)], limits=[limit(window="rolling_12_months")])
    assert pounds(found.windows) == list(range(230, 110, -10))
    assert [window.is_spread for window in found.windows] == [True] * 11 + [False]


def test_a_calendar_year_starts_again_and_is_projected_to_its_end():
    found = standing(last_year(900, 900, 900, 900), usage=quarterly(100, 350), limits=[limit(window="calendar_year")])
    assert pounds(found.windows[:2]) == [100, 450]
    assert statuses(found) == ["within", "within", "not_entered", "not_entered"]
    assert pounds(found.projection.windows) == [800, 1150]
    assert str(found.projection.first_exceeded) == "2025-Q4"


def test_a_calendar_year_takes_in_two_australian_inventories():
    earlier = year(run(programme="au", year=2024, usage=[use(1200)]))
    found = standing(earlier, programme="au", usage=[use(120)], limits=[limit(window="calendar_year")])
    assert [str(window.period) for window in found.windows] == ["2024-Q3", "2024-Q4", "2025-Q1", "2025-Q2"]
    assert pounds(found.windows) == [630, 660, 30, 60]


def test_a_rolling_projection_drops_old_quarters_as_it_adds_new_ones():
    found = standing(usage=quarterly(100, 100, 200, 300))
    assert pounds(found.projection.windows) == [900, 1100, 1200, 1200]


def test_quarters_left_blank_are_incomplete_and_the_projection_starts_before_them():
    found = standing(usage=quarterly(100, 200, "", ""), limits=[limit(window="calendar_year")])
    assert statuses(found) == ["within", "within", "incomplete", "incomplete"]
    assert pounds(found.projection.windows) == [500, 700]


def test_a_skipped_quarter_is_not_a_zero_beside_annual_figures():
    usage = [use(100, source="S2"), use(10, period="2025-Q1"), use(10, period="2025-Q3")]
    found = standing(usage=usage, sources=OTHER_SOURCE, limits=[limit(window="calendar_year")])
    assert statuses(found) == ["within", "incomplete", "incomplete", "not_entered"]
    assert found.windows[1].gaps == ["S has no entry for M in 2025-Q2, 2025-Q4."]


def test_a_stale_or_incomplete_year_is_flagged_in_the_windows_that_use_it():
    usage = quarterly(1, 1, 1, 1)
    assert statuses(standing(last_year(1, 1, 1, 1, is_stale=True), usage=usage)) == ["out_of_date"] * 3 + ["within"]
    assert statuses(standing(last_year(1, 1, "unknown", 1), usage=usage)) == ["incomplete"] * 2 + ["within"] * 2
    elsewhere = year(run(year=2024, usage=[use(4)], estimates=[entered("unknown", "HF")]))
    assert [bool(window.remarks) for window in standing(elsewhere, usage=usage).windows] == [True] * 3 + [False]


def test_an_undescribed_material_could_hold_any_pollutant():
    found = standing(holds={}, usage=[use()], limits=[limit(measure="pollutant", pollutant="Methanol")])
    assert found.windows[-1].status == "incomplete"


def test_a_limit_on_a_group_counts_only_its_sources_and_no_comparison():
    sheets = {"sources": OTHER_SOURCE, "limit_sources": [{"limit": "L", "source": "S2"}]}
    usage = [use(500), use(70, source="S2"), use(900, source="S2", role="comparison")]
    assert pounds(standing(usage=usage, **sheets).windows)[-1] == 70
    assert standing(usage=usage[:1], **sheets).windows[-1].gaps == ["2025 has no estimate for S2."]


@pytest.mark.parametrize(
    ("cells", "name", "amount"),
    [
        ({"measure": "single_hap"}, "Xylenes", 350),
        ({"measure": "total_hap"}, "", 950),
        ({"measure": "total_voc"}, "", 1000),
        ({"measure": "pollutant", "pollutant": "Glycol ethers"}, "", 320),
        ({"measure": "pollutant", "pollutant": "o-Xylene"}, "", 200),
        ({"measure": "pollutant", "pollutant": "VOC"}, "", 1000),
    ],
)
def test_what_counts_toward_each_kind_of_limit(cells, name, amount):
    holds = {"o-Xylene": 20, "p-Xylene": 15, "DEGME": 16, "2-Ethoxyethanol": 16, "Methanol": 28, "IPA": 5}
    window = standing(holds=holds, usage=[use()], limits=[limit("390 lb", **cells)]).windows[-1]
    assert (window.pollutant, *pounds([window])) == (name, amount)
    assert [other.pollutant for other in window.others] == ["Glycol ethers"] * bool(name)


def test_a_limit_that_cannot_be_read_says_why():
    assert "unknown" in standing(usage=[use()], limits=[limit("unknown")]).error


@pytest.mark.parametrize("cells", [{"measure": "single_hap"}, {"window": "rolling_12_months"}])
def test_carried_figures_give_the_same_windows_as_the_year_itself(cells):
    holds = {"Toluene": 60, "Methanol": 40}
    earlier = year(run(year=2024, holds=holds, usage=quarterly(900, 100, "unknown", 300, year=2024)))
    sheets = {"holds": holds, "usage": quarterly(150, 250, 400, 200), "limits": [limit(**cells)]}
    live = standing(earlier, **sheets)
    figures = [{"limit": "L", **row} for row in carried_figures(run(**sheets).plant, live.limit, earlier)]
    carried = standing(**sheets, earlier_emissions=figures)
    assert pounds(carried.windows) == pounds(live.windows)
    assert [(one.status, one.is_spread) for one in carried.windows] == [
        (one.status, one.is_spread) for one in live.windows
    ]

    changed = standing(**sheets | {"limits": [limit(**cells | {"measure": "total_hap"})]}, earlier_emissions=figures)
    assert "before this limit changed" in " ".join(changed.windows[0].gaps)


def test_typed_earlier_figures_that_overlap_are_not_added_together():
    figures = [{"limit": "L", "earlier_period": period, "emitted": "400 lb"} for period in ("2024", "2024-Q4")]
    window = standing(usage=quarterly(0, 0, 0, 0), earlier_emissions=figures).windows[0]
    assert (pounds([window]), window.status, window.is_spread) == ([300], "incomplete", True)


def potentials(*rates, **sheets):
    rows = [{"source": "S", "pollutant": name, "rate": rate, "hours": hours} for name, rate, hours in rates]
    results = run(**{"holds": {"Toluene": 60, "Methanol": 40}, "usage": [use()], "maximum_rates": rows} | sheets)
    found = potential_to_emit(results.plant, year(results).emissions)
    return {one.name: (round(one.kg / KG_PER_LB, 6), one.is_lower_bound, one.verdict) for one in found.totals}


def test_potential_to_emit_is_the_maximum_rate_times_the_hours():
    assert potentials(("Toluene", "2 lb/hr", ""), ("Methanol", "5 lb/hr", "4000")) == {
        "Total VOC": (17_520 + 20_000, False, ""),
        "Total HAP": (37_520, False, "below"),
        "Methanol": (20_000, False, "major"),
        "Toluene": (17_520, False, "below"),
    }


def test_a_total_voc_rate_covers_its_species_and_a_missing_rate_is_not_a_zero():
    assert potentials(("VOC", "3 lb/hr", ""), ("Toluene", "2 lb/hr", "")) == {
        "Total VOC": (26_280, False, ""),
        "Total HAP": (17_520, True, "unknown"),
        "Toluene": (17_520, False, "below"),
        "Methanol": (0, True, "unknown"),
    }


@pytest.mark.parametrize("rates", [["0.01 lb/hr"], ["unknown"], ["1 lb/hr", "2 lb/hr"]])
def test_a_rate_that_is_too_low_unknown_or_given_twice_decides_nothing(rates):
    assert potentials(*(("Toluene", rate, "") for rate in rates))["Toluene"][1:] == (True, "unknown")


def test_a_rate_for_a_day_is_not_spread_over_the_hours_of_one_shift():
    assert potentials(("Toluene", "80 lb/day", "2080 hr"))["Toluene"] == (0, True, "unknown")
    assert potentials(("Toluene", "80 lb/day", "260 day"))["Toluene"] == (80 * 260, False, "major")
    assert potentials(("Toluene", "80 lb/day", ""))["Toluene"] == (80 * 365, False, "major")


@pytest.mark.parametrize(
    ("name", "status"), [("Tolune", "incomplete"), ("unknown", "incomplete"), ("Benzene", "within")]
)
def test_a_limit_on_a_name_that_nothing_knows_is_not_said_to_be_met(name, status):
    cap = limit("10 lb", "pollutant", "calendar_year", pollutant=name)
    assert standing(usage=[use()], limits=[cap]).status == status


def test_an_earlier_figure_of_an_unknown_hap_is_a_gap():
    figure = {"limit": "L", "earlier_period": "2024", "pollutant": "unknown", "emitted": "400 lb"}
    found = standing(usage=[use(10)], limits=[limit(measure="single_hap")], earlier_emissions=[figure])
    assert "which HAP" in " ".join(found.windows[0].gaps)
