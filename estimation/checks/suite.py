"""Runs every check, and merges what they find with what the engine reported."""

from collections.abc import Iterable, Iterator

from estimation.checks import controls, methods, schedules, stacks
from estimation.checks.codes import CodeLists, check_codes
from estimation.checks.contradictions import DOUBLE_COUNTED, NEGATIVE_NET, OVERLAPPING, check_contradictions
from estimation.checks.eis import check_export_needs
from estimation.checks.estimated import Estimated
from estimation.checks.facility import check_facility
from estimation.checks.findings import Checked, Found, from_engine, keyed
from estimation.checks.last_year import check_against
from estimation.checks.tested_rates import check_tested_rates
from estimation.checks.totals import check_totals
from estimation.context import US
from estimation.dars.scoring import check_adjustments
from estimation.ghg.rule import SUBJECT as GREENHOUSE_GASES
from estimation.limits.checks import check_limits
from estimation.plant import Finding

_EVERYWHERE = (
    stacks.check_stack_physics,
    schedules.check_calendar,
    controls.check_controls,
    methods.check_coverage,
    methods.check_usage_periods,
    methods.check_reacting_balances,
    check_tested_rates,
    check_adjustments,
)
_IN_THE_US = (
    stacks.check_stack_ranges,
    schedules.check_schedule_ranges,
    controls.check_particulate_efficiencies,
    methods.check_preferred_methods,
    check_totals,
    check_export_needs,
)
# One of our codes, and the engine's codes that say the same of the same field.
_ENGINE_SAYS_IT = {
    "schedule_missing": ("line_failed",),
    "control_matches_nothing": ("control_names_nothing", "exempt_gets_no_credit"),
}


def check(
    inventory: Estimated,
    reported: Iterable[Finding],
    *,
    this_year: int,
    previous: Estimated | None = None,
    codes: CodeLists | None = None,
) -> list[Checked]:
    """Errors first. `reported` is what the engine found, and `this_year` is the calendar year of today."""
    own = list(_own_findings(inventory, this_year, previous, codes or CodeLists.shipped()))
    merged = sorted(_merged(own, list(reported)), key=lambda one: (one.finding.level, one.export_only))
    greenhouse = {(line.sheet, line.record) for line in inventory.lines if line.subject == GREENHOUSE_GASES}
    greenhouse -= {(line.sheet, line.record) for line in inventory.lines if line.subject != GREENHOUSE_GASES}
    return list(keyed(merged, greenhouse))


def _own_findings(
    inventory: Estimated, this_year: int, previous: Estimated | None, codes: CodeLists
) -> Iterator[Found]:
    plant = inventory.plant
    yield from check_contradictions(plant)
    if plant.context.programme == US:
        yield from check_facility(plant.facility, this_year)
        yield from check_codes(inventory, codes)
    for one in (*_EVERYWHERE, *(_IN_THE_US if plant.context.programme == US else ())):
        yield from one(inventory)
    yield from check_limits(inventory, previous)
    if previous:
        yield from check_against(inventory, previous)


def _merged(own: list[Found], reported: list[Finding]) -> Iterator[Found]:
    """Where both found one thing ours stands, since it has the same code and level whether or not a line failed."""
    said = {one.finding[2:] for one in own}
    negative = {(one.finding.sheet, one.finding.record) for one in own if one.finding.code == NEGATIVE_NET}
    # An overlap is reported at one row and is about the other. The engine reports it at both.
    overlapping = {
        (one.finding.sheet, record)
        for one in own
        if one.finding.code in (OVERLAPPING, DOUBLE_COUNTED)
        for record in (one.finding.record, one.about)
    }
    repeats = {NEGATIVE_NET: negative, DOUBLE_COUNTED: overlapping}
    kept = [
        finding
        for finding in reported
        if finding[2:] not in said and (finding.sheet, finding.record) not in repeats.get(finding.code, ())
    ]
    # A comparison's line reports as a warning what a counted line reports as an error.
    errors = {finding[1:] for finding in kept if finding.level == "error"}
    kept = [finding for finding in kept if finding.level == "error" or finding[1:] not in errors]
    places = {finding[1:5] for finding in kept}
    for one in own:
        if not any((code, *one.place[1:]) in places for code in _ENGINE_SAYS_IT.get(one.finding.code, ())):
            yield one
    yield from map(from_engine, kept)
