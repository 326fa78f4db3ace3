"""Finds what the modules of this package declare, so that a new subject is only new files.

A module takes part by defining any of these tuples:

- `METHODS`: `Method` declarations, which become calculators and, where they say so, estimates.
- `RECORD_TYPES`: `RecordType` declarations, which become sheets, tables, pages and API routes.
- `USAGE_METHODS`: ways in which a usage row can give releases.
- `USAGE_SOURCES`: functions of a `Plant` that give usage rows worked out from other records.
- `RELEASE_SOURCES`: functions of a `Plant` that give releases.
- `BALANCE_ADJUSTMENTS`: functions that take out of the usage rows' lines what is estimated apart.
- `INHERITANCES`: pairs of a key's prefix and the function that fills blank inputs with it.
"""

import importlib
import pkgutil
from functools import cache
from typing import TYPE_CHECKING, Any

import estimation

if TYPE_CHECKING:
    from estimation.methods.declaration import Method
    from estimation.records.declaration import RecordType
    from estimation.releases import UsageMethod


@cache
def declared(name: str) -> tuple[Any, ...]:
    modules = (
        importlib.import_module(found.name) for found in pkgutil.walk_packages(estimation.__path__, "estimation.")
    )
    return tuple(dict.fromkeys(item for module in modules for item in getattr(module, name, ())))


@cache
def methods() -> "dict[str, Method]":
    return {method.id: method for method in sorted(declared("METHODS"), key=lambda method: method.position)}


@cache
def record_types() -> "dict[str, RecordType]":
    """By sheet, in an order in which each record comes after those that it refers to."""
    return {kind.sheet: kind for kind in sorted(declared("RECORD_TYPES"), key=lambda kind: kind.position)}


@cache
def usage_methods() -> "dict[str, UsageMethod]":
    return {method.id: method for method in declared("USAGE_METHODS")}
