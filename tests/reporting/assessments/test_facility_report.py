"""The demo's second photoresist: 2,000 L at 1.05 kg/L, with 25 % resin, is 525 kg of resin."""

import pytest

from fabledger.demo import Demo, photoresist
from reporting.assessments.models import Assessment
from tests.facilities import pdf_pages


@pytest.fixture
def coater(site, fab):
    photoresist.load(Demo(users={"preparer": site.preparer}, inventories={"example_fab": fab}))
    return fab


def report(pages, inventory):
    return pages.get(f"/inventories/{inventory.pk}/forms/photoresist/?units=metric").text


def test_the_demos_resist_reaches_the_totals_and_the_report(site, coater, api, pages):
    run = site.estimate(coater)
    totals = api.get(f"/api/v1/runs/{run.pk}/totals/").json()["results"]
    assert {one["medium"]: one["kg"] for one in totals if one["cas"] == "9016-83-5"} == pytest.approx(
        {
            "undivided": 525 * 0.006,
            "incineration": 525 * 0.994 * (0.01 + 0.99 * 0.93),
            "water": 525 * 0.994 * 0.99 * 0.07,
        }
    )
    assert "Novolac resin: COAT-1 / PR-2" in report(pages, coater)
    pdf = pages.get(f"/inventories/{coater.pk}/forms/photoresist.pdf?units=metric").content
    assert "All parts 525 Bought 525" in " ".join(pdf_pages(pdf))
    assert Assessment.objects.get().outcome["sites"] == 3


def test_the_report_gives_no_figure_for_a_row_counted_twice(site, coater, pages):
    site.add(coater, "usage", source="COAT-1", material="PR-2", used="5 L", method="photoresist")
    site.estimate(coater)
    page = report(pages, coater)
    assert "estimates the same release" in page
    assert "All parts" not in page


def test_a_bad_setting_is_refused_at_its_field(fab, api):
    url = f"/api/v1/inventories/{fab.pk}/photoresist_settings/"
    assert list(api.post(url, {"source": "COAT-1", "container_residue": 100}).json()["errors"]) == ["container_residue"]
    assert api.post(url, {"source": "COAT-1", "on_wafer": "unknown"}).status_code == 201
