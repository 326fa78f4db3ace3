import hashlib
import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection, transaction

from estimation import engine
from inventory.materials.services import attach, detach
from reporting.models import ResultLine
from reporting.submissions.copy_of_record import faults_in
from reporting.submissions.services import amend
from tests.facilities import pdf_pages
from tests.submissions import EXPLANATION, amended, as_user, decided, small_plant, submitted

RESULT_TABLES = [f"reporting_{name}" for name in ("resultline", "resulttotal", "tracebatch", "resultfinding")]


def execute(sql):
    with transaction.atomic(), connection.cursor() as cursor:
        # Checks that wait for the commit would otherwise be what stops a TRUNCATE.
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(sql)
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def download(user, submission):
    return as_user(user).get(f"/api/v1/submissions/{submission.pk}/copy/").content


def test_the_download_has_everything_and_anyone_can_check_its_digest(site, fab):
    sheet = SimpleUploadedFile("fiche é: 1.pdf", b"%PDF data sheet")
    attach(inventory=fab, material=None, file=sheet, user=site.preparer, via="test")
    submission, reviewer = submitted(site, fab)
    archive = zipfile.ZipFile(io.BytesIO(download(reviewer, submission)))
    files = {path: archive.read(path) for path in archive.namelist()}
    manifest = files.pop("SHA256SUMS")

    assert hashlib.sha256(manifest).hexdigest() == submission.digest
    assert manifest.decode() == "".join(f"{hashlib.sha256(data).hexdigest()}  {path}\n" for path, data in files.items())
    assert files["attachments/001-fiche_1.pdf"] == b"%PDF data sheet"
    assert json.loads(files["snapshot.json"]) == submission.run.snapshot().as_json()
    assert json.loads(files["certification.json"])["certifier_email"] == site.certifier.email
    assert EXPLANATION in {finding["explanation"] for finding in json.loads(files["findings.json"])}
    first_line, traces = json.loads(files["results.json"])["lines"][0], json.loads(files["traces.json"])
    # (12,000 - 7,000 - 1,500 - 500) gal x 6.55 lb/gal x (1 - 0.97) = 589.5 lb.
    assert first_line["kg"] == pytest.approx(589.5 * 0.45359237)
    assert traces[str(first_line["trace_blocks"][0])][0]["text"] == "12000"
    pages = pdf_pages(files["packet.pdf"])
    assert "under penalty of law" in pages[0]
    assert EXPLANATION in pages[0]
    assert any("form f" in page.lower() for page in pages)


def test_raw_sql_cannot_alter_a_submission(site):
    plant = site.load(small_plant(controls=[{"source": "HOOD", "device": "TO", "pollutant": "VOC", "efficiency": 90}]))
    submission, reviewer = submitted(site, plant)
    before, run, spare = download(reviewer, submission), submission.run_id, site.estimate(plant).pk
    own = [f"submissions_{name}" for name in ("submission", "submissionfile", "event", "tally")]
    everything = [*own, "reporting_run", "reporting_runinput", *RESULT_TABLES]
    add_file = "INSERT INTO submissions_submissionfile (submission_id, path, size, sha256, content) SELECT"
    statements = [
        *(f"DELETE FROM {table}" for table in everything),
        *(f"TRUNCATE {table} CASCADE" for table in everything),
        "TRUNCATE inventory_inventory CASCADE",
        "UPDATE submissions_submission SET digest = repeat('0', 64)",
        "UPDATE submissions_submission SET certifier_name = 'Another', status = 'in_review'",
        f"UPDATE submissions_submission SET run_id = {spare}",
        "UPDATE submissions_submission SET status = 'approved'",
        "UPDATE submissions_submission SET status = 'in_review'",
        "UPDATE submissions_submissionfile SET content = 'x'",
        f"{add_file} {submission.pk}, 'extra.txt', 1, encode(sha256('x'), 'hex'), 'x'",
        f"{add_file} submission_id, 'twin-' || path, size, sha256, content FROM submissions_submissionfile",
        "UPDATE submissions_event SET text = 'x'",
        "INSERT INTO submissions_event (submission_id, action, user_id, text, at) "
        f"VALUES ({submission.pk}, 'approved', {reviewer.pk}, '', now())",
        "UPDATE submissions_tally SET kg = 0",
        f"SELECT tally_submission({submission.pk})",
        "UPDATE reporting_run SET form_a = '{}'",
        "UPDATE reporting_runinput SET snapshot = '{}'",
        "UPDATE reporting_resulttotal SET kg = 0",
        f"INSERT INTO reporting_tracebatch (run_id, number, blocks) VALUES ({run}, 999, '[]')",
        *(
            f"UPDATE {table} SET run_id = {run}, number = number + 999 WHERE run_id = {spare}"
            for table in RESULT_TABLES
        ),
        *(
            f"UPDATE {table} SET run_id = {spare}, number = number + 999 WHERE run_id = {run}"
            for table in RESULT_TABLES
        ),
        "SET LOCAL session_replication_role = replica; DELETE FROM reporting_resultline",
    ]
    for statement in statements:
        with pytest.raises(IntegrityError, match="A submission is frozen"):
            execute(statement)
    assert download(reviewer, submission) == before

    # A run that was never submitted is as free as before.
    execute(f"DELETE FROM reporting_resultline WHERE run_id = {spare}")
    assert set(ResultLine.objects.values_list("run", flat=True)) == {run}


def test_later_edits_and_later_code_leave_a_version_as_it_was(site, monkeypatch):
    plant = site.load(small_plant())
    sheet = SimpleUploadedFile("sheet.pdf", b"%PDF")
    paper = attach(inventory=plant, material=None, file=sheet, user=site.preparer, via="test")
    first, reviewer = submitted(site, plant)
    before = download(reviewer, first)
    decided(first, reviewer, "returned")
    amend(inventory=plant, user=site.preparer)
    paper.refresh_from_db()
    detach(attachment=paper, user=site.preparer, via="test")
    control_of = engine.control_of
    monkeypatch.setattr(engine, "control_of", lambda *line: control_of(*line)._replace(emitted=1))
    second = amended(site, plant, used="200 lb")

    assert download(reviewer, first) == before
    totals = (as_user(reviewer).get(f"/api/v1/runs/{one.run_id}/totals/?pollutant=VOC") for one in (first, second))
    assert [total.json()["results"][0]["kg"] / 0.45359237 for total in totals] == pytest.approx([10, 200])
    assert json.loads(bytes(second.files.get(path="certification.json").content))["amends_digest"] == first.digest


def test_a_file_changed_with_the_triggers_taken_off_fails_verification(site):
    submission, reviewer = submitted(site, site.load(small_plant()))
    assert as_user(reviewer).get(f"/api/v1/submissions/{submission.pk}/verify/").json()["intact"]
    execute(
        "ALTER TABLE submissions_submissionfile DISABLE TRIGGER USER;"
        "UPDATE submissions_submissionfile SET content = 'x' WHERE path = 'results.json';"
        "DELETE FROM submissions_submissionfile WHERE path = 'packet.pdf'"
    )
    assert faults_in(submission) == ["packet.pdf is missing.", "results.json does not match the manifest."]
    assert (
        "not the one that was signed"
        in as_user(reviewer).get(f"/submissions/{submission.pk}/verify/", follow=True).text
    )
