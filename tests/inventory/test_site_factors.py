import pytest
from django.urls import reverse

from estimation.engine import estimate
from estimation.site_factors.examples import example_rows
from inventory.next_year.rollover import roll_over
from inventory.records.snapshots import take_snapshot
from inventory.spreadsheets.reader import read_inventory
from tests.estimation.helpers import HF, lb
from tests.facilities import pdf_pages


@pytest.fixture
def inventory(site):
    inventory = site.empty()
    site.add(inventory, "technologies", technology="N28")
    return inventory


@pytest.fixture
def methanol(site, inventory):
    """The permit's Example 2."""
    test = site.add(inventory, "tool_tests", test="T", technology="N28", precursor="Methanol", control_efficiency=96)
    for emitted in (0.0051, 0.0039, 0.0062, 0.0046):
        site.add(inventory, "tool_test_runs", test="T", step="Litho", used="0.0162 lb", emitted=f"{emitted} lb")
    return test


def library(inventory):
    return take_snapshot(inventory).records.get("site_factors", [])


def test_a_test_gives_its_factor_and_the_spread_of_its_runs(inventory, methanol, api, pages):
    found = api.get(reverse("api:tool-test-factor", args=[inventory.pk, methanol.pk])).json()
    assert (found["factor"], found["abated_factor"]) == pytest.approx((0.305556, 0.0122222), rel=1e-5)
    # The runs are 0.15, -1.05, 1.25 and -0.35 thousandths from their mean of 4.95: √(2.81 / 3) / 4.95.
    assert found["steps"][0]["relative_deviation"] == pytest.approx(19.552, rel=1e-4)
    (page,) = pdf_pages(pages.get(reverse("form-file", args=[inventory.pk, "site-factors", "pdf"])).content)
    assert "0.3056" in page
    assert "19.55" in page


def test_adopting_again_makes_a_dated_version_and_leaves_the_first(site, inventory, methanol, api):
    url = reverse("api:tool-test-factor", args=[inventory.pk, methanol.pk])
    assert api.post(url, {"includes_controls": True, "rating": "B"}, format="json").status_code == 201
    site.add(inventory, "tool_test_runs", test="T", step="Etch", used="0.0162 lb", emitted="0 lb")
    assert list(api.post(url, {"includes_controls": False}, format="json").json()["errors"]) == ["effective_from"]
    api.post(url, {"includes_controls": False, "effective_from": "2025-07-01"}, format="json")
    versions = [(cells["revision"], cells["factor"], cells["includes_controls"]) for cells in library(inventory)]
    assert versions == [("1", "0.0122222", "yes"), ("2", "0.152778", "no")]


def test_a_refused_adoption_keeps_what_was_typed(inventory, methanol, pages):
    typed = {"includes_controls": "no", "effective_from": "soon", "approval": "Letter of 3 June"}
    response = pages.post(reverse("tool-test-adopt", args=[inventory.pk, methanol.pk]), typed)
    assert response.status_code == 422
    assert b"is not a date" in response.content
    assert b"Letter of 3 June" in response.content
    assert library(inventory) == []


def test_a_test_with_no_runs_says_so(site, inventory, api, pages):
    test = site.add(inventory, "tool_tests", test="T", precursor="Methanol")
    assert b"has no runs yet" in pages.get(test.get_absolute_url()).content
    assert api.get(reverse("api:tool-test-factor", args=[inventory.pk, test.pk])).status_code == 409


def test_copying_the_example_marks_it_and_keeps_the_facilitys_own_factors(site, inventory, api, pages):
    site.add(
        inventory, "site_factors", precursor="SF6", pollutant="HF", technology="N28", factor=0.5, includes_controls="no"
    )
    url = reverse("api:example-factors", args=[inventory.pk])
    assert api.get(url).json()["rows"][0]["factors"] == {"A": "0.0029", "G": "0.0010", "H": "-"}
    copied = api.post(url, {"column": "G", "technology": "n28"}, format="json").json()
    assert copied == {"added": len(example_rows()) - 1, "left_out": 1}
    assert {(cells["other_site"], cells["includes_controls"]) for cells in library(inventory)[1:]} == {("yes", "yes")}
    assert b"Not used" in pages.get(reverse("records", args=[inventory.pk, "site_factors"])).content


@pytest.mark.parametrize(("field", "value"), [("column", "Z"), ("technology", "N7"), ("chemical", "Benzene")])
def test_a_bad_copy_is_refused_at_its_field(inventory, api, field, value):
    values = {"column": "A", "technology": "N28", field: value}
    response = api.post(reverse("api:example-factors", args=[inventory.pk]), values, format="json")
    assert list(response.json()["errors"]) == [field]


SHEETS = {
    "facility": "name,year\nTest Fab,2025",
    "sources": "source,equipment_type\nETCH,gaseous_operation",
    "materials": "material\nSF6",
    "components": "material,substance,weight\nSF6,Sulfur hexafluoride,100",
    "usage": "source,material,period,used,unit,method\nETCH,SF6,2025-Q1,1000,lb,site_factor",
    "technologies": "technology\nA\nG\nH",
    "production": "technology,period,wafers\nA,2025-Q1,300\nG,2025-Q1,100\nH,2025-Q1,900",
    "wafer_use": "technology,precursor,use_per_wafer (g)\nA,SF6,2\nG,SF6,4\nH,SF6,-",
    "site_factors": "precursor,pollutant,technology,factor,includes_controls\n"
    "SF6,HF,A,0.0029,yes\nSF6,HF,G,0.0010,yes\nSF6,HF,H,-,yes",
    "limits": "limit,measure,allowed (lb),window\nL,Total HAP,10,Rolling 12 months",
    "earlier_emissions": "limit,earlier_period,emitted (lb)\nL,2024-12,1",
}


@pytest.fixture
def imported(tmp_path):
    for sheet, text in SHEETS.items():
        (tmp_path / f"{sheet}.csv").write_text(text, encoding="utf-8")
    return read_inventory(tmp_path)


def test_sheets_import_with_a_dash_for_not_used(imported):
    assert lb(estimate(imported), HF) == pytest.approx(600 * 0.0029 + 400 * 0.0010)
    assert imported.records["earlier_emissions"] == [{"limit": "L", "earlier_period": "2024-12", "emitted": "1 lb"}]


def test_next_year_keeps_factors_and_limits_but_no_quantities(imported):
    following = roll_over(imported).snapshot.records
    for sheet in ("site_factors", "wafer_use", "limits"):
        assert following[sheet] == imported.records[sheet]
    assert following["production"][0] == {"technology": "A", "period": "2026-Q1"}
    assert "earlier_emissions" not in following
