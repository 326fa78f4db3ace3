"""The pages for importing and exporting."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from estimation import spellings
from estimation.errors import InvalidInputsError
from inventory.access import facility_for, inventory_for, user_of
from inventory.models import EDITORS, Facility, Inventory
from inventory.navigation import inventory_page
from inventory.spreadsheets import exports, services
from inventory.spreadsheets.answers import OPTION_FIELDS, sheet_choices
from inventory.spreadsheets.files.grid import LARGEST_FILE_MB, MOST_ROWS
from inventory.spreadsheets.files.opening import SUFFIXES
from inventory.spreadsheets.layout import all_kinds
from inventory.spreadsheets.mapping_form import mapping_form, posted_mapping
from inventory.spreadsheets.models import Preview

_ERRORS_A_PAGE = 500
_LIMITS = {"suffixes": ",".join(SUFFIXES), "limits": f"Up to {LARGEST_FILE_MB} MB and {MOST_ROWS:,} rows."}


def _messages(invalid: InvalidInputsError) -> list[str]:
    return [
        f"{name.partition('.')[2]}: {text}" if "." in name else text
        for name, texts in invalid.errors.items()
        for text in texts
    ]


def _upload(request: HttpRequest, inventory: Inventory | None, facility: Facility | None = None) -> Preview:
    file = services.file_of(request.FILES.getlist("file"), request.POST.get("text", ""))
    options = {"sheet": request.POST.get("sheet", "")}
    return services.start_preview(
        file=file, inventory=inventory, facility=facility, options=options, user=user_of(request)
    )


@require_http_methods(["GET", "HEAD", "POST"])
def spreadsheets(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, errors = inventory_for(request, inventory_id), []
    if request.method == "POST":
        try:
            return redirect(_upload(request, inventory))
        except InvalidInputsError as invalid:
            errors = _messages(invalid)
    sheet = request.POST.get("sheet") or request.GET.get("sheet", "")
    previews = services.previews_visible_to(user_of(request)).filter(upload__inventory=inventory)
    context = {
        "errors": errors,
        "sheet": sheet,
        "kind": all_kinds().get(sheet),
        "sheets": sheet_choices(inventory.context),
        "text": request.POST.get("text", ""),
        "is_pasting": "paste" in request.GET,
        "recent": previews.defer("outcome", "mapping").order_by("-upload_id", "-id").distinct("upload_id")[:5],
        "mappings": inventory.facility.purchase_mappings.all(),
    }
    status = 422 if errors else 200
    return inventory_page(request, inventory, "spreadsheets/home.html", _LIMITS | context, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
def new_from_workbook(request: HttpRequest) -> HttpResponse:
    errors, chosen = [], request.POST.get("facility") or request.GET.get("facility", "")
    if request.method == "POST":
        facility = facility_for(request, int(chosen), EDITORS) if chosen.isdecimal() and len(chosen) < 19 else None
        try:
            return redirect(_upload(request, None, facility))
        except InvalidInputsError as invalid:
            errors = _messages(invalid)
    facilities = Facility.objects.filter(memberships__user=user_of(request), memberships__role__in=EDITORS)
    context = {"errors": errors, "facilities": facilities, "chosen": chosen}
    return render(request, "spreadsheets/new.html", _LIMITS | context, status=422 if errors else 200)


def _preview_or_404(request: HttpRequest, pk: int) -> Preview:
    return get_object_or_404(services.previews_visible_to(user_of(request)), pk=pk)


@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    """Posting answers to its questions reads the file again."""
    job = _preview_or_404(request, pk)
    outcome, inventory = job.outcome, job.upload.inventory
    purchases, options, mapping, errors = outcome.get("purchases"), job.options, None, []
    asked = [question.removeprefix("unit:") for question in outcome.get("questions", ()) if ":" in question]
    units = list(dict.fromkeys([*options["units"], *asked]))
    if request.method == "POST":
        options = options | {item.name: request.POST[item.name] for item in OPTION_FIELDS if item.name in request.POST}
        options["units"] = {unit: request.POST.get(f"unit-{unit}", options["units"].get(unit)) for unit in units}
        mapping = posted_mapping(request.POST, purchases) if purchases and "column-part" in request.POST else None
        try:
            return redirect(
                services.preview_again(preview=job, options=options, mapping=mapping, user=user_of(request))
            )
        except InvalidInputsError as invalid:
            errors = _messages(invalid)
    sheets = outcome.get("sheets", [])
    context: dict[str, Any] = {
        "preview": job,
        "upload": job.upload,
        "outcome": outcome,
        "started": job.latest_import,
        "is_stale": services.is_stale(job),
        "errors": errors,
        "page": Paginator(outcome.get("errors", []), _ERRORS_A_PAGE).get_page(request.GET.get("page")),
        "totals": {name: sum(sheet[name] for sheet in sheets) for name in ("added", "changed", "unchanged")},
        "questions": [
            (item, options[item.name])
            for item in OPTION_FIELDS
            if (item.name in outcome.get("questions", ()) or (options[item.name] and item.name != "sheet"))
            and (inventory or item.name != "sheet")
        ],
        "units": [(unit, options["units"].get(unit) or "", _advice_on(unit)) for unit in units],
        "purchases": mapping_form(inventory, purchases, mapping) if purchases and inventory else None,
    }
    status = 422 if errors else 200
    if inventory is None:
        return render(request, "spreadsheets/preview.html", context | {"back": reverse("import-new")}, status=status)
    context["back"] = reverse("spreadsheets", args=[inventory.pk])
    return inventory_page(request, inventory, "spreadsheets/preview.html", context, status=status, at=context["back"])


def _advice_on(unit: str) -> str:
    return spellings.AMBIGUOUS.get(unit.removesuffix("s"), "tonne or short ton")


@require_POST
def apply(request: HttpRequest, pk: int) -> HttpResponse:
    job = _preview_or_404(request, pk)
    services.start_import(preview=job, user=user_of(request))
    return redirect(job)


@require_POST
def forget_mapping(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    get_object_or_404(inventory.facility.purchase_mappings, pk=pk).delete()
    messages.success(request, "The mapping is forgotten. The usage that was imported with it stays.")
    return redirect("spreadsheets", inventory.pk)


@require_safe
def export(request: HttpRequest, inventory_id: int, extension: str) -> HttpResponse:
    return exports.inventory_download(inventory_for(request, inventory_id), extension)


@require_safe
def export_sheet(request: HttpRequest, inventory_id: int, sheet: str, extension: str) -> HttpResponse:
    return exports.sheet_download(inventory_for(request, inventory_id), sheet, extension)


@require_safe
def template(request: HttpRequest, inventory_id: int | None = None) -> HttpResponse:
    return exports.template_download(None if inventory_id is None else inventory_for(request, inventory_id))
