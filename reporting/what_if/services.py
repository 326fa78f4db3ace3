"""Saving scenarios and having them worked out. Pages and the API both come through here."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from django.db import transaction
from django.http import Http404

from estimation.errors import WHOLE_RECORD, ErrorCollector, InvalidInputsError
from estimation.fields import Cells, Text, clean_cells
from estimation.what_if.scenario import MOST_CHANGES, MisfitError, apply_changes, clean_change
from inventory.access import require_role
from inventory.errors import ConflictError
from inventory.models import EDITORS, Inventory, User
from inventory.records.snapshots import is_large, take_snapshot
from reporting.what_if.models import Scenario

NAME = Text("name", "Name", required=True, max_length=120, example="A second oxidizer")


@transaction.atomic
def add_scenario(*, inventory: Inventory, values: Mapping[str, object], user: User) -> Scenario:
    """A submitted inventory may have scenarios too, since they never change it."""
    require_role(user, inventory.facility, EDITORS)
    scenario = inventory.scenarios.create(**_cleaned(inventory, {"name": "", **values}))
    _start(scenario, user)
    return scenario


def change_scenario(*, scenario: Scenario, values: Mapping[str, object], version: object = None, user: User) -> None:
    """`values` may have a `name`, and `changes` to replace the whole list."""
    with _editing(scenario, user, version):
        cleaned, before = _cleaned(scenario.inventory, values), scenario.changes
        scenario.name, scenario.changes = cleaned.get("name", scenario.name), cleaned.get("changes", before)
        if scenario.changes != before:
            _start(scenario, user)


def put_change(*, scenario: Scenario, position: int | None, values: Cells, version: object = None, user: User) -> None:
    """Replace one change or, with no `position`, add one. Those after it are left for the worker to judge."""
    with _editing(scenario, user, version):
        at = len(scenario.changes) if position is None else position
        if at >= MOST_CHANGES:
            raise ConflictError(f"A scenario holds at most {MOST_CHANGES} changes. Start another.")
        change = clean_change(values, scenario.inventory.context)
        try:
            _check_fit(scenario.inventory, [*scenario.changes[:at], change])
        except MisfitError as error:
            field, message = (error.field, error.message) if error.position == at else ("", str(error))
            raise InvalidInputsError({field or WHOLE_RECORD: [message]}) from None
        scenario.changes[at : at + 1] = [change]
        _start(scenario, user)


def remove_change(*, scenario: Scenario, position: int, version: object = None, user: User) -> None:
    with _editing(scenario, user, version):
        del scenario.changes[position : position + 1]
        _start(scenario, user)


@transaction.atomic
def work_out(*, scenario: Scenario, user: User) -> None:
    """Again, on the inventory as it is now."""
    _hold(scenario, user)
    _start(scenario, user)


@transaction.atomic
def delete_scenario(*, scenario: Scenario, user: User) -> None:
    _hold(scenario, user)
    scenario.delete()


def _hold(scenario: Scenario, user: User) -> None:
    require_role(user, scenario.inventory.facility, EDITORS)
    try:
        scenario.refresh_from_db(from_queryset=Scenario.objects.select_for_update(no_key=True))
    except Scenario.DoesNotExist:
        raise Http404 from None


@contextmanager
def _editing(scenario: Scenario, user: User, version: object) -> Iterator[None]:
    with transaction.atomic():
        _hold(scenario, user)
        if version is not None and str(version) != str(scenario.version):
            raise ConflictError("Someone has changed this scenario since you opened it. Open it again.")
        scenario.version += 1
        yield
        scenario.save()


def _start(scenario: Scenario, user: User) -> None:
    scenario.save()
    scenario.trials.all().delete()
    if scenario.changes:
        scenario.trials.create(requested_by=user).enqueue()


def _cleaned(inventory: Inventory, values: Mapping[str, object]) -> Cells:
    """The errors of a change are named `changes.0.source`."""
    collector, cleaned = ErrorCollector(), Cells()
    for name in values.keys() - {"name", "changes"}:
        collector.add(name, "There is no such input here. Use name, changes.")
    if "name" in values:
        with collector.at():
            cleaned |= clean_cells([NAME], {"name": values["name"]}, inventory.context)
    if "changes" in values:
        cleaned["changes"] = []
        for position, raw in enumerate(_listed(values["changes"], collector)):
            with collector.at(f"changes.{position}"):
                cleaned["changes"].append(clean_change(raw, inventory.context))
    collector.raise_any()
    try:
        _check_fit(inventory, cleaned.get("changes", []))
    except MisfitError as error:
        raise InvalidInputsError({f"changes.{error.position}.{error.field or WHOLE_RECORD}": [error.message]}) from None
    return cleaned


def _listed(changes: object, collector: ErrorCollector) -> list[Cells]:
    if isinstance(changes, list) and len(changes) <= MOST_CHANGES and all(isinstance(one, dict) for one in changes):
        return changes
    collector.add("changes", f"Give a list of at most {MOST_CHANGES} objects, each with its kind.")
    return []


def _check_fit(inventory: Inventory, changes: list[Cells]) -> None:
    """At once where that is quick. For a large inventory the worker says so instead."""
    if changes and not is_large(inventory.pk):
        apply_changes(take_snapshot(inventory), changes)
