import html
import re

import pytest
from django.urls import reverse

from tests.facilities import pdf_pages


def test_scores_by_api(site, fab, api):
    run = site.estimate(fab)
    totals = {one["name"]: one for one in api.get(reverse("api:dars-totals", args=[run.pk])).json()["results"]}
    assert totals["Chlorine"]["score"] == pytest.approx({"low": 0.825, "high": 0.9})
    url = reverse("api:dars-estimates", args=[run.pk])
    first, second = api.get(url, {"total": totals["Hydrogen fluoride"]["id"]}).json()["results"]
    assert (first["technique"], second["technique"]) == ("Source test", "Emission factor")
    assert first["attributes"][0]["factor"] == {"low": 0.7, "high": 0.9}
    assert list(api.get(url, {"total": "air:nothing"}).json()["errors"]) == ["total"]


def test_a_score_is_adjusted_with_a_reason_that_travels_with_the_run(site, fab, pages):
    before = site.estimate(fab)
    page = pages.get(reverse("run-dars", args=[before.pk]), {"total": "air:7782-50-5"}).text
    assert "0.83–0.9" in page
    url = html.unescape(re.search(r'href="([^"]*dars/adjust[^"]*)"', page)[1])
    typed = pages.get(url).context["form"].values | {"specificity_factor": "1"}
    refused = pages.post(url, typed)
    assert (refused.status_code, list(refused.context["form"].errors)) == (422, ["reason"])
    assert pages.post(url, typed | {"reason": "Tested on <these> tools"}).status_code == 302
    assert pages.get(url).url.endswith("/edit/")

    after = site.estimate(fab)
    assert after.snapshot().records["dars_adjustments"][0]["pollutant"] == "Chlorine"
    # (0.9 + 1 + 0.9 + 0.7) / 4 = 0.875 and (1 + 1 + 0.9 + 0.9) / 4 = 0.95.
    page = pages.get(reverse("run-dars", args=[after.pk])).text
    assert ("0.88–0.95" in page, "Tested on &lt;these&gt; tools" in page) == (True, True)
    assert "0.88–0.95" not in pages.get(reverse("run-dars", args=[before.pk])).text
    printed = pages.get(reverse("run-form-file", args=[after.pk, "dars", "pdf"])).content
    assert "Tested on <these> tools" in " ".join(pdf_pages(printed))


def test_an_inventory_with_no_emissions_has_no_scores(site, pages, api):
    inventory = site.empty()
    assert "not been estimated" in pages.get(reverse("dars", args=[inventory.pk])).text
    run = site.estimate(inventory)
    assert "have none" in pages.get(reverse("dars", args=[inventory.pk]), follow=True).text
    assert api.get(reverse("api:dars-estimates", args=[run.pk])).json()["results"] == []
