"""Lets each app add URLs, menu items and forms by declaring them, so that imports keep pointing one way."""

import importlib
from functools import cache
from importlib.util import find_spec
from typing import Any

from django.conf import settings


@cache
def declared_by_apps(module: str, name: str) -> tuple[Any, ...]:
    """The items of `name` in the module `module` of each of the project's apps."""
    modules = (f"{app}.{module}" for app in settings.PROJECT_APPS)
    return tuple(
        item for path in modules if find_spec(path) for item in getattr(importlib.import_module(path), name, ())
    )
