"""Adding a range by choosing its sheet, input and record from lists."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from estimation.fields import Choice, Field
from estimation.records.declaration import Row
from estimation.uncertainty.cells import number_in
from estimation.uncertainty.records import FILTERS, RANGES, can_be_narrowed, numeric_inputs, sheets_with_numbers
from inventory.access import inventory_for
from inventory.forms import Form, posted
from inventory.models import Inventory
from inventory.navigation import inventory_page
from inventory.records.snapshots import cells_by_id
from inventory.records.storage import records_of, stored_kinds
from inventory.records.views import save_form

MOST_RECORDS_OFFERED = 3000
_COMMON = {
    "The amount used, in every usage row": {"on_sheet": "usage", "input": "used"},
    "The amount reclaimed, in every usage row": {"on_sheet": "usage", "input": "reclaimed"},
    "A material's density": {"on_sheet": "materials", "input": "density"},
    "One device's efficiency, at all its sources": {"on_sheet": "controls", "input": "efficiency"},
    "An emission factor": {"on_sheet": "estimates", "input": "factor"},
}


@require_http_methods(["GET", "HEAD", "POST"])
def pick(request: HttpRequest, inventory_id: int) -> HttpResponse:
    """Without `on_sheet` in the query, the sheets to choose from. The rest of the query fills in the form."""
    sheet = request.GET.get("on_sheet", "")
    inventory = inventory_for(request, inventory_id, edit=bool(sheet))
    back = reverse("records", args=[inventory.pk, RANGES.sheet])
    if not sheet:
        return inventory_page(request, inventory, "uncertainty/sheets.html", _sheets(inventory))
    if sheet not in sheets_with_numbers():
        raise Http404
    form = Form(posted(RANGES.fields, request.GET), inventory)
    if request.method == "POST":
        form.values = posted(RANGES.fields, request.POST) | {"on_sheet": sheet}
        if save_form(request, form, RANGES, None):
            messages.success(request, "Saved the range. Analyze again to see its effect.")
            return redirect(request.get_full_path() if "another" in request.POST else back)
    context = {
        "kind": RANGES,
        "title": f"New range: {sheets_with_numbers()[sheet]}",
        "form": form,
        "groups": form.groups(_fields(inventory, sheet)),
        "back": back,
    }
    return inventory_page(request, inventory, "records/form.html", context, status=form.status)


def _sheets(inventory: Inventory) -> dict[str, Any]:
    sheets = {
        sheet: title
        for sheet, title in sheets_with_numbers().items()
        if records_of(inventory.pk, stored_kinds()[sheet]).exists()
    }
    common = {title: urlencode(query) for title, query in _COMMON.items() if query["on_sheet"] in sheets}
    return {"sheets": sheets, "common": common}


def _fields(inventory: Inventory, sheet: str) -> list[Field]:
    """The record's own fields, with lists of the inputs and records that this inventory has."""
    kind, context = stored_kinds()[sheet], inventory.context
    records = list(cells_by_id(inventory, kind).values())
    rows, inputs = [Row(kind, cells, context) for cells in records], {}
    for name in numeric_inputs(sheet):
        if found := next(filter(None, (number_in(row, name) for row in rows)), None):
            inputs[name] = found[0].label
    inputs = inputs or {name: field.label for name, field in numeric_inputs(sheet).items()}
    lists = {"input": Choice("input", "Input", inputs, required=True, help="Those that hold a number here.")}
    if len(records) <= MOST_RECORDS_OFFERED:
        labels = {"": "Every record"} | {label: label for label in kind.labels(records)}
        # With a default, the list gets no second blank entry.
        lists["record"] = Choice("record", "Record", labels, default=labels[""])
    idle = {"on_sheet", *(name for name in FILTERS if name == kind.key or not can_be_narrowed(sheet, name))}
    return [lists.get(field.name, field) for field in RANGES.fields if field.name not in idle]
