"""What must hold for any input. The examples are generated, and are the same on every run."""

import json
import math
from functools import cache

from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from estimation import catalog, spellings
from estimation.calculator import answer
from estimation.context import Context
from estimation.engine import estimate
from estimation.errors import InputError
from estimation.records.facility import FACILITY
from estimation.snapshot import SnapshotError, clean_snapshot
from tests.estimation.helpers import control, lb, run, use
from tests.plants import example_fab

US = Context("us", 2025)
METHODS = list(catalog.methods().values())
FIELDS = [
    *(field for kind in (FACILITY, *catalog.record_types().values()) for field in kind.fields),
    *(field for method in METHODS for field in method.inputs),
]
NUMBERS = ["0", "1", "0.5", "50", "100", "1,250", "1e18", "1e-30", "-1", "<1", "10-30", "1; 2"]
UNITS = ["lb", "gal", "L", "scf", "acfm", "dscfm", "lb/hr", "gal/day", "lb/yr", "lb/gal", "lb/scf", "%", "ppmvw", "F"]
WORDS = ["", "unknown", "NA", "yes", "no", "VOC", "HAP", "Q1", "Jan", "separate", "comparison", "water", "upper", "Z9"]
NAMES = ["IPA", "BLEND", "CL2", "SOLV-1", "TO-1", "ST-2", "Toluene", "67-56-1", "material_balance", "record_only"]
PLAUSIBLE = [*WORDS, *NAMES, *NUMBERS, *(f"{number} {unit}" for number in NUMBERS for unit in UNITS), *UNITS]

spelt = st.lists(st.sampled_from([*spellings.SPELLINGS, "yr", "1000 gal"]), min_size=1, max_size=3).map("/".join)
typed = st.one_of(
    st.text(),
    st.text("0123456789.,;:<>-e%/*^ "),
    st.sampled_from(PLAUSIBLE),
    st.tuples(st.sampled_from(NUMBERS), spelt).map(" ".join),
    st.floats(),
    st.integers(),
    st.lists(st.text(max_size=3) | st.dictionaries(st.text(max_size=3), st.none() | st.text(max_size=3)), max_size=2),
)
percent = st.floats(0, 100).map(lambda value: round(value, 6))


def quick(examples):
    return settings(
        derandomize=True, database=None, deadline=None, max_examples=examples, suppress_health_check=list(HealthCheck)
    )


def cleaned(field, raw):
    try:
        return field.clean(raw, US)
    except InputError:
        return None


@cache
def accepted(field):
    """The plausible texts that a field takes, so that examples get past the first check."""
    texts = [text for text in (*PLAUSIBLE, *getattr(field, "choices", ())) if cleaned(field, text) is not None]
    return st.sampled_from(texts or [""])


@quick(100)
@given(typed)
def test_field_stores_what_it_can_read_again_or_raises_an_input_error(raw):
    for field in FIELDS:
        if (cell := cleaned(field, raw)) is not None:
            assert field.clean(cell, US) == cell


@quick(600)
@given(st.data())
def test_calculator_answers_with_finite_figures_or_with_errors(data):
    method = data.draw(st.sampled_from(METHODS))
    changed = data.draw(st.lists(st.sampled_from(method.inputs), min_size=1, max_size=3))
    inputs = dict(method.example) | {field.name: data.draw(accepted(field) | typed) for field in changed}
    reply = answer({"method": method.id, "inputs": inputs})
    # A qualitative result, as for a corrosive on the skin, is words and no figure.
    assert reply.get("errors") or reply["outputs"] or any(step["kind"] == "warning" for step in reply["steps"])
    assert json.dumps(reply, allow_nan=False)


@quick(300)
@given(st.data())
def test_engine_gives_each_line_of_an_accepted_snapshot_a_figure_or_a_reason(data):
    fab = example_fab()
    for _ in range(data.draw(st.integers(1, 8))):
        sheet = data.draw(st.sampled_from(sorted(fab.records)))
        cells, kind = data.draw(st.sampled_from(fab.records[sheet])), catalog.record_types()[sheet]
        field = data.draw(st.sampled_from([field for field in kind.fields if field.name != kind.key]))
        if field.name == "inputs":
            field = data.draw(st.sampled_from(catalog.methods()[cells["method"]].estimate_inputs))
            cells = cells["inputs"]
        if field in kind.references:
            cells[field.name] = data.draw(st.sampled_from(fab.records[field.sheet]))[
                catalog.record_types()[field.sheet].key
            ]
        else:
            cells[field.name] = data.draw(accepted(field))
    try:
        changed = clean_snapshot(fab.facility, fab.records)
    except SnapshotError:
        assume(False)
    results = estimate(changed)
    for line in results.lines:
        assert line.kg is None if line.error else 0 <= line.kg <= line.uncontrolled_kg * (1 + 1e-12)
    assert all(math.isfinite(total.kg) for total in (*results.totals, *results.source_totals))


@quick(100)
@given(percent, percent, percent, percent, percent)
def test_controls_never_raise_emissions(capture, flow, uptime, first, second):
    rows = [control(first, flow=flow, uptime=uptime), control(second, device="B", stage=2)]
    none, one, two = (lb(run(source={"capture": capture}, usage=[use()], controls=rows[:n])) for n in range(3))
    assert 0 <= two <= one + 1e-9 <= none + 2e-9
    assert math.isclose(none, 1000)
