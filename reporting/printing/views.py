from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from inventory.access import user_of
from inventory.downloads import download
from inventory.models import Inventory
from reporting.printing.models import Printout
from reporting.printing.services import printouts_of, start_printout
from reporting.runs.views import run_for


@require_POST
def start(request: HttpRequest, inventory_id: int | None = None, run_id: int | None = None) -> HttpResponse:
    user, run = user_of(request), None if run_id is None else run_for(request, run_id)
    inventory = run.inventory if run else get_object_or_404(Inventory.objects.visible_to(user), pk=inventory_id)
    form, units = request.POST.get("form", ""), request.POST.get("units", "")
    return redirect(start_printout(inventory=inventory, run=run, form=form, units=units, user=user))


@require_safe
def printout(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "printing/printout.html", {"job": get_object_or_404(printouts_of(user_of(request)), pk=pk)})


@require_safe
def content(request: HttpRequest, pk: int) -> HttpResponse:
    return file_of(get_object_or_404(printouts_of(user_of(request)), pk=pk, status=Printout.Status.DONE))


def file_of(printout: Printout) -> HttpResponse:
    return download(bytes(printout.content), printout.name, "application/pdf")
