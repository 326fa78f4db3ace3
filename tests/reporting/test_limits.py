import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from estimation.engine import estimate
from fabledger.demo import Demo, estimated, example, site_factors
from inventory.records.snapshots import take_snapshot
from reporting.documents.text import to_text
from reporting.limits.report import run_report
from reporting.limits.services import is_carried, live_compliance
from reporting.printed.sources import FormData
from reporting.results import ComputedResults
from reporting.runs.services import latest_results, run_data
from tests.estimation.helpers import KG_PER_LB, run, use
from tests.facilities import pdf_pages

HOSTILE = "<b>#x</b>=1"
LIMIT = {"limit": HOSTILE, "measure": "total_voc", "allowed": "1000 lb", "window": "rolling_4_quarters"}


def inventory_of(site, year, *pounds):
    usage = [use(amount, period=f"{year}-Q{number}") for number, amount in enumerate(pounds, start=1)]
    inventory = site.load(run(year=year, usage=usage, limits=[LIMIT]).plant.snapshot)
    site.estimate(inventory)
    return inventory


@pytest.fixture
def years(site):
    return inventory_of(site, 2024, 900, 100, 200, 377), inventory_of(site, 2025, 150, 250, 400, 200)


def text_of(data):
    return "\n".join(map(to_text, run_report(data)))


def test_the_api_gives_windows_across_inventory_years(years, api):
    url = reverse("api:compliance", args=[years[1].pk])
    (limit,) = api.get(url).json()["limits"]
    assert [window["kg"] / KG_PER_LB for window in limit["windows"]] == pytest.approx([827, 977, 1177, 1000])
    assert (limit["status"], limit["entered_through"]) == ("exceeded", "2025-Q4")
    assert api.get(url, {"quarter": "2025-Q2"}).json()["limits"][0]["status"] == "warning"
    assert "2025-Q1" in str(api.get(url, {"quarter": "2025-02"}).json())


def test_a_runs_report_shows_no_other_year_until_it_is_brought_in_and_never_changes(site, years, api):
    earlier, inventory = years
    first = latest_results(inventory)
    before = text_of(run_data(first, {}))
    assert "Missing: 2024-Q2 to 2024-Q4" in before
    assert "827" not in before
    assert "would lack last year" in str(api.get(reverse("api:overview", args=[inventory.pk])).json())

    assert api.post(reverse("api:compliance-carry", args=[inventory.pk])).json() == {"figures": 3}
    second = site.estimate(inventory)
    after = text_of(run_data(second, {}))
    assert "827" in after
    assert "Missing" not in after
    api.post(reverse("api:compliance-carry", args=[inventory.pk]))
    assert not latest_results(inventory).is_stale

    site.add(earlier, "usage", **use(5, period="2024-Q4", role="separate"))
    assert api.post(reverse("api:compliance-carry", args=[inventory.pk])).status_code == 409
    assert live_compliance(inventory, {}).standings[0].windows[0].is_stale
    site.estimate(earlier)
    assert (text_of(run_data(first, {})), text_of(run_data(second, {}))) == (before, after)
    now = live_compliance(inventory, {})
    assert not is_carried(now.plant, now.earlier)


def test_the_report_as_page_pdf_and_workbook_keeps_text_as_text(years, pages):
    page = pages.get(reverse("compliance", args=[years[1].pk])).content.decode()
    assert "Exceeded" in page
    assert "Bring in the figures of 2024" in page
    assert HOSTILE not in page
    pdf = " ".join(pdf_pages(pages.get(reverse("compliance-file", args=[years[1].pk, "pdf"])).content))
    assert f"Limit {HOSTILE}" in pdf
    assert "1,177" in pdf
    book = load_workbook(io.BytesIO(pages.get(reverse("compliance-file", args=[years[1].pk, "xlsx"])).content))
    row = next(row for row in book.worksheets[1].values if row[0] == "2025-Q3")
    assert row[1:6] == pytest.approx((400, 1177, 117.7, -177, "Exceeded"))


def test_before_an_estimate_there_is_a_prompt_and_a_bad_limit_is_no_error(site, pages, api):
    inventory = site.empty()
    assert b"not been estimated" in pages.get(reverse("compliance", args=[inventory.pk])).content
    assert api.get(reverse("api:compliance", args=[inventory.pk])).status_code == 409
    site.add(inventory, "limits", **LIMIT | {"allowed": "unknown"})
    site.add(inventory, "limits", **LIMIT | {"limit": "EMPTY"})
    site.estimate(inventory)
    assert b"Allowed is unknown" in pages.get(reverse("compliance", args=[inventory.pk])).content
    limits = api.get(reverse("api:compliance", args=[inventory.pk])).json()["limits"]
    assert [limit["status"] for limit in limits] == ["incomplete", "incomplete"]


@pytest.mark.parametrize(
    ("sheet", "values", "field"),
    [
        ("limits", LIMIT | {"measure": "pollutant"}, "pollutant"),
        ("limits", LIMIT | {"pollutant": "Toluene"}, "pollutant"),
        ("limits", LIMIT | {"allowed": "5 lb/hr"}, "allowed"),
        ("earlier_emissions", {"earlier_period": "2025-Q1", "emitted": "1 lb"}, "earlier_period"),
        ("maximum_rates", {"pollutant": "HAP", "rate": "1 lb/hr"}, "pollutant"),
        ("maximum_rates", {"pollutant": "HF", "rate": "1 lb/hr", "hours": 9000}, "hours"),
    ],
)
def test_bad_input_is_refused_at_its_field(site, api, sheet, values, field):
    response = api.post(reverse(f"api:{sheet}-list", args=[site.empty().pk]), values, format="json")
    assert (response.status_code, field in response.json()["errors"]) == (400, True)


def test_with_no_database_the_year_before_is_missing_and_spread_figures_are_marked():
    results = run(usage=[use(400)], limits=[LIMIT])
    text = text_of(FormData.of(results.plant, ComputedResults(results)))
    assert "Missing: 2024-Q2 to 2024-Q4. Spread" in text


def test_the_demo_has_two_whole_years_and_a_limit_past_its_warning_level(jobs_at_once):
    demo = Demo()
    for step in (example, site_factors, estimated):
        step.load(demo)
    for inventory in demo.inventories.values():
        assert [one for one in estimate(take_snapshot(inventory)).findings if one.level == "error"] == []
    found = live_compliance(demo.inventories["example_fab"], {})
    assert [standing.status for standing in found.standings] == ["within", "within", "within", "warning"]
    assert is_carried(found.plant, found.earlier)
    assert not any(total.is_lower_bound for total in found.potential.totals)


def test_an_australian_inventory_has_no_hap_limit_and_no_hap_rows(api, pages, site):
    inventory = site.empty(programme="au")
    site.add(inventory, "materials", material="T", voc_content="100 %")
    site.add(inventory, "components", material="T", substance="Toluene", weight="100")
    site.add(inventory, "sources", source="S", equipment_type="other")
    site.add(inventory, "usage", source="S", material="T", used="10 kg")
    limit = {"limit": "L", "allowed": "1 tonne", "window": "calendar_year"}
    address = f"/api/v1/inventories/{inventory.pk}/limits/"
    assert "US law" in api.post(address, limit | {"measure": "total_hap"}).text
    assert api.post(address, limit | {"measure": "total_voc"}).status_code == 201
    report = pages.get(f"/runs/{site.estimate(inventory).pk}/forms/compliance/").text
    assert ("Total VOC" in report, "HAP" in report) == (True, False)
