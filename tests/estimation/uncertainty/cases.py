"""Short ways to give a small plant ranges and to read its analysis. Masses are in pounds."""

from estimation.uncertainty.analysis import analyze
from tests.estimation.helpers import KG_PER_LB, TOLUENE, run


def ranged(sheet, name, plus_minus, **cells):
    return {"on_sheet": sheet, "input": name, "plus_minus": plus_minus, **cells}


def analyzed(*ranges, method="responses", draws=2000, seed=1, **sheets):
    plant = run(input_ranges=list(ranges), **sheets).plant
    return analyze(plant.snapshot, draws=draws, seed=seed, method=method)


def interval(outcome, key=TOLUENE):
    return next(total.interval for total in outcome.totals if (total.key, total.medium) == (key, "air"))


def ends(outcome, key=TOLUENE):
    found = interval(outcome, key)
    return found.low_kg / KG_PER_LB, found.high_kg / KG_PER_LB


def notes(outcome, code):
    return " ".join(f"{note.about}: {note.message}" for note in outcome.notes if note.code == code)


def limit(allowed, measure="total_voc", window="calendar_year"):
    return {"limit": "L", "measure": measure, "allowed": allowed, "window": window}


def more_sources(count):
    return [{"source": f"S{number}", "equipment_type": "solvent_station", "stack": "ST"} for number in range(count)]
