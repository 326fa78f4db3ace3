"""Grouping things, and naming the first few of many in a message."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    """The groups, and the items of each, keep their order."""
    groups: dict[K, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def listed(names: Iterable[str], most: int = 6, separator: str = ", ") -> str:
    """Each name once, as in `A, B and 3 more`."""
    distinct = list(dict.fromkeys(names))
    return separator.join(distinct[:most]) + (f" and {len(distinct) - most:,} more" if len(distinct) > most else "")
