import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from estimation.errors import InvalidInputsError
from inventory.errors import ConflictError
from inventory.models import Inventory, LoadedCode
from reporting.checks import models
from reporting.checks.services import checked_findings, explain
from reporting.kept import jobs
from reporting.runs.models import Run
from tests.estimation.helpers import use
from tests.sound_plant import plant
from tests.submissions import Office, sign


def codes(run):
    return [one.code for one in checked_findings(Run.objects.get(pk=run.pk))]


def test_an_explanation_clears_a_warning_keeps_the_run_fresh_and_outlives_it(site, fab):
    run = site.estimate(fab)
    first = checked_findings(run)[0]
    assert (first.blocks_submission, first.explanation) == (True, "")
    explain(inventory=fab, key=first.key, text=" No test port. ", user=site.preparer)
    assert not Run.objects.get(pk=run.pk).is_stale
    site.add(fab, "stacks", stack="ST-3")
    later = checked_findings(site.estimate(fab))
    assert [(one.code, one.explanation, one.blocks_submission) for one in later] == [
        ("stack_unused", "", True),
        ("method_not_preferred", "No test port.", False),
        ("method_not_preferred", "", True),
    ]
    with pytest.raises(InvalidInputsError, match="error cannot be explained"):
        explain(inventory=fab, key=later[0].key, text="It is spare.", user=site.preparer)


def test_explaining_needs_an_editor_and_an_open_inventory(site, fab):
    key = checked_findings(site.estimate(fab))[0].key
    with pytest.raises(PermissionDenied):
        explain(inventory=fab, key=key, text="Why", user=site.viewer)
    Inventory.objects.filter(pk=fab.pk).update(locked="Submitted.")
    with pytest.raises(ConflictError, match="Submitted"):
        explain(inventory=fab, key=key, text="Why", user=site.preparer)


def test_checks_are_worked_out_once(site, fab, pages, monkeypatch):
    calls, check = [], models.check
    monkeypatch.setattr(models, "check", lambda *given, **named: calls.append(1) or check(*given, **named))
    site.estimate(fab)
    for name in ("checks", "overview", "checks"):
        assert pages.get(reverse(name, args=[fab.pk])).status_code == 200
    assert len(calls) == 1


def test_last_year_is_the_latest_run_of_the_previous_inventory(site):
    run = site.estimate(site.load(plant(usage=[use(1500)])))
    site.estimate(site.load(plant(year=2023, usage=[use(1500)])))
    previous = site.load(plant(year=2024))
    assert codes(run) == []
    site.estimate(previous)
    assert codes(run) == ["usage_changed_from_last_year", "changed_from_last_year"]
    site.add(previous, "usage", **use(400, role="separate"))
    site.estimate(previous)
    assert codes(run) == []


def test_the_agencys_codes_are_used_but_leave_a_locked_inventory_as_it_was(site):
    inventory = site.load(plant())
    run = site.estimate(inventory)
    assert codes(run) == []
    Inventory.objects.filter(pk=inventory.pk).update(locked="Submitted.")
    LoadedCode.objects.create(list_name="sccs", code="31306501", description="Cleaning", last_year=2020)
    assert codes(run) == []
    Inventory.objects.filter(pk=inventory.pk).update(locked="")
    assert codes(run) == ["scc_retired"]


def test_checks_by_api(site, fab, api):
    url = reverse("api:checks", args=[fab.pk])
    assert api.get(url).status_code == 409
    site.estimate(fab)
    explanation = reverse("api:explanation", args=[fab.pk, api.get(url).json()["findings"][0]["key"]])
    for bad in ({}, {"text": " "}, {"text": "x" * 2001}, {"text": "a\x01b"}, {"text": ["x"]}):
        assert list(api.put(explanation, bad).json()["errors"]) == ["text"]
    assert api.put(explanation, {"text": "No test port."}).json()["blocks_submission"] is False
    assert api.get(url).json()["blocking"] == 1
    assert api.delete(explanation).status_code == 204
    assert api.get(url).json()["blocking"] == 2
    assert api.put(reverse("api:explanation", args=[fab.pk, "gone"]), {"text": "x"}).status_code == 404


def test_the_page_saves_only_changed_boxes_and_loses_nothing_when_refused(site, fab, pages):
    url = reverse("checks", args=[fab.pk])
    assert "estimate the inventory first" in pages.get(url).text
    run = site.estimate(fab)
    first, second = (one.key for one in checked_findings(run))
    explain(inventory=fab, key=second, text="A colleague's", user=site.certifier)
    assert (
        pages.post(url, {f"text.{first}": "<b>Mine</b>", f"text.{second}": "", f"was.{second}": ""}).status_code == 302
    )
    assert [one.explanation for one in checked_findings(run)] == ["<b>Mine</b>", "A colleague's"]
    page = pages.get(url).text
    assert ("&lt;b&gt;Mine" in page, "No check holds up submission" in page) == (True, True)

    refused = pages.post(url, {f"text.{first}": "Second thoughts", "text.gone": "For a warning that has gone"})
    assert refused.status_code == 422
    assert ("Second thoughts" in refused.text, "For a warning that has gone" in refused.text) == (True, True)
    assert checked_findings(run)[0].explanation == "<b>Mine</b>"


def test_the_page_says_when_a_warning_has_changed_since_it_was_explained(site, pages):
    site.estimate(site.load(plant(year=2024)))
    inventory = site.load(plant(usage=[use(1500)]))
    explain(inventory=inventory, key=checked_findings(site.estimate(inventory))[0].key, text="Grew", user=site.preparer)
    url = reverse("checks", args=[inventory.pk])
    assert "It then read" not in pages.get(url).text
    site.add(inventory, "usage", **use(500, role="separate"))
    site.estimate(inventory)
    assert "It then read: Since 2024 usage moved by 20 % or more: M from 1,000 to 1,500" in pages.get(url).text


def test_a_large_run_is_checked_on_a_worker_and_no_page_waits_for_it(site, fab, pages, api, monkeypatch):
    Office().take_on(site)
    run, base = site.estimate(fab), f"/inventories/{fab.pk}"
    monkeypatch.setattr(jobs, "HEAVY_FROM_LINES", 1)
    monkeypatch.setattr(models.Checking, "publish", lambda checking: None)
    assert "being checked" in pages.get(f"{base}/").text
    assert "data-watch" in pages.get(f"{base}/checks/").text
    assert api.get(f"/api/v1{base}/checks/").status_code == 202
    assert [one["code"] for one in api.get(f"/api/v1{base}/submission/").json()["obstacles"]] == ["checking"]
    # A signature waits for them, and so cannot slip past.
    with pytest.raises(ConflictError, match="written explanation: 2"):
        sign(site, fab, run)
    models.Checking.objects.get().perform_here()
    second = api.get(f"/api/v1{base}/checks/?page_size=1&page=2").json()
    assert (second["count"], second["blocking"], len(second["findings"]), second["next"]) == (2, 2, 1, None)
