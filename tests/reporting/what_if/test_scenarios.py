import pytest
from django.urls import reverse
from lxml import html

from inventory.models import Inventory, Source
from inventory.records.editing import revision_of
from inventory.records.snapshots import take_snapshot
from tests.facilities import pdf_pages
from tests.planned_plant import HOSTILE, planned_plant

DOUBLE = {"kind": "scale_production", "production": 200}
OXIDIZER = {"kind": "add_device", "source": "HOOD", "device": "RTO", "pollutant": "VOC", "efficiency": 90}


@pytest.fixture
def inventory(site):
    return site.load(planned_plant())


def post(api, inventory, *changes, name="Plan"):
    body = {"name": name, "changes": list(changes)}
    return api.post(reverse("api:scenarios-list", args=[inventory.pk]), body, format="json")


def saved(api, inventory, *changes, **more):
    response = post(api, inventory, *changes, **more)
    assert response.status_code == 201, response.content
    return reverse("api:scenarios-detail", args=[inventory.pk, response.json()["id"]])


def masses(outcome):
    return {one["today"]["name"]: (one["today"]["kg"], one["scenario"]["kg"]) for one in outcome["pollutants"]}


def test_each_pollutant_limit_and_threshold_stands_beside_todays(api, inventory):
    before = take_snapshot(inventory), revision_of(inventory)
    outcome = api.get(saved(api, inventory, DOUBLE)).json()["trial"]["outcome"]
    assert masses(outcome) == {
        "Total VOC": (1400, 2800),
        "Total HAP": (1000, 2000),
        "Toluene": (1000, 2000),
        "Isopropyl alcohol": (400, 800),
    }
    cap, _, one_hap = outcome["gauges"]
    assert [(side["headroom_kg"], side["status"]) for side in cap.values()] == [
        (600, "Within the limit"),
        (-800, "Exceeded"),
    ]
    assert [side["kg"] for side in one_hap.values()] == [1000, 2000]
    assert (take_snapshot(inventory), revision_of(inventory)) == before
    assert not inventory.runs.exists()


def test_a_scenario_can_cross_an_npi_threshold(site, api):
    url = saved(api, site.load(planned_plant(2025, 6, programme="au")), DOUBLE)
    outcome = api.get(url).json()["trial"]["outcome"]
    toluene = next(pair for pair in outcome["gauges"] if pair["today"]["name"] == "Toluene")
    assert [(side["kg"], side["status"]) for side in toluene.values()] == [
        (6000, "Below the threshold"),
        (12_000, "Reported"),
    ]
    assert "Total HAP" not in masses(outcome)


def test_a_line_that_fails_only_in_the_scenario_is_not_a_reduction(site, api, inventory):
    site.add(inventory, "materials", material="MYSTERY", name="No data sheet yet")
    swap = {"kind": "swap_material", "material": "TOL", "replacement": "MYSTERY"}
    outcome = api.get(saved(api, inventory, swap)).json()["trial"]["outcome"]
    assert [pair["change_kg"] for pair in outcome["pollutants"]] == [None] * 4
    assert "no components" in outcome["findings"][0]["message"]


def test_it_says_when_the_inventory_has_changed_and_fails_once_a_change_no_longer_fits(site, api, pages, inventory):
    url = saved(api, inventory, OXIDIZER, name=HOSTILE)
    page = url.removeprefix("/api/v1")
    assert api.get(url).json()["trial"]["is_stale"] is False
    Source.objects.filter(source="HOOD").update(source="HOOD-2")
    assert api.get(url).json()["trial"]["is_stale"] is True
    shown = html.fromstring(pages.get(page).content.decode())
    assert "out of date" in shown.text_content()
    assert shown.xpath("//h1/text()") == [HOSTILE]
    printed = " ".join(pdf_pages(api.get(f"{url}report.pdf", {"units": "metric"}).content))
    assert "out of date" in printed
    assert "Total VOC kg 1,400 500 −900 −64.3" in printed

    assert api.post(f"{url}trial/").status_code == 202
    trial = api.get(url).json()["trial"]
    assert (trial["status"], trial["outcome"]) == ("failed", None)
    assert "Change 1 does not fit the inventory. The inventory has no source “HOOD”" in trial["error"]
    assert api.get(f"{url}report.pdf").status_code == 409

    version = api.get(url).json()["version"]
    assert pages.post(f"{page}changes/1/", OXIDIZER | {"source": "HOOD-2", "version": version}).status_code == 302
    assert masses(api.get(url).json()["trial"]["outcome"])["Toluene"] == (1000, pytest.approx(100))
    assert pages.post(f"{page}changes/1/", {"remove": "", "version": version}).status_code == 409
    pages.post(f"{page}changes/1/", {"remove": "", "version": version + 1})
    assert (api.get(url).json()["changes"], api.get(url).json()["trial"]) == ([], None)


def test_what_was_read_can_be_sent_back_and_a_submitted_inventory_may_have_scenarios(api, inventory):
    Inventory.objects.update(locked="It has been submitted.")
    url = saved(api, inventory, OXIDIZER)
    read = api.get(url).json()
    assert api.patch(url, read | {"changes": [*read["changes"], DOUBLE]}, format="json").status_code == 200
    assert masses(api.get(url).json()["trial"]["outcome"])["Toluene"] == (1000, pytest.approx(200))
    assert api.patch(url, read, format="json").status_code == 409
    assert api.delete(url).status_code == 204
    assert not inventory.scenarios.exists()


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ([DOUBLE, OXIDIZER | {"efficiency": "lots"}], "changes.1.efficiency"),
        ([OXIDIZER | {"source": "NOWHERE"}], "changes.0.source"),
        ([{"kind": ["a"]}], "changes.0.kind"),
        (["double"], "changes"),
        ([DOUBLE] * 51, "changes"),
    ],
)
def test_bad_changes_are_refused_by_place(api, inventory, changes, place):
    response = post(api, inventory, *changes)
    assert (response.status_code, list(response.json()["errors"])) == (400, [place])
    assert not inventory.scenarios.exists()


def test_suggestions_by_api_and_in_the_form_give_no_efficiency(api, pages, inventory):
    source = Source.objects.get(source="HOOD")
    found = api.get(reverse("api:control-technologies", args=[inventory.pk, source.pk])).json()
    assert [one["citation"] for one in found] == ["EIIP Table 6.2-1"] * 5
    url = saved(api, inventory).removeprefix("/api/v1")
    response = pages.post(f"{url}add/add_device/", {"source": "hood", "suggest": found[0]["name"]})
    fields = html.fromstring(response.content.decode()).get_element_by_id("change").fields
    assert [fields[name] for name in ("technology", "pollutant", "efficiency")] == [found[0]["name"], "VOC", ""]
    assert inventory.scenarios.get().changes == []
