"""Narrowing an inventory's change log. The page and the API both come through here."""

import json
from collections import defaultdict
from collections.abc import Mapping

from django.db.models import BigIntegerField, F, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Date, Text, clean_cells
from inventory.history.entries import ACTIONS, ADDED, CHANGED, DELETED, logged_kinds
from inventory.models import Change, Inventory
from inventory.queries import IsAmong, Listing, holds_text, ids_of

SEARCH = Text("search", "Search", example="SOLV-1", help="An ID, or text in any field of the record.")
SHEET = Choice("sheet", "Kind of record", lambda: {sheet: kind.title for sheet, kind in logged_kinds().items()})
RECORD = Text(
    "record", "Record", pattern="[0-9]{1,18}", advice="Give the record's id.", help="Its id. Give the sheet too."
)
USER = Text("user", "Who", max_length=254, help="An e-mail address.")
VIA = Text("via", "How", help="Such as page, API or import.")
ACTION = Choice("action", "Action", ACTIONS)
SINCE = Date("since", "From", example="2026-01-31")
UNTIL = Date("until", "To", example="2026-03-31")
FILTERS = (SEARCH, SHEET, RECORD, USER, VIA, ACTION, SINCE, UNTIL)

_LOOKUPS = {
    "sheet": "sheet",
    "record": "record_id",
    "user": "user__email__iexact",
    "via": "via__iexact",
    "since": "at__date__gte",
    "until": "at__date__lte",
}
_OF_ACTION = {
    ADDED: Q(before__isnull=True),
    CHANGED: Q(before__isnull=False, after__isnull=False),
    DELETED: Q(after__isnull=True),
}


def changes_matching(inventory: Inventory, query: Mapping[str, object]) -> QuerySet[Change] | Listing:
    """Newest first. Raises `InvalidInputsError` for a filter that cannot be read."""
    asked = clean_cells(FILTERS, {field.name: query.get(field.name) for field in FILTERS}, CALCULATOR)
    for field in (RECORD, SINCE, UNTIL):
        if asked.get(field.name, "").lower() in ("unknown", "na"):
            raise InvalidInputsError({field.name: ["Leave this blank to set no limit."]})
    if "record" in asked and "sheet" not in asked:
        raise InvalidInputsError({"sheet": ["Say which kind of record that id belongs to."]})
    changes = inventory.changes.select_related("user")
    narrowed = changes.filter(
        _OF_ACTION.get(asked.get("action", ""), Q()),
        **{lookup: asked[name] for name, lookup in _LOOKUPS.items() if name in asked},
    )
    if not (text := asked.get("search")):
        return narrowed
    # As the text stands inside JSON, so that the inch mark of 6" is not taken for the end of a value.
    escaped = json.dumps(text, ensure_ascii=False)[1:-1]
    found = narrowed.filter(_refers_to(inventory, text) | holds_text(F("typed_text"), escaped))
    return Listing(changes, ids_of(found)[::-1])


def _refers_to(inventory: Inventory, text: str) -> Q:
    """Changes to records that refer to one whose ID has ever held this text."""
    kinds, named = logged_kinds(), Q(pk__in=[])
    keyed = {sheet: kind.key for sheet, kind in kinds.items() if kind.keyed}
    for sheet, key in keyed.items():
        named |= Q(sheet=sheet, **{f"after__{key}__icontains": text})
    ids = defaultdict(set)
    for sheet, pk in inventory.changes.filter(named, sheet__in=keyed).order_by().values_list("sheet", "record_id"):
        ids[sheet].add(pk)
    # The fields of one name that refer to one sheet, such as `source`, are looked at together.
    referring = defaultdict(list)
    for sheet, kind in kinds.items():
        for field in kind.references:
            if field.sheet in ids:
                referring[field.name, field.sheet].append(sheet)
    refers = Q(pk__in=[])
    for (name, target), sheets in referring.items():
        old, new = (
            IsAmong(Cast(KT(f"{side}__{name}_id"), BigIntegerField()), ids[target]) for side in ("before", "after")
        )
        refers |= Q(sheet__in=sheets) & (Q(old) | Q(new))
    return refers
