import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from fabledger.demo.ghg import SHEETS
from inventory.records.snapshots import add_records
from inventory.records.storage import stored_kinds
from reporting.dashboard import models
from reporting.kept import jobs
from reporting.submissions.services import amend
from tests.planned_plant import HOSTILE, planned_plant
from tests.submissions import decided, small_plant, submitted


def estimated(site, *args, **more):
    inventory = site.load(planned_plant(*args, **more))
    site.estimate(inventory)
    return inventory


def read(api, site, **query):
    response = api.get(reverse("api:dashboard", args=[site.facility.pk]), query)
    assert response.status_code == 200, response.content
    return response.json()


def page_of(pages, site, **query):
    response = pages.get(reverse("dashboard", args=[site.facility.pk]), query)
    assert response.status_code == 200
    return html.fromstring(response.content.decode())


def many_sources(count):
    """S1 uses 1 kg of toluene, S2 2 kg, and so on."""
    return {
        "sources": [{"source": f"S{kg}", "equipment_type": "other"} for kg in range(1, count + 1)],
        "usage": [{"source": f"S{kg}", "material": "TOL", "used": kg, "unit": "kg"} for kg in range(1, count + 1)],
    }


def test_headlines_trends_rankings_and_headroom(site, api):
    estimated(site, 2024, 0.5)
    estimated(site)
    found = read(api, site)
    headlines = [(one["total"]["key"], one["total"]["kg"], one["change_percent"]) for one in found["headlines"]]
    assert headlines == [("VOC", 1400, 100), ("HAP", 1000, 100)]
    assert [(one["year"], one["total"]["kg"]) for one in found["years"]] == [(2024, 700), (2025, 1400)]
    quarters = [(one["period"], one["kg"], one["spread_kg"]) for one in found["quarters"]]
    assert quarters[3:5] == [("2024-Q4", 200 + 50, 50), ("2025-Q1", 100 + 100, 100)]
    assert [(one["name"], one["kg"]) for one in found["sources"]] == [("HOOD", 1000), ("WIPE", 400)]
    assert [(one["name"], one["kg"]) for one in found["materials"]] == [("TOL", 1000), (HOSTILE, 400)]
    cap, all_haps, one_hap = found["gauges"]
    assert (cap["kg"], cap["headroom_kg"], cap["status"]) == (1400, 600, "Within the limit")
    # 25 and 10 short tons. With no maximum rates, the actual emissions are only a lower bound.
    assert [one["allowed_kg"] for one in (all_haps, one_hap)] == pytest.approx([22_679.6185, 9_071.8474])
    assert (one_hap["kg"], one_hap["is_lower_bound"], one_hap["status"]) == (1000, True, "Not known")
    assert found["open_findings"] > 0
    assert found["to_do"][0]["title"] == "Describe the facility (Form A)"
    assert read(api, site, year=2024, pollutant="67-63-0")["sources"][0]["kg"] == 200


def test_every_mark_leads_to_lines_that_add_up_to_it_and_stands_in_a_table(site, pages):
    estimated(site, **many_sources(7))
    page = page_of(pages, site, units="metric")
    assert not page.xpath("//main//b")
    for chart in page.xpath("//section[figure]"):
        rows = chart.xpath(".//tbody/tr")
        assert chart.xpath("figure//a/@href") == [row.xpath("th/a/@href")[0] for row in rows]
        for row in rows:
            behind = html.fromstring(pages.get(row.xpath("th/a/@href")[0]).content.decode())
            counted = [cell.text_content().split()[-1] for cell in behind.xpath("//tbody/tr/td[last()]")]
            assert sum(map(float, counted)) == float(row[1].text.replace(",", ""))
    assert page.xpath("//tr[th='3 others']/td[1]/text()") == [str(1 + 2 + 3)]


def test_stale_and_incomplete_figures_are_marked(site, api, pages):
    inventory = estimated(site)
    site.add(inventory, "usage", source="WIPE", material="TOL", period="2025-Q2", used="unknown", unit="kg")
    found = read(api, site)
    assert (found["is_stale"], found["gauges"][0]["status"]) == (True, "Out of date")
    assert all("out of date" in label for label in page_of(pages, site).xpath("//figure//a/@aria-label"))
    site.estimate(inventory)
    found = read(api, site)
    assert (found["is_stale"], found["headlines"][0]["total"]["incomplete"]) == (False, True)
    # The second quarter failed, and the others have no entry for what it used.
    assert all(one["incomplete"] for one in found["quarters"])
    assert [one["incomplete"] for one in found["sources"]] == [False, True]


def test_a_rolling_window_follows_last_years_results(site, api):
    estimated(site)
    assert "Worst earlier in the year: incomplete" in read(api, site)["gauges"][0]["note"]
    estimated(site, 2024, 2)
    # The window to 2025-Q1 holds 2 × (300 + 400 + 500) + 200 = 2,600 kg.
    assert "Worst earlier in the year: exceeded" in read(api, site)["gauges"][0]["note"]


def test_co2e_is_that_of_the_greenhouse_gas_report(site, fab, api, pages):
    sheets = SHEETS | {"ghg_fabs": [SHEETS["ghg_fabs"][0] | {"wafer_size": "200"}]}
    records = {name: [stored_kinds()[name].clean(raw, fab.context) for raw in rows] for name, rows in sheets.items()}
    add_records(inventory=fab, records=records, user=site.preparer, via="test")
    site.estimate(fab)
    report, found = api.get(reverse("api:ghg", args=[fab.pk])).json(), read(api, site, pollutant="CO2e")
    total = found["pollutant"]
    assert total["kg"] == pytest.approx(report["co2e_t"] * 1000)
    assert "provisional" in total["mark"]
    assert sum(one["kg"] or 0 for one in found["materials"]) == pytest.approx(total["kg"])
    assert found["gauges"][-1]["headroom_kg"] == pytest.approx(25_000_000 - total["kg"])
    page = page_of(pages, site, pollutant="CO2e")
    assert "provisional" in page.xpath("//a[@class='card figure']")[-1].text_content()
    assert b"In the chart (t CO2e)" in pages.get(page.xpath("//figure//a/@href")[-1]).content


def test_an_australian_facility_sees_npi_thresholds_and_no_hap_or_pounds(site, api, pages):
    estimated(site, 2025, 12, programme="au")
    found = read(api, site)
    assert [one["period"] for one in found["quarters"]] == ["2024-Q3", "2024-Q4", "2025-Q1", "2025-Q2"]
    toluene = next(one for one in found["gauges"] if one["name"] == "Toluene")
    assert (toluene["kg"], toluene["headroom_kg"], toluene["status"]) == (12_000, 10_000 - 12_000, "Reported")
    words = page_of(pages, site).text_content()
    assert not [word for word in ("HAP", " lb", "Pounds", "Short tons") if word in words]


def test_an_empty_facility_is_told_what_to_do(site, api, pages):
    assert "Start an inventory" in page_of(pages, site).text_content()
    assert read(api, site)["year"] is None
    inventory = site.empty()
    assert "List the materials" in page_of(pages, site).text_content()
    site.estimate(inventory)
    assert "found no releases" in page_of(pages, site).text_content()


@pytest.mark.parametrize("query", [{"year": "1999"}, {"year": "x"}, {"pollutant": "Unobtainium"}])
def test_a_bad_query_is_named(site, api, query):
    estimated(site)
    response = api.get(reverse("api:dashboard", args=[site.facility.pk]), query)
    assert (response.status_code, list(response.json()["errors"])) == (400, list(query))


def test_queries_do_not_grow_with_the_rows_and_read_no_snapshot_or_line(site, pages):
    def queries():
        page_of(pages, site)
        with CaptureQueriesContext(connection) as captured:
            page_of(pages, site)
        return [query["sql"] for query in captured]

    inventory = estimated(site, **many_sources(5))
    few = queries()
    inventory.delete()
    estimated(site, **many_sources(60))
    assert len(queries()) == len(few)
    assert not [sql for sql in few if "runinput" in sql or "resultline" in sql]


def test_a_large_run_is_added_up_on_a_worker(site, api, pages, monkeypatch):
    estimated(site)
    monkeypatch.setattr(jobs, "HEAVY_FROM_LINES", 1)
    monkeypatch.setattr(models.Digest, "publish", lambda digest: None)
    assert api.get(reverse("api:dashboard", args=[site.facility.pk])).status_code == 202
    assert page_of(pages, site).xpath("//*[@data-watch]")
    models.Digest.objects.get().perform_here()
    assert read(api, site)["pollutant"]["kg"] == 1400


def test_a_limit_stands_as_on_the_compliance_page_while_last_year_is_being_amended(site, api):
    before, reviewer = submitted(site, earlier := site.load(small_plant(year=2024)))
    decided(before, reviewer, "returned")
    amend(inventory=earlier, user=site.preparer)
    site.add(earlier, "usage", source="HOOD", material="THINNER", used="3900 lb", role="separate")
    site.estimate(earlier)
    limit = {"limit": "L", "measure": "total_voc", "allowed": "50 lb", "window": "rolling_4_quarters"}
    site.estimate(inventory := site.load(small_plant(limits=[limit])))
    # Three quarters of last year's 400 lb are in the first window. Of the 10 lb that was submitted, they would fit.
    assert api.get(reverse("api:compliance", args=[inventory.pk])).json()["limits"][0]["status"] == "exceeded"
    assert read(api, site)["gauges"][0]["tone"] == "error"
