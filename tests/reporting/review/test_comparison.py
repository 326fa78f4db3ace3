import copy

import pytest

from estimation.engine import estimate
from estimation.snapshot import clean_snapshot
from fabledger.demo.ghg import SHEETS
from reporting.results import ComputedResults
from reporting.review.comparison import Side, compare
from tests.plants import example_fab
from tests.submissions import small_plant

LB = 0.45359237
TOLUENE, ALCOHOL, METHANOL = (
    {"material": "THINNER", "substance": name} for name in ("Toluene", "Isopropyl alcohol", "Methanol")
)
USAGE = {"source": "HOOD", "material": "THINNER", "used": "100 lb"}


def side(snapshot):
    results = ComputedResults(estimate(snapshot))
    return Side(snapshot, results.totals(), results.lines(), results.trace)


def changes(before, after):
    return {total.pollutant: total for total in compare(side(before), side(after)).totals}


def inputs(total):
    return [difference[:3] for cause in total.causes for difference in cause.differences]


def test_nothing_differs_between_equal_years_whichever_way_the_year_is_written():
    compared = compare(side(small_plant(year=2024)), side(small_plant(usage=[USAGE | {"role": "counted"}])))
    assert (compared.totals, compared.unchanged_totals) == ([], 4)
    assert [change.in_brief for change in compared.records] == [[("Reporting year", "2024", "2025", "")]]


def test_a_total_names_the_amount_and_the_efficiency_behind_it():
    voc = changes(small_plant(), small_plant(used="150 lb", efficiency=80))["VOC"]
    # 100 x (1 - 0.9) = 10 lb, then 150 x (1 - 0.8) = 30 lb.
    assert (voc.before_kg / LB, voc.after_kg / LB, voc.percent) == pytest.approx((10, 30, 200))
    assert inputs(voc) == [
        ("Used", "100 lb", "150 lb"),
        ("Stage 1, TO removes", *(f"100 % flow × {share} % efficiency × 100 % uptime" for share in (90, 80))),
    ]


def test_each_substance_names_only_its_own_inputs_and_an_idle_edit_is_no_cause():
    after = small_plant(components=[TOLUENE | {"weight": 50}, ALCOHOL | {"weight": 50}])
    after.records["sources"][0]["location"] = "Bay 9"
    compared = compare(side(small_plant()), side(after))
    assert {total.pollutant: inputs(total) for total in compared.totals} == {
        "HAP": [("Toluene by weight", "60 %", "50 %")],
        "Toluene": [("Toluene by weight", "60 %", "50 %")],
        "Isopropyl alcohol": [("Isopropyl alcohol by weight", "40 %", "50 %")],
    }
    assert "HOOD" in [change.record for change in compared.records]


def test_a_replaced_component_is_named_for_the_total_that_comes_and_the_one_that_goes():
    found = changes(small_plant(), small_plant(components=[TOLUENE | {"weight": 60}, METHANOL | {"weight": 40}]))
    assert (found["Methanol"].before_kg, found["Isopropyl alcohol"].after_kg) == (None, None)
    assert found["Methanol"].causes[0].differences == [("Component added", "", "", "Component THINNER / Methanol")]
    assert inputs(found["Isopropyl alcohol"]) == [("Component removed", "", "")]


def test_quarters_meet_their_like_in_the_other_year():
    def year(number, *quarters):
        rows = [USAGE | {"period": f"{number}-Q{quarter}", "used": used} for quarter, used in quarters]
        return small_plant(year=number, usage=rows)

    voc = changes(year(2024, (1, "10 lb"), (2, "20 lb"), (3, "5 lb")), year(2025, (2, "90 lb"), (1, "10 lb")))["VOC"]
    assert [cause.record for cause in voc.causes] == ["HOOD / THINNER / 2025-Q2", "HOOD / THINNER / 2024-Q3"]
    assert inputs(voc) == [("Used", "20 lb", "90 lb"), ("Usage row removed", "", "")]


def test_a_row_that_stops_counting_or_loses_its_figure_is_named():
    before = small_plant(usage=[USAGE])
    assert inputs(changes(before, small_plant(usage=[USAGE | {"role": "comparison"}]))["VOC"]) == [
        ("Counts as", "The estimate of this release", "A comparison: shown beside, not summed")
    ]
    failed = changes(before, small_plant(used="unknown"))["VOC"]
    assert (failed.incomplete, failed.percent, inputs(failed)) == (True, None, [("Used", "100 lb", "unknown")])


def test_a_figure_that_moved_with_no_input_says_so():
    before, after = side(small_plant()), side(small_plant(used="200 lb"))
    after.snapshot, after.trace = before.snapshot, before.trace
    assert "the method or a published table changed" in inputs(compare(before, after).totals[0])[0][0]


def test_the_causes_add_up_to_each_change_of_the_example_fab():
    after = example_fab()
    after.records["usage"].pop(1)
    after.records["controls"][0]["efficiency"] = "90"
    next(row for row in after.records["sources"] if row["source"] == "WET-1")["hours_per_day"] = "12"
    next(row for row in after.records["estimates"] if "factor" in row["inputs"])["inputs"]["factor"] = "1 lb/wafer"
    found = changes(example_fab(), after)
    for total in found.values():
        assert sum(cause.change_kg for cause in total.causes) == pytest.approx(total.change_kg)
    assert [name for name, *_ in inputs(found["Hydrogen fluoride"])] == ["Emission factor", "Operating time"]


@pytest.mark.parametrize(
    ("sheet", "field", "cell", "named"),
    [("ghg_downtime", "duration", "1 min", "Downtime"), ("ghg_fabs", "wafer_size", "", "Wafer size")],
)
def test_a_greenhouse_gas_names_an_input_on_another_sheet(sheet, field, cell, named):
    fab = example_fab()
    records = {name: fab.records.get(name, []) + copy.deepcopy(SHEETS.get(name, [])) for name in fab.records | SHEETS}
    before = clean_snapshot(fab.facility, records)
    records[sheet][0][field] = cell
    found = changes(before, clean_snapshot(fab.facility, records))
    assert named in {name for total in found.values() for name, *_ in inputs(total)}
