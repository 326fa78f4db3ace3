"""Shows the agency's comments on the page of the record that they are about."""

from typing import Any

from inventory.records.panels import RecordPanel
from inventory.records.storage import Record
from reporting.review.models import Thread
from reporting.review.threads import with_comments


def threads_on(record: Record) -> dict[str, Any]:
    threads = Thread.objects.filter(
        submission__inventory=record.inventory_id, sheet=record.kind.sheet, record=str(record)
    )
    return {"threads": with_comments(threads)}


RECORD_PANELS = (RecordPanel("review/record_threads.html", threads_on, 50),)
