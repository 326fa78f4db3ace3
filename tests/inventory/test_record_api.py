import jsonschema
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from estimation import catalog
from inventory.records.snapshots import add_records
from tests.facilities import Site
from tests.plants import example_fab


@pytest.fixture
def base(fab):
    return f"/api/v1/inventories/{fab.pk}"


def test_quantities_come_back_as_typed_and_codes_in_one_spelling(api, base):
    sent = {
        "source": "solv-2",
        "material": "ipa",
        "period": "Q2 2025",
        "used": "1,250",
        "unit": "GAL",
        "scc": "3-13-065-01",
    }
    made = api.post(f"{base}/usage/", sent).json()
    assert {name: made[name] for name in sent} == sent | {
        "source": "SOLV-2",
        "material": "IPA",
        "period": "2025-Q2",
        "scc": "31306501",
    }


def test_every_error_comes_at_once_and_an_unknown_field_is_one(api, base):
    response = api.post(f"{base}/usage/", {"source": "X", "material": ["IPA"], "used": -1, "unit": "mt", "usd": 5})
    assert (response.status_code, set(response.json()["errors"])) == (
        400,
        {"source", "material", "used", "unit", "usd"},
    )


@pytest.mark.parametrize("body", ["[]", "5", "{", '{"used": NaN}', "[" * 100_000, '{"\\ud800": "\\ud800"}'], ids=len)
def test_a_malformed_body_is_a_400(api, base, body):
    assert api.post(f"{base}/usage/", body, content_type="application/json").status_code == 400


def test_patch_keeps_what_it_leaves_out_and_put_blanks_it(api, base):
    stack = api.get(f"{base}/stacks/").json()["results"][0]
    address = f"{base}/stacks/{stack['id']}/"
    assert api.put(address, stack).json() == stack | {"version": 2}
    assert api.patch(address, {"height": 70}).json() == stack | {"version": 3, "height": "70 ft"}
    assert api.put(address, {"stack": "ST-1", "version": 3}).json()["height"] == ""
    assert api.patch(address, {"height": 80, "version": 3}).status_code == 409


def test_a_reference_never_reaches_another_facility(api, site):
    other = Site("Other Plant")
    theirs = other.load(example_fab())
    mine = site.empty()
    their_material = other.add(theirs, "materials", material="SECRET")
    for reference in ("SECRET", their_material.pk):
        response = api.post(
            f"/api/v1/inventories/{mine.pk}/components/", {"material": reference, "substance": "IPA", "weight": 1}
        )
        assert list(response.json()["errors"]) == ["material"]
    assert list(api.post("/api/v1/inventories/", {"facility": other.facility.pk, "year": 2020}).json()["errors"]) == [
        "facility"
    ]
    assert list(api.patch(f"/api/v1/inventories/{mine.pk}/", {"facility": other.facility.pk}).json()["errors"]) == [
        "facility"
    ]
    assert list(
        api.post(f"/api/v1/inventories/{mine.pk}/stacks/", {"stack": "A", "inventory": theirs.pk}).json()["errors"]
    ) == ["inventory"]
    assert api.get("/api/v1/inventories/", {"facility": other.facility.pk}).json()["count"] == 0
    assert api.get(f"/api/v1/inventories/{mine.pk}/lookups/materials/").json() == []


def test_filters_and_paging(api, base):
    assert api.get(f"{base}/usage/", {"source": "SOLV-1", "period": "Q2 2025"}).json()["count"] == 1
    assert api.get(f"{base}/usage/", {"method": "record_only"}).json()["count"] == 3
    assert api.get(f"{base}/usage/", {"period": "never"}).status_code == 400
    assert api.get(f"{base}/materials/", {"search": "resist"}).json()["results"][0]["material"] == "PR-1"
    last = api.get(f"{base}/usage/", {"page_size": 5, "page": 3}).json()
    assert (last["count"], len(last["results"]), last["next"]) == (11, 1, None)


def test_a_search_ignores_case_beyond_ascii_too(api, base):
    api.post(f"{base}/materials/", {"material": "X", "name": "Décapant Fort"})
    for path in ("materials", "history"):
        assert [api.get(f"{base}/{path}/", {"search": text}).json()["count"] for text in ("DÉCAP", "fORT")] == [1, 1]


def test_a_filter_for_a_default_finds_the_records_that_leave_it_blank(api, base):
    assert api.get(f"{base}/usage/", {"role": "counted"}).json()["count"] == 11


def test_the_year_is_fixed_once_there_are_records_and_is_used_once(api, site, base):
    assert list(api.patch(f"{base}/", {"year": 2024}).json()["errors"]) == ["year"]
    assert "already has" in api.post("/api/v1/inventories/", {"facility": site.facility.pk, "year": 2025}).text


def test_lists_take_no_more_queries_with_more_rows(api, pages, site, fab, base):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            api.get(f"{base}/usage/")
            pages.get(f"/inventories/{fab.pk}/records/usage/")
        return len(captured)

    few = queries()
    add_records(inventory=fab, records={"usage": example_fab().records["usage"] * 5}, user=site.preparer, via="test")
    assert queries() == few


def test_the_schema_is_valid_and_describes_what_comes_back(api, site, fab, base):
    GENERATOR_STATS.reset()
    schema = SchemaGenerator().get_schema(public=True)
    validate_schema(schema)
    assert not GENERATOR_STATS

    # Its example bodies are taken as they stand, each record referring to those before it.
    earlier = api.post("/api/v1/inventories/", {"facility": site.facility.pk, "year": 2020}).json()["id"]
    for name in ("Material", "Component", "Stack", "Source", "Device", "Usage", "Control"):
        fields = schema["components"]["schemas"][f"{name}Request"]["properties"]
        body = {field: one["example"] for field, one in fields.items() if field != "version"}
        sheet = "usage" if name == "Usage" else f"{name.lower()}s"
        assert api.post(f"/api/v1/inventories/{earlier}/{sheet}/", body).status_code == 201
    calculate = "/api/v1/methods/source_test/calculate/"
    examples = schema["paths"][calculate]["post"]["requestBody"]["content"]["application/json"]["examples"]
    assert api.post(calculate, examples["Example"]["value"]).status_code == 200

    def allowing_null(node):
        if isinstance(node, list):
            return list(map(allowing_null, node))
        if not isinstance(node, dict):
            return node
        plain = {name: allowing_null(value) for name, value in node.items()}
        return {"anyOf": [plain, {"type": "null"}]} if node.get("nullable") is True else plain

    run, schema = site.estimate(fab), allowing_null(schema)
    known = {
        "inventory_id": fab.pk,
        "facility_id": site.facility.pk,
        "run_id": run.pk,
        "number": 1,
        "method": "source_test",
        "name": "sccs",
    }
    checked = 0
    for path, operations in schema["paths"].items():
        described = (
            operations.get("get", {}).get("responses", {}).get("200", {}).get("content", {}).get("application/json")
        )
        try:
            address = path.format(**known)
        except KeyError:
            continue
        if described and (response := api.get(address)).status_code == 200:
            validator = jsonschema.Draft7Validator(described["schema"] | {"components": schema["components"]})
            assert [error.message for error in validator.iter_errors(response.json())] == [], address
            checked += 1
    assert checked > 25


@pytest.mark.parametrize("method", catalog.methods().values(), ids=lambda method: method.id)
def test_every_method_is_a_calculator_page_and_route_that_agree(client, db, method):
    answer = client.post(
        f"/api/v1/methods/{method.id}/calculate/", {"inputs": dict(method.example)}, "application/json"
    ).json()
    assert client.get(f"/calculators/{method.id}/?example").context["outputs"] == answer["outputs"] != {}


def test_a_calculator_refuses_at_the_input_and_gives_the_units_asked_for(client, db):
    typed = {"material_in": "2 gal/hr", "material_out": "1.5 gal/hr", "concentration": "7.5 lb/gal"}
    page = client.post("/calculators/material_balance/", typed | {"units.rate": "kg/hr"})
    assert page.context["outputs"]["rate"]["value"] == pytest.approx(3.75 * 0.45359237)  # EIIP Example 6.4-1
    wrong = {"inputs": typed | {"material_out": "3 gal/hr"}}
    response = client.post("/api/v1/methods/material_balance/calculate/", wrong, "application/json")
    assert (response.status_code, list(response.json()["errors"])) == (400, ["material_out"])


def test_a_post_without_the_last_slash_is_never_turned_into_a_get(api):
    response = api.post("/api/v1/facilities", {"name": "New"})
    assert (response.status_code, response["Location"]) == (308, "/api/v1/facilities/")


def test_refusals_say_what_to_do_and_name_no_class(api, client):
    assert api.get("/api/v1/inventories/0/").json() == {"detail": "There is no such thing, or it is not yours to see."}
    response = client.get("/api/v1/inventories/", HTTP_AUTHORIZATION="Bearer abc")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Token")
    assert "Authorization: Token" in response.json()["detail"]
