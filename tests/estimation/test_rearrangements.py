"""The same facts, entered another way, give the same totals. The plants are the demo's, with every subject in them."""

import random

import pytest

from estimation import catalog
from estimation.engine import estimate
from estimation.fields import Number, Percent, Quantity
from estimation.numbers import split_number
from estimation.periods import Period, period_text, reporting_year
from estimation.snapshot import Snapshot, clean_snapshot
from fabledger.demo import ghg, photoresist, site_factors
from tests.npi_plants import board_plant
from tests.plants import example_fab

KINDS = catalog.record_types()
AMOUNTS = ("used", "reclaimed", "to_waste", "to_wastewater", "in_product")
# Another unit, and the scale and offset that lead to it, from the units' definitions.
RETYPED = {
    "lb": ("kg", 0.45359237, 0),
    "kg": ("lb", 1 / 0.45359237, 0),
    "tonne": ("short ton", 1000 / 907.18474, 0),
    "gal": ("L", 3.785411784, 0),
    "L": ("gal", 1 / 3.785411784, 0),
    "lb/gal": ("kg/L", 0.45359237 / 3.785411784, 0),
    "kg/L": ("lb/ft3", 28.316846592 / 0.45359237, 0),
    "ft2": ("m2", 0.3048**2, 0),
    "m2": ("ft2", 0.3048**-2, 0),
    "m3/s": ("ft3/min", 60 / 0.3048**3, 0),
    "dscf/hr": ("dscm/min", 0.3048**3 / 60, 0),
    "km/hr": ("mph", 1 / 1.609344, 0),
    "mph": ("m/s", 0.44704, 0),
    "kPa": ("atm", 1 / 101.325, 0),
    "psia": ("kPa", 0.45359237 * 9.80665 / 0.0254**2 / 1000, 0),
    "°C": ("°F", 1.8, 32),
    "°R": ("°C", 1 / 1.8, -273.15),
    "hr": ("min", 60, 0),
    "ppmv": ("ppbv", 1000, 0),
}


def whole_fab():
    example = example_fab()
    records = site_factors._with_site_factors(example.facility, example.records).records
    for sheet, cells in (*((name, row) for name, rows in ghg.SHEETS.items() for row in rows), *photoresist._RECORDS):
        records.setdefault(sheet, []).append(cells)
    return clean_snapshot(example.facility, records)


@pytest.fixture(scope="module", params=[whole_fab, board_plant])
def plant(request):
    return request.param()


def figures(plant, **sheets):
    results = estimate(clean_snapshot(plant.facility, plant.records | sheets))
    assert not results.incomplete, results.findings
    names = ("kg", "uncontrolled_kg", "fugitive_kg")
    return {(total.medium, total.key, name): getattr(total, name) for total in results.totals for name in names}


def assert_same(plant, sheets):
    assert plant.records | sheets != plant.records
    assert figures(plant, **sheets) == pytest.approx(figures(plant), rel=1e-9, abs=1e-9)


def each_record(plant, change):
    return {sheet: [change(KINDS[sheet], row) for row in rows] for sheet, rows in plant.records.items()}


def share_of(row, share):
    amounts = {name: split_number(row[name]) for name in AMOUNTS if name in row}
    return row | {name: f"{value * share!r} {unit}" for name, (value, unit) in amounts.items()}


def test_other_units(plant):
    def retyped(fields, cells):
        cells = dict(cells)
        for name, cell in cells.items():
            if name == "inputs":
                cells[name] = retyped(catalog.methods()[cells["method"]].fields, cell)
            elif isinstance(fields[name], Quantity) and cell[0].isdigit() and ";" not in cell:
                value, unit = split_number(cell)
                if other := RETYPED.get(unit or cells.get("unit")):
                    cells[name] = f"{value * other[1] + other[2]!r} {other[0]}"
        return cells

    assert_same(plant, each_record(plant, lambda kind, row: retyped(kind.by_name, row)))


def test_another_order(plant):
    shuffler = random.Random(1)
    assert_same(plant, {sheet: shuffler.sample(rows, len(rows)) for sheet, rows in plant.records.items()})


def test_other_ids(plant):
    def renamed(kind, row):
        names = (kind.key, *(reference.name for reference in kind.references))
        return row | {name: f"x{row[name][::-1]}" for name in names if name in row}

    assert_same(plant, each_record(plant, renamed))


@pytest.mark.parametrize("months", [1, 3])
def test_a_year_entered_by_month_or_quarter(plant, months):
    year = reporting_year(plant.context)
    periods = [period_text(Period(start, months), plant.context) for start in range(year.start, year.end, months)]
    usage = []
    for row in plant.records["usage"]:
        is_yearly = "-" not in row.get("period", "")
        usage += [share_of(row, months / 12) | {"period": period} for period in periods] if is_yearly else [row]
    assert_same(plant, {"usage": usage})


def test_a_source_entered_as_two(plant):
    kept_whole = {row["source"] for sheet in ("estimates", "leak_survey") for row in plant.records.get(sheet, ())}
    sheets = {}
    for sheet in ("sources", "controls", "usage", "material_uses", "photoresist_settings"):
        sheets[sheet] = []
        for row in plant.records.get(sheet, ()):
            half = share_of(row, 0.5)
            sheets[sheet] += [row] if row["source"] in kept_whole else [half, half | {"source": f"{row['source']}b"}]
    assert_same(plant, sheets)


def test_an_unknown_figure_never_lowers_a_total_unseen(plant):
    before, tried = estimate(plant), set()
    for sheet, rows in plant.records.items():
        for position, row in enumerate(rows):
            for name in row:
                is_figure = isinstance(KINDS[sheet].by_name[name], Quantity | Number | Percent)
                if not is_figure or (sheet, name) in tried:
                    continue
                tried.add((sheet, name))
                changed = [*rows[:position], row | {name: "unknown"}, *rows[position + 1 :]]
                after = estimate(Snapshot(plant.facility, plant.records | {sheet: changed}))
                totals = {(total.medium, total.key): total for total in after.totals}
                is_warned = not after.incomplete and set(after.findings) - set(before.findings)
                for old in before.totals:
                    new = totals.get((old.medium, old.key))
                    is_lower = new is not None and not new.incomplete and new.kg < old.kg * (1 - 1e-9)
                    assert is_warned or not is_lower, (sheet, name, old.pollutant)
                    assert new or after.incomplete or is_warned, (sheet, name, old.pollutant)
    assert len(tried) > 15
