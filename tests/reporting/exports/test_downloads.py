from django.urls import reverse
from lxml import etree
from rest_framework.test import APIClient

from tests.estimation.helpers import entered
from tests.submissions import submitted


def test_a_run_is_exported_by_page_and_by_api(site, fab, pages, api):
    assert b"not been estimated" in pages.get(reverse("exports", args=[fab.pk])).content
    run = site.estimate(fab)
    page = pages.get(reverse("exports", args=[fab.pk]), follow=True).text
    assert all(words in page for words in ("cers.xml", "Isopropyl alcohol", "not been through EIS"))
    by_page = pages.get(reverse("run-export", args=[run.pk, "cers.xml"]))
    by_api = api.get(reverse("api:run-export", args=[run.pk, "cers.xml"]), HTTP_ACCEPT="application/xml")
    assert by_page.content == by_api.content
    assert etree.fromstring(by_api.content).findtext("{*}EmissionsYear") == "2025"
    summary = api.get(reverse("api:run-exports", args=[run.pk])).json()
    assert [one["cas"] for one in summary["left_out"]] == ["108-65-6", "67-63-0", "97-64-3", "67-64-1"]
    assert b"Acetone,67-64-1" in api.get(reverse("api:run-export", args=[run.pk, "left-out.csv"])).content
    assert api.get(reverse("api:run-export", args=[run.pk, "other.xml"])).status_code == 404


def test_stale_and_incomplete_runs_are_refused(site, fab, pages, api):
    stale = site.estimate(fab)
    site.add(fab, "estimates", **entered("unknown", "Benzene", source="SOLV-2"))
    for run, reason in ((stale, "have changed"), (site.estimate(fab), "incomplete")):
        refusal = api.get(reverse("api:run-export", args=[run.pk, "ff10-point.csv"]))
        assert (refusal.status_code, reason in refusal.json()["detail"]) == (409, True)
        assert pages.get(reverse("run-export", args=[run.pk, "cers.xml"])).status_code == 409
        page = pages.get(reverse("run-exports", args=[run.pk])).text
        assert (reason in page, "cers.xml" in page) == (True, False)


def test_a_reviewer_exports_and_scores_the_submitted_run(site, fab):
    submission, reviewer = submitted(site, fab)
    client = APIClient()
    client.force_authenticate(reviewer)
    assert client.get(reverse("api:run-export", args=[submission.run_id, "cers.xml"])).status_code == 200
    assert client.get(reverse("api:dars-totals", args=[submission.run_id])).json()["count"] == 12
    client.force_login(reviewer, backend="django.contrib.auth.backends.ModelBackend")
    assert reverse("run-exports", args=[submission.run_id]) in client.get(submission.get_absolute_url()).text
    assert "ff10-point.csv" in client.get(reverse("run-exports", args=[submission.run_id])).text
    assert "dars/adjust" not in client.get(reverse("run-dars", args=[submission.run_id])).text
