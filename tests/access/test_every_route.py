"""Tries every route with every method as every kind of person."""

import re
from functools import cached_property
from http.cookies import SimpleCookie

import pytest
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone
from rest_framework.test import APIClient

from fabledger import health
from inventory.accounts.tokens import make_token
from inventory.api.reference import SchemaView
from inventory.security.models import SecondFactor
from tests.access.walk import SIGNED_IN
from tests.access.world import MODULES, World, name_of

METHODS = ("get", "post", "put", "patch", "delete")
STRANGERS = ("outsider", "removed", "another agency's reviewer", "another agency's administrator")
OPEN_WITHOUT_CODE = ("healthz", "sign-in", "sign-in-code", "sign-out", "password-reset", "password-choose")
WRITE = re.compile(r'^\s*(?:INSERT INTO|UPDATE|DELETE FROM) (?!"django_session")')


def route_names(patterns, namespace=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else namespace)
        else:
            yield f"{namespace}{pattern.name}"


def test_every_url_has_an_access_test():
    assert sorted(route_names(get_resolver().url_patterns)) == sorted(
        name for module in MODULES for name in module.ROUTES
    )


class Visitor:
    """One person's browser and API client. Each request starts from the same cookies, and is undone afterwards."""

    # Making a client loads every middleware, which takes longer than most requests.
    pages, api = Client(), APIClient()

    def __init__(self, user):
        self.user, self.pages.cookies = user, SimpleCookie()
        if user:
            self.pages.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        self.cookies = self.pages.cookies

    @cached_property
    def read_only_token(self):
        return make_token(user=self.user, days=1, read_only=True, code="")[1]

    def attempt(self, name, method, url, body=None, *, token="", owing_code=False):
        """The response, and whether the request wrote anything."""
        client, writes = self.api if name.startswith("api:") else self.pages, []
        client.cookies = SimpleCookie(self.cookies if client is self.pages or owing_code else None)
        self.api.handler._force_user = None if token or owing_code else self.user
        headers = {"Authorization": f"Token {token}"} if token else {}

        def watch(execute, sql, *rest):
            writes.extend(WRITE.findall(sql))
            return execute(sql, *rest)

        with transaction.atomic():
            if owing_code:
                SecondFactor.objects.create(user=self.user, confirmed_at=timezone.now())
            with connection.execute_wrapper(watch):
                response = getattr(client, method)(url, headers=headers, **({"data": body} if body else {}))
            transaction.set_rollback(True)
        return response, bool(writes)


def is_refusal(response):
    to_sign_in = response.status_code == 302 and re.match("/account/sign-in/(code/)?[?]next=", response["Location"])
    return to_sign_in or response.status_code in (401, 403, 404, 405)


def faults_of(world, name, route):
    arguments = route.arguments(world)
    url, secret = f"{reverse(name, args=arguments)}?{route.query}", world.site.facility.name.encode()
    for method in METHODS:
        allowed = route.allowed.get(method, frozenset())
        # A method that the route does not take need only be refused to the person with most rights.
        for person in world.people if allowed else ["certifier"]:
            body = route.body(world) if method != "get" else None
            response, has_written = world.visitors[person].attempt(name, method, url, body)
            is_anyones = allowed >= SIGNED_IN and person != "anonymous"
            if person in allowed or is_anyones:
                if is_refusal(response) or response.status_code >= 500:
                    yield f"{person} cannot {method} {name}: {response.status_code}"
                if is_anyones and person in STRANGERS and "invitation" not in name and secret in response.content:
                    yield f"{name} shows {person} another facility"
            elif not is_refusal(response) or has_written:
                yield f"{person} can {method} {name}: {response.status_code}"
            elif person in STRANGERS and secret in response.content:
                yield f"{name} names the facility to {person} in its refusal"
        if allowed:
            insider = world.visitors["certifier" if "certifier" in allowed else min(allowed)]
            yield from faults_of_lesser_credentials(insider, name, method, url)

    # The outsider's own inventory, facility or agency in the address, with this one's record at the end of it.
    own = {
        "inventories": ("outsider", world.other_inventory),
        "facilities": ("outsider", world.other_site.facility),
        "agencies": ("another agency's administrator", world.other_office.agency),
    }
    owner = url.removeprefix("/api/v1").split("/")[1]
    if owner in own and any(isinstance(argument, int) for argument in arguments[1:]):
        person, theirs = own[owner]
        crossed = reverse(name, args=[theirs.pk, *arguments[1:]])
        for method in route.allowed:
            response, _ = world.visitors[person].attempt(name, method, crossed)
            if not is_refusal(response):
                yield f"{person} can {method} {name} through their own {owner}: {response.status_code}"


def faults_of_lesser_credentials(insider, name, method, url):
    """Someone who is allowed, but who has given only their password, or sends only a read-only token."""
    if name not in OPEN_WITHOUT_CODE:
        response, has_written = insider.attempt(name, method, url, owing_code=True)
        if not is_refusal(response) or has_written:
            yield f"a password without its code can {method} {name}: {response.status_code}"
    if name.startswith("api:") and name != "api:docs":
        response, has_written = insider.attempt(name, method, url, token=insider.read_only_token)
        if method == "get" or name.startswith(("api:calculate-", "api:printouts-list", "api:run-audit")):
            if is_refusal(response):
                yield f"a read-only token cannot {method} {name}: {response.status_code}"
        elif response.status_code != 403 or has_written:
            yield f"a read-only token can {method} {name}: {response.status_code}"


@pytest.mark.parametrize("module", MODULES, ids=name_of)
def test_only_those_allowed_get_through(module, site, fab, monkeypatch):
    # Neither holds anyone's data, and each is slow. Other tests ask the real ones.
    monkeypatch.setattr(health, "_answers", lambda probe: True)
    monkeypatch.setattr(SchemaView, "_made", {"yaml": b"{}"})
    world = World(site, fab, module)
    world.visitors = {person: Visitor(user) for person, user in world.people.items()}
    assert [fault for name, route in module.ROUTES.items() for fault in faults_of(world, name, route)] == []
