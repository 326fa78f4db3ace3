"""The demo. Each module here has a `POSITION` and a `load(demo)`, and they run in that order."""

import importlib
import pkgutil
import secrets
from dataclasses import dataclass, field
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from inventory.models import Inventory, User

# Inventories are filled in before this position and are estimated at it. What needs results comes after.
ESTIMATED = 50


@dataclass
class Demo:
    """What the steps so far have made, by name."""

    users: "dict[str, User]" = field(default_factory=dict)
    inventories: "dict[str, Inventory]" = field(default_factory=dict)
    passwords: list[tuple[str, str, str]] = field(default_factory=list)

    def add_account(self, email: str, role: str, *, is_administrator: bool = False) -> "User":
        from inventory.models import User

        password = secrets.token_hex(8)
        self.users[role] = User.objects.create_user(email, password, is_administrator=is_administrator)
        self.passwords.append((email, password, role))
        return self.users[role]


def steps() -> list[ModuleType]:
    modules = [importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]
    return sorted(modules, key=lambda module: module.POSITION)


def load_demo(demo: Demo) -> None:
    for step in steps():
        step.load(demo)
