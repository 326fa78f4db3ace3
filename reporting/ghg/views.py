"""The greenhouse gas summary, worked out from the records as they are now."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from estimation.ghg.library import edition
from estimation.ghg.rule import EDITIONS, THRESHOLD_T
from inventory.access import inventory_for, user_of
from inventory.forms import Form
from inventory.ghg.stocks import carry_stocks
from inventory.navigation import inventory_page
from inventory.records.editing import PAGE
from reporting.ghg.fab_report import cautions
from reporting.ghg.report import chart_of
from reporting.ghg.standing import THRESHOLD_NOTE, standing_now


@require_http_methods(["GET", "HEAD", "POST"])
def summary(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory, form = inventory_for(request, inventory_id), Form()
    if request.method == "POST":
        with form.catching():
            changed = carry_stocks(inventory=inventory, user=user_of(request), via=PAGE)
            messages.success(request, f"Closing stocks carried over from last year: {changed}.")
            return redirect("ghg", inventory_id)
    standing = standing_now(inventory)
    tally, last_year = standing.tally, {stock.row: stock.last_closing for stock in standing.stocks}
    context = {
        "form": form,
        "tally": tally,
        "findings": [finding for finding in standing.findings if finding.code != "ghg_provisional"],
        "cautions": list(cautions(tally, provisional=False)),
        "edition": EDITIONS[edition(standing.plant)].lower(),
        "fabs": [
            (fab, own, None if own.effective_dre is None else own.effective_dre * 100)
            for fab in standing.plant.rows("ghg_fabs")
            for own in [tally.of_fab(fab)]
        ],
        "ledgers": [
            (ledger, kg, last_year.get(ledger.row, ledger.row.text("last_closing")))
            for ledger, kg in standing.consumption
        ],
        "can_carry": not all(stock.is_carried for stock in standing.stocks),
        "chart": chart_of(tally),
        "threshold": THRESHOLD_T,
        "threshold_note": THRESHOLD_NOTE,
    }
    return inventory_page(request, inventory, "ghg/summary.html", context, status=form.status)
