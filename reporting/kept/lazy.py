from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar, overload

T = TypeVar("T")


class LazyList(Sequence[T]):
    """A list of known length whose items are fetched only when a slice of it is taken, as by a paginator."""

    def __init__(self, length: int, between: Callable[[int, int], list[T]]) -> None:
        self._length, self._fetch = length, between

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return iter(self[:])

    @overload
    def __getitem__(self, at: int) -> T: ...
    @overload
    def __getitem__(self, at: slice) -> list[T]: ...
    def __getitem__(self, at: int | slice) -> T | list[T]:
        wanted = range(self._length)[at]
        if isinstance(wanted, int):
            return self._fetch(wanted, wanted + 1)[0]
        return self._fetch(min(wanted), max(wanted) + 1)[:: wanted.step] if wanted else []


def read_as(items: Sequence[Any], read: Callable[[Sequence[Any]], list[T]]) -> LazyList[T]:
    """`read` turns each slice that is taken into what its items stand for."""
    return LazyList(len(items), lambda start, stop: read(items[start:stop]))
