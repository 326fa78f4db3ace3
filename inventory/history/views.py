"""The history page."""

from collections.abc import Iterable

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from estimation.fields import Choice, Field
from inventory.access import inventory_for
from inventory.forms import Form, posted
from inventory.history import search
from inventory.history.entries import entries_of
from inventory.navigation import inventory_page

CHANGES_A_PAGE = 50


@require_safe
def history(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    form, changes = Form(posted(search.FILTERS, request.GET), id="filter"), inventory.changes.none()
    with form.catching():
        changes = search.changes_matching(inventory, form.values)
    page = Paginator(changes, CHANGES_A_PAGE).get_page(request.GET.get("page"))
    authors = list(inventory.changes.order_by().values_list("user__email", "via").distinct())
    people, ways = _one_of(search.USER, (email for email, _ in authors)), _one_of(search.VIA, (v for _, v in authors))
    context = {
        "form": form,
        "widgets": form.widgets([search.SEARCH, search.SHEET, people, ways, search.ACTION, search.SINCE, search.UNTIL]),
        "is_filtered": any(form.values.values()),
        "page": page,
        "entries": entries_of(inventory.pk, list(page)),
    }
    return inventory_page(request, inventory, "history/history.html", context, status=form.status)


def _one_of(field: Field, values: Iterable[str | None]) -> Choice:
    return Choice(field.name, field.label, {value: value for value in sorted(filter(None, values))})
