"""Schemathesis against the schema that the product serves, in this process.

The access tests say who may use each route and give real ids for it, so that requests get past the 404s.
"""

import json
import random
import re
from collections import Counter
from functools import cache

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from django.urls import resolve, reverse
from hypothesis import given
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks
from werkzeug.test import Client

from estimation import catalog
from inventory.accounts.tokens import make_token
from inventory.records.storage import stored_kinds
from tests.access.world import MODULES, World, name_of
from tests.facilities import PASSWORD
from tests.security.depth import DEPTH, SEED, seeded

CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
# One view serves every kind of record, and one every calculator. The quick run tries these, and a deeper run all.
SAMPLES = ("sources", "estimates", "source_test")
REPEATS = tuple(
    route
    for name in (*stored_kinds(), *catalog.methods())
    if name not in SAMPLES
    for route in (f"api:calculate-{name}", f"api:{name}-list", f"api:{name}-detail", f"api:{name}-duplicate")
)


application = cache(get_wsgi_application)


@cache
def published():
    document = Client(application()).get("/api/v1/schema/", headers={"Accept": "application/json"}).json
    return schemathesis.openapi.from_dict(document), document["paths"]


def template_of(url):
    """The schema's path for a URL, and the values of its parameters."""
    match = resolve(url)
    shape = "/" + re.sub(r"<[^>]*>", "{}", match.route)
    (path,) = (path for path in published()[1] if re.sub(r"{\w*}", "{}", path) == shape)
    return path, dict(zip(re.findall(r"{(\w+)}", path), match.kwargs.values(), strict=False))


@pytest.fixture(autouse=True)
def one_connection():
    """The requests share the test's transaction, so they must not close its connection."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def sound_body(world, name, method, url, user, headers):
    """Values that the route would take, as far as any are known."""
    if name.startswith("api:calculate-"):
        return {"inputs": dict(catalog.methods()[name.removeprefix("api:calculate-")].example)}
    found = Client(application()).get(url, headers=headers) if method != "get" else None
    record = found.json if found and found.is_json else {}
    record = (record["results"] or [{}])[0] if "previous" in record else record if isinstance(record, dict) else {}
    known = {"email": user.email, "password": PASSWORD, "facility": world.site.facility.pk, "run": world.run.pk}
    return known | {"inventory": world.inventory.pk} | record | world.routes[name].body(world)


def faults_of(world, name, method, statuses):
    route = world.routes[name]
    url = reverse(name, args=route.arguments(world))
    path, real_ids = template_of(url)
    operation, allowed = published()[0][path][method], route.allowed[method]
    user = world.people["certifier" if "certifier" in allowed else min(allowed)]
    headers = {"Authorization": f"Token {make_token(user=user, days=1, read_only=False, code='')[1]}"}
    sound, faults = sound_body(world, name, method, url, user, headers), {}
    chance = random.Random(f"{SEED} {method} {name}")
    cases = st.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)

    @seeded(examples_for(name), shrink=False)
    @given(cases)
    def try_one(case):
        case.path_parameters = {
            part: real
            if chance.random() < (0.9 if isinstance(real, int) else 0.6)
            else case.path_parameters.get(part, real)
            for part, real in real_ids.items()
        }
        if isinstance(case.body, dict) and case.media_type == "application/json" and chance.random() < 0.7:
            # Wholly generated bodies seldom get past the first field's check.
            wild = chance.choice([None, *case.body])
            case.body = {
                field: value if field == wild else sound.get(field, value) for field, value in case.body.items()
            }
        case.headers.pop("Authorization", None)
        case.cookies.clear()
        with transaction.atomic():
            response = case.call(app=application(), headers=headers)
            transaction.set_rollback(True)
        statuses[response.status_code] += 1
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            for failure in group.exceptions:
                sent = json.dumps([case.path_parameters, case.query, case.body], default=repr)[:600]
                faults.setdefault(failure.title, f"{method} {path}: {failure.title}. {failure.message[:500]}\n{sent}")

    try_one()
    return faults.values()


def examples_for(name):
    return DEPTH // 2 if name in REPEATS else 3 * DEPTH


def is_described(name):
    return name.startswith("api:") and name not in ("api:schema", "api:docs")


@pytest.mark.parametrize("module", MODULES, ids=name_of)
def test_no_request_gets_a_500_or_an_answer_that_departs_from_the_schema(module, site, fab):
    world, statuses = World(site, fab, module), Counter()
    world.routes = {name: route for name, route in module.ROUTES.items() if is_described(name) and examples_for(name)}
    faults = [
        fault
        for name, route in world.routes.items()
        for method in route.allowed
        for fault in faults_of(world, name, method, statuses)
    ]
    print(name_of(module), dict(sorted(statuses.items())))
    assert not faults, "\n\n".join(faults)
    assert not world.routes or statuses[200] > 0


def test_the_access_tests_name_as_many_operations_as_the_schema_has():
    named = sum(len(route.allowed) for module in MODULES for name, route in module.ROUTES.items() if is_described(name))
    assert named == sum(map(len, published()[1].values()))
