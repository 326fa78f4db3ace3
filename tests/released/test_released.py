"""A program written against a release keeps working, and what a release stored still opens."""

import json
from pathlib import Path

import pytest
from drf_spectacular.generators import SchemaGenerator

from inventory.spreadsheets.reader import read_inventory
from tests.released.record import facts_of, names_offered
from tests.stack import Stack, fabledger, open_folder

RELEASES = [schema.parent for schema in sorted(Path(__file__).parent.glob("*/openapi.json"))]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
PASSWORD = "a password for this test"


def fields_of(node, schema, path="", within=()):
    """Each field below a part of a schema, as (path, whether it is required), and each of its choices."""
    if name := node.get("$ref", "").rpartition("/")[2]:
        if name not in within:
            yield from fields_of(schema["components"]["schemas"][name], schema, path, (*within, name))
        return
    yield from ((f"{path}={choice}", False) for choice in node.get("enum", ()))
    if "type" in node:
        yield f"{path}:{node['type']}", False
    for part in (*node.get("allOf", ()), *node.get("oneOf", ()), *([node["items"]] if "items" in node else ())):
        yield from fields_of(part, schema, path, within)
    for name, field in node.get("properties", {}).items():
        yield f"{path}.{name}", name in node.get("required", ())
        yield from fields_of(field, schema, f"{path}.{name}", within)


def offers(schema):
    """All that a program may rely on, and what each operation demands of it."""
    offered, demanded = set(), set()
    for address, operations in schema["paths"].items():
        for verb, operation in operations.items():
            route = f"{verb} {address}"
            sent = [(f"?{one['name']}", one.get("required", False)) for one in operation.get("parameters", ())]
            for body in operation.get("requestBody", {}).get("content", {}).values():
                sent += fields_of(body["schema"], schema, "request")
            offered |= {(route, ""), *((route, name) for name, _ in sent)}
            demanded |= {(route, name) for name, is_required in sent if is_required}
            for status, response in operation["responses"].items():
                for media, body in response.get("content", {}).items() if status < "300" else ():
                    offered |= {(route, name) for name, _ in fields_of(body["schema"], schema, f"{status} {media}")}
    return offered, demanded


def test_there_is_a_release_to_hold_the_code_to():
    assert RELEASES


@each_release
def test_the_api_still_offers_all_that_it_did_and_demands_no_more(release):
    offered_then, demanded_then = offers(json.loads((release / "openapi.json").read_text()))
    offered, demanded = offers(SchemaGenerator().get_schema(public=True))
    assert sorted(offered_then - offered) == []
    assert sorted(one for one in demanded - demanded_then if (one[0], "") in offered_then) == []


@each_release
def test_its_commands_methods_and_sheets_are_all_still_there(release):
    assert sorted(set((release / "names.txt").read_text().splitlines()) - set(names_offered())) == []


@each_release
def test_its_exports_read_back_whole(release):
    exported = json.loads((release / "example.json").read_text())
    for name in ("example.json", "example.xlsx"):
        snapshot = read_inventory(release / name)
        assert (snapshot.facility, snapshot.records) == (exported["facility"], exported["records"])


@each_release
def test_its_database_restores_migrates_and_opens(release):
    facts = json.loads((release / "facts.json").read_text())
    new_password = (
        "from inventory.models import User; user = User.objects.get(email='certifier@example.com'); "
        f"user.set_password('{PASSWORD}'); user.save()"
    )
    with open_folder() as home:
        assert fabledger("restore", release / "site.backup", FABLEDGER_HOME=str(home)).returncode == 0
        with Stack(home) as stack:
            assert fabledger("manage", "shell", "-c", new_password, FABLEDGER_HOME=str(home)).returncode == 0
            client = stack.client(password=PASSWORD)
            assert facts_of(client) == facts
            assert [client.get(f"submissions/{pk}/verify/")["intact"] for pk in facts["digests"]] == [True, True]
            for run in facts["totals"]:
                assert client.get(f"runs/{run}/lines/1/")["trace"]
                assert client.get(f"runs/{run}/forms/b.pdf").startswith(b"%PDF")
            assert client.finished(f"runs/{client.post('inventories/1/runs/')['id']}/")["status"] == "done"
