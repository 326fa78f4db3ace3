"""A record's own history, on its page."""

from typing import Any

from inventory.history.entries import entries_of
from inventory.history.search import changes_matching
from inventory.records.panels import RecordPanel
from inventory.records.storage import Record

_MOST_SHOWN = 10


def own_history(record: Record) -> dict[str, Any]:
    changes = list(
        changes_matching(record.inventory, {"sheet": record.kind.sheet, "record": record.pk})[: _MOST_SHOWN + 1]
    )
    return {
        "history_entries": entries_of(record.inventory_id, changes[:_MOST_SHOWN]),
        "history_goes_on": len(changes) > _MOST_SHOWN,
    }


RECORD_PANELS = (RecordPanel("history/panel.html", own_history, 90),)
