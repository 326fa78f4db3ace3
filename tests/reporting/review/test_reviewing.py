import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied

from inventory.errors import ConflictError
from inventory.records.models import Usage
from inventory.records.services import change_record
from reporting.review.joining import leave_agency
from reporting.review.threads import open_thread
from reporting.submissions.services import amend
from tests.facilities import PASSWORD
from tests.submissions import (
    SIGNATURE,
    Office,
    amended,
    as_user,
    decided,
    make_ready,
    post_form,
    small_plant,
    submitted,
)

ROW = {"sheet": "usage", "record": "HOOD / THINNER / 2025"}


@pytest.fixture
def plant(site):
    return site.load(small_plant())


def ok(response, status=200):
    assert response.status_code == status, response.content
    return response.json()


def test_submit_comment_return_amend_compare_and_approve_by_api(site, plant):
    office = Office().take_on(site)
    certifier, preparer, reviewer = map(as_user, (site.certifier, site.preparer, office.reviewer))
    filing, queue = f"/api/v1/inventories/{plant.pk}/submission/", f"/api/v1/agencies/{office.agency.pk}/queue/"

    def submit(**more):
        make_ready(site, plant)
        draft = ok(certifier.get(filing))
        assert (draft["state"], draft["obstacles"]) == ("draft", [])
        signed = SIGNATURE | {"run": draft["run"], "password": PASSWORD} | more
        made = ok(certifier.post(filing, signed), 201)
        assert certifier.post(filing, signed).status_code == 409
        return f"/api/v1/submissions/{made['id']}"

    assert ok(reviewer.get(queue))["count"] == 0
    first = submit()
    row = ok(reviewer.get(f"{first}/records/?sheet=usage"))["results"][0]
    thread = ok(reviewer.post(f"{first}/threads/", {"sheet": "usage", "record": row["record"], "text": "Low?"}), 201)
    assert [(one["status"], one["open_threads"]) for one in ok(reviewer.get(queue))["results"]] == [("in_review", 1)]
    assert list(ok(reviewer.post(f"{first}/decision/", {"status": "returned"}), 400)["errors"]) == ["reasons"]
    ok(reviewer.post(f"{first}/decision/", {"status": "returned", "reasons": "Usage is low."}))
    assert ok(preparer.get(first + "/"))["events"][-1]["text"] == "Usage is low."

    assert ok(preparer.post(f"{filing}amend/"))["state"] == "draft"
    ok(preparer.patch(f"/api/v1/inventories/{plant.pk}/usage/{Usage.objects.get().pk}/", {"used": "150 lb"}))
    answer = {"text": "A drum was missed.", "action": "resolved"}
    assert ok(preparer.post(f"/api/v1/threads/{thread['id']}/comments/", answer), 201)["is_resolved"]
    second = submit(note="Added the drum.")

    for client in (reviewer, preparer):
        voc = ok(client.get(f"{second}/comparison/"))["totals"][0]
        assert (voc["key"], voc["percent"]) == ("VOC", pytest.approx(50))
        assert voc["causes"][0]["differences"] == [
            {"input": "Used", "before": "100 lb", "after": "150 lb", "origin": ""}
        ]
    comments = ok(reviewer.get(f"{second}/threads/"))["results"][0]["comments"]
    assert [(one["from_agency"], one["text"]) for one in comments] == [(True, "Low?"), (False, "A drum was missed.")]
    ok(reviewer.post(f"{second}/decision/", {"status": "approved"}))
    versions = ok(preparer.get("/api/v1/submissions/"))["results"]
    assert [(one["number"], one["status"], one["is_superseded"]) for one in versions] == [
        (2, "approved", False),
        (1, "returned", True),
    ]
    to_preparer = [message.subject.partition(" ")[0] for message in mail.outbox if message.to == [site.preparer.email]]
    assert to_preparer == ["Submitted:", "Comment", "Returned:", "Submitted:", "Approved:"]


def test_a_reviewer_reads_every_form_and_trace_that_was_submitted_and_no_draft(site, plant):
    earlier = site.estimate(plant)
    submission, reviewer = submitted(site, plant)
    decided(submission, reviewer, "returned")
    amend(inventory=plant, user=site.preparer)
    change_record(record=Usage.objects.get(), values={"used": "7654 lb"}, user=site.preparer, via="test")
    pages, draft = as_user(reviewer), site.estimate(plant)

    run = f"/runs/{submission.run_id}/"
    for url in (run, f"{run}lines/1/", f"{run}forms/b/", f"/submissions/{submission.pk}/records/usage/"):
        page = pages.get(url)
        assert (page.status_code, "7654" in page.text, "7,654" in page.text) == (200, False, False)
    for url in (f"/runs/{earlier.pk}/", f"/runs/{draft.pk}/", f"/inventories/{plant.pk}/"):
        assert pages.get(url).status_code == pages.get(f"/api/v1{url}").status_code == 404
    assert as_user(Office("OTHER").reviewer).get(run).status_code == 404


def test_a_new_agency_sees_nothing_that_went_to_the_old_one(site, plant):
    first, old_reviewer = submitted(site, plant)
    open_thread(submission=first, **ROW, text="Why?", user=old_reviewer)
    with pytest.raises(ConflictError, match="waiting for a decision"):
        leave_agency(facility=site.facility, user=site.certifier)
    decided(first, old_reviewer, "approved")
    leave_agency(facility=site.facility, user=site.certifier)
    api = as_user(Office("OTHER").take_on(site).reviewer)
    second = amended(site, plant, used="110 lb")

    assert api.get(f"/api/v1/submissions/{second.pk}/comparison/").status_code == 409
    assert ok(api.get(f"/api/v1/submissions/{second.pk}/threads/"))["count"] == 0
    assert [one["id"] for one in ok(as_user(old_reviewer).get("/api/v1/submissions/"))["results"]] == [first.pk]


def test_last_year_is_its_newest_version_that_was_not_returned(site):
    last_year = site.load(small_plant(year=2024))
    approved, reviewer = submitted(site, last_year)
    decided(approved, reviewer, "approved")
    decided(amended(site, last_year, used="500 lb"), reviewer, "returned")
    submission, _ = submitted(site, site.load(small_plant(used="110 lb")))
    url = f"/submissions/{submission.pk}/comparison/"
    compared = ok(as_user(reviewer).get(f"/api/v1{url}?against=year"))
    assert (compared["baseline"], compared["totals"][0]["percent"]) == (approved.pk, pytest.approx(10))
    assert "Used: 100 lb → <strong>110 lb" in as_user(reviewer).get(url).text
    assert as_user(reviewer).get(f"{url}?against=mars").status_code == 400


def test_a_decision_is_made_once_and_not_by_whoever_signed(site, plant):
    submission, reviewer = submitted(site, plant)
    submission.agency.staff.create(user=site.certifier, role="reviewer")
    with pytest.raises(PermissionDenied, match="You signed"):
        decided(submission, site.certifier, "approved")
    opened_earlier = plant.submissions.get()
    decided(submission, reviewer, "approved")
    with pytest.raises(ConflictError, match="already been approved"):
        decided(opened_earlier, Office().administrator, "returned")
    assert list(submission.events.values_list("action", flat=True)) == ["submitted", "in_review", "approved"]


def test_a_thread_keeps_text_as_text_and_out_of_the_mail(site, plant):
    submission, reviewer = submitted(site, plant)
    thread, twin = (open_thread(submission=submission, **ROW, text="<b>Recipe?</b>", user=reviewer) for _ in range(2))
    assert thread == twin
    pages, url = as_user(site.preparer), thread.get_absolute_url()
    for page in (url, Usage.objects.get().get_absolute_url(), f"/inventories/{plant.pk}/submission/"):
        assert "&lt;b&gt;Recipe?" in pages.get(page).text
    assert post_form(pages, url, action="commented", text=" ").status_code == 422
    for _ in range(2):
        assert post_form(pages, url, action="resolved").status_code == 200
    assert "Reopen it first" in post_form(pages, url, action="commented", text="More").text
    post_form(as_user(reviewer), url, action="reopened", text="Not yet.")

    assert list(thread.comments.values_list("action", flat=True)) == ["commented", "resolved", "reopened"]
    assert [message.to for message in mail.outbox if "resolved" in message.body] == [[reviewer.email]]
    assert not any("Recipe" in message.body or "THINNER" in message.body for message in mail.outbox)


def test_bad_input_to_threads_and_decisions_names_its_field(site, plant):
    submission, reviewer = submitted(site, plant)
    thread = open_thread(submission=submission, **ROW, text="Why?", user=reviewer)
    threads, replies = f"submissions/{submission.pk}/threads/", f"threads/{thread.pk}/comments/"
    for path, body, field in [
        (threads, ROW | {"sheet": "recipes", "text": "?"}, "sheet"),
        (threads, ROW | {"record": "HOOD", "text": "?"}, "record"),
        (threads, ROW | {"text": "x" * 4001}, "text"),
        (replies, {"text": ["a"]}, "text"),
        (replies, {"text": "a", "action": {}}, "action"),
        (f"submissions/{submission.pk}/decision/", {"status": "submitted"}, "status"),
    ]:
        assert list(ok(as_user(reviewer).post(f"/api/v1/{path}", body), 400)["errors"]) == [field]
