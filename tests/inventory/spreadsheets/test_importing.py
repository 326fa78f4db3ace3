"""Previews and imports on the database, by page and by API."""

import datetime
import json
from dataclasses import asdict

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from inventory.jobs import JobFailedError
from inventory.models import Inventory
from inventory.records.editing import revision_of
from inventory.records.models import Usage
from inventory.records.snapshots import take_snapshot
from inventory.spreadsheets import saving, services
from inventory.spreadsheets.files.opening import File
from inventory.spreadsheets.models import Upload, UploadContent
from inventory.spreadsheets.report import changes_of
from inventory.spreadsheets.writer import to_json
from tests.inventory.spreadsheets.test_purchasing import MAPPING, ORDERS
from tests.inventory.spreadsheets.test_round_trip import any_inventory
from tests.plants import snapshot
from tests.sheets import SMALL_FAB, example_rows, plan, workbook

CHANGE = "source,material,period,used,unit\nSOLV-1,IPA,2025,13000,gal\nSOLV-2,EBR,2025,5,gal\n"


def upload(content, name="usage.csv"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def preview(api, inventory, content, name="usage.csv", **more):
    url = f"/api/v1/inventories/{inventory.pk}/imports/" if inventory else "/api/v1/imports/"
    response = api.post(url, {"file": upload(content, name), **more}, format="multipart")
    assert response.status_code == 201, response.content
    return response.json()


def apply(api, previewed):
    return api.post(f"/api/v1/imports/{previewed['id']}/apply/")


def counts(previewed):
    return [
        (one["added"], one["changed"], one["unchanged"], one["not_in_file"]) for one in previewed["outcome"]["sheets"]
    ]


def test_a_preview_writes_nothing_and_an_import_does_what_it_showed(api, fab, site):
    before = revision_of(fab)
    previewed = preview(api, fab, CHANGE)
    assert (counts(previewed), revision_of(fab)) == ([(1, 1, 0, 10)], before)
    assert previewed["outcome"]["sheets"][0]["records"][0]["cells"] == [
        {"column": "used", "before": "12000", "after": "13000"}
    ]

    assert apply(api, previewed).json()["applied"]["status"] == "done"
    changed = Usage.objects.filter(inventory=fab).first()
    assert (changed.used, changed.reclaimed, changed.version) == ("13000", "7000", 2)
    assert list(fab.changes.filter(id__gt=before).values_list("via", "user")) == [("import", site.preparer.pk)] * 2
    assert not UploadContent.objects.exists()

    after, again = revision_of(fab), preview(api, fab, CHANGE)
    assert counts(again) == [(0, 0, 2, 10)]
    assert (apply(api, again).status_code, apply(api, previewed).status_code, revision_of(fab)) == (202, 202, after)


def test_a_file_with_one_error_imports_nothing(api, fab):
    before, previewed = revision_of(fab), preview(api, fab, CHANGE + "SOLV-1,EBR,2025,x,gal\n")
    assert [(one["row"], one["column"], one["value"]) for one in previewed["outcome"]["errors"]] == [(4, "used", "x")]
    assert (apply(api, previewed).status_code, revision_of(fab)) == (409, before)


def test_a_failure_halfway_leaves_nothing(site, fab, monkeypatch):
    before = take_snapshot(fab)
    job = services.start_preview(file=File("usage.csv", CHANGE.encode()), inventory=fab, options={}, user=site.preparer)
    job.refresh_from_db()
    monkeypatch.setattr(saving, "_change_records", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        services.start_import(preview=job, user=site.preparer, queue=False).perform_here()
    assert take_snapshot(fab) == before


def test_a_preview_of_an_inventory_that_has_changed_since_is_refused(api, fab, site):
    previewed = preview(api, fab, CHANGE)
    job = services.previews_visible_to(site.preparer).get()
    waiting = services.start_import(preview=job, user=site.preparer, queue=False)
    site.add(fab, "stacks", stack="ST-9")
    with pytest.raises(JobFailedError, match="has changed since"):
        waiting.perform_here()
    waiting.fail("Changed")
    assert "has changed since" in apply(api, previewed).json()["detail"]
    assert apply(api, api.post(f"/api/v1/imports/{job.pk}/again/").json()).json()["applied"]["status"] == "done"


def test_a_locked_inventory_takes_no_import(api, fab):
    previewed = preview(api, fab, CHANGE)
    Inventory.objects.update(locked="It has been submitted.")
    assert apply(api, previewed).json()["applied"]["error"] == "It has been submitted."
    assert api.post(f"/api/v1/inventories/{fab.pk}/imports/", {"text": CHANGE}).status_code == 409


@pytest.mark.parametrize("extension", ["xlsx", "json", "zip"])
def test_an_export_makes_an_identical_inventory_at_a_new_facility(api, fab, extension):
    content = api.get(f"/api/v1/inventories/{fab.pk}/export.{extension}").content
    copy = Inventory.objects.get(pk=apply(api, preview(api, None, content, "fab")).json()["applied"]["inventory"])
    assert copy.facility != fab.facility
    assert take_snapshot(copy) == take_snapshot(fab)


def test_every_kind_of_cell_can_be_added_and_changed_in_place(site):
    first, second = any_inventory(3), any_inventory(3)
    # These records need not obey the rules across their fields, which a preview would check.
    inventory = saving.create_from_changes(
        site.facility, changes_of(plan(to_json(first), into=False)), site.preparer, lambda share: None
    )
    assert take_snapshot(inventory).records == first.records
    changes = {}
    for sheet, records in second.records.items():
        if not saving.stored_kinds()[sheet].keyed:
            records.reverse()
            changes[sheet] = {"add": [], "change": list(enumerate(records))}
    saving.save_changes(inventory, revision_of(inventory), changes, site.preparer, lambda share: None)
    assert take_snapshot(inventory).records == second.records


def test_a_workbook_makes_a_new_year_but_not_one_that_exists(api, fab):
    rows = example_rows()
    taken = preview(api, None, workbook(**rows), "fab.xlsx", facility=fab.facility_id)
    assert "already has an inventory" in taken["outcome"]["errors"][0]["message"]
    rows["facility"][1][1] = "2026"
    del rows["usage"]
    apply(api, preview(api, None, workbook(**rows), "fab.xlsx", facility=fab.facility_id))
    assert [one.year for one in fab.facility.inventories.all()] == [2026, 2025]


def test_form_a_is_changed_by_its_sheet(api, fab):
    apply(api, preview(api, fab, "city,county\nMesa,\n", "facility.csv"))
    fab.refresh_from_db()
    assert (fab.city, fab.county, fab.state) == ("Mesa", "", "AZ")


def test_a_mapping_is_remembered_for_the_facility(api, site):
    fab = site.load(snapshot(**SMALL_FAB))
    apply(api, preview(api, fab, ORDERS, "orders.csv", mapping=json.dumps(asdict(MAPPING))))
    assert [row["used"] for row in take_snapshot(fab).records["usage"]] == ["55", "1100", "0", "7"]
    assert counts(preview(api, fab, ORDERS, "again.csv")) == [(0, 0, 3, 1)]
    next_year = site.load(snapshot(year=2026, **SMALL_FAB))
    assert counts(preview(api, next_year, ORDERS.replace("2025", "2026"), "2026.csv")) == [(3, 0, 0, 0)]
    (remembered,) = api.get(f"/api/v1/inventories/{fab.pk}/purchase-mappings/").json()["results"]
    api.delete(f"/api/v1/inventories/{fab.pk}/purchase-mappings/{remembered['id']}/")
    assert preview(api, fab, ORDERS, "again.csv")["outcome"]["questions"] == ["sheet"]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "file"),
        ({"text": CHANGE, "decimal": "dot"}, "decimal"),
        ({"text": CHANGE, "units": {"mt": "heaps"}}, "units.mt"),
        ({"text": CHANGE, "units": [1]}, "units"),
        ({"text": CHANGE, "mapping": [1]}, "mapping"),
        ({"text": CHANGE, "mapping": {"columns": {"part": "a"}}}, "columns.quantity"),
        ({"text": CHANGE, "mapping": asdict(MAPPING) | {"parts": {"1": {"size": "5"}}}}, "parts.1.size"),
    ],
)
def test_a_bad_request_names_its_field(api, site, body, field):
    response = api.post(f"/api/v1/inventories/{site.empty().pk}/imports/", body)
    assert (response.status_code, list(response.json()["errors"])) == (400, [field])


def test_pasted_rows_and_answers_on_the_page(pages, fab):
    text = "source\tmaterial\tused\tunit\t<b>note</b>\r\nSOLV-2\tEBR\t1,234\tmt\t\x07"
    url = pages.post(f"/inventories/{fab.pk}/spreadsheets/", {"text": text, "sheet": "usage"}).url
    page = pages.get(url).text
    assert all(part in page for part in ("2 errors", 'name="decimal"', 'name="unit-mt"', "&lt;b&gt;note"))
    assert "not a unit that we know" in pages.post(url, {"unit-mt": "heaps"}).text
    url = pages.post(url, {"decimal": "comma", "unit-mt": "tonne"}).url
    assert "1 added, 0 changed" in pages.post(f"{url}apply/", follow=True).text
    assert take_snapshot(fab).records["usage"][-1] == {
        "source": "SOLV-2",
        "material": "EBR",
        "used": "1.234",
        "unit": "tonne",
    }


def test_a_purchasing_export_is_mapped_on_the_page(pages, site):
    fab = site.load(snapshot(**SMALL_FAB))
    url = pages.post(
        f"/inventories/{fab.pk}/spreadsheets/", {"file": upload(ORDERS, "po.csv"), "sheet": "purchases"}
    ).url
    form = pages.get(url).context["purchases"]
    assert [part for part, _, _ in form["parts"]] == ["000451", "452", "900"]
    answers = {f"column-{role}": header for role, _, header in form["roles"]} | {"period": "year", "place-0": "S-1"}
    answers |= {"part-0-material": "IPA", "part-0-size": "55 gal", "part-1-material": "IPA", "part-2-skip": "yes"}
    pages.post(f"{pages.post(url, answers).url}apply/")
    assert [row["used"] for row in take_snapshot(fab).records["usage"]] == ["1155", "7"]
    assert "po.csv" in pages.get(f"/inventories/{fab.pk}/spreadsheets/").text


def test_several_csv_files_make_a_new_facility_that_only_their_sender_can_see(pages, site):
    files = [upload("name,year\nNew Fab,2025\n", "facility.csv"), upload("stack,height\nA,5\n", "stacks.csv")]
    url = pages.post("/imports/new/", {"file": files}).url
    assert not services.previews_visible_to(site.certifier).exists()
    assert "2 added" in pages.post(f"{url}apply/", follow=True).text
    assert Inventory.objects.get().facility.role_of(site.preparer) == "certifier"


def test_old_uploads_are_cleared_away(api, fab):
    preview(api, fab, CHANGE)
    Upload.objects.update(uploaded_at=timezone.now() - datetime.timedelta(days=services.KEPT_DAYS + 1))
    preview(api, fab, CHANGE)
    assert UploadContent.objects.count() == 1


def test_every_list_has_its_downloads(pages, fab):
    assert f"/inventories/{fab.pk}/export/usage.csv" in pages.get(f"/inventories/{fab.pk}/records/usage/").text
    lines = pages.get(f"/inventories/{fab.pk}/export/usage.csv").content.decode("utf-8-sig").splitlines()
    assert (len(lines), lines[1][:30]) == (12, "SOLV-1,IPA,2025,12000,7000,150")
    assert pages.get(f"/inventories/{fab.pk}/export/usage.pdf").status_code == 404
