import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from inventory.ghg.models import GasContainer, GasLedger, GhgFactorSet
from inventory.models import User
from inventory.next_year.services import start_next_year
from tests.estimation.ghg.fabs import MADE_UP_I4, SEMICONDUCTOR, ledger, records

LOAD = {"table": "I-4", "citation": "A test", "text": MADE_UP_I4}


@pytest.fixture
def inventory(site):
    return site.load(records(ledger("C2F6", 1100, closing=100, etch=1), fab_cells=SEMICONDUCTOR))


def c2f6(api, inventory):
    emission = api.get(f"/api/v1/inventories/{inventory.pk}/ghg/").json()["emissions"][0]
    return emission["kg"], emission["marks"]


def test_a_pasted_table_is_previewed_and_then_loaded(inventory, pages, api):
    url = f"/inventories/{inventory.pk}/ghg-tables/"
    assert "Preview of Table I-4" in pages.post(url, LOAD).text
    assert c2f6(api, inventory) == (800, "provisional")
    assert pages.post(url, LOAD | {"load": ""}).status_code == 302
    assert c2f6(api, inventory) == (600, "")


def test_a_faulty_paste_is_refused_at_the_field_and_kept(inventory, pages):
    response = pages.post(
        f"/inventories/{inventory.pk}/ghg-tables/", LOAD | {"text": MADE_UP_I4.replace("\t0.6", ""), "load": ""}
    )
    assert response.status_code == 422
    assert "4 cells for 5 gases" in response.text
    assert "In situ thermal cleaning" in response.text
    assert not GhgFactorSet.objects.exists()


def test_loading_again_replaces_the_table_and_leaves_an_earlier_run_alone(site, inventory, api):
    url = f"/api/v1/inventories/{inventory.pk}/ghg-tables/"
    assert api.post(url, LOAD | {"preview": True}, format="json").json()["id"] is None
    assert api.post(url, LOAD, format="json").status_code == 201
    run = site.estimate(inventory)
    api.post(url, LOAD | {"text": MADE_UP_I4.replace("\t0.6", "\t0.5")}, format="json")
    assert c2f6(api, inventory) == (500, "")
    assert api.get(f"/api/v1/runs/{run.pk}/ghg/").json()["emissions"][0]["kg"] == 600


def upload(api, inventory, name, content):
    body = {"table": "I-4", "citation": "A test", "file": SimpleUploadedFile(name, content)}
    return api.post(f"/api/v1/inventories/{inventory.pk}/ghg-tables/", body, format="multipart")


def workbook_of(text):
    workbook, output = openpyxl.Workbook(), io.BytesIO()
    for line in text.splitlines():
        workbook.active.append([float(cell) if cell.startswith("0.") else cell for cell in line.split("\t")])
    workbook.save(output)
    return output.getvalue()


@pytest.mark.parametrize("name", ["i4.csv", "i4.xlsx"])
def test_a_table_from_a_spreadsheet(inventory, api, name):
    content = MADE_UP_I4.replace("\t", ",").encode() if name == "i4.csv" else workbook_of(MADE_UP_I4)
    assert upload(api, inventory, name, content).status_code == 201
    assert c2f6(api, inventory) == (600, "")


@pytest.mark.parametrize("content", [b"PK\x03\x04\xff", b"%PDF-1.7 \xff", b"x" * (2**20 + 1), b"no,table\n"], ids=len)
def test_a_file_with_no_table_is_refused(inventory, api, content):
    assert list(upload(api, inventory, "i4.xlsx", content).json()["errors"]) == ["file"]


def test_an_inventory_keeps_its_copy_of_an_administrators_table(site, inventory, api, pages):
    administrator = APIClient()
    administrator.force_authenticate(User.objects.create_superuser("admin@example.com"))
    new, old = (
        administrator.post("/api/v1/ghg-library/", LOAD | {"edition": edition}, format="json").json()["id"]
        for edition in ("from_2025", "before_2025")
    )
    base = f"/inventories/{inventory.pk}/ghg-tables/"
    assert f"shared/{new}/" in pages.get(base).text
    assert api.post(f"/api/v1{base}shared/{old}/").status_code == 409
    assert api.post(f"/api/v1{base}shared/{new}/").status_code == 201
    assert administrator.delete(f"/api/v1/ghg-library/{new}/").status_code == 204
    assert c2f6(api, inventory) == (600, "")


@pytest.mark.parametrize(
    ("cells", "words"), [({"closing": "1001"}, "cannot be negative"), ({"etch": "0.9"}, "add up to 0.9")]
)
def test_a_ledgers_mistake_shows_at_its_field_and_loses_nothing(inventory, pages, cells, words):
    typed = ledger("SF6", etch=1, comment="From the invoices") | cells
    page = pages.post(f"/inventories/{inventory.pk}/records/ghg_ledgers/new/", typed).text
    assert words in page.partition(f'<div id="field-{next(iter(cells))}-note">')[2].partition("</div>")[0]
    assert "From the invoices" in page


def test_the_opening_stock_is_checked_against_last_years_inventory(site, inventory, api, pages):
    later, _ = start_next_year(inventory=inventory, user=site.preparer)
    record, base = GasLedger.objects.get(inventory=later), f"/api/v1/inventories/{later.pk}"
    assert api.post(f"{base}/ghg/carry-stocks/").json() == {"changed": 1}
    record.refresh_from_db()
    assert record.opening == "100 kg"
    api.patch(f"{base}/ghg_ledgers/{record.pk}/", {"opening": "90"}, format="json")
    assert "ghg_stock_break" in [finding["code"] for finding in api.get(f"{base}/ghg/").json()["findings"]]
    assert "closing stock, 100 kg" in pages.get(record.get_absolute_url()).text


def test_last_years_stock_of_a_gas_with_no_ledger_now_is_named(site, inventory, api):
    later = site.load(records(ledger("SF6", etch=1), year=2026, fab_cells=SEMICONDUCTOR))
    findings = api.get(f"/api/v1/inventories/{later.pk}/ghg/").json()["findings"]
    (gone,) = [one["message"] for one in findings if one["code"] == "ghg_stock_gone"]
    assert "C2F6 closed last year with 100 kg" in gone


def test_a_year_of_another_programme_is_not_last_year(site, inventory, api):
    # An Australian year closes in June, so its stocks do not open a US one.
    type(inventory).objects.filter(pk=inventory.pk).update(programme="au")
    later = site.load(records(ledger("SF6", etch=1), year=2026, fab_cells=SEMICONDUCTOR))
    assert "ghg_stock_gone" not in api.get(f"/api/v1/inventories/{later.pk}/ghg/").text


def test_an_opening_stock_that_makes_the_consumption_negative_is_not_carried(site, inventory, api):
    later = site.load(records(ledger("C2F6", 10, opening="", closing=500), year=2026, fab_cells=SEMICONDUCTOR))
    response = api.post(f"/api/v1/inventories/{later.pk}/ghg/carry-stocks/")
    assert (response.status_code, "C2F6 cannot open with 100 kg" in response.text) == (409, True)


def cylinders(**cells):
    """Each goes back with 5 kg."""
    return {"ledger": "C2F6", "container": "Tall cylinder", "full": "50", "heel_factor": "0.1", "returned": "0"} | cells


@pytest.mark.parametrize(
    ("cells", "field"), [({"returned": "201"}, "returned"), ({"full": "2000", "exceptional": "1005"}, "exceptional")]
)
def test_containers_that_make_the_consumption_negative_are_refused_at_the_field(inventory, pages, cells, field):
    response = pages.post(f"/inventories/{inventory.pk}/records/ghg_containers/new/", cylinders(**cells))
    # 0 + 1,100 − 100 − 1,005
    assert "comes to -5 kg" in response.text.partition(f'<div id="field-{field}-note">')[2].partition("</div>")[0]
    assert (response.status_code, "Tall cylinder" in response.text) == (422, True)
    assert not GasContainer.objects.exists()


def test_containers_may_be_entered_before_the_stocks(site, api):
    inventory = site.load(records(ledger("C2F6", closing="", etch=1)))
    base = f"/api/v1/inventories/{inventory.pk}"
    assert api.post(f"{base}/ghg_containers/", cylinders(returned="100"), format="json").status_code == 201
    url = f"{base}/ghg_ledgers/{GasLedger.objects.get().pk}/"
    # 1,000 acquired − 500 in heels leaves 500.
    assert "comes to -1 kg" in api.patch(url, {"closing": "501"}, format="json").json()["errors"]["closing"][0]
    assert GasLedger.objects.get().closing == ""
    assert api.patch(url, {"closing": "500"}, format="json").status_code == 200


def test_an_imported_negative_consumption_can_be_mended_a_step_at_a_time(site, api):
    inventory = site.load(records(ledger("C2F6", etch=1), ghg_containers=[cylinders(returned="400")]))
    base = f"/api/v1/inventories/{inventory.pk}"
    url = f"{base}/ghg_containers/{GasContainer.objects.get().pk}/"
    renamed = api.patch(f"{base}/ghg_ledgers/{GasLedger.objects.get().pk}/", {"ledger": "PFC"}, format="json")
    steps = [api.patch(url, {"returned": number}, format="json") for number in ("300", "301", "40")]
    assert [response.status_code for response in (renamed, *steps)] == [200, 200, 400, 200]
