"""The way from an empty inventory to Form F. An app adds steps with `OVERVIEW_STEPS` in its `panels.py`."""

from typing import Any, Literal, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from estimation.npi.survey import LEAK_SURVEY
from estimation.records.common import SCHEDULE
from estimation.records.facility import FACILITY
from estimation.records.usage import RECORD_ONLY
from inventory.extensions import declared_by_apps
from inventory.models import Inventory
from inventory.records.models import Component, Control, Device, Estimate, Material, Source, Stack, Usage, Vent
from inventory.records.storage import model_of
from inventory.templatetags.pages import in_a_sentence
from reporting.runs.services import latest_results

# What the checks will ask of Form A. Any one way to reach the facility will do.
_FORM_A_NEEDS = ("naics", "anzsic", "state", "county", "latitude", "longitude")
_CONTACT = ("contact_name", "contact_phone", "contact_email")
_MOST_NAMED = 4


class Step(NamedTuple):
    """`optional` is for what a facility may truly have none of; it never holds up the next step."""

    title: str
    state: Literal["done", "missing", "optional"]
    summary: str
    gaps: list[str]
    action: str
    url: str
    needs_a_draft: bool = True


def steps_of(inventory: Inventory) -> list[Step]:
    own = (_facility, _materials, _sources, _usage, _controls, _stacks, _estimate)
    steps = (make(inventory) for make in (*own, *declared_by_apps("panels", "OVERVIEW_STEPS")))
    # What is left undone in a submitted inventory can no longer be the next thing to do.
    return [
        step._replace(state="optional") if inventory.locked and step.needs_a_draft and step.state == "missing" else step
        for step in steps
        if step
    ]


def next_step(steps: list[Step]) -> Step | None:
    return next((step for step in steps if step.state == "missing"), None)


def _named(problem: str, records: QuerySet[Any], key: str) -> list[str]:
    names = list(records.values_list(key, flat=True)[: _MOST_NAMED + 1])
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED] = f"and {records.count() - _MOST_NAMED:,} more"
    return [f"{problem}: {', '.join(names)}"] if names else []


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _listing(
    inventory: Inventory, title: str, records: QuerySet[Any], gaps: list[str], *, start: str, needed: bool = True
) -> Step:
    kind, count = records.model.kind, records.count()
    url = reverse("record-new" if kind.full_page and not count else "records", args=[inventory.pk, kind.sheet])
    if not count:
        return Step(title, "missing" if needed else "optional", start, [], f"Add a {kind.title.lower()}", url)
    return Step(
        title,
        "missing" if gaps else "done",
        _counted(count, kind.title.lower()),
        gaps,
        f"Open {kind.plural.lower()}",
        url,
    )


def _facility(inventory: Inventory) -> Step:
    cells = inventory.cells()
    fields = (FACILITY.by_name[name] for name in _FORM_A_NEEDS if name not in cells)
    blank = [in_a_sentence(field.label) for field in fields if field.applies_to(inventory.context)]
    blank += [] if any(name in cells for name in _CONTACT) else ["a contact"]
    gaps = [f"Still blank: {', '.join(blank)}."] if blank else []
    url = reverse("form-a", args=[inventory.pk])
    return Step(
        "Describe the facility (Form A)", "missing" if blank else "done", cells["name"], gaps, "Open Form A", url
    )


def _materials(inventory: Inventory) -> Step:
    materials = Material.objects.filter(inventory=inventory)
    balanced = Usage.objects.filter(material=OuterRef("pk")).exclude(method=RECORD_ONLY)
    is_used = Exists(Usage.objects.filter(material=OuterRef("pk")))
    empty = materials.filter(
        Exists(balanced) | ~is_used, ~Exists(Component.objects.filter(material=OuterRef("pk"))), voc_content=""
    )
    gaps = _named("No components or VOC content", empty, "material")
    return _listing(
        inventory, "List the materials (Form E)", materials, gaps, start="Have their safety data sheets at hand."
    )


def _sources(inventory: Inventory) -> Step:
    sources = Source.objects.filter(inventory=inventory)
    unscheduled = sources.filter(Q(*((field.name, "") for field in SCHEDULE), _connector=Q.OR))
    gaps = _named("No operating schedule", unscheduled, "source")
    return _listing(
        inventory, "List the sources (Form B)", sources, gaps, start="The hoods, tracks and chambers that use them."
    )


def _usage(inventory: Inventory) -> Step:
    usage, estimates = Usage.objects.filter(inventory=inventory), Estimate.objects.filter(inventory=inventory)
    leaks = model_of(LEAK_SURVEY.sheet).objects.filter(inventory=inventory)
    idle = Source.objects.filter(
        ~Exists(Usage.objects.filter(source=OuterRef("pk")).exclude(method=RECORD_ONLY)),
        ~Exists(Estimate.objects.filter(source=OuterRef("pk"))),
        ~Exists(leaks.model.objects.filter(source=OuterRef("pk"))),
        inventory=inventory,
    )
    gaps = _named("No material balance and no other estimate", idle, "source")
    gaps += _named(
        "Usage with no amount",
        usage.filter(used__in=("", "unknown")).order_by("source__source").distinct(),
        "source__source",
    )
    rows, others = usage.count(), estimates.count() + leaks.count()
    summary = f"{_counted(rows, 'usage row')} and {_counted(others, 'other estimate')}"
    return Step(
        "Enter usage, tests and factors",
        "done" if (rows or others) and not gaps else "missing",
        summary if rows or others else "What each source used, reclaimed and sent to waste.",
        gaps,
        "Enter usage",
        reverse("records", args=[inventory.pk, "usage"]),
    )


def _controls(inventory: Inventory) -> Step:
    devices = Device.objects.filter(inventory=inventory)
    gaps = _named(
        "Not assigned to any source", devices.filter(~Exists(Control.objects.filter(device=OuterRef("pk")))), "device"
    )
    start = "With none, all emissions count as uncontrolled."
    step = _listing(inventory, "Add control devices (Form C)", devices, gaps, start=start, needed=False)
    return (
        step._replace(action="Assign controls", url=reverse("records", args=[inventory.pk, "controls"]))
        if gaps
        else step
    )


def _stacks(inventory: Inventory) -> Step:
    stacks = Stack.objects.filter(inventory=inventory)
    gaps = _named("No height or diameter", stacks.filter(Q(height="") | Q(diameter="")), "stack")
    unused = stacks.filter(*(~Exists(model.objects.filter(stack=OuterRef("pk"))) for model in (Source, Vent)))
    gaps += _named("No source names it as its stack", unused, "stack")
    return _listing(
        inventory,
        "Add stacks (Form D)",
        stacks,
        gaps,
        start="With none, all emissions count as fugitive.",
        needed=False,
    )


def _estimate(inventory: Inventory) -> Step:
    title, run = "Estimate emissions (Form F)", latest_results(inventory)
    url = reverse("results", args=[inventory.pk])
    if run is None:
        return Step(title, "missing", "Not estimated yet.", [], "Estimate", url)
    gaps = ["The records have changed since."] * run.is_stale + ["Some lines have no figure."] * run.incomplete
    summary = f"{_counted(run.line_count, 'result line')}, estimated {run.finished_at:%Y-%m-%d %H:%M} UTC"
    return Step(title, "missing" if gaps else "done", summary, gaps, "Estimate" if run.is_stale else "Read Form F", url)
