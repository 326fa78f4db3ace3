"""Form D: stack information."""

from collections import defaultdict

from estimation.controls import stack_shares
from estimation.errors import InputError
from estimation.numbers import format_number
from estimation.plant import Plant
from estimation.records.declaration import Row
from estimation.spellings import DRY_STANDARD
from reporting.documents.blocks import Fields, Section
from reporting.printed.entries import entry, in_unit
from reporting.printed.sources import FormData

# Label, field, US unit, metric unit.
_MEASURES = (
    ("Stack (Release) Height", "height", "ft", "m"),
    ("Stack Diameter", "diameter", "inch", "m"),
    ("Stack Gas Temperature", "temperature", "°F", "°C"),
    ("Stack Gas Velocity", "velocity", "ft/sec", "m/s"),
    ("Stack Gas Flow Rate", "flow", "dscf/hr", "dscm/hr"),
)


def form_d(data: FormData) -> list[Section]:
    if data.is_blank:
        return [_section(data, None, {}, runs_on=bool(copy)) for copy in range(2)]
    linked = _sources_by_stack(data.plant)
    return [
        _section(data, stack, linked[stack.label], runs_on=bool(number))
        for number, stack in enumerate(data.plant.rows("stacks"))
    ]


def _section(data: FormData, stack: Row | None, sources: dict[Row, str], *, runs_on: bool) -> Section:
    pairs = [("Stack ID", entry(stack, "stack")), ("Unit ID", ", ".join(source.label for source in sources))]
    for label, name, us_unit, metric_unit in _MEASURES:
        unit = metric_unit if data.context.is_metric else us_unit
        # A flow on another basis is no dscf/hr, whatever its dimension.
        is_other_basis = (
            stack and (measure := stack.get(name)) and name == "flow" and measure.unit.basis != DRY_STANDARD
        )
        pairs.append((f"{label} ({unit})", entry(stack, name) if is_other_basis else in_unit(stack, name, unit)))
    pairs += [
        (stack.fields[name].label, entry(stack, name))
        for name in ("moisture", "description")
        if stack and stack.has(name)
    ]
    linked = (f"{source.label} {source.text('description')} {share}".strip() for source, share in sources.items())
    pairs.append(("Source(s) Linked to this Stack", "\n".join(linked)))
    return Section("FORM D: STACK INFORMATION", [Fields(pairs, across=1)], runs_on=runs_on)


def _sources_by_stack(plant: Plant) -> dict[str, dict[Row, str]]:
    linked: dict[str, dict[Row, str]] = defaultdict(dict)
    for source in plant.rows("sources"):
        try:
            for stack, share in stack_shares(plant, source.label).items():
                linked[stack][source] = "" if share == 1 else f"({format_number(share * 100)} % of its exhaust)"
        except InputError:
            for row in (source, *plant.rows_where("vents", "source", source.label)):
                linked[row.text("stack")][source] = "(its shares do not add up)"
    return linked
