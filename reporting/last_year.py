"""Which results stand for last year: the latest for the facility's own figures, and the submitted for a comparison."""

from typing import NamedTuple

from django.db.models import F, QuerySet

from estimation.records.facility import context_of
from inventory.models import Inventory
from inventory.records.editing import revision_of
from reporting.runs.models import Run
from reporting.runs.services import latest_results
from reporting.submissions.models import Status, Submission


class Compared(NamedTuple):
    """An agency never sees a draft, nor anything that quotes one."""

    run: Run | None
    is_draft: bool


def results_for_its_year(inventory: Inventory) -> Run | None:
    """The latest. Form A's year can change while an inventory has no records, which leaves a run of another year."""
    run = latest_results(inventory)
    return run if run and context_of(run.form_a) == inventory.context else None


def last_years_results(inventory: Inventory) -> Run | None:
    """What rolling windows reach into, on the compliance page, on the dashboard and in a scenario alike."""
    before = _earlier(inventory).filter(year=inventory.year - 1).first()
    return results_for_its_year(before) if before else None


def basis_of(results: Run | None) -> str:
    """Changes whenever what was worked out from these results should be worked out again."""
    return f"run {results.pk}" + ", out of date" * results.is_stale if results else ""


def last_years_revision(inventory: Inventory) -> int | None:
    """Changes with last year's records, for what is worked out from those and not from its results."""
    before = _earlier(inventory).filter(year=inventory.year - 1).first()
    return revision_of(before) if before else None


def compared_with(inventory: Inventory) -> Compared:
    """For the checks. Some facilities do not report every year, so it is of the nearest earlier inventory."""
    before = _earlier(inventory).first()
    if before is None:
        return Compared(None, False)
    version = version_to_compare(before.submissions.filter(agency=F("facility__agency")).select_related("run"))
    return Compared(version.run, False) if version else Compared(results_for_its_year(before), True)


def version_to_compare(versions: QuerySet[Submission]) -> Submission | None:
    """Of one year's: the newest that was not returned, or else the newest."""
    return versions.exclude(status=Status.RETURNED).first() or versions.first()


def _earlier(inventory: Inventory) -> QuerySet[Inventory]:
    """Nearest first. What counts as a VOC, and when a year starts, differ between programmes."""
    alike = Inventory.objects.filter(facility_id=inventory.facility_id, programme=inventory.programme)
    return alike.filter(year__lt=inventory.year).order_by("-year")
