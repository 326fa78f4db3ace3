"""Narrowing an inventory's change log. The page and the API both come through here."""

from collections import defaultdict
from collections.abc import Mapping

from django.db.models import Func, Q, QuerySet, TextField

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Date, Text, clean_cells
from inventory.history.entries import ACTIONS, ADDED, CHANGED, DELETED, logged_kinds
from inventory.models import Change, Inventory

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


class _TypedText(Func):
    """The values of a logged row, without the names of its columns and without the ids that it refers to."""

    template = """jsonb_path_query_array(%(expressions)s, 'strict $.** ? (@.type() == "string")')::text"""
    output_field = TextField()


def changes_matching(inventory: Inventory, query: Mapping[str, object]) -> QuerySet[Change]:
    """Newest first. Raises `InvalidInputsError` for a filter that cannot be read."""
    asked = clean_cells(FILTERS, {field.name: query.get(field.name) for field in FILTERS}, CALCULATOR)
    for field in (RECORD, SINCE, UNTIL):
        if asked.get(field.name, "").lower() in ("unknown", "na"):
            raise InvalidInputsError({field.name: ["Leave this blank to set no limit."]})
    if "record" in asked and "sheet" not in asked:
        raise InvalidInputsError({"sheet": ["Say which kind of record that id belongs to."]})
    changes = inventory.changes.select_related("user").filter(
        _OF_ACTION.get(asked.get("action", ""), Q()),
        **{lookup: asked[name] for name, lookup in _LOOKUPS.items() if name in asked},
    )
    if text := asked.get("search"):
        holds = Q(old__icontains=text) | Q(new__icontains=text) | _refers_to(inventory, text)
        changes = changes.alias(old=_TypedText("before"), new=_TypedText("after")).filter(holds)
    return changes


def _refers_to(inventory: Inventory, text: str) -> Q:
    """Changes to records that refer to one whose ID has ever held this text."""
    kinds, named = logged_kinds(), Q(pk__in=[])
    for sheet, kind in kinds.items():
        if kind.keyed:
            named |= Q(sheet=sheet, **{f"after__{kind.key}__icontains": text})
    ids = defaultdict(set)
    for sheet, pk in inventory.changes.filter(named).values_list("sheet", "record_id"):
        ids[sheet].add(pk)
    refers = Q(pk__in=[])
    for sheet, kind in kinds.items():
        for field in kind.references:
            for side in ("before", "after") if field.sheet in ids else ():
                refers |= Q(sheet=sheet, **{f"{side}__{field.name}_id__in": sorted(ids[field.sheet])})
    return refers
