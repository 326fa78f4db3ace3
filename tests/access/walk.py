"""What an access test says of a route. Each `routes_*.py` here has `ROUTES`, and may have `prepare(world)`."""

from collections.abc import Callable
from dataclasses import dataclass

# Who gets through. Everyone else must be refused, and must change nothing.
MEMBERS = frozenset({"viewer", "preparer", "certifier"})
EDITORS = frozenset({"preparer", "certifier"})
CERTIFIERS = frozenset({"certifier"})
OUTSIDERS = frozenset({"outsider", "removed", "administrator"})
SIGNED_IN = MEMBERS | OUTSIDERS
PUBLIC = SIGNED_IN | {"anonymous"}


@dataclass
class Route:
    """`allowed` has every HTTP method that the route takes. `arguments` gives those of its URL, from the world.

    An app's `prepare` may add people to `world.people`; they count as outsiders wherever they are not named.
    """

    allowed: dict[str, frozenset[str]]
    arguments: Callable = lambda world: []
    query: str = ""
    body: Callable = lambda world: {}


def reads(arguments, **more):
    return Route({"get": MEMBERS}, arguments, **more)


def edits(arguments, *methods, **more):
    """Members read; editors use `methods`."""
    return Route({"get": MEMBERS} | dict.fromkeys(methods, EDITORS), arguments, **more)


def inventory(*rest):
    """URL arguments: the world's inventory, then each of `rest`, which may be a function of the world."""
    return lambda world: [world.inventory.pk, *(part(world) if callable(part) else part for part in rest)]
