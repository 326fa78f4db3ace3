"""A method on its own. The page, the API and `fabledger calc` all answer through here."""

from collections.abc import Mapping
from typing import Any

from estimation import catalog
from estimation.context import CALCULATOR
from estimation.errors import ErrorCollector, InputError, InvalidInputsError, UnitError, quoted
from estimation.fields import clean_cells
from estimation.fields.base import as_text
from estimation.fields.measures import fraction_doubt
from estimation.methods.declaration import Method
from estimation.methods.worksheet import Result
from estimation.units import parse_unit


def answer(request: object) -> dict[str, Any]:
    """`{"outputs": ..., "steps": ...}` or `{"errors": ...}` for a request with `method`, `inputs` and `units`."""
    try:
        if not isinstance(request, Mapping):
            raise InvalidInputsError({"request": ["Give an object with method, inputs and units."]})
        return calculate(find_method(request.get("method")), _object(request, "inputs"), _object(request, "units"))
    except InvalidInputsError as invalid:
        return {"errors": invalid.errors}


def find_method(name: object) -> Method:
    methods = catalog.methods()
    if not isinstance(name, str) or name not in methods:
        raise InvalidInputsError({"method": [f"{quoted(name)} is not a method. Use one of: {', '.join(methods)}."]})
    return methods[name]


def calculate(method: Method, inputs: Mapping[str, object], units: Mapping[str, object]) -> dict[str, Any]:
    cells = clean_cells(method.inputs, inputs, CALCULATOR)
    collector = ErrorCollector()
    with collector.at():
        sheet = method.run(cells)
    collector.raise_any()
    if doubt := fraction_doubt(cells.get("control_efficiency", "")):
        sheet.warn(f"Control efficiency: {doubt}")

    outputs = {name: {"value": result.value, "unit": result.unit} for name, result in sheet.results.items()}
    for name, wanted in units.items():
        with collector.at(f"units.{name}"):
            if name in sheet.results:
                outputs[name] = _in_unit(sheet.results[name], as_text(wanted))
            elif name == "annual" and "rate" in sheet.results and "hours" in sheet.fields:
                collector.add("hours", "Give the operating time to get the mass in the reporting period.")
            else:
                raise InputError(f"These inputs do not give {quoted(name)}. They give {', '.join(sheet.results)}.")
    collector.raise_any()
    for name, output in outputs.items():
        output["label"] = sheet.results[name].label
    return {"outputs": outputs, "steps": [step.as_json() for step in sheet.steps]}


def _in_unit(result: Result, wanted: str) -> dict[str, Any]:
    if not wanted or wanted == result.unit:
        return {"value": result.value, "unit": result.unit}
    if not result.unit:
        raise UnitError("This result is a pure number. Ask for it with no unit.")
    given, target = parse_unit(result.unit), parse_unit(wanted)
    if target.per_year and given.dimension != target.dimension:
        raise UnitError(f"{quoted(wanted)} is a mass over the reporting period. Give the hours and ask for annual.")
    return {"value": given.convert(result.value, target), "unit": wanted}


def _object(request: Mapping[str, object], key: str) -> Mapping[str, object]:
    value = request.get(key) or {}
    if not isinstance(value, Mapping):
        raise InvalidInputsError({key: ["Give an object of names and values."]})
    return value
