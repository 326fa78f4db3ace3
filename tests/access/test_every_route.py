"""Tries every route with every method as every kind of person."""

import importlib
from pathlib import Path

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from drf_spectacular.views import SpectacularAPIView
from rest_framework.response import Response
from rest_framework.test import APIClient

from fabledger import health
from inventory.models import Change, User
from inventory.records.storage import model_of, stored_kinds
from tests.access.walk import MEMBERS, SIGNED_IN
from tests.facilities import Site

MODULES = [
    importlib.import_module(f"tests.access.{path.stem}") for path in sorted(Path(__file__).parent.glob("routes_*.py"))
]
METHODS = ("get", "post", "put", "patch", "delete")


class World:
    """One facility's records, and the people who might try to reach them."""

    def __init__(self, site, inventory):
        self.site, self.inventory, self.run = site, inventory, site.estimate(inventory)
        self.other_site = Site("Other Plant")
        self.other_inventory = self.other_site.empty()
        removed = User.objects.create_user("removed@example.com")
        site.facility.memberships.create(user=removed, role="certifier").delete()
        self.people = {role: getattr(site, role) for role in MEMBERS} | {
            "outsider": self.other_site.certifier,
            "removed": removed,
            "administrator": User.objects.create_superuser("admin@example.com"),
            "anonymous": None,
        }

    def record_of(self, sheet):
        """One of the inventory's, or else one with only its references and ID filled in."""
        model, kind = model_of(sheet), stored_kinds()[sheet]
        if found := model.objects.filter(inventory=self.inventory).first():
            return found
        references = {field.name: self.record_of(field.sheet) for field in kind.references if field.required}
        return model.objects.create(inventory=self.inventory, **references, **({kind.key: "X"} if kind.keyed else {}))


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


def attempt(user, name, method, url, body):
    """The response, and whether any record changed. Whatever it did is undone."""
    with transaction.atomic():
        if name.startswith("api:"):
            client = APIClient()
            client.force_authenticate(user)
        else:
            client = Client()
            if user:
                client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        last_change = Change.objects.first()
        response = getattr(client, method)(url, **({"data": body} if body else {}))
        has_changed = Change.objects.first() != last_change
        transaction.set_rollback(True)
    return response, has_changed


def is_refusal(response):
    to_sign_in = response.status_code == 302 and "/sign-in/?next=" in response["Location"]
    return to_sign_in or response.status_code in (401, 403, 404, 405)


def faults_of(world, name, route):
    arguments = route.arguments(world)
    url, secret = f"{reverse(name, args=arguments)}?{route.query}", world.site.facility.name.encode()
    for method in METHODS:
        allowed = route.allowed.get(method, frozenset())
        # A method that the route does not take need only be refused to the person with most rights.
        for person in world.people if allowed else ["certifier"]:
            body = route.body(world) if method != "get" else None
            response, has_changed = attempt(world.people[person], name, method, url, body)
            is_anyones = allowed >= SIGNED_IN and person != "anonymous"
            if person in allowed or is_anyones:
                if is_refusal(response) or response.status_code >= 500:
                    yield f"{person} cannot {method} {name}: {response.status_code}"
                if (
                    is_anyones
                    and person in ("outsider", "removed")
                    and "invitation" not in name
                    and secret in response.content
                ):
                    yield f"{name} shows {person} another facility"
            elif not is_refusal(response) or has_changed:
                yield f"{person} can {method} {name}: {response.status_code}"
            elif person == "outsider" and secret in response.content:
                yield f"{name} names the facility in its refusal"

    # The outsider's own inventory or facility in the address, with this one's record at the end of it.
    own = {"inventories": world.other_inventory.pk, "facilities": world.other_site.facility.pk}
    owner = url.removeprefix("/api/v1").split("/")[1]
    if owner in own and any(isinstance(argument, int) for argument in arguments[1:]):
        crossed = reverse(name, args=[own[owner], *arguments[1:]])
        for method in route.allowed:
            response, _ = attempt(world.people["outsider"], name, method, crossed, None)
            if not is_refusal(response):
                yield f"the outsider can {method} {name} through their own {owner}: {response.status_code}"


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__.rpartition(".")[2])
def test_only_those_allowed_get_through(module, site, fab, monkeypatch):
    # Neither holds anyone's data, and each is slow. Other tests ask the real ones.
    monkeypatch.setattr(health, "_answers", lambda probe: True)
    monkeypatch.setattr(SpectacularAPIView, "_get_schema_response", lambda self, request: Response({}))
    world = World(site, fab)
    if hasattr(module, "prepare"):
        module.prepare(world)
    assert [fault for name, route in module.ROUTES.items() for fault in faults_of(world, name, route)] == []
