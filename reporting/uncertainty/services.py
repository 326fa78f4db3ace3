"""Starting an analysis and finding it again. Pages and the API both come through here."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse

from estimation.errors import InvalidInputsError
from estimation.fields import Choice, Field, Number, clean_cells
from estimation.records.facility import context_of
from estimation.uncertainty.outcome import AUTOMATIC, METHODS_OF_DRAWING
from estimation.values import Values
from inventory.access import require_role
from inventory.errors import ConflictError
from inventory.models import EDITORS, Inventory, User
from reporting.printed.files import document_file
from reporting.printed.sources import units_for
from reporting.runs.models import Run
from reporting.runs.services import latest_results, start_run
from reporting.uncertainty.models import Analysis
from reporting.uncertainty.report import document_of

FEWEST_DRAWS, USUAL_DRAWS, MOST_DRAWS = 200, 1000, 20_000
LARGEST_SEED = 999_999_999
SETTINGS: tuple[Field, ...] = (
    Number("draws", "Draws", whole=True, minimum=FEWEST_DRAWS, maximum=MOST_DRAWS, default=str(USUAL_DRAWS)),
    Number("seed", "Seed", whole=True, maximum=LARGEST_SEED, default="1", help="The same seed gives the same draws."),
    Choice("method", "Method", METHODS_OF_DRAWING, default=AUTOMATIC),
)


def analyses_of(inventory: Inventory) -> QuerySet[Analysis]:
    return Analysis.objects.filter(run__inventory=inventory).select_related("run__inventory")


@transaction.atomic
def start_analysis(
    *, inventory: Inventory, user: User, settings: Mapping[str, object], run_id: int | None = None
) -> Analysis:
    """Of the run named, or else of the records as they are now, which are estimated first if need be."""
    require_role(user, inventory.facility, EDITORS)
    context, fields = inventory.context, {field.name: field for field in SETTINGS}
    values = Values(fields, clean_cells(SETTINGS, settings, context), context)
    if unknown := [name for name in fields if values.get(name) is None]:
        raise InvalidInputsError({name: ["Type a number, or leave this blank."] for name in unknown})
    if run_id is None:
        run = latest_results(inventory)
        if run is None or run.is_stale:
            run = start_run(inventory=inventory, user=user)
    elif (run := inventory.runs.filter(pk=run_id, status=Run.Status.DONE).first()) is None:
        raise InvalidInputsError({"run": ["This inventory has no finished run with that id."]})
    analysis = run.analyses.create(requested_by=user, **{name: values.need(name) for name in fields})
    analysis.enqueue()
    return analysis


def analysis_file(analysis: Analysis, extension: str, query: Mapping[str, str]) -> HttpResponse:
    if analysis.outcome is None:
        raise ConflictError("This analysis has no results. Wait until it is done, or start another.")
    form_a = analysis.run.form_a
    document = document_of(analysis, units_for(query.get("units"), context_of(form_a)), query.get("total", ""))
    return document_file(document, f"{form_a['name']} {form_a['year']} uncertainty", extension)
