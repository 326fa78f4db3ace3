import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.materials.services import attach
from inventory.models import Inventory, Material
from inventory.next_year.services import NEXT_YEAR, start_next_year
from inventory.records.models import Estimate, Usage
from inventory.records.snapshots import take_snapshot
from tests.facilities import Site
from tests.plants import example_fab


@pytest.fixture
def started(site, fab):
    return start_next_year(inventory=fab, user=site.preparer)[0]


def last_year(api, inventory, sheet="usage"):
    rows = api.get(f"/api/v1/inventories/{inventory.pk}/last-year/{sheet}/").json()["results"]
    return [(row["record"], row["last_year"]) for row in rows]


def test_the_facility_page_starts_next_year_from_a_submitted_one(site, fab, pages):
    for material, name in ((Material.objects.get(material="EBR"), "sheet.pdf"), (None, "cover.pdf")):
        attach(inventory=fab, material=material, file=SimpleUploadedFile(name, b"%PDF"), user=site.preparer, via="test")
    Inventory.objects.update(locked="It has been submitted.")
    before, url = take_snapshot(fab), f"/inventories/{fab.pk}/next-year/"
    assert url in pages.get(site.facility.get_absolute_url()).text
    assert "Start 2026 from 2025" in pages.get(url).text

    response = pages.post(url)
    started = site.facility.inventories.get(year=2026)
    assert (response["Location"], started.locked) == (started.get_absolute_url(), "")
    assert take_snapshot(fab) == before
    (copy,) = started.attachments.all()
    assert (copy.material.key, copy.material.inventory, bytes(copy.content)) == ("EBR", started, b"%PDF")
    assert fab.attachments.count() == 2
    assert set(started.changes.values_list("user", "via")) == {(site.preparer.pk, NEXT_YEAR)}
    assert site.estimate(started).incomplete


def test_the_api_starts_it_once(site, fab, api):
    first, second = (api.post(f"/api/v1/inventories/{fab.pk}/next-year/") for _ in range(2))
    assert (first.status_code, first.json()["year"], first.json()["copied"]["usage"]) == (201, 2026, 11)
    assert (second.status_code, site.facility.inventories.count()) == (409, 2)


def test_there_is_no_year_after_the_last(site, pages):
    url = f"/inventories/{site.empty(2069).pk}/next-year/"
    assert (pages.get(url).status_code, pages.post(url).status_code) == (200, 409)


def test_last_years_quantities_stand_beside_empty_and_filled_ones(started, pages, api):
    row = Usage.objects.filter(inventory=started).first()
    table = f"/inventories/{started.pk}/records/usage/"
    for filled in ({}, {"used": "9", "unit": "L", "period": ""}):
        Usage.objects.filter(pk=row.pk).update(**filled)
        for url in (table, f"{table}?edit={row.pk}", row.get_absolute_url(), f"{row.get_absolute_url()}edit/"):
            text = pages.get(url).text
            assert "2025: 12000 gal<" in text
            assert "2025: 7000 gal<" in text
    estimate = Estimate.objects.get(inventory=started, method="evaporation")
    assert "2025: 500 hr<" in pages.get(f"{estimate.get_absolute_url()}edit/").text
    assert "2025: activity 30 wafers/hr<" in pages.get(f"/inventories/{started.pk}/records/estimates/").text
    assert last_year(api, started)[2] == ("SOLV-1 / BLEND / 2026-Q2", {"used": "1100 gal", "reclaimed": "700 gal"})
    assert last_year(api, started, "estimates")[3][1] == {"inputs.hours": "500 hr"}


def test_twins_pair_up_in_order_and_a_new_record_has_no_last_year(site, fab, api):
    site.add(fab, "usage", source="SOLV-2", material="IPA", period="2025", used="7 kg", role="separate")
    started = start_next_year(inventory=fab, user=site.preparer)[0]
    site.add(started, "usage", source="WET-1", material="IPA", used="1 gal")
    rows = last_year(api, started)
    assert [values["used"] for label, values in rows if label == "SOLV-2 / IPA / 2026"] == ["1500 lb", "7 kg"]
    assert rows[-1] == ("WET-1 / IPA", {})


def test_another_facilitys_year_is_never_shown(site, api):
    Site("Other Plant").load(example_fab())
    own = example_fab()
    own.facility["year"] = "2026"
    own.records["usage"] = [{"source": "SOLV-1", "material": "IPA", "used": "1 gal"}]
    assert last_year(api, site.load(own)) == [("SOLV-1 / IPA", {})]
