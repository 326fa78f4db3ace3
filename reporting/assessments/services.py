"""Saving assessments. Pages and the API both come through here."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from estimation.context import CALCULATOR
from estimation.errors import ErrorCollector, InputError
from estimation.fields import Cells, clean_cells
from estimation.photoresist.scenario import SCENARIO
from inventory.errors import EditedMeanwhileError
from inventory.models import User
from reporting.assessments.models import DETAILS, Assessment


def assessments_of(user: User) -> QuerySet[Assessment]:
    return Assessment.objects.filter(owner=user)


def add_assessment(*, values: Mapping[str, object], user: User) -> Assessment:
    return _write(Assessment(owner=user), values)


@transaction.atomic
def change_assessment(*, pk: int, values: Mapping[str, object], version: object = None, user: User) -> Assessment:
    """Change the fields and inputs that `values` names. A blank input goes back to its default."""
    current = get_object_or_404(assessments_of(user).select_for_update(), pk=pk)
    if version not in (None, "") and str(version) != str(current.version):
        raise EditedMeanwhileError("This assessment was saved from elsewhere after you opened it.")
    current.version += 1
    inputs = values.get("inputs", {})
    merged = current.inputs | dict(inputs) if isinstance(inputs, Mapping) else inputs
    return _write(current, current.cells() | dict(values) | {"inputs": merged})


def _write(assessment: Assessment, values: Mapping[str, object]) -> Assessment:
    collector, details = ErrorCollector(), {}
    with collector.at():
        details = clean_cells(DETAILS, {name: cell for name, cell in values.items() if name != "inputs"}, CALCULATOR)
    with collector.at("inputs"):
        assessment.inputs = _working_inputs(values.get("inputs", {}))
    collector.raise_any()
    for field in DETAILS:
        setattr(assessment, field.name, details.get(field.name, ""))
    assessment.save()
    return assessment


def _working_inputs(raw: object) -> Cells:
    if not isinstance(raw, Mapping):
        raise InputError("Give an object of the scenario's inputs, by name.")
    inputs, collector = clean_cells(SCENARIO.inputs, raw, CALCULATOR), ErrorCollector()
    with collector.at():
        SCENARIO.run(inputs)
    collector.raise_any()
    return inputs
