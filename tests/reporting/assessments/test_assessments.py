import io

import openpyxl
import pytest

from reporting.assessments.models import Assessment
from reporting.assessments.services import add_assessment
from tests.facilities import pdf_pages

URL = "/api/v1/assessments/"
SECTION_6 = {"production_volume": "5,000 kg/yr", "weight_percent": "15"}
FORM = {"name": "Dye", "inputs.production_volume": "5,000 kg/yr", "inputs.weight_percent": "15"}


@pytest.fixture
def saved(site):
    return add_assessment(values={"name": "Dye", "inputs": SECTION_6}, user=site.preparer)


def test_api_keeps_the_inputs_as_typed_and_gives_the_results(api):
    made = api.post(URL, {"name": "Dye", "inputs": SECTION_6 | {"container_medium": "Water"}})
    assert made.status_code == 201
    body = api.get(f"{URL}{made.json()['id']}/").json()
    assert {name: cell for name, cell in body["inputs"].items() if cell} == SECTION_6 | {"container_medium": "water"}
    results, applied = body["results"], 5000 * 0.994 * 0.99
    assert results["outputs"]["sites"]["value"] == 3
    assert results["releases"][2]["at_least"]["all_sites"] == pytest.approx(applied * 0.99)
    assert {name: kg["all_sites"] for name, kg in results["by_destination"].items()} == pytest.approx(
        {"Water": 30 + applied * 0.07, "Incineration or landfill (undivided)": 49.7, "Incineration": applied * 0.93}
    )
    assert results["exposures"][0]["high"] == pytest.approx(2.1 * 420 * 0.15)
    assert api.patch(f"{URL}{body['id']}/", body).json()["results"] == results


def test_api_changes_only_the_inputs_named(api, saved):
    url = f"{URL}{saved.pk}/"
    assert api.patch(url, {"inputs": {"sites": 5, "weight_percent": ""}, "version": 1}).status_code == 200
    assert Assessment.objects.get().inputs == {"production_volume": "5,000 kg/yr", "sites": "5"}
    assert api.patch(url, {"name": "Late", "version": 1}).status_code == 409
    assert api.delete(url).status_code == 204
    assert api.get(URL).json()["results"] == []


@pytest.mark.parametrize(
    ("body", "fields"),
    [
        ({}, {"name", "inputs.production_volume"}),
        ({"name": "Dye", "inputs": "5000 kg"}, {"inputs"}),
        ({"name": "Dye", "inputs": None}, {"inputs"}),
        ({"name": "Dye", "cas": "67-63-1", "inputs": SECTION_6 | {"cleanings": 400}}, {"cas", "inputs.cleanings"}),
        ({"name": "D\x00ye", "owner": 1, "inputs": SECTION_6 | {"site": 2}}, {"name", "owner", "inputs.site"}),
    ],
)
def test_api_names_each_bad_field(api, body, fields):
    response = api.post(URL, body)
    assert (response.status_code, set(response.json()["errors"])) == (400, fields)
    assert not Assessment.objects.exists()


def test_lists_hold_only_your_own(site, api, pages, saved):
    add_assessment(values={"name": "A colleague's secret", "inputs": SECTION_6}, user=site.certifier)
    assert [one["name"] for one in api.get(URL).json()["results"]] == ["Dye"]
    listed = pages.get("/assessments/").text
    assert "Dye" in listed
    assert "secret" not in listed


def test_a_bad_form_loses_nothing(pages):
    response = pages.post("/assessments/new/", FORM | {"inputs.cleanings": "400", "notes": "Keep me"})
    assert response.status_code == 422
    for kept in ("There are only 360 days", 'value="400"', 'value="5,000 kg/yr"', "Keep me"):
        assert kept in response.text


def test_a_form_saved_meanwhile_is_refused_once(pages, saved):
    url = f"/assessments/{saved.pk}/edit/"
    assert pages.post(url, FORM | {"version": 1, "inputs.sites": "4"}).status_code == 302
    late = pages.post(url, FORM | {"version": 1, "inputs.sites": "9"})
    assert (late.status_code, Assessment.objects.get().inputs["sites"]) == (422, "4")
    assert 'name="version" value="2"' in late.text
    assert 'value="9"' in late.text


def test_a_copy_leaves_its_original_alone(pages, saved):
    url = f"/assessments/{saved.pk}/copy/"
    assert 'value="Copy of Dye"' in pages.get(url).text
    pages.post(url, FORM | {"name": "Second"})
    pages.post(f"/assessments/{saved.pk}/delete/")
    assert [one.name for one in Assessment.objects.all()] == ["Second"]


def test_a_users_text_stays_text_in_the_page_pdf_and_workbook(site, pages):
    text = '=1+1 <b>&"#x'
    values = {"name": text, "chemical": text, "notes": text, "inputs": SECTION_6}
    url = add_assessment(values=values, user=site.preparer).get_absolute_url()
    assert "<b>" not in pages.get(url).text
    assert pdf_pages(pages.get(f"{url}report.pdf").content)[0].count(text) >= 3
    workbook = openpyxl.load_workbook(io.BytesIO(pages.get(f"{url}report.xlsx").content))
    assert (workbook.active["A2"].value, workbook.active["A2"].data_type) == (text, "s")
    totals = next(row for row in workbook["Releases"].values if row[0] == "All releases")
    assert totals[-2:] == pytest.approx((5000 / 3, 5000))
    assert pages.get(f"{url}report.csv").status_code == 404


def test_a_volatile_chemical_is_warned_of(api):
    warnings = api.post(URL, {"name": "Solvent", "cas": "108-88-3", "inputs": SECTION_6}).json()["results"]["warnings"]
    assert "Toluene as volatile" in warnings[0]


def test_a_qualitative_dermal_result_is_in_words_on_the_page_and_in_the_api(pages, api):
    words = "Table B-9 gives no figure, and rates the dermal exposure negligible"
    page = pages.post("/calculators/dermal/", {"ph": "13"}).text
    assert page.index(words) < page.index('<form class="card"')
    answer = api.post("/api/v1/methods/dermal/calculate/", {"inputs": {"ph": 13}}, format="json").json()
    assert (answer["outputs"], [words in step["text"] for step in answer["steps"] if step["kind"] == "warning"]) == (
        {},
        [True],
    )
