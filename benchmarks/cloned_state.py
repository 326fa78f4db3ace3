"""Builds a state in an empty database: one facility is estimated and signed for three years, and SQL copies it.

The copies have their records, result lines, totals and tallies. They lack traces and the files of a copy of record,
which nothing that is measured reads.
"""

from collections.abc import Mapping
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction

from benchmarks.large_fab import large_fab
from estimation.snapshot import Snapshot, clean_snapshot
from inventory.facilities.services import create_facility
from inventory.models import Agency, Facility, Inventory, Membership, User
from inventory.records.snapshots import create_from_snapshot
from inventory.records.storage import model_of, stored_kinds
from reporting.checks.services import checked_findings, explain_all
from reporting.review.models import StaffRole
from reporting.runs.models import ResultLine, ResultTotal, Run, RunInput
from reporting.submissions.models import Event, Status, Submission, Tally
from reporting.submissions.services import freeze

YEARS = (2023, 2024, 2025)
FIFTY_SOURCES = 0.025
COUNTIES = 15
SCCS = ("31306501", "31306502", "31306505", "31306599")
# Copy n of a row has its id plus n times this.
_STEP = 100_000
_FORM_A = {
    "address": "1 Example Way",
    "city": "Chandler",
    "county": "Maricopa",
    "postal_code": "85224",
    "contact_phone": "480-555-0100",
    "latitude": "33.3",
    "longitude": "-111.9",
}


def build_state(facilities: int) -> tuple[Agency, User, User]:
    """The agency, its reviewer and everyone's certifier. The last year waits, and the others are approved."""
    agency = Agency.objects.create(name="State Air Agency", code="STATE")
    reviewer, certifier = (User.objects.create_user(f"{role}@example.com") for role in ("reviewer", "certifier"))
    agency.staff.create(user=reviewer, role=StaffRole.REVIEWER)
    facility = create_facility(name="Fab", user=certifier)
    agency.facilities.add(facility)
    for year in YEARS:
        agency.due_dates.create(year=year, due_on=f"{year + 1}-04-30")
        inventory = create_from_snapshot(facility=facility, snapshot=plant(year), user=certifier, via="benchmark")
        run = ready_run(inventory, certifier)
        freeze(inventory=inventory, run_id=run.pk, signature={"name": "Certifier", "title": "Manager"}, user=certifier)
    _copy_everything(facilities - 1)
    decided = Submission.objects.exclude(year=YEARS[-1])
    for status in (Status.IN_REVIEW, Status.APPROVED):
        Event.objects.bulk_create(Event(submission=one, action=status, user=reviewer) for one in decided.only("id"))
        decided.update(status=status)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return agency, reviewer, certifier


def plant(year: int, scale: float = FIFTY_SOURCES) -> Snapshot:
    fab = large_fab(scale, year=year)
    sources = [cells | {"scc": SCCS[at % len(SCCS)]} for at, cells in enumerate(fab.records["sources"])]
    return clean_snapshot(fab.facility | _FORM_A, {**fab.records, "sources": sources})


def ready_run(inventory: Inventory, user: User) -> Run:
    run = Run.objects.create(inventory=inventory, requested_by=user)
    run.perform_here()
    warnings = (one for one in checked_findings(run) if one.blocks_submission and one.level == "warning")
    explain_all(inventory=inventory, texts={one.key: "Made up for a benchmark." for one in warnings}, user=user)
    return run


@transaction.atomic
def _copy_everything(copies: int) -> None:
    records = [model_of(sheet) for sheet in stored_kinds()]
    models: list[Any] = [Facility, Membership, Inventory, *records, Run, RunInput, ResultLine, ResultTotal]
    models += [Submission, Tally, Event]
    changed = {
        Facility: {"name": "'Fab ' || copy"},
        Submission: {"facility_name": "'Fab ' || copy", "county": f"'District ' || mod(copy, {COUNTIES})"},
    }
    with connection.cursor() as cursor:
        # Spares the change log and the checks of foreign keys. The triggers that freeze a submission stay awake.
        cursor.execute("SET LOCAL session_replication_role = replica")
        for model in models:
            cursor.execute(_copying(model, models, changed.get(model, {})), [copies])
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _copying(model: Any, copied: list[Any], changed: Mapping[str, str]) -> str:
    values = {
        f'"{field.column}"': changed.get(field.name)
        or f'"{field.column}"' + f" + copy * {_STEP}" * (field.primary_key or field.related_model in copied)
        for field in model._meta.concrete_fields
    }
    table = model._meta.db_table
    return (
        f"INSERT INTO {table} ({', '.join(values)}) SELECT {', '.join(values.values())} "
        # OFFSET keeps one copy's rows together, as real ones are.
        f"FROM generate_series(1, %s) AS copy, LATERAL (SELECT *, copy AS _ FROM {table} OFFSET 0) AS original"
    )
