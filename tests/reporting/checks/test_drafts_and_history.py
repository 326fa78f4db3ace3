import re

import pytest

from reporting.checks.services import checked_findings, explain
from reporting.last_year import compared_with
from reporting.submissions.copy_of_record import frozen_findings
from reporting.submissions.services import amend
from tests.facilities import pdf_pages
from tests.submissions import as_user, decided, small_plant, submitted


def test_last_years_draft_warns_the_facility_and_never_reaches_the_agency(site, pages):
    site.estimate(site.load(small_plant(year=2024, used="777 lb")))
    submission, _ = submitted(site, plant := site.load(small_plant()))
    page = pages.get(f"/inventories/{plant.pk}/checks/").text
    assert ("from 777 to 100 lb" in page, "not sent to the agency" in page) == (True, True)
    assert not [one for one in frozen_findings(submission) if "last_year" in one["code"]]
    assert "777" not in " ".join(pdf_pages(bytes(submission.files.get(path="packet.pdf").content)))


def test_last_year_is_what_this_agency_holds_and_not_its_unsent_amendment(site):
    before, reviewer = submitted(site, earlier := site.load(small_plant(year=2024, used="500 lb")))
    decided(before, reviewer, "approved")
    amend(inventory=earlier, user=site.preparer)
    site.add(earlier, "usage", source="HOOD", material="THINNER", used="277 lb", role="separate")
    site.estimate(earlier)
    submission, _ = submitted(site, plant := site.load(small_plant()))
    assert compared_with(plant) == (before.run, False)
    assert any("from 500 to 100 lb" in one["message"] for one in frozen_findings(submission))


def test_what_another_agency_was_sent_counts_as_a_draft(site):
    decided(*submitted(site, site.load(small_plant(year=2024, used="500 lb")), agency="OTHER"), "approved")
    submission, _ = submitted(site, site.load(small_plant()))
    assert not [one for one in frozen_findings(submission) if "last_year" in one["code"]]


def test_explanations_have_a_history_and_are_not_overwritten_unseen(site, fab, pages, api):
    run, url = site.estimate(fab), f"/inventories/{fab.pk}/checks/"
    key = checked_findings(run)[0].key
    explain(inventory=fab, key=key, text="A colleague's", user=site.certifier)
    refused = pages.post(url, {f"text.{key}": "Mine", f"was.{key}": ""})
    assert (refused.status_code, "meanwhile" in refused.text, ">Mine<" in refused.text) == (422, True, True)
    pages.post(url, {f"text.{key}": "Mine", f"was.{key}": "A colleague's"})
    api.delete(f"/api/v1{url}{key}/explanation/")
    changes = api.get(f"/api/v1{url}history/").json()["results"]
    assert [(one["user"], one["via"], one["before"], one["after"]) for one in changes] == [
        (site.preparer.email, "API", "Mine", ""),
        (site.preparer.email, "page", "A colleague's", "Mine"),
        (site.certifier.email, "page", "", "A colleague's"),
    ]
    assert "<strong>Mine</strong>" in as_user(site.viewer).get(f"{url}history/").text
    assert not api.get(f"/api/v1{url}").json()["stale"]


@pytest.mark.parametrize(("allowed", "sent"), [("50 lb", []), ("9 lb", ["reaches 10 lb"])])
def test_a_limit_that_last_years_draft_exceeds_does_not_bring_its_figures_to_the_agency(site, allowed, sent):
    site.estimate(site.load(small_plant(year=2024, used="4000 lb")))
    limit = {"limit": "L", "measure": "total_voc", "allowed": allowed, "window": "rolling_4_quarters"}
    submission, _ = submitted(site, site.load(small_plant(limits=[limit])))
    # After controls, three quarters of the draft's 400 lb and one of this year's 10 lb.
    assert any("302.5 lb" in one.message for one in checked_findings(submission.run))
    messages = [one["message"] for one in frozen_findings(submission) if one["code"] == "limit_exceeded"]
    assert [re.search("reaches .* lb", message)[0] for message in messages] == sent
