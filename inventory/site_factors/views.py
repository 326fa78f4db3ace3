"""The pages that fill the factor library."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_POST

from estimation.site_factors.examples import COLUMNS, example_rows
from estimation.site_factors.fields import ENCLOSURE
from estimation.site_factors.records import SITE_FACTORS, TOOL_TESTS
from inventory.access import inventory_for, user_of
from inventory.forms import Form, posted
from inventory.navigation import inventory_page
from inventory.records.editing import PAGE
from inventory.records.views import record_or_404, record_page
from inventory.site_factors import services
from inventory.site_factors.panels import tool_test_result


@require_POST
def adopt(request: HttpRequest, inventory_id: int, pk: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    test = record_or_404(inventory, TOOL_TESTS.sheet, pk)
    form = Form(posted(services.ADOPTION, request.POST), inventory, "adopt")
    with form.catching():
        factor = services.adopt_test(test=test, values=form.values, user=user_of(request), via=PAGE).cells()
        messages.success(
            request, f"Added the factor {factor['factor']} to the library, as version {factor['revision']}."
        )
        return redirect("records", inventory.pk, SITE_FACTORS.sheet)
    return record_page(request, test, status=form.status, **tool_test_result(test, form))


@require_http_methods(["GET", "HEAD", "POST"])
def example_library(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    form = Form(posted(services.EXAMPLE_COPY, request.POST), inventory)
    if request.method == "POST":
        with form.catching():
            added, kept = services.copy_example(
                inventory=inventory, values=form.values, user=user_of(request), via=PAGE
            )
            messages.success(request, f"Factors copied: {added}. Left out, as the library has its own: {kept}.")
            return redirect("records", inventory.pk, SITE_FACTORS.sheet)
    context = {
        "form": form,
        "widgets": form.widgets(services.EXAMPLE_COPY),
        "rows": example_rows(),
        "columns": COLUMNS,
        "source": ENCLOSURE,
    }
    return inventory_page(request, inventory, "site_factors/example.html", context, status=form.status)
