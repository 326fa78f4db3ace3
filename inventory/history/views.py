"""The history page."""

from collections.abc import Iterable
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from estimation.fields import Choice, Field
from inventory.access import inventory_for
from inventory.forms import Form, posted
from inventory.history import search
from inventory.history.entries import entries_of
from inventory.models import User
from inventory.navigation import inventory_page

CHANGES_A_PAGE = 50


@require_safe
def history(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id)
    form = Form(posted(search.FILTERS, request.GET), id="filter")
    changes: Any = []
    with form.catching():
        changes = search.changes_matching(inventory, form.values)
    page = Paginator(changes, CHANGES_A_PAGE).get_page(request.GET.get("page"))
    authors = list(inventory.changes.order_by().values_list("user", "via").distinct())
    emails = User.objects.filter(pk__in={user for user, _ in authors}).values_list("email", flat=True)
    people, ways = _one_of(search.USER, emails), _one_of(search.VIA, (via for _, via in authors))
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
