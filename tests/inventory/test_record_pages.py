import pytest
from django.urls import reverse

from estimation.fields import Text
from estimation.uncertainty.records import RANGES
from inventory.records.snapshots import take_snapshot
from inventory.records.storage import records_of, stored_kinds

HOSTILE = '<script>alert("x")</script> {{ 7|add:7 }} \' " & #[x] $y$ =1+1'


def first(inventory, sheet):
    return records_of(inventory.pk, stored_kinds()[sheet]).first()


def test_every_kind_has_a_list_and_a_form_and_each_record_its_pages(pages, fab):
    for sheet, kind in stored_kinds().items():
        addresses = [reverse(name, args=[fab.pk, sheet]) for name in ("records", "record-new")]
        if kind is RANGES:
            assert pages.get(addresses.pop()).url == reverse("range-pick", args=[fab.pk])
        if record := first(fab, sheet):
            addresses += [record.get_absolute_url() + page for page in ("", "edit/", "delete/")]
        for address in addresses:
            assert pages.get(address).context["kind"] is kind, address


@pytest.mark.parametrize(
    ("sheet", "field", "typed", "advice"),
    [
        ("materials", "density", "7.5 furlongs", "not a unit that we know"),
        ("materials", "density", "7.5 ft", "wrong kind of unit"),
        ("materials", "density", "7.5", "has no unit"),
        ("materials", "density", "7,5 lb/gal", "point for decimals"),
        ("materials", "solids", "120", "at most 100"),
        ("materials", "material", "blend", "already a material"),
        ("components", "cas", "67-63-1", "check digit"),
        ("usage", "unit", "Mgal", "1000 gal or million gal"),
        ("usage", "used", "-5", "negative"),
        ("usage", "used", "inf", "not a number"),
        ("usage", "used", "1e999", "too large"),
        ("usage", "reclaimed", "13000", "More leaves"),
        ("usage", "period", "2024-Q1", "not a period in 2025"),
        ("usage", "material", "NOPE", "no material"),
        ("usage", "material", "a\x00b", "control character"),
        ("sources", "scc", "313", "not an SCC"),
        ("sources", "installed", "03/04/2025", "either of two days"),
        ("sources", "hours_per_day", "25", "at most 24"),
    ],
)
def test_bad_input_gets_advice_at_its_field_and_the_rest_is_kept(pages, fab, sheet, field, typed, advice):
    record, before = first(fab, sheet), take_snapshot(fab)
    sent = record.cells() | {field: typed}
    response = pages.post(f"{record.get_absolute_url()}edit/", sent)
    widgets = {widget.name: widget for group in response.context["groups"] for widget in group.widgets}
    assert response.status_code == 422
    assert advice in " ".join(widgets[field].errors)
    assert {name: widgets[name].value for name in sent} == sent
    assert take_snapshot(fab) == before


def test_an_estimate_is_refused_at_the_input_that_does_not_fit(pages, fab):
    sent = {"source": "ETCH-1", "pollutant": "HCl", "method": "emission_factor"}
    inputs = {"inputs.factor": "6.0E-6 lb/wafer", "inputs.activity": "30 gal/hr"}
    response = pages.post(reverse("record-new", args=[fab.pk, "estimates"]), sent | inputs)
    assert list(response.context["form"].errors) == ["inputs.activity"]
    assert 'value="6.0E-6 lb/wafer"' in response.text


def test_choosing_a_method_shows_its_inputs_and_saves_nothing(pages, fab):
    before = take_snapshot(fab)
    sent = {"source": "ETCH-1", "pollutant": "CF4", "method": "evaporation", "refresh": 1}
    page = pages.post(reverse("record-new", args=[fab.pk, "estimates"]), sent).text
    assert 'name="inputs.wind_speed"' in page
    assert "a material balance does not hold" in page
    assert take_snapshot(fab) == before


def test_an_inline_edit_keeps_the_fields_that_the_row_does_not_show(site, pages, fab):
    usage = site.add(fab, "usage", source="SOLV-2", material="EBR", used="5", unit="gal", comment="Kept")
    pages.post(reverse("records", args=[fab.pk, "usage"]) + f"?edit={usage.pk}", {"used": "6"}, HTTP_HX_REQUEST="true")
    usage.refresh_from_db()
    assert (usage.used, usage.comment) == ("6", "Kept")


def test_usage_at_a_plasma_tool_starts_as_record_only(pages, fab):
    etch = records_of(fab.pk, stored_kinds()["sources"]).get(source="ETCH-1")
    assert '<option value="record_only" selected>' in pages.get(etch.get_absolute_url()).text


def test_duplicating_a_source_copies_what_it_owns(pages, fab):
    pages.post(f"{first(fab, 'sources').get_absolute_url()}duplicate/")
    records = take_snapshot(fab).records
    for sheet in ("sources", "usage", "controls"):
        # SOLV-2 is taken.
        original, copy = (
            [row | {"source": ""} for row in records[sheet] if row["source"] == key] for key in ("SOLV-1", "SOLV-3")
        )
        assert copy == original != []


def test_a_source_takes_its_rows_with_it_but_a_material_in_use_stays(pages, fab):
    refusal = pages.post(f"{first(fab, 'materials').get_absolute_url()}delete/")
    assert (refusal.status_code, "still used by 2 usage rows" in refusal.text) == (409, True)
    address = f"{first(fab, 'sources').get_absolute_url()}delete/"
    assert "SOLV-1 / BLEND / 2025-Q4" in pages.get(address).text
    pages.post(address)
    assert "SOLV-1" not in str(take_snapshot(fab).records)


def test_renaming_a_record_keeps_what_refers_to_it(pages, fab):
    pages.post(f"{first(fab, 'materials').get_absolute_url()}edit/", {"material": "2-PROPANOL"})
    assert take_snapshot(fab).records["usage"][0]["material"] == "2-PROPANOL"


def test_search_finds_an_scc_with_or_without_dashes(pages, fab):
    for query in ("3-13-065-31", "31306531", "plasma bay"):
        rows = pages.get(reverse("records", args=[fab.pk, "sources"]), {"q": query}).context["panel"]["rows"]
        assert [record.key for record, _ in rows] == ["ETCH-1"]


def test_a_finding_leads_to_its_field(pages, fab):
    response = pages.get(
        reverse("record-find", args=[fab.pk, "estimates"]),
        {"record": str(first(fab, "estimates")), "field": "inputs.flow"},
    )
    assert response.url == f"{first(fab, 'estimates').get_absolute_url()}edit/#field-inputs-flow"


def test_users_text_stays_text_on_every_page(site, pages):
    inventory = site.empty(name=HOSTILE)
    free = {
        sheet: {field.name: HOSTILE[:60] for field in kind.fields if type(field) is Text and not field.pattern}
        for sheet, kind in stored_kinds().items()
    }
    material = site.add(inventory, "materials", **free["materials"], voc_content="50 %")
    source = site.add(inventory, "sources", **free["sources"], equipment_type="other")
    site.add(inventory, "components", material=material.key, substance=HOSTILE, weight="10")
    site.add(inventory, "usage", **free["usage"], source=source.key, material=material.key, used="1 lb")
    run = site.estimate(inventory)
    addresses = [
        *(f"{record.get_absolute_url()}{page}" for record in (material, source) for page in ("", "edit/", "delete/")),
        *(reverse(name, args=[inventory.pk]) for name in ("overview", "form-a")),
        reverse("form", args=[inventory.pk, "packet"]),
        *(f"{run.get_absolute_url()}{page}" for page in ("", "total/?key=VOC", "lines/1/")),
    ]
    for address in addresses:
        page = pages.get(address).text
        assert "&lt;script&gt;alert" in page, address
        assert "<script>alert" not in page, address


def test_the_warning_before_deleting_names_what_goes_at_every_depth(pages, site):
    inventory = site.empty()
    fab = site.add(inventory, "ghg_fabs", fab="F1", product="semiconductor", wafer_size="300 mm")
    site.add(inventory, "ghg_systems", system="POU-1", fab="F1")
    site.add(inventory, "ghg_downtime", system="POU-1", date="2025-03-01", duration="30 min")
    context = pages.get(f"{fab.get_absolute_url()}delete/").context
    assert [group["kind"].sheet for group in context["owned"]] == ["ghg_systems", "ghg_downtime"]
    assert context["used_by"] == []


def test_a_default_percentage_has_its_sign(pages, fab):
    records_of(fab.pk, stored_kinds()["controls"]).update(flow="")
    assert '<span class="muted">100 %</span>' in pages.get(reverse("records", args=[fab.pk, "controls"])).text
