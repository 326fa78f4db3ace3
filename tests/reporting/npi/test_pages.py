import io

import openpyxl
import pytest

from inventory.records.snapshots import take_snapshot
from tests.facilities import pdf_pages
from tests.npi_plants import board_plant
from tests.submissions import submitted


def test_the_report_comes_as_page_pdf_workbook_and_json(site, plant, pages, api):
    assert take_snapshot(plant).records == board_plant().records
    run, forms = site.estimate(plant), f"/inventories/{plant.pk}/forms"
    for text in (pages.get(f"{forms}/npi/").text, " ".join(pdf_pages(pages.get(f"{forms}/npi.pdf").content))):
        assert all(words in text for words in ("1 July 2024 to 30 June 2025", "28.8", "The substance list is partial"))
    sheet = openpyxl.load_workbook(io.BytesIO(pages.get(f"{forms}/npi.xlsx").content)).worksheets[0]
    assert ("Copper and compounds", "Transfer to landfill", 2400) in [(row[0], row[5], row[6]) for row in sheet.values]

    copper = next(
        one for one in api.get(f"/api/v1/runs/{run.pk}/npi/").json()["substances"] if one["cas"] == "7440-50-8"
    )
    assert (copper["emissions_kg"], copper["transfers_kg"]) == pytest.approx((28.8, 2400))
    lead = next(
        one for one in api.get(f"/api/v1/runs/{run.pk}/closure/").json()["substances"] if one["cas"] == "7439-92-1"
    )
    assert lead["destinations"] == pytest.approx({"product": 4100 * 0.4, "recycled": 900 * 0.4})


def test_the_submission_freezes_the_report_and_its_records(site, plant):
    submission, _ = submitted(site, plant)
    files = {file.path: bytes(file.content) for file in submission.files.all()}
    assert not submission.not_certified
    assert "NPI REPORT - Threshold screening" in " ".join(pdf_pages(files["packet.pdf"]))
    assert b"leak_survey" in files["snapshot.json"]


def test_a_us_facility_has_a_closure_and_no_npi_report(site, fab, pages, api):
    assert "has not been estimated" in pages.get(f"/inventories/{fab.pk}/forms/closure/").text
    site.add(fab, "other_usage", pollutant="<b>Mine</b>", amount="5 lb")
    run = site.estimate(fab)
    page = pages.get(f"/inventories/{fab.pk}/forms/closure/").text
    assert ("Flow diagram. Toluene, 7,500 lb" in page, "<b>Mine" in page) == (True, False)
    assert api.get(f"/api/v1/runs/{run.pk}/npi/").status_code == 404


def test_an_australian_inventory_is_asked_for_nothing_american(plant, pages, api):
    for path in (
        "form-a/",
        "records/sources/",
        "records/sources/new/",
        "records/usage/new/",
        "forms/a/",
        "forms/b/?blank=1",
    ):
        text = pages.get(f"/inventories/{plant.pk}/{path}").text
        assert [word for word in ("SCC", "NAICS", "County", "gallons") if word in text] == [], path
    lookups = f"/api/v1/inventories/{plant.pk}/lookups"
    assert [match["value"] for match in api.get(f"{lookups}/states/?q=south").json()] == ["NSW", "SA"]
    assert api.get(f"{lookups}/anzsic/?q=other electronic").json()[0]["value"] == "2429"
    assert list(api.patch(f"/api/v1/inventories/{plant.pk}/", {"state": "AZ"}, format="json").json()["errors"]) == [
        "state"
    ]


@pytest.mark.parametrize(
    ("sheet", "record", "field"),
    [
        (
            "leak_survey",
            {"source": "ETCH-1", "tag": "V", "equipment": "connector", "pollutant": "NH3", "weight_percent": 5},
            "screening_value",
        ),
        (
            "estimates",
            {
                "source": "WWT-1",
                "method": "wastewater",
                "pollutant": "Tin",
                "inputs": {"table_12": "maximum", "flow": "1 kL"},
            },
            "inputs.table_12",
        ),
        ("npi_substances", {"substance": "Acetic acid", "category": "7"}, "category"),
    ],
)
def test_bad_input_is_refused_at_its_field(plant, api, sheet, record, field):
    response = api.post(f"/api/v1/inventories/{plant.pk}/{sheet}/", record, format="json")
    assert (response.status_code, list(response.json()["errors"])) == (400, [field])
