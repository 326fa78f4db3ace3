"""The public copy as a page: whole if it is short, and otherwise one table at a time."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404

from estimation import catalog
from reporting.confidential.document import MOST_TRACES, public_document, public_part
from reporting.confidential.services import Edition
from reporting.kept.lists import Lists, kept_lists
from reporting.printed.sources import Units

ROWS_A_PAGE = 100
# As many as have their traces printed, so that a copy with those is never cut up for its lines.
MOST_ROWS_WHOLE = MOST_TRACES
_HEAD = "facility"
_TITLES = {_HEAD: "Facility and totals", "source_totals": "Emissions by source", "lines": "Result lines"}


def shown_copy(edition: Edition, units: Units, part: str | None, page: str | None) -> dict[str, Any]:
    lists = kept_lists(edition.run, ["public copy", edition.rejected], lambda: _as_lists(edition))
    head = lists[_HEAD][0] | {"version": edition.version}
    if all(len(rows) <= MOST_ROWS_WHOLE for rows in lists.values()):
        records = {sheet: list(rows) for sheet, rows in lists.items() if sheet not in _TITLES}
        whole = {"source_totals": list(lists["source_totals"]), "lines": list(lists["lines"]), "records": records}
        return {"document": public_document(head | whole, units)}
    part = part or _HEAD
    if part not in lists:
        raise Http404
    rows = Paginator(lists[part], ROWS_A_PAGE).get_page(page)
    return {
        "document": public_part(head, part, list(rows), units),
        "parts": {name: _TITLES.get(name) or catalog.record_types()[name].plural for name in lists},
        "part": part,
        "page": rows,
    }


def _as_lists(edition: Edition) -> Lists:
    copy = edition.as_json(most_traces=MOST_TRACES)
    tables = {"source_totals": copy.pop("source_totals"), **copy.pop("records"), "lines": copy.pop("lines")}
    return {_HEAD: [copy], **tables}
