"""Short ways to write a case of a check: a plant that fails it, and one that passes."""

from typing import NamedTuple

from estimation.checks.codes import CodeLists
from estimation.codes import Code
from tests.estimation.helpers import by_method, control, entered, use
from tests.sound_plant import SECOND_SOURCE

E, W = "error", "warning"


class Case(NamedTuple):
    code: str
    level: str
    place: str
    trips: dict
    passes: dict


def cell(sheet, code, level, field, bad, good, **both):
    sheets = {"facility": "facility", "stack": "stacks", "source": "sources"}
    trips, passes = ({sheet: both | {field: value}} for value in (bad, good))
    return Case(code, level, f"{sheets[sheet]}.{field}", trips, passes)


def pair(code, level, place, make, bad, good):
    return Case(code, level, place, make(bad), make(good))


def with_sccs(last_year=None, *, complete=False):
    sccs = {"31306501": Code("31306501", "Cleaning", last_year)}
    return {"codes": CodeLists.shipped()._replace(sccs=sccs, has_every_scc=complete)}


def seasons(*shares, **more):
    return {"source": dict(zip(("dec_feb", "mar_may", "jun_aug", "sep_nov"), shares, strict=True)) | more}


def device(**cells):
    return {"devices": [{"device": "A", **cells}], "controls": [control(90)]}


def recorded(*rows, **more):
    return {"usage": [row | {"method": "record_only"} for row in rows], **more}


def factor(activity, **cells):
    return by_method("emission_factor", {"factor": "0.01 lb/wafer", "activity": activity}, "Chlorine", **cells)


def at_tested_rate(activity):
    return {"estimates": [factor(activity)], "tested_rates": [{"source": "S", "rate": "100 wafers/hr"}]}


def stack_test(pollutant="Hydrogen fluoride", **cells):
    return by_method("source_test", {"concentration": "1 ppmvd", "flow": "1000 dscf/hr"}, pollutant, **cells)


def outlet_test(other_device):
    return {
        "sources": [SECOND_SOURCE],
        "estimates": [stack_test(after_controls="yes")],
        "controls": [control(70, "HF"), control(70, "HF", source="T", device=other_device)],
    }


def amounts(**pounds):
    names = {"pm10": "PM10", "pm25": "PM2.5", "filterable": "PM10-FIL", "condensable": "PM-CON", "hf": "HF"}
    return {"estimates": [entered(f"{lb} lb", names.get(name, "16984-48-8")) for name, lb in pounds.items()]}


def used_now(amount, unit="lb"):
    """Against 1,000 lb last year."""
    return {"usage": [use(amount, unit)], "last_year": {}}


def entered_now(pounds):
    return {"usage": [], "estimates": [entered(f"{pounds} lb")], "last_year": {}}


def by_quarter(*used, **cells):
    """None leaves a quarter out."""
    return [use(one, period=f"2025-Q{at}", **cells) for at, one in enumerate(used, 1) if one is not None]
