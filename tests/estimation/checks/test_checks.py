import re
from dataclasses import replace

import pytest

from estimation import catalog
from estimation.checks.estimated import Estimated
from estimation.checks.findings import EXPORT, NOTHING, SUBMISSION
from estimation.checks.suite import check
from estimation.engine import estimate
from estimation.plant import Finding
from reporting.checks.computed import as_estimated
from tests.estimation.checks.case_makers import at_tested_rate, by_quarter, recorded
from tests.estimation.checks.cases import CASES
from tests.estimation.helpers import control, entered, run, use
from tests.plants import example_fab, snapshot
from tests.sound_plant import estimated, findings
from tests.stack import ROOT

each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.code)


def codes_of(found):
    return [one.code for one in found]


def checked(snapshot):
    results = estimate(snapshot)
    return check(as_estimated(results), results.findings, this_year=2026)


def test_a_sound_plant_has_no_findings():
    assert findings() == []


@each_case
def test_a_check_trips_once_at_its_field(case):
    found = [(one.level, f"{one.sheet}.{one.field}") for one in findings(**case.trips) if one.code == case.code]
    assert found == [(case.level, case.place)]


@each_case
def test_a_check_lets_the_nearest_sound_plant_pass(case):
    assert case.code not in codes_of(findings(**case.passes))


def test_the_manual_lists_every_check():
    listed = set(re.findall(r"`(\w+)`", (ROOT / "docs/checks.md").read_text()))
    assert {case.code for case in CASES} - listed == set()


def test_the_example_fab_has_warnings_and_no_errors():
    assert [(one.level, one.code, one.record.split(" / ")[0]) for one in checked(example_fab())] == [
        ("warning", "method_not_preferred", "ETCH-1"),
        ("warning", "method_not_preferred", "SOLV-2"),
    ]


def test_an_inventory_with_nothing_in_it_says_so():
    assert "nothing_estimated" in codes_of(checked(snapshot()))
    assert "nothing_estimated" not in codes_of(findings())


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"usage": [use(to_waste=2000)]}, ["negative_net"]),
        ({"usage": [use(), use(period="2025-Q1")]}, ["overlapping_periods"]),
        ({"holds": {"Toluene": 60, "Methanol": 60}}, ["components_over_100"]),
        ({"controls": [control(90), control(80, "Toluene", stage=2)]}, ["controls_unusable"]),
        ({"controls": [control(90, "Tolueen")]}, ["control_names_nothing"]),
        ({"controls": [control(90)], "holds": {"Acetone": 100}}, ["exempt_gets_no_credit"]),
        (
            {"source": {"equipment_type": "gaseous_operation"}, "holds": {"Chlorine": 100}},
            ["balance_on_reacting_gas"],
        ),
        ({"holds": {"HF": 100}, "usage": by_quarter(1, 1, 1, 1)}, ["balance_on_reacting_acid"]),
        ({"usage": [use(1_000_000)], "last_year": {}}, ["thousand_times_last_year"]),
    ],
)
def test_one_mistake_is_reported_once(changes, expected):
    assert codes_of(findings(**changes)) == expected


def test_two_methods_for_one_release_are_an_error_at_both():
    found = findings(estimates=[entered("5 lb")])
    assert {(one.level, one.sheet) for one in found if one.code == "double_counted"} == {
        ("error", "usage"),
        ("error", "estimates"),
    }


def test_us_rules_do_not_fire_in_australia():
    changes = {
        "facility": {"county": "", "state": "VIC", "naics": "", "latitude": -37.8, "longitude": 100, "agency_code": ""},
        "stack": {"height": "", "temperature": "9000 K"},
        "source": {"scc": "", "dec_feb": "", "weeks_per_year": 0.5},
        "devices": [{"device": "A", "code": "1"}],
        "controls": [control(90)],
        "estimates": [entered("5 lb", "Methanol", after_controls="yes")],
    }
    assert len(findings(**changes)) >= 12
    assert findings(programme="au", **changes) == []


def test_what_cannot_be_true_is_found_in_australia_too():
    changes = {"stack": {"velocity": "10 ft/s", "flow": "99 acfs"}, "source": {"dec_feb": 50}}
    assert codes_of(findings(programme="au", **changes)) == ["stack_flow_mismatch", "seasons_not_100"]


def test_rules_of_the_caers_data_model_hold_nothing_up():
    # Flows of 95 %, a 99.99 % device, toluene on two lines, litres, and 52.14 weeks.
    changes = {
        "controls": [control(99.99, flow=95)],
        "material": {"density": "0.87 kg/L"},
        "usage": by_quarter(1000, 1000, 0, 0, unit="L"),
        "source": {"weeks_per_year": 52.14},
    }
    assert findings(**changes) == []
    assert [one.holds_up for one in findings(facility={"agency_code": ""})] == [EXPORT]


def test_site_wide_figures_need_an_scc_only_for_an_export():
    def site_wide(**facility):
        inventory = estimated(facility=facility)
        lines = [*inventory.lines, inventory.lines[0]._replace(number=2, source="", scc="")]
        return [(one.code, one.holds_up) for one in check(Estimated(inventory.plant, lines), [], this_year=2026)]

    assert site_wide(naics="334412") == [("export_site_scc_missing", EXPORT)]
    assert site_wide(naics="334412", scc="31399999") == site_wide(naics="334413") == []


def test_greenhouse_gas_findings_do_not_hold_up_the_rest(monkeypatch):
    kinds = catalog.record_types()
    monkeypatch.setitem(kinds, "gas_sheet", replace(kinds["usage"], sheet="gas_sheet", subject="ghg"))
    reported = [Finding("error", "line_failed", sheet, "R", "", "No figure.") for sheet in ("gas_sheet", "usage")]
    assert [one.holds_up for one in check(estimated(), reported, this_year=2026)] == [NOTHING, SUBMISSION]


def test_a_key_outlives_a_change_of_figures_and_of_other_findings():
    def key(used, **more):
        found = findings(usage=[use(used)], last_year={}, **more)
        return next(one.key for one in found if one.code == "usage_changed_from_last_year")

    assert key(1500) == key(1600, stack={"height": ""})
    assert key(1500) != key(500)


def test_findings_at_one_field_have_keys_of_their_own():
    found = findings(controls=[control(90)], holds={"Acetone": 50, "Dichloromethane": 50})
    assert codes_of(found) == ["exempt_gets_no_credit"] * 2
    assert found[0].key != found[1].key


def test_a_change_names_both_figures():
    found = findings(usage=[use(1250)], last_year={})
    assert "Toluene from 1,000 to 1,250 lb (+25 %)" in found[1].message


@pytest.mark.parametrize("year", ["this", "last"])
def test_an_incomplete_total_is_not_compared(year):
    broken = {"usage": [use("unknown")]}
    found = findings(**broken, last_year={}) if year == "this" else findings(last_year=broken)
    assert set(codes_of(found)) <= {"line_failed"}


def test_usage_is_covered_by_a_line_of_any_method():
    inventory = estimated(**recorded(use()))
    line = estimated().lines[0]._replace(sheet="materials", record="M", method="a_new_method", source="")
    assert "usage_without_estimate" not in codes_of(check(Estimated(inventory.plant, [line]), [], this_year=2026))


def test_an_australian_inventory_is_not_referred_to_the_eiip():
    results = run(programme="au", **at_tested_rate("10 wafers/hr"))
    found = check(as_estimated(results), results.findings, this_year=2026)
    assert "factor_far_from_tested_rate" in codes_of(found)
    assert [one.message for one in found if "EIIP" in one.message] == []


def test_the_blanks_of_a_schedule_and_of_the_seasons_are_one_finding_each():
    blanks = ("hours_per_day", "weeks_per_year", "dec_feb", "mar_may", "sep_nov")
    schedule, seasons = (one.message for one in findings(source=dict.fromkeys(blanks, "")))
    assert schedule.startswith("Hours/day and Weeks/year are blank")
    assert seasons.startswith("Dec-Feb, Mar-May and Sep-Nov are blank")


def test_a_fraction_typed_for_a_percentage_is_told_what_to_type():
    assert "0.95 is read as 0.95 %. For 95 %, type 95." in findings(controls=[control(0.95)])[0].message


def test_a_gap_in_usage_is_named_by_quarter_where_it_can_be():
    usage = [*by_quarter(1000, None, None, 1000), use(period="2025-04"), use(period="2025-05", role="comparison")]
    (gap,) = findings(usage=usage)
    assert "S / M has no usage row for 2025-05, 2025-06, 2025-Q3," in gap.message
