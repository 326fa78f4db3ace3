"""A large inventory's copy of record is made by a job. Here every inventory counts as large, and the job waits."""

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.jobs import perform_job
from inventory.materials.services import attach
from reporting.checks.services import checked_findings, explain
from reporting.submissions import services, signing
from reporting.submissions.copy_of_record import faults_in
from reporting.submissions.models import Signing, Submission
from tests.facilities import PASSWORD
from tests.submissions import SIGNATURE, Office, as_user, make_ready, post_form, sign, small_plant


@pytest.fixture
def plant(site, monkeypatch):
    monkeypatch.setattr(services, "is_large", lambda inventory_id: True)
    monkeypatch.setattr(Signing, "publish", lambda job: None)
    Office().take_on(site)
    return site.load(small_plant(year=2020))


def worked(job):
    perform_job(Signing._meta.label, job.pk)
    return Signing.objects.get(pk=job.pk)


def test_double_clicks_and_a_repeated_delivery_make_one_version_of_the_run_that_was_signed(site, plant):
    client, url, run = as_user(site.certifier), f"/inventories/{plant.pk}/submission/", make_ready(site, plant)
    typed = SIGNATURE | {"run": run.pk, "password": PASSWORD}
    assert "data-watch" in post_form(client, url, **typed).text
    again = client.post(f"/api/v1{url}", typed)
    assert (again.status_code, again.json()["state"], again.json()["signing"]["status"]) == (202, "draft", "queued")
    assert (Submission.objects.count(), mail.outbox) == (0, [])

    job = worked(worked(Signing.objects.get()))
    made = Submission.objects.get()
    assert (job.submission, made.run, made.submitted_at, faults_in(made)) == (made, run, job.requested_at, [])
    assert len([message for message in mail.outbox if made.digest in message.body]) == 4
    assert "The records stay locked" in client.get(url).text
    assert client.post(f"/api/v1{url}", typed).status_code == 409


def edit(site, plant, run):
    site.add(plant, "materials", material="SPARE")


def reword(site, plant, run):
    key = next(one.key for one in checked_findings(run) if one.explanation)
    explain(inventory=plant, key=key, text="Not what was signed.", user=site.preparer)


def add_paper(site, plant, run):
    attach(inventory=plant, material=None, file=SimpleUploadedFile("a.pdf", b"%PDF a"), user=site.preparer, via="test")


def change_agency(site, plant, run):
    Office("OTHER").take_on(site)


@pytest.mark.parametrize("change", [edit, reword, add_paper, change_agency])
def test_a_change_while_the_copy_is_made_cancels_the_signature(site, plant, monkeypatch, change):
    run = make_ready(site, plant)
    monkeypatch.setattr(signing, "files_of", lambda *_: change(site, plant, run))
    job = worked(sign(site, plant, run))
    assert (job.status, job.error, Submission.objects.exists()) == ("failed", signing.CHANGED, False)
    assert (mail.outbox[-1].to, mail.outbox[-1].subject[:13]) == ([site.certifier.email], "Not submitted")
    assert "Nothing was submitted" in as_user(site.certifier).get(f"/inventories/{plant.pk}/submission/").text


def test_signing_again_after_a_change_makes_the_only_version(site, plant):
    first = sign(site, plant, make_ready(site, plant))
    edit(site, plant, None)
    second = sign(site, plant, run := make_ready(site, plant))
    assert [worked(job).status for job in (second, first)] == ["done", "failed"]
    assert (Submission.objects.get().run, services.open_signing(plant)) == (run, None)
