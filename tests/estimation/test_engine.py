"""The example fab, and rules 1 and 7 of the arithmetic."""

import csv
from pathlib import Path

import pytest

from estimation.engine import estimate
from tests.estimation.helpers import METHANOL, TOLUENE, by_method, entered, failure, lb, run, total, use
from tests.plants import example_fab


def test_example_fab_gives_the_expected_totals_and_no_others():
    with (Path(__file__).parent.parent / "cases" / "example_fab_expected.csv").open() as file:
        expected = {(row["cas"] or row["pollutant"], row["medium"]): float(row["kg"]) for row in csv.DictReader(file)}
    results = estimate(example_fab())
    assert {(one.key, one.medium): one.kg for one in results.totals} == pytest.approx(expected, rel=1e-3)
    assert not results.incomplete


def test_sources_add_up_to_the_facility():
    results = estimate(example_fab())
    assert sum(one.kg for one in results.source_totals if one.key == "VOC") == pytest.approx(2026.24, rel=1e-5)


def test_publications_own_constant_is_used_and_nothing_is_rounded():
    inputs = {"concentration": "15.4 ppmvd", "flow": "109,020 dscf/hr", "molecular_weight": 92, "hours": 1760}
    by_hand = 15.4 * 92 * 109_020 / 385.5e6 * 1760
    assert lb(run(estimates=[by_method("source_test", inputs)])) == pytest.approx(by_hand, rel=1e-12)


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        ({"usage": [use("")]}, "Used is blank"),
        ({"usage": [use("unknown")]}, "Used is unknown"),
        ({"usage": [use(unit="")]}, "Unit is blank"),
        ({"usage": [use(to_waste="unknown")]}, "To waste is unknown"),
        ({"usage": [use()], "source": {"capture": "unknown"}}, "Capture efficiency is unknown"),
        ({"estimates": [entered("unknown")]}, "Emissions is unknown"),
    ],
)
def test_blank_or_unknown_input_fails_its_line_with_the_reason(records, reason):
    results = run(**records)
    assert reason in failure(results)
    assert [line.kg for line in results.lines] == [None]
    assert [finding.level for finding in results.findings] == ["error"]


def test_other_lines_go_on_and_only_the_totals_touched_are_incomplete():
    results = run(holds={"IPA": "unknown", "Methanol": 30}, usage=[use()])
    assert {one.key for one in results.totals if one.incomplete} == {"67-63-0", "VOC"}
    assert (lb(results, METHANOL), lb(results, "HAP")) == pytest.approx((300, 300))
    assert results.incomplete


def test_unspeciated_rest_is_not_worked_out_from_a_failed_species():
    results = run(material={"voc_content": "80 %"}, holds={TOLUENE: "unknown"}, usage=[use()])
    assert total(results, "VOC").failed_lines == 2


@pytest.mark.parametrize(
    "records",
    [{"holds": {}, "usage": [use()]}, {"estimates": [entered("5 lb", "HAP")]}, {"estimates": [entered("5 lb", "")]}],
)
def test_release_of_nobody_knows_what_leaves_both_groups_incomplete(records):
    results = run(**records)
    assert (total(results, "VOC").incomplete, total(results, "HAP").incomplete) == (True, True)
