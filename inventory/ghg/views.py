"""Loading the rule's tables: into one inventory, or by an administrator for all."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from estimation.fields import NA, Field
from estimation.ghg.factors import DRES, RATES, TABLES, WEIGHTS, Factor, shipped_sets
from estimation.ghg.rule import EDITIONS, PROCESS_GROUPS, edition_of
from inventory.access import inventory_for, user_of
from inventory.forms import Form, posted
from inventory.ghg import tables
from inventory.ghg.models import GhgFactorSet, SharedFactorSet
from inventory.navigation import inventory_page
from inventory.records.editing import PAGE

_SYMBOLS = {RATES: ("1 − U", "B"), DRES: ("DRE", ""), WEIGHTS: ("γ", "γ")}


class Grid(NamedTuple):
    """A table laid out as the rule prints it: gases across, and labeled rows under each process."""

    gases: list[str]
    parts: dict[str, list[tuple[str, list[str]]]]


def grid_of(table: str, factors: Sequence[Factor]) -> Grid:
    own, formed = _SYMBOLS[TABLES[table].holds]
    values = {factor[:3]: factor.value for factor in factors}
    grid = Grid(list(dict.fromkeys(factor.gas for factor in factors)), {})
    for process, byproduct in dict.fromkeys((factor.process, factor.byproduct) for factor in factors):
        row = [values.get((process, gas, byproduct), NA) for gas in grid.gases]
        grid.parts.setdefault(PROCESS_GROUPS[process], []).append((f"{formed} {byproduct}" if byproduct else own, row))
    return grid


def _loader(
    request: HttpRequest, fields: Sequence[Field], load: Callable[[tables.Draft], object]
) -> dict[str, Any] | None:
    """What the loading form shows, or None once its table is loaded."""
    form, draft = Form(posted(fields, request.POST if request.method == "POST" else request.GET)), None
    if request.method == "POST":
        with form.catching():
            draft = tables.read_table(fields, form.values, request.FILES.get("file"))
            form.values["text"] = draft.cells["text"]
            if "load" in request.POST:
                load(draft)
                messages.success(request, f"Loaded Table {draft.cells['table']}.")
                return None
    grid = grid_of(draft.cells["table"], draft.reading.factors) if draft else None
    return {"form": form, "widgets": form.widgets(fields), "draft": draft, "grid": grid}


@require_http_methods(["GET", "HEAD", "POST"])
def inventory_tables(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, user = inventory_for(request, inventory_id), user_of(request)
    context = _loader(
        request,
        tables.OWN_FIELDS,
        lambda draft: tables.load_draft(inventory=inventory, draft=draft, user=user, via=PAGE),
    )
    if context is None:
        return redirect("ghg-tables", inventory_id)
    edition = edition_of(inventory.year)
    loaded = {one.cells()["table"]: one for one in GhgFactorSet.objects.filter(inventory=inventory, edition=edition)}
    offered, shipped = list(SharedFactorSet.objects.filter(edition=edition).defer("cells")), shipped_sets(edition)
    context["edition"] = EDITIONS[edition].lower()
    context["tables"] = [
        {
            "name": name,
            "title": kind.title,
            "loaded": loaded.get(name),
            "shipped": shipped.get(name),
            "offered": [shared for shared in offered if shared.table == name],
        }
        for name, kind in TABLES.items()
    ]
    if shown := shipped.get(request.GET.get("show", "")):
        context |= {"shown": shown, "shown_grid": grid_of(shown.table, shown.factors)}
    return inventory_page(request, inventory, "ghg/tables.html", context, status=context["form"].status)


@require_http_methods(["GET", "HEAD", "POST"])
def adopt(request: HttpRequest, inventory_id: int, shared_id: int) -> HttpResponse:
    inventory, form = inventory_for(request, inventory_id), Form()
    shared = get_object_or_404(SharedFactorSet, pk=shared_id)
    if request.method == "POST":
        with form.catching():
            tables.adopt(inventory=inventory, shared=shared, user=user_of(request), via=PAGE)
            messages.success(request, f"Loaded Table {shared.table}.")
            return redirect("ghg-tables", inventory_id)
    context = {"form": form, "shared": shared, "grid": grid_of(shared.table, shared.factors)}
    return inventory_page(request, inventory, "ghg/adopt.html", context, status=form.status)


@require_http_methods(["GET", "HEAD", "POST"])
def library(request: HttpRequest) -> HttpResponse:
    tables.require_administrator(user := user_of(request))
    context = _loader(request, tables.SHARED_FIELDS, lambda draft: tables.share(draft=draft, user=user))
    if context is None:
        return redirect("ghg-library")
    context["shared_sets"] = SharedFactorSet.objects.select_related("loaded_by").defer("cells")
    return render(request, "ghg/library.html", context, status=context["form"].status)


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    tables.withdraw(shared=get_object_or_404(SharedFactorSet, pk=pk), user=user_of(request))
    messages.success(request, "Withdrawn. Inventories that took a copy keep it.")
    return redirect("ghg-library")
