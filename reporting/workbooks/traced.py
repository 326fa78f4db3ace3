"""The NPI manual's balance and emission factors, as formulas over the figures in a line's trace."""

import math
from collections.abc import Callable

from estimation.methods.declaration import EMISSION_FACTOR, MATERIAL_BALANCE
from estimation.releases import Release
from estimation.units import parse_unit
from reporting.workbooks.formulas import HUNDRED, ONE, ZERO, Formula, Inputs, Workings, added, multiplied, number

# Gives the figure whose label starts so, in its method's working unit, or None.
Figures = Callable[[str], Formula | None]


def _present(figures: Figures, *labels: str) -> list[Formula]:
    return [found for label in labels if (found := figures(label))]


def _untreated(figures: Figures) -> Formula:
    efficiency = figures("Treatment efficiency")
    return ONE - efficiency / HUNDRED if efficiency else ONE


def _water_balance(figures: Figures) -> Formula:
    load = (figures("Pollutant used") or ZERO) - added(_present(figures, "In product", "Transferred", "Lost another"))
    return load - treated if (treated := figures("Treated on site")) else load * _untreated(figures)


def _wastewater(figures: Figures) -> Formula:
    terms = _present(figures, "Monitored concentration", "Wastewater", "Operating time")
    return multiplied(terms) / number(1e6) * _untreated(figures)


def _average_leak(figures: Figures) -> Formula:
    terms = _present(figures, "Leak rate of one", "Pollutant by weight", "Number of pieces", "Operating time")
    return multiplied(terms) / HUNDRED


_KILOGRAMS = {"water_balance": _water_balance, "wastewater": _wastewater, "leak_average": _average_leak}


def traced_formula(inputs: Inputs, tab: Workings, line: Release) -> Formula | None:
    """None where the equation is not the line's, as for an acid that is neutralized."""
    equation = _KILOGRAMS.get(line.method)
    if equation is None or line.technique not in (EMISSION_FACTOR, MATERIAL_BALANCE):
        return None
    steps = [step for step in line.trace[0] if step.value is not None]

    def figures(label: str, *, is_trial: bool = False) -> Formula | None:
        step = next((one for one in steps if one.label.startswith(label)), None)
        if step is None:
            return None
        if is_trial:
            return number(step.value or 0)
        return tab.add(line.row.label, step.label, step.value or 0, step.unit, step.source)

    trial = equation(lambda label: figures(label, is_trial=True))
    if not math.isclose(trial.value, line.uncontrolled_kg or 0, rel_tol=1e-9):
        return None
    mass = tab.add(line.row.label, "Mass in the period", equation(figures), "kg")
    return mass * inputs.conversion(parse_unit("kg"), inputs.mass)
