"""A printed form as a file to download. Pages and the API both come through here."""

from collections.abc import Mapping
from dataclasses import replace

from django.http import Http404, HttpResponse

from estimation.plant import Plant
from inventory.downloads import XLSX, download
from inventory.errors import ConflictError
from inventory.models import Inventory
from inventory.records.snapshots import is_large, take_snapshot
from reporting.documents.blocks import Document, Section, Table
from reporting.documents.pdf import to_pdf
from reporting.documents.spreadsheet import to_csv, to_xlsx
from reporting.kept.lists import kept_value
from reporting.printed.registry import PACKET, PrintedForm, build_document, printed_forms
from reporting.printed.sources import FormData, units_for
from reporting.runs.models import Run
from reporting.runs.services import latest_results, run_data


def data_for(form_id: str, inventory: Inventory, query: Mapping[str, str]) -> FormData:
    """The records as they are now, with the latest results. `query` may ask for `units` or a `blank` form."""
    is_blank = query.get("blank", "").lower() in ("1", "true", "yes")
    units = units_for(query.get("units"), inventory.context)
    now = FormData(inventory.cells(), lambda: Plant(take_snapshot(inventory)), None, units, is_blank=is_blank)
    run = None if is_blank else latest_results(inventory)
    if run is None:
        return now
    then = replace(run_data(run, query), is_stale=run.is_stale)
    form = printed_forms(inventory.context).get(form_id)
    # A report of results is made wholly from its run's own records, so that its parts always agree.
    return then if form and form.needs_results else replace(then, facility=now.facility, load_plant=now.load_plant)


def filled_forms(run: Run) -> list[PrintedForm]:
    data = run_data(run, {})
    forms = printed_forms(data.context).values()
    empty = kept_value(
        run, ["empty forms"], lambda: [form.id for form in forms if form.is_often_empty and not form.build(data)]
    )
    return [form for form in forms if form.id not in empty]


def file_name(form_id: str, data: FormData) -> str:
    form = printed_forms(data.context).get(form_id)
    owner = "blank" if data.is_blank else f"{data.facility['name']} {data.context.year}"
    return f"{owner} {form.title.partition(':')[0] if form else 'forms'}"


def needs_a_worker(form_id: str, extension: str, data: FormData, inventory_id: int) -> bool:
    """Form A is one page, however large the inventory."""
    return extension == "pdf" and form_id != "a" and not data.is_blank and is_large(inventory_id)


def form_file(form_id: str, extension: str, data: FormData) -> HttpResponse:
    form = printed_forms(data.context).get(form_id)
    if form is None and form_id != PACKET:
        raise Http404
    name = file_name(form_id, data)
    if not (form and form.table and extension in ("csv", "xlsx")):
        return document_file(build_document(form_id, data), name, extension)
    if data.results is None:
        raise ConflictError("There are no results yet. Estimate the inventory first.")
    table = form.table(data)
    if extension == "csv":
        return table_file(table, name)
    document = build_document(form_id, data)
    document.sections.insert(0, Section("All figures", [table]))
    return document_file(document, name, extension)


def document_file(document: Document, name: str, extension: str) -> HttpResponse:
    if extension not in ("pdf", "xlsx"):
        raise Http404
    content, media_type = (to_pdf(document), "application/pdf") if extension == "pdf" else (to_xlsx(document), XLSX)
    return download(content, f"{name}.{extension}", media_type)


def table_file(table: Table, name: str) -> HttpResponse:
    # The byte-order mark tells Excel that the file is UTF-8.
    return download(to_csv(table).encode("utf-8-sig"), f"{name}.csv", "text/csv; charset=utf-8")
