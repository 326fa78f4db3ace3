from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from estimation.errors import InvalidInputsError
from inventory.models import Inventory, User
from reporting.models import Run
from reporting.printed.registry import PACKET, printed_forms
from reporting.printed.sources import units_for
from reporting.printing.models import Printout
from reporting.runs.services import runs_visible_to

KEPT_FOR = timedelta(days=1)


@transaction.atomic
def start_printout(*, inventory: Inventory, run: Run | None, form: str, units: str, user: User) -> Printout:
    """For an inventory or a run that the caller has found the user may read. A second click shares the first's job."""
    known = [PACKET, *printed_forms(inventory.context)]
    if form not in known:
        raise InvalidInputsError({"form": [f"Use one of: {', '.join(known)}."]})
    units_for(units, inventory.context)
    Printout.objects.filter(finished_at__lt=timezone.now() - KEPT_FOR).only("id").delete()
    wanted = {"inventory": inventory, "run": run, "form": form, "units": units, "requested_by": user}
    printout = Printout.objects.filter(status=Printout.Status.QUEUED, **wanted).first() or Printout.objects.create(
        **wanted
    )
    printout.enqueue()
    return printout


def printouts_of(user: User) -> QuerySet[Printout]:
    """Theirs, for as long as they may read what was printed."""
    readable = Q(inventory__in=Inventory.objects.visible_to(user)) | Q(run__in=runs_visible_to(user))
    return Printout.objects.filter(readable, requested_by=user).defer("content")
