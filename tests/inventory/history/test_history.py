import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inventory.materials.services import attach
from inventory.records.editing import sign_changes
from inventory.records.models import Estimate, Material, Source, Stack, Usage
from inventory.records.services import change_record, delete_record
from inventory.records.storage import records_of, stored_kinds


@pytest.fixture
def log(api, fab):
    def read(**filters):
        response = api.get(f"/api/v1/inventories/{fab.pk}/history/", filters)
        assert response.status_code == 200, response.data
        return response.json()["results"]

    return read


def differences(entry):
    return {one["field"]: (one["before"], one["after"]) for one in entry["differences"]}


def change(site, record, **values):
    return change_record(record=record, values=values, user=site.certifier, via="test")


def test_pages_the_api_and_bulk_loads_are_logged_with_who_and_how(site, fab, pages, api, log):
    row = Usage.objects.first()
    pages.post(f"/inventories/{fab.pk}/records/usage/?edit={row.pk}", {"used": "13,000", "version": 1})
    api.force_authenticate(site.certifier)
    api.patch(f"/api/v1/inventories/{fab.pk}/usage/{row.pk}/", {"to_waste": ""}, format="json")
    by_api, by_page, loaded = log(sheet="usage", record=row.pk)
    assert [(one["user"], one["via"], one["action"]) for one in (by_api, by_page, loaded)] == [
        (site.certifier.email, "API", "changed"),
        (site.preparer.email, "page", "changed"),
        (site.preparer.email, "test", "added"),
    ]
    assert differences(by_page) == {"used": ("12000", "13,000")}
    assert differences(by_api) == {"to_waste": ("1500", "")}
    assert by_page["record"] == "SOLV-1 / IPA / 2025"
    assert "12000 → <strong>13,000</strong>" in pages.get(f"/inventories/{fab.pk}/history/").text


def test_a_write_in_sql_is_logged_with_nobody(fab, pages, log):
    with connection.cursor() as cursor:
        cursor.execute("SELECT set_config('fabledger.user', '', true), set_config('fabledger.via', '', true)")
    Stack.objects.filter(stack="ST-1").update(height="61")
    assert (log()[0]["user"], log()[0]["via"]) == (None, "")
    assert "via the database" in pages.get(f"/inventories/{fab.pk}/history/").text


def test_references_read_as_they_did_at_the_time_after_renaming_and_deleting(site, fab, pages, log):
    source = Source.objects.get(source="SOLV-2")
    change(site, source, stack="ST-1")
    change(site, Stack.objects.get(stack="ST-1"), stack="NORTH")
    source = change(site, source, source="RINSE", stack="ST-2")
    url = source.get_absolute_url()
    delete_record(record=source, user=site.certifier, via="test")
    second, first = log(sheet="sources", action="changed")
    assert differences(first) == {"stack": ("", "ST-1")}
    assert differences(second) == {"source": ("SOLV-2", "RINSE"), "stack": ("NORTH", "ST-2")}
    assert {one["record"] for one in log(sheet="usage", search="rinse")} == {
        f"{name} / {material} / 2025" for name in ("SOLV-2", "RINSE") for material in ("IPA", "MEOH")
    }
    assert url not in pages.get(f"/inventories/{fab.pk}/history/").text


def test_a_methods_inputs_form_a_and_attachments_are_itemized(site, fab, api, log):
    estimate = Estimate.objects.get(method="evaporation")
    change(site, estimate, inputs=estimate.inputs | {"hours": "600 hr"})
    api.patch(f"/api/v1/inventories/{fab.pk}/", {"city": "Mesa"}, format="json")
    file = SimpleUploadedFile("sheet.pdf", b"%PDF")
    attach(inventory=fab, material=Material.objects.first(), file=file, user=site.preparer, via="test")
    attached, form_a, inputs = log()[:3]
    assert attached["record"] == "IPA / sheet.pdf"
    assert differences(form_a) == {"city": ("Chandler", "Mesa")}
    assert inputs["differences"] == [
        {"field": "inputs.hours", "label": "Operating time", "before": "500 hr", "after": "600 hr"}
    ]


def test_filters(site, fab, log):
    change(site, Stack.objects.first(), description="50%_tall")
    today = str(timezone.now().date())
    for filters in ({"user": site.certifier.email.upper()}, {"action": "changed", "since": today}, {"search": "%_"}):
        assert [one["record"] for one in log(**filters)] == ["ST-1"]
    for filters in ({"until": "2001-01-01"}, {"via": "import"}, {"search": "weeks_per_year"}, {"action": "deleted"}):
        assert log(**filters) == []


@pytest.mark.parametrize(
    ("query", "field"),
    [("since=soon", "since"), ("until=NA", "until"), ("record=3", "sheet"), ("sheet=usage&record=x", "record")],
)
def test_a_bad_filter_is_named(site, pages, api, query, field):
    url = f"/inventories/{site.empty().pk}/history/?{query}"
    assert list(api.get(f"/api/v1{url}").json()["errors"]) == [field]
    assert pages.get(url).status_code == 422


def test_queries_do_not_grow_with_the_page(site, fab, api, pages):
    def queries(client, url):
        with CaptureQueriesContext(connection) as made:
            assert client.get(url).status_code == 200
        return len(made)

    url = f"/inventories/{fab.pk}/history/"
    assert queries(api, f"/api/v1{url}?page_size=2") == queries(api, f"/api/v1{url}?page_size=1000") <= 5
    assert queries(pages, url) == queries(pages, f"{url}?page=2")
    assert "51 to " in pages.get(f"{url}?page=2").text


def test_every_kind_of_record_has_its_history_on_its_page(site, fab, pages):
    sign_changes(site.certifier, "<b>by hand</b>")
    Stack.objects.update(height="99")
    text = pages.get(Stack.objects.first().get_absolute_url()).text
    assert "→ <strong>99</strong>" in text
    assert "via &lt;b&gt;by hand" in text
    for record in filter(None, (records_of(fab.pk, kind).first() for kind in stored_kinds().values())):
        assert ">added</span>" in pages.get(record.get_absolute_url()).text
