"""The list, detail and delete pages of every kind of record."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from estimation.records.declaration import RecordType
from estimation.records.facility import FACILITY
from inventory.access import can_edit, inventory_for, user_of
from inventory.forms import Form, posted
from inventory.models import Inventory
from inventory.navigation import inventory_page
from inventory.records import services
from inventory.records.dependents import Related, deleted_with, holding_back
from inventory.records.editing import PAGE
from inventory.records.panels import panels_of
from inventory.records.snapshots import id_of_label
from inventory.records.sorting import parse_order
from inventory.records.storage import Record, records_of, stored_kinds
from inventory.records.tables import RecordTable, show_cells

_MOST_LISTED = 20


def kind_or_404(sheet: str) -> RecordType:
    if sheet not in stored_kinds():
        raise Http404
    return stored_kinds()[sheet]


def record_or_404(inventory: Inventory, sheet: str, pk: object) -> Record:
    if not str(pk).isdecimal():
        raise Http404
    record: Record = get_object_or_404(records_of(inventory.pk, kind_or_404(sheet)), pk=pk)
    record.inventory = inventory
    return record


def parent_in_request(request: HttpRequest, inventory: Inventory, kind: RecordType) -> Record | None:
    owner = next((field for field in kind.references if field.name == kind.parent), None)
    return record_or_404(inventory, owner.sheet, request.GET["parent"]) if owner and "parent" in request.GET else None


def list_url(record: Record) -> str:
    """Where a record is listed: on its owner's page, or on that of its kind."""
    if record.kind.parent and (owner := getattr(record, record.kind.parent)):
        return f"{owner.get_absolute_url()}#table-{record.kind.sheet}"
    return reverse("records", args=[record.inventory_id, record.kind.sheet])


def save_form(request: HttpRequest, form: Form, kind: RecordType, record: Record | None) -> Record | None:
    """Add or change a record with the form's values. None where the form now has errors to show."""
    assert form.inventory is not None
    with form.catching():
        if record is None:
            return services.add_record(
                inventory=form.inventory, kind=kind, values=form.values, user=user_of(request), via=PAGE
            )
        version = request.POST.get("version")
        return services.change_record(
            record=record, values=form.values, version=version, user=user_of(request), via=PAGE
        )
    return None


@require_http_methods(["GET", "HEAD", "POST"])
def records(request: HttpRequest, inventory_id: int, sheet: str) -> HttpResponse:
    inventory, kind = inventory_for(request, inventory_id), kind_or_404(sheet)
    table = RecordTable(
        inventory,
        kind,
        can_edit(user_of(request), inventory),
        parent_in_request(request, inventory, kind),
        request.GET.get("q", ""),
        request.GET.get("page", "1"),
        parse_order(kind, request.GET.get("sort", "")),
    )
    if table.can_edit and "edit" in request.GET:
        table.editing = record_or_404(inventory, sheet, request.GET["edit"])
    form, saved = None, None
    if request.method == "POST":
        owner = {kind.parent: table.parent.key} if table.parent else {}
        form = Form(posted(table.columns, request.POST) | owner, inventory, table.id)
        if saved := save_form(request, form, kind, table.editing):
            if not table.editing:
                table.page_number, table.query = table.page_number if table.order else "last", ""
            form, table.editing = table.blank_form(None if table.editing else saved.cells()), None
            table.saved = saved
    is_partial = "HX-Request" in request.headers
    if saved and not is_partial:
        return redirect(table.url(page=table.page_number))
    panel = table.context(form, focus=request.method == "POST" or bool(table.editing))
    status = form.status if form else 200
    if is_partial:
        return render(request, "records/table.html", {"panel": panel}, status=status)
    return inventory_page(request, inventory, "records/list.html", {"kind": kind, "panel": panel}, status=status)


@require_safe
def record_detail(request: HttpRequest, inventory_id: int, sheet: str, pk: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    return record_page(request, record_or_404(inventory, sheet, pk))


def record_page(request: HttpRequest, record: Record, *, status: int = 200, **extra: Any) -> HttpResponse:
    inventory, kind = record.inventory, record.kind
    is_editor = can_edit(user_of(request), inventory)
    context: dict[str, Any] = {
        "kind": kind,
        "record": record,
        "cells": [
            cell
            for cell in show_cells([record], list(kind.fields))[0]
            if not cell.is_default and cell.field.name != kind.key
        ],
        "panels": [
            RecordTable(inventory, child, is_editor, record).context()
            for child in services.child_kinds(kind)
            if child.applies_to(inventory.context)
        ],
        "used_by": _listed(services.referring_to(record)),
        "extras": [panel.template for panel in panels_of(kind.sheet)],
    }
    for panel in panels_of(kind.sheet):
        context |= panel.context(record)
    return inventory_page(request, inventory, "records/detail.html", context | extra, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
def delete(request: HttpRequest, inventory_id: int, sheet: str, pk: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id, edit=True)
    record = record_or_404(inventory, sheet, pk)
    back, label = list_url(record), str(record)
    if request.method == "POST":
        services.delete_record(record=record, version=request.POST.get("version"), user=user_of(request), via=PAGE)
        messages.success(request, f"Deleted {label}.")
        return redirect(back)
    context = {
        "kind": record.kind,
        "record": record,
        "owned": _listed(deleted_with(record)),
        "used_by": _listed(holding_back(record)),
        "back": back,
    }
    return inventory_page(request, inventory, "records/delete.html", context)


@require_POST
def duplicate(request: HttpRequest, inventory_id: int, sheet: str, pk: int) -> HttpResponse:
    record = record_or_404(inventory_for(request, inventory_id), sheet, pk)
    if not record.kind.keyed:
        raise Http404
    copy = services.duplicate_record(record=record, user=user_of(request), via=PAGE)
    messages.success(request, f"Copied {record} to {copy}, with all that belongs to it. Change what differs.")
    return redirect("record-edit", inventory_id, sheet, copy.pk)


@require_safe
def find(request: HttpRequest, inventory_id: int, sheet: str) -> HttpResponse:
    """Opens the record and field that a finding or a trace names."""
    inventory = inventory_for(request, inventory_id)
    field = "".join(
        letter for letter in request.GET.get("field", "") if letter.isascii() and (letter.isalnum() or letter in "._")
    )
    anchor = f"#field-{field.replace('.', '-')}" if field else ""
    if sheet == FACILITY.sheet:
        return redirect(reverse("form-a", args=[inventory.pk]) + anchor)
    pk = id_of_label(inventory, kind_or_404(sheet), request.GET.get("record", ""))
    if pk is None:
        messages.warning(request, "That record has been renamed or deleted since, or is worked out from others.")
        return redirect("records", inventory.pk, sheet)
    if anchor and can_edit(user_of(request), inventory):
        return redirect(reverse("record-edit", args=[inventory.pk, sheet, pk]) + anchor)
    return redirect("record", inventory.pk, sheet, pk)


def _listed(related: Related) -> list[dict[str, Any]]:
    counted = ((kind, found, found.count()) for kind, found in related)
    return [{"kind": kind, "count": count, "first": found[:_MOST_LISTED]} for kind, found, count in counted if count]
