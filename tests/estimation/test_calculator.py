import json
from pathlib import Path

import pytest

from estimation import catalog
from estimation.calculator import answer

LINES = (Path(__file__).parent.parent / "cases" / "worked_examples.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [json.loads(line) for line in LINES]
DECLARED = [case for case in CASES if case["method"] in catalog.methods()]
FACTOR = {"method": "emission_factor", "inputs": {"factor": "2 lb/wafer", "activity": "3 wafers/hr"}}


def test_every_eiip_method_is_declared():
    wanted = {case["method"] for case in CASES if case["topic"] == "eiip"}
    assert wanted
    assert wanted <= set(catalog.methods())


@pytest.mark.parametrize("case", DECLARED, ids=lambda case: case["source"])
def test_worked_example_holds(case):
    reply = answer(case)
    if "refuse" in case:
        assert list(reply["errors"]) == [case["refuse"]]
    else:
        assert "errors" not in reply
        values = {name: reply["outputs"][name]["value"] for name in case["expect"]}
        assert values == pytest.approx(case["expect"], rel=1e-3)


@pytest.mark.parametrize("method", catalog.methods().values(), ids=lambda method: method.id)
def test_every_methods_example_gives_a_traced_result(method):
    reply = answer({"method": method.id, "inputs": method.example})
    assert reply.get("outputs"), reply
    assert "equation" in {step["kind"] for step in reply["steps"]}
    assert json.loads(json.dumps(reply, allow_nan=False)) == reply


def test_output_comes_in_the_unit_asked_for():
    rate = answer(FACTOR | {"units": {"rate": "kg/min"}})["outputs"]["rate"]
    assert (rate["value"], rate["unit"]) == (pytest.approx(6 * 0.45359237 / 60), "kg/min")


@pytest.mark.parametrize(
    ("request_", "field"),
    [
        ([], "request"),
        ({"method": "guess"}, "method"),
        ({"method": ["direct"]}, "method"),
        (FACTOR | {"inputs": "2 lb"}, "inputs"),
        (FACTOR | {"inputs": FACTOR["inputs"] | {"hourz": 5}}, "hourz"),
        (FACTOR | {"units": {"annual": "lb"}}, "hours"),
        (FACTOR | {"units": {"rate": "tpy"}}, "units.rate"),
        (FACTOR | {"units": {"rate": "gal"}}, "units.rate"),
        (FACTOR | {"units": {"speed": "mph"}}, "units.speed"),
    ],
)
def test_bad_request_names_what_is_wrong(request_, field):
    assert list(answer(request_)["errors"]) == [field]


@pytest.mark.parametrize(("typed", "is_doubted"), [("0.87", True), ("0.87 %", False), ("87", False)])
def test_an_efficiency_that_looks_like_a_fraction_is_questioned(typed, is_doubted):
    inputs = {"activity": "100 lb", "factor": "0.5 lb/lb", "control_efficiency": typed}
    steps = answer({"method": "emission_factor", "inputs": inputs})["steps"]
    assert any("For 87 %, type 87" in step["text"] for step in steps) == is_doubted


def test_a_molecular_weight_in_kilograms_a_mole_with_no_unit_is_refused():
    inputs = {"concentration": "15.4 ppmvd", "molecular_weight": "0.02", "flow": "109020 dscf/hr"}
    assert "too low" in answer({"method": "source_test", "inputs": inputs})["errors"]["molecular_weight"][0]
