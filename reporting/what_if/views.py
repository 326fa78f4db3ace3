"""The list of scenarios, a scenario's page and files, and the form of one change."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from estimation.what_if.change import ChangeKind
from estimation.what_if.devices import ADD_DEVICE
from estimation.what_if.scenario import KINDS
from estimation.what_if.technologies import Technology
from inventory.access import inventory_for, user_of
from inventory.facilities.views import GET_OR_POST
from inventory.forms import Form, posted
from inventory.models import EDITORS, Inventory, Source
from inventory.navigation import inventory_page
from reporting.dashboard.pollutants import in_units, unit_of
from reporting.dashboard.views import units_switch
from reporting.printed.files import document_file
from reporting.printed.sources import Units, units_for
from reporting.what_if import services
from reporting.what_if.models import Scenario, Trial, state_of
from reporting.what_if.panels import technologies_for
from reporting.what_if.report import STALE, outcome_sections, scenario_document, signed


def _scenario_for(request: Any, inventory_id: int, pk: int, *, edit: bool = False) -> Scenario:
    return get_object_or_404(
        inventory_for(request, inventory_id, edit=edit).scenarios.prefetch_related("trials"), pk=pk
    )


def _page(request: HttpRequest, inventory: Inventory, template: str, form: Form, **context: Any) -> HttpResponse:
    """`is_editor` stands in for `can_edit`, since a locked inventory may still have scenarios."""
    context |= {"form": form, "is_editor": inventory.facility.role_of(user_of(request)) in EDITORS}
    return inventory_page(request, inventory, f"what_if/{template}.html", context, status=form.status)


def _headlines(trial: Trial | None, units: Units) -> list[dict[str, Any]]:
    return [
        {
            "pair": pair,
            "today": in_units(pair.today.kg, pair.today.key, units),
            "scenario": in_units(pair.scenario.kg, pair.today.key, units),
            "unit": unit_of(pair.today.key, units),
            "change": f"{signed(pair.change_percent, 3)} %" if pair.change_percent else "",
        }
        for pair in (trial.outcome.pollutants if trial and trial.outcome else ())
        if pair.today.is_headline
    ]


@GET_OR_POST
def scenarios(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    form = Form(posted([services.NAME], request.POST), inventory)
    if request.method == "POST":
        with form.catching():
            added = services.add_scenario(inventory=inventory, values=form.values, user=user_of(request))
            if source := request.POST.get("source"):
                url = reverse("scenario-add", args=[inventory.pk, added.pk, ADD_DEVICE.id])
                return redirect(f"{url}?{urlencode({'source': source, 'suggest': request.POST.get('suggest', '')})}")
            return redirect(added)
    units, state = units_for(None, inventory.context), state_of(inventory)
    rows = [
        (one, _headlines(one.trial, units), one.trial and one.trial.differs_from(state))
        for one in inventory.scenarios.prefetch_related("trials")
    ]
    return _page(request, inventory, "scenarios", form, rows=rows, widgets=form.widgets([services.NAME]))


@GET_OR_POST
def scenario(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    found = _scenario_for(request, inventory_id, pk)
    inventory, form = found.inventory, Form({"name": found.name})
    if request.method == "POST":
        form.values = posted([services.NAME], request.POST)
        with form.catching():
            services.change_scenario(scenario=found, values=form.values, user=user_of(request))
            return redirect(found)
    trial, units = found.trial, units_for(request.GET.get("units"), inventory.context)
    context = units_switch(units, inventory.context) | {
        "scenario": found,
        "job": trial,
        "stale": STALE if trial and trial.is_stale else "",
        "kinds": KINDS.values(),
        "headlines": _headlines(trial, units),
        "sections": outcome_sections(trial.outcome, units) if trial and trial.outcome else [],
        "widgets": form.widgets([services.NAME]),
    }
    return _page(request, inventory, "scenario", form, **context)


def scenario_file(request: Any, inventory_id: int, pk: int, extension: str) -> HttpResponse:
    """The page's links and the API both come through here."""
    found = _scenario_for(request, inventory_id, pk)
    document = scenario_document(found, units_for(request.GET.get("units"), found.inventory.context))
    return document_file(document, f"{found.inventory.facility.name} {found.inventory.year} {found.name}", extension)


@GET_OR_POST
def add_change(request: HttpRequest, inventory_id: int, pk: int, kind: str) -> HttpResponse:
    found = _scenario_for(request, inventory_id, pk, edit=True)
    if kind not in KINDS:
        raise Http404
    return _change_form(request, found, KINDS[kind], None)


@GET_OR_POST
def edit_change(request: HttpRequest, inventory_id: int, pk: int, number: int) -> HttpResponse:
    found = _scenario_for(request, inventory_id, pk, edit=True)
    if not 1 <= number <= len(found.changes):
        raise Http404
    if "remove" in request.POST:
        version = request.POST.get("version")
        services.remove_change(scenario=found, position=number - 1, version=version, user=user_of(request))
        return redirect(found)
    return _change_form(request, found, KINDS[found.changes[number - 1]["kind"]], number - 1)


def _change_form(request: HttpRequest, found: Scenario, kind: ChangeKind, position: int | None) -> HttpResponse:
    """The button `suggest` shows the form again, with the technologies for its source, and saves nothing."""
    given = request.POST if request.method == "POST" else request.GET
    saved = {} if position is None else found.changes[position]
    form, version = Form(saved | posted(kind.fields, given), found.inventory), given.get("version", found.version)
    if request.method == "POST" and "suggest" not in given:
        with form.catching():
            values, user = form.values | {"kind": kind.id}, user_of(request)
            # A new change goes at the end, so it is safe whatever has become of the others.
            checked = None if position is None else version
            services.put_change(scenario=found, position=position, values=values, version=checked, user=user)
            return redirect(found)
    context: dict[str, Any] = {"scenario": found, "kind": kind, "version": version}
    if kind is ADD_DEVICE:
        source = Source.objects.filter(inventory=found.inventory, source__iexact=form.values.get("source", "").strip())
        technologies = [one for row in source for one in technologies_for(row)]
        _fill_in(form, technologies, given.get("suggest", ""))
        context |= {"suggests": True, "source": source.first(), "technologies": technologies}
    return _page(request, found.inventory, "change", form, groups=form.groups(kind.fields), **context)


def _fill_in(form: Form, technologies: list[Technology], chosen: str) -> None:
    for one in technologies:
        if one.name == chosen:
            form.values |= {"technology": one.name, "pollutant": form.values.get("pollutant") or one.pollutant}


@require_POST
def work_out(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    found = _scenario_for(request, inventory_id, pk)
    services.work_out(scenario=found, user=user_of(request))
    return redirect(found)


@require_POST
def delete(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    found = _scenario_for(request, inventory_id, pk)
    services.delete_scenario(scenario=found, user=user_of(request))
    messages.success(request, f"Deleted {found.name}.")
    return redirect("scenarios", inventory_id)
