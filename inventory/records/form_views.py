"""The full form of a record."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from estimation.errors import InputError
from estimation.methods.declaration import Method
from estimation.methods.preferred import Suggestion, suggest_method
from estimation.records.declaration import RecordType
from estimation.records.estimates import ESTIMATES, estimate_methods
from estimation.substances import find_listed
from inventory.access import inventory_for
from inventory.extensions import declared_by_apps
from inventory.forms import Form, posted
from inventory.navigation import inventory_page
from inventory.next_year.last_year import NOTHING, last_year_of
from inventory.records.services import child_kinds, find_by_key
from inventory.records.storage import Record, Versioned
from inventory.records.tables import RecordTable
from inventory.records.views import kind_or_404, list_url, parent_in_request, record_or_404, save_form


@require_http_methods(["GET", "HEAD", "POST"])
def record_form(request: HttpRequest, inventory_id: int, sheet: str, pk: int | None = None) -> HttpResponse:
    """A kind that has a better page for adding one names it in `ADD_PAGES` of its `menu.py`: (sheet, URL name)."""
    inventory, kind = inventory_for(request, inventory_id, edit=True), kind_or_404(sheet)
    if pk is None and request.method != "POST" and (page := dict(declared_by_apps("menu", "ADD_PAGES")).get(sheet)):
        return redirect(page, inventory.pk)
    record = None if pk is None else record_or_404(inventory, sheet, pk)
    table = RecordTable(inventory, kind, True, parent_in_request(request, inventory, kind))
    form = Form(record.cells() if record else table.blank_form().values, inventory)
    if request.method == "POST":
        form.values = posted(kind.fields, request.POST)
        if method := _method(kind, form):
            form.values["inputs"] = posted(method.estimate_inputs, request.POST, "inputs")
        if "refresh" not in request.POST and (saved := save_form(request, form, kind, record)):
            messages.success(request, f"Saved {saved}.")
            return redirect(_after_saving(request, saved))

    if record:
        form.last_year = last_year_of(inventory, kind, [record]).get(record.pk, NOTHING)
    method = _method(kind, form)
    context: dict[str, Any] = {
        "kind": kind,
        "record": record,
        "form": form,
        "groups": form.groups(field for field in kind.fields if field.name != "inputs"),
        "back": list_url(record) if record else table.parent.get_absolute_url() if table.parent else table.url(),
        "theirs": changed_meanwhile(form, record),
    }
    if kind is ESTIMATES:
        context |= {
            "has_method": True,
            "method": method,
            "method_groups": form.groups(method.estimate_inputs, "inputs") if method else [],
            "suggestion": _suggestion(form),
        }
    return inventory_page(request, inventory, "records/form.html", context, status=form.status)


def changed_meanwhile(form: Form, record: Versioned | None) -> list[tuple[str, str]]:
    """After a clash, the saved values that differ from those typed, so that saving again is a knowing choice."""
    if record is None or not form.is_clash:
        return []
    saved = record.cells()
    return [
        (field.label, field.display(saved.get(field.name, "")) or "blank")
        for field in record.kind.fields
        if field.name in form.values and _differs(form, field.name, saved.get(field.name, ""), record.kind)
    ]


def _differs(form: Form, name: str, saved: object, kind: RecordType) -> bool:
    assert form.inventory is not None
    field, typed = kind.by_name[name], form.values[name]
    if isinstance(typed, dict):
        return {key: value for key, value in typed.items() if value} != (saved or {})
    try:
        return bool((field.clean(typed, form.inventory.context) or field.default) != (saved or field.default))
    except InputError:
        return True


def _method(kind: RecordType, form: Form) -> Method | None:
    return estimate_methods().get(form.values.get("method", "")) if kind is ESTIMATES else None


def _suggestion(form: Form) -> Suggestion | None:
    assert form.inventory is not None
    substance = find_listed(form.values.get("cas") or form.values.get("pollutant", ""))
    source = find_by_key(form.inventory.pk, "sources", form.values.get("source", "").replace("\x00", ""))
    if substance is None or source is None:
        return None
    return suggest_method(substance, source.cells()["equipment_type"], form.inventory.programme)


def _after_saving(request: HttpRequest, saved: Record) -> str:
    if "another" in request.POST:
        return request.get_full_path()
    return saved.get_absolute_url() if child_kinds(saved.kind) else list_url(saved)
