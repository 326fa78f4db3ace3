"""What keeps a search or a sort of many thousand rows quick."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import BooleanField, Func, Q, QuerySet, Value
from django.db.models.functions import Collate
from django.db.models.lookups import IContains


@dataclass
class Listing(Sequence[Any]):
    """The rows with these ids, in their order. A paginator counts the ids and loads only the slice that it shows.

    Given the search itself, it would run it twice: to count, and for the page.
    """

    rows: QuerySet[Any]
    ids: list[int]

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, at: Any) -> Any:
        if not isinstance(at, slice):
            return self.rows.get(pk=self.ids[at])
        found = self.rows.in_bulk(self.ids[at])
        return [found[pk] for pk in self.ids[at] if pk in found]


class IsAmong(Func):
    """Like `__in`, with the ids as one parameter. Django takes milliseconds over each thousand separate ones."""

    template = "%(expressions)s::bigint[])"
    arg_joiner = " = ANY("
    output_field = BooleanField()

    def __init__(self, expression: Any, ids: Iterable[int]) -> None:
        super().__init__(expression, Value(f"{{{','.join(map(str, ids))}}}"))


def holds_text(expression: Any, text: str) -> Q:
    """In any case. To find ASCII text only ASCII letters need their case changed, which is far quicker."""
    return Q(IContains(Collate(expression, "C") if text.isascii() else expression, text))


def ids_of(rows: QuerySet[Any]) -> list[int]:
    """In ascending order. Sorted here, since the database would walk an index to save itself the sort."""
    return sorted(rows.order_by().values_list("pk", flat=True))
