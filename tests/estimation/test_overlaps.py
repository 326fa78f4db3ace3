"""Rule 6 of the arithmetic."""

import pytest

from tests.estimation.helpers import codes, entered, failure, lb, run, use

OTHERS = {"materials": [{"material": "N"}], "sources": [{"source": "T", "equipment_type": "other"}]}


@pytest.mark.parametrize(
    "records",
    [
        pytest.param({"usage": [use(), use()]}, id="a row entered twice"),
        pytest.param({"usage": [use(), use(period="March")]}, id="a month within the year"),
        pytest.param({"usage": [use()], "estimates": [entered("5 lb")]}, id="no material covers all"),
        pytest.param({"estimates": [entered("5 lb"), entered("5 lb", "108-88-3")]}, id="by name and by CAS"),
        pytest.param({"usage": [use()], "estimates": [entered("5 lb", "VOC")]}, id="total VOC beside a balance"),
        pytest.param({"estimates": [entered("5 lb"), entered("5 lb", "VOC", period="Q1")]}, id="total covers a part"),
    ],
)
def test_two_estimates_of_one_release_both_fail(records):
    results = run(**records)
    assert "same release" in failure(results)
    assert [line.kg for line in results.lines] == [None, None]
    assert codes(results) == {"double_counted"}


@pytest.mark.parametrize("cells", [{"period": "Q2"}, {"material": "N"}, {"source": "T"}, {"role": "separate"}])
def test_different_releases_are_added(cells):
    assert lb(run(usage=[use(period="Q1")], estimates=[entered("5 lb", **cells)], **OTHERS)) == pytest.approx(1005)


def test_comparison_is_shown_beside_and_not_summed():
    results = run(usage=[use()], estimates=[entered("5 kg", role="comparison")])
    assert lb(results) == pytest.approx(1000)
    assert [line.kg for line in results.lines if not line.is_summed] == [pytest.approx(5)]


def test_failed_comparison_leaves_the_totals_complete():
    results = run(usage=[use()], estimates=[entered("unknown", role="comparison")])
    assert not results.incomplete
    assert [finding.level for finding in results.findings] == ["warning"]


@pytest.mark.parametrize(("role", "found"), [("", {"species_beside_unspeciated"}), ("separate", set())])
def test_species_that_a_stated_voc_content_may_hold_is_warned_of(role, found):
    results = run(material={"voc_content": "80 %"}, holds={}, usage=[use()], estimates=[entered("5 lb", role=role)])
    assert codes(results) == found
