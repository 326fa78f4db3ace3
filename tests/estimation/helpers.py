"""Short ways to build a small plant and read its results. Masses are in pounds, as in the EIIP."""

from estimation.calculator import answer
from estimation.engine import estimate
from tests.plants import snapshot

KG_PER_LB = 0.45359237
TOLUENE, METHANOL, ACETONE, HF = "108-88-3", "67-56-1", "67-64-1", "7664-39-3"
ONE_SHIFT = {"hours_per_day": 8, "days_per_week": 5, "weeks_per_year": 50}
ALL_DAY = {"hours_per_day": 24, "days_per_week": 7, "weeks_per_year": 50}


def outputs(method, **inputs):
    reply = answer({"method": method, "inputs": inputs})
    assert "errors" not in reply, reply
    return {name: output["value"] for name, output in reply["outputs"].items()}


def refusal(method, **inputs):
    return {name: " ".join(texts) for name, texts in answer({"method": method, "inputs": inputs})["errors"].items()}


def warnings(method, **inputs):
    return [step["text"] for step in answer({"method": method, "inputs": inputs})["steps"] if step["kind"] == "warning"]


def run(*, source=None, material=None, holds=None, **sheets):
    """Estimate source S, which runs 8,400 hours and vents to ST. Material M `holds` names by weight percent."""
    holds = {"Toluene": 100} if holds is None else holds
    base = {
        "stacks": [{"stack": "ST"}, {"stack": "ST2"}],
        "sources": [{"source": "S", "equipment_type": "solvent_station", "stack": "ST", **ALL_DAY, **(source or {})}],
        "materials": [{"material": "M", **(material or {})}],
        "components": [{"material": "M", "substance": name, "weight": share} for name, share in holds.items()],
    }
    for sheet, rows in base.items():
        sheets[sheet] = rows + sheets.get(sheet, [])
    sheets.setdefault("devices", [{"device": "A"}, {"device": "B"}])
    return estimate(snapshot(**sheets))


def use(used=1000, unit="lb", **cells):
    return {"source": "S", "material": "M", "used": used, "unit": unit, **cells}


def control(efficiency, pollutant="VOC", **cells):
    return {"source": "S", "device": "A", "pollutant": pollutant, "efficiency": efficiency, "uptime": 100, **cells}


def by_method(method, inputs, pollutant="Toluene", **cells):
    return {"source": "S", "method": method, "pollutant": pollutant, "inputs": inputs, **cells}


def entered(emissions, pollutant="Toluene", **cells):
    return by_method("direct", {"emissions": emissions, "justification": "Monitor"}, pollutant, **cells)


def total(results, key, medium="air"):
    return next(one for one in results.totals if (one.key, one.medium) == (key, medium))


def lb(results, key=TOLUENE, medium="air"):
    """A total that must be complete."""
    found = total(results, key, medium)
    assert not found.incomplete, results.findings
    return found.kg / KG_PER_LB


def codes(results):
    return {finding.code for finding in results.findings}


def failure(results, key=TOLUENE):
    """Why a total is incomplete."""
    assert total(results, key).incomplete
    return " ".join(line.error for line in results.lines)


def steps(line):
    return {step.label: step for block in line.trace for step in block}
