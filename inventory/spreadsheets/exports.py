"""Exports and templates as downloads."""

from django.http import Http404, HttpResponse

from estimation.snapshot import Snapshot
from inventory.downloads import XLSX, download
from inventory.models import Inventory
from inventory.records.snapshots import cells_by_id, take_snapshot
from inventory.records.storage import stored_kinds
from inventory.spreadsheets.layout import all_kinds
from inventory.spreadsheets.template import template
from inventory.spreadsheets.writer import INVENTORY_FORMATS, SHEET_FORMATS, export_file

MEDIA_TYPES = {"xlsx": XLSX, "json": "application/json", "zip": "application/zip", "csv": "text/csv; charset=utf-8"}


def inventory_download(inventory: Inventory, extension: str) -> HttpResponse:
    if extension not in INVENTORY_FORMATS:
        raise Http404
    content = export_file(take_snapshot(inventory), extension)
    return download(content, f"{inventory.facility} {inventory.year}.{extension}", MEDIA_TYPES[extension])


def sheet_download(inventory: Inventory, sheet: str, extension: str) -> HttpResponse:
    if extension not in SHEET_FORMATS or sheet not in all_kinds():
        raise Http404
    records = list(cells_by_id(inventory, stored_kinds()[sheet]).values()) if sheet in stored_kinds() else []
    content = export_file(Snapshot(inventory.cells(), {sheet: records}), extension, sheet)
    # Import takes what follows " - " for the sheet's name.
    return download(content, f"{inventory.facility} {inventory.year} - {sheet}.{extension}", MEDIA_TYPES[extension])


def template_download(inventory: Inventory | None) -> HttpResponse:
    return download(template(take_snapshot(inventory) if inventory else None), "Fabledger template.xlsx", XLSX)
