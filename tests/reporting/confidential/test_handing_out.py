"""The public copy through pages and the API, and the agency's decisions on claims."""

import io
import json
import re
import zipfile

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.test import Client

from estimation.engine import estimate
from estimation.numbers import format_number
from inventory.materials.services import attach
from inventory.models import Material
from inventory.next_year.services import start_next_year
from inventory.records.snapshots import take_snapshot
from reporting.confidential.models import ClaimDecision
from tests import submissions
from tests.facilities import pdf_pages
from tests.reporting.confidential.planted import ALSO_SECRET, CODE, GOSSIP, SECRETS, SOURCE, found_in, planted_fab
from tests.submissions import as_user

EVERY_SECRET = [*dict.fromkeys(secret for secrets in SECRETS.values() for secret in secrets), *ALSO_SECRET]
USAGE_CLAIM = {"material": CODE, "covers": "usage"}


@pytest.fixture
def guarded(site):
    inventory = site.load(planted_fab(*SECRETS))
    file = SimpleUploadedFile("Zyntherix sheet.txt", GOSSIP.encode())
    attach(inventory=inventory, material=Material.objects.get(material=CODE), file=file, user=site.preparer, via="test")
    return inventory


@pytest.fixture
def version(site, guarded, monkeypatch):
    monkeypatch.setattr(submissions, "EXPLANATION", GOSSIP)
    return submissions.submitted(site, guarded)[0]


@pytest.fixture
def reviewer(version):
    client = Client()
    client.force_login(submissions.Office().reviewer, backend="django.contrib.auth.backends.ModelBackend")
    return client


def text_of(response):
    assert response.status_code == 200
    if response.content.startswith(b"%PDF"):
        text = " ".join(pdf_pages(response.content))
    elif response.content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(response.content)) as workbook:
            text = " ".join(workbook.read(name).decode() for name in workbook.namelist())
    else:
        text = re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", response.text)
    return f"{response.headers} {text}"


def test_no_form_of_the_public_copy_holds_a_claimed_field_and_the_emissions_are_unchanged(
    guarded, version, reviewer, pages, api
):
    unclaimed = estimate(planted_fab())
    own = next(total for total in unclaimed.source_totals if (total.source, total.pollutant) == (SOURCE, "Toluene"))
    # (48,213.7 − 7,391.3) gal × 8.3719 lb/gal × 37.419 %, less 2,917.9 gal × 8 lb/gal × 5.1379 % in the waste.
    before_controls_lb = 40822.4 * 8.3719 * 0.37419 - 2917.9 * 8 * 0.051379
    assert own.kg == pytest.approx(before_controls_lb * 0.1 * 0.45359237)
    secrets = [*EVERY_SECRET, format_number(before_controls_lb), str(own.uncontrolled_kg)[:9]]
    # The search does find each of them where it stands.
    private = json.dumps(take_snapshot(guarded).as_json()) + text_of(
        pages.get(f"/inventories/{guarded.pk}/forms/f.pdf")
    )
    assert found_in(f"{private} {own.uncontrolled_kg}", secrets) == secrets

    for client, base in ((pages, f"/inventories/{guarded.pk}"), (reviewer, f"/submissions/{version.pk}")):
        for form in ("/", ".pdf", ".xlsx", ".json"):
            text = text_of(client.get(f"{base}/public-copy{form}"))
            assert found_in(text, secrets) == [], (base, form)
            assert len(found_in(text, ["Confidential material 1", "Cleaning solvent blend"])) == 2
            if form in ("/", ".pdf"):
                assert format_number(before_controls_lb * 0.1) in text
        public = api.get(f"/api/v1{base}/public-copy.json").json()
        assert public == client.get(f"{base}/public-copy.json").json()
        for name, totals in (("totals", unclaimed.totals), ("source_totals", unclaimed.source_totals)):
            assert [(one["pollutant"], one["cas"], one["medium"], one["kg"]) for one in public[name]] == [
                (one.pollutant, one.cas, one.medium, one.kg) for one in totals
            ]


def test_the_preview_is_refused_until_the_run_has_the_newest_claims(site, fab, pages, api):
    base = f"/inventories/{fab.pk}"
    assert api.get(f"/api/v1{base}/public-copy.json").status_code == 409
    site.estimate(fab)
    assert "Positive photoresist" in pages.get(f"{base}/public-copy/").text
    claim = {"material": "PR-1", "covers": "identity"}
    assert list(api.post(f"/api/v1{base}/confidential_claims/", claim, format="json").json()["errors"]) == [
        "justification"
    ]
    api.post(f"/api/v1{base}/confidential_claims/", claim | {"justification": "Secret."}, format="json")
    assert [pages.get(f"{base}/public-copy{form}").status_code for form in ("/", ".pdf")] == [409, 409]
    assert "Estimate again" in pages.get(f"{base}/confidentiality/").text
    site.estimate(fab)
    assert "Positive photoresist" not in pages.get(f"{base}/public-copy/").text
    assert "Claim its composition too" in pages.get(f"{base}/confidentiality/").text
    warnings = api.get(f"/api/v1{base}/confidentiality/").json()["warnings"]
    assert [(one["code"], one["record"]) for one in warnings] == [("identity_from_components", "PR-1 / identity")]
    assert pages.get(f"{base}/public-copy.csv").status_code == 404
    assert api.get(f"/api/v1{base}/public-copy.pdf?units=stones").status_code == 400


def test_a_rejected_claim_is_published_and_the_facility_is_told(site, guarded, version, reviewer, pages):
    url, digest = f"/submissions/{version.pk}", version.digest
    assert f"{url}/claims/" in reviewer.get(f"{url}/").text
    assert reviewer.post(f"{url}/claims/", USAGE_CLAIM).status_code == 422
    mail.outbox.clear()
    assert reviewer.post(f"{url}/claims/", USAGE_CLAIM | {"reason": "<b>It is emission data."}).status_code == 302

    public = reviewer.get(f"{url}/public-copy.json")
    assert found_in(public.text, EVERY_SECRET) == ["48213.7", "7391.3", "2917.9"]
    assert [claim["status"] for claim in public.json()["claims"]] == ["standing", "standing", "rejected"]
    assert {notice.to[0] for notice in mail.outbox} == {site.preparer.email, site.certifier.email}
    assert found_in(mail.outbox[0].subject + mail.outbox[0].body, EVERY_SECRET) == []
    for page in (f"{url}/claims/", f"/inventories/{guarded.pk}/confidentiality/"):
        assert "&lt;b&gt;It is emission data." in pages.get(page).text
    version.refresh_from_db()
    assert version.digest == digest
    assert len(version.run.snapshot().records["confidential_claims"]) == 3


def test_decisions_by_api_are_made_once_can_be_reversed_and_are_kept(version, api):
    url = f"/api/v1/submissions/{version.pk}"
    api.force_authenticate(submissions.Office().reviewer)

    def post(**values):
        return api.post(f"{url}/claims/", USAGE_CLAIM | {"reason": "Because."} | values, format="json").status_code

    assert [post(material="IPA"), post(decision="reinstate"), post(), post(), post(decision="reinstate")] == [
        400,
        409,
        201,
        409,
        201,
    ]
    claim = api.get(f"{url}/claims/").json()["claims"][2]
    assert (claim["status"], [one["rejects"] for one in claim["decisions"]]) == ("standing", [True, False])
    assert found_in(api.get(f"{url}/public-copy.json").text, EVERY_SECRET) == []
    with pytest.raises(DatabaseError), transaction.atomic():
        ClaimDecision.objects.update(reason="Another.")


def test_claims_are_printed_and_carry_over_to_next_year(site, guarded, pages):
    assert GOSSIP in pages.get(f"/inventories/{guarded.pk}/forms/claims/").text
    started = start_next_year(inventory=guarded, user=site.preparer)[0]
    assert [claim["covers"] for claim in take_snapshot(started).records["confidential_claims"]] == list(SECRETS)


def test_nobody_decides_on_a_claim_that_they_signed(site, version):
    version.agency.staff.create(user=site.certifier, role="reviewer")
    ruling = {"material": CODE, "covers": "usage", "reason": "No."}
    assert as_user(site.certifier).post(f"/api/v1/submissions/{version.pk}/claims/", ruling).status_code == 403
