import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied

from estimation.errors import InvalidInputsError
from inventory.errors import ConflictError
from inventory.facilities.services import delete_inventory
from reporting.checks.services import checked_findings, explain
from reporting.models import ResultLine
from reporting.overview.steps import steps_of
from reporting.printed.registry import PrintedForm
from reporting.submissions import notices, readiness
from reporting.submissions.models import Submission
from reporting.submissions.services import amend
from tests.facilities import PASSWORD, pdf_pages
from tests.submissions import (
    SIGNATURE,
    Office,
    amended,
    as_user,
    decided,
    make_ready,
    post_form,
    sign,
    small_plant,
    submitted,
)


@pytest.fixture
def plant(site):
    Office().take_on(site)
    return site.load(small_plant())


def obstacles(inventory):
    return [obstacle.code for obstacle in readiness.readiness_of(inventory).obstacles]


def test_each_obstacle_is_named_until_it_is_gone(site):
    plant = site.load(small_plant(year=2020))
    assert obstacles(plant) == ["no_agency", "no_results"]
    Office().take_on(site)
    plant.refresh_from_db()
    run = site.estimate(plant)
    assert "unexplained" in obstacles(plant)
    site.add(plant, "materials", material="SPARE", name="Spare")
    assert obstacles(plant) == ["stale"]
    with pytest.raises(ConflictError, match="have changed since"):
        sign(site, plant, run)
    assert not Submission.objects.exists()


@pytest.mark.parametrize(
    ("sheets", "code"),
    [
        ({"used": "unknown"}, "incomplete"),
        ({"usage": []}, "empty"),
        ({"usage": [{"source": "HOOD", "material": "THINNER", "used": "1 lb", "role": "comparison"}]}, "empty"),
        ({"sources": [{"source": "HOOD", "equipment_type": "solvent_station"}]}, "errors"),
    ],
)
def test_results_that_are_incomplete_empty_or_in_error_cannot_be_signed(site, sheets, code):
    Office().take_on(site)
    plant = site.load(small_plant(**sheets))
    run = make_ready(site, plant)
    assert code in obstacles(plant)
    with pytest.raises(ConflictError):
        sign(site, plant, run)


def test_a_warning_blocks_until_it_is_explained(site, fab):
    Office().take_on(site)
    run = make_ready(site, fab)
    assert obstacles(fab) == []
    explained = next(finding for finding in checked_findings(run) if finding.explanation)
    explain(inventory=fab, key=explained.key, text="", user=site.preparer)
    with pytest.raises(ConflictError, match="written explanation: 1"):
        sign(site, fab, run)


def test_only_a_certifier_with_their_password_signs_and_only_the_run_that_they_saw(site, plant):
    seen, latest = make_ready(site, plant), site.estimate(plant)
    with pytest.raises(PermissionDenied):
        sign(site, plant, latest, user=site.preparer)
    for password in ("wrong", "", None, 7, "nul\x00", "\ud800"):
        with pytest.raises(InvalidInputsError, match="not your password"):
            sign(site, plant, latest, password=password)
    with pytest.raises(ConflictError, match="latest results are now"):
        sign(site, plant, seen)
    assert not Submission.objects.exists()
    assert sign(site, plant, latest).number == 1


def test_guessing_at_the_password_is_locked_out(site, plant, settings):
    run = make_ready(site, plant)
    for password in [*["wrong"] * settings.AXES_FAILURE_LIMIT, PASSWORD]:
        with pytest.raises(InvalidInputsError):
            sign(site, plant, run, password=password)


def test_a_wrong_password_keeps_what_was_typed_and_a_double_click_makes_one_version(site, plant):
    pages, url = as_user(site.certifier), f"/inventories/{plant.pk}/submission/"
    typed = SIGNATURE | {"run": make_ready(site, plant).pk, "note": "See <b>bay 2</b>"}
    refused = post_form(pages, url, **typed, password="wrong")
    assert (refused.status_code, "See &lt;b&gt;bay 2" in refused.text) == (422, True)
    assert post_form(pages, url, **typed | {"note": "a\x00b"}, password="wrong").status_code == 422
    clicks = [post_form(pages, url, **typed, password=PASSWORD).redirect_chain for _ in range(2)]
    assert clicks == [[(Submission.objects.get().get_absolute_url(), 302)]] * 2


def test_the_records_are_locked_until_a_decision_and_an_amendment(site, plant):
    first, reviewer = submitted(site, plant)
    with pytest.raises(ConflictError, match="Ask them to return it"):
        amend(inventory=plant, user=site.preparer)
    decided(first, reviewer, "approved")
    with pytest.raises(ConflictError, match="start an amendment"):
        site.add(plant, "materials", material="SPARE")
    assert steps_of(plant)[-1][:3] == ("Certify and submit", "done", "Version 1: approved.")
    for _ in range(2):
        amend(inventory=plant, user=site.preparer)
    with pytest.raises(ConflictError, match="is kept"):
        delete_inventory(inventory=plant, user=site.certifier, via="test")
    with pytest.raises(InvalidInputsError, match="what this amendment changes"):
        sign(site, plant, site.estimate(plant))
    amended(site, plant, used="110 lb")
    assert list(plant.submissions.values_list("number", "status")) == [(2, "submitted"), (1, "approved")]


def test_a_report_that_cannot_be_certified_is_named_and_holds_nothing_up(site, plant, monkeypatch):
    report = PrintedForm("x", "Gas report", lambda data: [], 9, why_uncertifiable=lambda data: "It is provisional.")
    monkeypatch.setattr(readiness, "printed_forms", lambda context: {"x": report})
    run = make_ready(site, plant)
    ResultLine.objects.filter(run=run, number=1).update(subject="ghg", kg=None, error="No factor.")
    submission = sign(site, plant, run)
    assert [one["report"] for one in submission.not_certified] == ["Gas report", "Totals marked incomplete"]
    first_page = pdf_pages(bytes(submission.files.get(path="packet.pdf").content))[0]
    assert "Not certified: Gas report. It is provisional." in first_page
    assert "Not certified: Gas report." in as_user(Office().reviewer).get(submission.get_absolute_url()).text


def test_both_sides_are_sent_the_digest(site, plant):
    submission, _ = submitted(site, plant)
    assert {message.to[0] for message in mail.outbox if submission.digest in message.body} == {
        person.email for person in (site.preparer, site.certifier, Office().reviewer, Office().administrator)
    }


def test_a_mail_server_that_refuses_undoes_nothing(site, plant, monkeypatch):
    def refuse(**_):
        raise ConnectionRefusedError

    monkeypatch.setattr(notices, "send_notice", refuse)
    assert submitted(site, plant)[0] == Submission.objects.get()
