from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods, require_safe

from estimation import catalog
from estimation.calculator import calculate
from estimation.context import CALCULATOR
from estimation.fields import Text, clean_cells
from estimation.methods.declaration import Method
from inventory.forms import Form, posted


def method_or_404(method_id: str) -> Method:
    if method_id not in catalog.methods():
        raise Http404
    return catalog.methods()[method_id]


@login_not_required
@require_safe
def calculators(request: HttpRequest) -> HttpResponse:
    return render(request, "calculators/list.html", {"methods": catalog.methods().values()})


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest, method_id: str) -> HttpResponse:
    method, form = method_or_404(method_id), Form()
    units = [
        Text(out.name, out.label, default=out.unit, group="Units of the results", advanced=True)
        for out in method.outputs
        if out.unit
    ]
    answer: dict[str, Any] = {}
    if request.method == "POST":
        form.values = posted(method.inputs, request.POST)
        form.values["units"] = {name: unit for name, unit in posted(units, request.POST, "units").items() if unit}
    elif "example" in request.GET:
        form.values = clean_cells(method.inputs, method.example, CALCULATOR)
    if form.values:
        with form.catching():
            inputs = {name: value for name, value in form.values.items() if name != "units"}
            answer = calculate(method, inputs, form.values.get("units", {}))
    context = {
        "method": method,
        "form": form,
        "groups": form.groups(method.inputs) + form.groups(units, "units"),
        **answer,
    }
    return render(request, "calculators/calculator.html", context, status=form.status)
