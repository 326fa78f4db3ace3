"""Which records a list holds, and in what order. Pages and the API both come through here."""

from typing import Any

from django.db.models import Func, Q, QuerySet, TextField, Value

from estimation.fields import Reference
from estimation.records.declaration import RecordType
from inventory.models import Inventory
from inventory.queries import IsAmong, Listing, holds_text, ids_of
from inventory.records.sorting import Order, sorted_ids
from inventory.records.storage import model_of, records_of

_MOST_WORDS = 10


def search_records(records: QuerySet[Any], kind: RecordType, query: str, inventory_id: int) -> QuerySet[Any]:
    """Those that hold every word, each in any field or in the ID of a record that they refer to."""
    own = [field.name for field in kind.fields if not isinstance(field, Reference)]
    # No word holds a space, so none can match across two cells. Some kinds have only references.
    text = Func(Value(" "), Value(""), *own, function="concat_ws", output_field=TextField())
    for word in query.split()[:_MOST_WORDS]:
        named = {sheet: _ids_holding(word, sheet, inventory_id) for sheet in {one.sheet for one in kind.references}}
        holds = holds_text(text, word)
        for field in kind.references:
            if named[field.sheet]:
                holds = Q(IsAmong(field.name, named[field.sheet])) | holds
        if "scc" in kind.by_name and word.replace("-", "").isdigit():
            holds |= Q(scc__contains=word.replace("-", ""))
        records = records.filter(holds)
    return records


def listing(records: QuerySet[Any], kind: RecordType, order: Order | None, inventory: Inventory) -> Listing:
    ids = sorted_ids(records, kind, order, inventory.context) if order else ids_of(records)
    return Listing(records_of(inventory.pk, kind), ids)


def _ids_holding(word: str, sheet: str, inventory_id: int) -> list[int]:
    model = model_of(sheet)
    return ids_of(model.objects.filter(inventory_id=inventory_id, **{f"{model.kind.key}__icontains": word}))
