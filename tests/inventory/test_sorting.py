import pytest
from django.urls import reverse

from inventory.lookups import search
from inventory.records import tables

# 1 lb is 0.4536 kg, so 3 lb = 1.36 kg < 2 kg < 10 lb = 4.54 kg < 1,250 lb.
MASSES = [("10", "lb"), ("2", "kg"), ("1,250", "lb"), ("unknown", "lb"), ("3 lb", "kg")]


@pytest.fixture
def usage(site):
    inventory = site.empty()
    site.add(inventory, "sources", source="S", equipment_type="other")
    site.add(inventory, "materials", material="M", name="Solvent")
    for month, (used, unit) in enumerate(MASSES, start=1):
        site.add(inventory, "usage", source="S", material="M", period=f"2025-{month}", used=used, unit=unit)
    return reverse("records", args=[inventory.pk, "usage"])


def column(response, name):
    return [record.cells().get(name, "") for record, _ in response.context["panel"]["rows"]]


def test_quantities_sort_by_size_with_what_has_none_last(pages, usage):
    assert column(pages.get(f"{usage}?sort=used"), "used") == ["3 lb", "2", "10", "1,250", "unknown"]
    assert column(pages.get(f"{usage}?sort=-used"), "used") == ["1,250", "10", "2", "3 lb", "unknown"]


def test_the_order_holds_through_a_search_and_its_pages(pages, usage, monkeypatch):
    monkeypatch.setattr(tables, "ROWS_A_PAGE", 2)
    response = pages.get(f"{usage}?q=lb&sort=-used&page=2")
    assert column(response, "used") == ["3 lb", "unknown"]
    assert response.text.count('aria-sort="descending"') == 1
    assert "?q=lb&amp;sort=-used&amp;page=1" in response.text
    assert '?q=lb&amp;sort=used"' in response.text


def test_a_row_added_to_a_sorted_table_stays_in_sight(pages, usage, monkeypatch):
    monkeypatch.setattr(tables, "ROWS_A_PAGE", 2)
    row = {"source": "S", "material": "M", "period": "2025-12", "used": "99", "unit": "lb"}
    assert column(pages.post(f"{usage}?sort=used", row, headers={"HX-Request": "true"}), "used") == ["3 lb", "2", "99"]


def test_digits_in_an_id_count_as_numbers(pages, site):
    inventory = site.empty()
    for stack in ("S-10", "s-2", "A"):
        site.add(inventory, "stacks", stack=stack)
    response = pages.get(reverse("records", args=[inventory.pk, "stacks"]) + "?sort=stack")
    assert column(response, "stack") == ["A", "s-2", "S-10"]


@pytest.mark.parametrize("sheet", ["materials", "components", "sources", "devices", "controls", "estimates"])
def test_any_column_sorts_and_loses_no_row(pages, fab, sheet):
    address = reverse("records", args=[fab.pk, sheet])
    panel = pages.get(address).context["panel"]
    for name in [header.field.name for header in panel["headers"]] + ["nonsense"]:
        assert len(pages.get(f"{address}?sort=-{name}").context["panel"]["rows"]) == len(panel["rows"]) > 0


def test_the_api_orders_in_the_same_way(api, usage):
    address = f"/api/v1/inventories/{usage.split('/')[2]}/usage/"
    found = api.get(address, {"ordering": "-used", "page_size": 3}).json()
    assert ([row["used"] for row in found["results"]], found["count"]) == (["1,250", "10", "2"], 5)
    assert "used" in api.get(address, {"ordering": "size"}).json()["errors"]["ordering"][0]


def test_an_empty_table_says_what_comes_first(pages, site):
    text = pages.get(reverse("records", args=[site.empty().pk, "components"])).text
    assert "None yet. First add <a" in text


def test_a_substance_is_offered_by_its_name_before_another_by_a_synonym():
    starts = [match.value.lower().startswith("meth") for match in search("substances", "meth")]
    assert starts == sorted(starts, reverse=True)
    assert set(starts) == {True, False}


def test_a_form_shows_an_scc_with_its_dashes(pages, site):
    source = site.add(site.empty(), "sources", source="S", equipment_type="other", scc="31306501")
    assert 'name="scc" value="3-13-065-01"' in pages.get(f"{source.get_absolute_url()}edit/").text


def test_a_search_takes_its_words_literally_and_each_within_one_cell(pages, usage):
    found = {words: column(pages.get(usage, {"q": words}), "used") for words in ("%", "_", "2kg", "KG 2025-02")}
    assert found == {"%": [], "_": [], "2kg": [], "KG 2025-02": ["2"]}
