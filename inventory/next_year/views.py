"""The page that says what next year will start with, and starts it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from estimation.periods import year_label
from inventory.access import inventory_for, user_of
from inventory.navigation import inventory_page
from inventory.next_year import services
from inventory.next_year.rollover import roll_over, year_after
from inventory.records.snapshots import take_snapshot
from inventory.records.storage import stored_kinds


@require_http_methods(["GET", "HEAD", "POST"])
def next_year(request: HttpRequest, inventory_id: int) -> HttpResponse:
    inventory = inventory_for(request, inventory_id, edit=True)
    if request.method == "POST":
        started, rollover = services.start_next_year(inventory=inventory, user=user_of(request))
        messages.success(
            request,
            f"Started {started.year_label}. Enter its quantities: those of {inventory.year_label} are beside them.",
        )
        if rollover.notes:
            messages.warning(request, " ".join(rollover.notes[:5]))
        return redirect(started)
    rollover = roll_over(take_snapshot(inventory))
    counts = (
        (kind, len(rollover.snapshot.records.get(sheet, ())), rollover.left_out[sheet])
        for sheet, kind in stored_kinds().items()
    )
    context = {
        "existing": services.following(inventory),
        "year": year_label(year_after(inventory.context)),
        "counts": [(kind, copied, left_out) for kind, copied, left_out in counts if copied or left_out],
        "attachment_count": inventory.attachments.exclude(material=None).count(),
        "notes": rollover.notes,
    }
    return inventory_page(request, inventory, "next_year/start.html", context)
