import re

import pytest

from inventory.records import snapshots
from reporting.documents import pdf
from reporting.documents.blocks import Column, Document, Section, Table
from reporting.kept import lists
from reporting.printed import views
from tests.facilities import Site, pdf_pages


@pytest.fixture
def large(fab, site, monkeypatch):
    monkeypatch.setattr(snapshots, "LARGE_FROM_RECORDS", 10)
    return site.estimate(fab)


def test_a_document_set_in_parts_loses_no_row_and_numbers_its_pages_through(monkeypatch):
    monkeypatch.setattr(pdf, "ROWS_A_PART", 40)
    table = Table([Column("Heading"), Column("Value")], [["SOLV-1"], *([f"row{n}", "1"] for n in range(130))])
    shares = []
    pages = pdf_pages(pdf.to_pdf(Document("Long", "Fab", [Section("Form", [table])]), shares.append))
    assert re.findall(r"row(\d+)", " ".join(pages)) == [str(n) for n in range(130)]
    assert all(f"Page {n}" in page and "SOLV-1" in page and "Heading" in page for n, page in enumerate(pages, start=1))
    assert shares == [0, 0.25, 0.5, 0.75]


def test_a_long_form_is_shown_a_page_at_a_time_and_follows_the_records(api, pages, fab, large, monkeypatch):
    def sources():
        url = f"/inventories/{fab.pk}/forms/c/"
        shown = [
            pages.get(url, {"page": number}).text for number in pages.get(url).context["page"].paginator.page_range
        ]
        return len(shown), re.findall(r"<tr><td.*?</tr>", "".join(shown))

    _, whole = sources()
    monkeypatch.setattr(views, "ROWS_A_PAGE", 3)
    monkeypatch.setattr(lists, "KEPT_FROM_LINES", 0)
    count, kept = sources()
    assert (count > 1, kept) == (True, whole)
    url = f"/api/v1/inventories/{fab.pk}/devices/"
    api.patch(f"{url}{api.get(url).json()['results'][0]['id']}/", {"description": "Rebuilt"})
    assert "Rebuilt" in "".join(sources()[1])


def test_a_large_inventory_is_printed_on_a_worker_from_the_pages(pages, large):
    offer = pages.get(f"/runs/{large.pk}/forms/packet.pdf?units=metric")
    assert "Make the PDF" in offer.text
    ready = pages.post(offer.context["action"], {"form": "packet", "units": "metric"}, follow=True)
    assert "2,026 kg/yr" in " ".join(pdf_pages(pages.get(f"{ready.request['PATH_INFO']}content/").content))


def test_and_by_api(api, fab, large):
    assert "printouts" in api.get(f"/api/v1/inventories/{fab.pk}/forms/f.pdf").json()["detail"]
    printout = api.post("/api/v1/printouts/", {"inventory": fab.pk, "form": "f"}).json()
    assert "4,467 lb/yr" in pdf_pages(api.get(f"/api/v1/printouts/{printout['id']}/content/").content)[0]
    assert list(api.post("/api/v1/printouts/", {"run": large.pk, "form": "z"}).json()["errors"]) == ["form"]


def test_another_facility_cannot_be_printed(api, fab, large):
    api.force_authenticate(Site("Other Plant").certifier)
    for field, pk in (("inventory", fab.pk), ("run", large.pk)):
        assert list(api.post("/api/v1/printouts/", {field: pk, "form": "f"}).json()["errors"]) == [field]
