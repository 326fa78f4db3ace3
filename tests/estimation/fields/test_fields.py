import pytest

from estimation import fields as f
from estimation.context import Context
from estimation.errors import InputError, InvalidInputsError, MissingInputError
from estimation.values import Values

US = Context("us", 2025)
NUMBER, PERCENT, RANGE = f.Number("x", "X"), f.Percent("x", "X"), f.Range("x", "X")
MASS = f.Quantity("x", "X", ("lb",))
HEIGHT = f.Quantity("x", "X", ("ft",), bare="ft", bare_metric="m")
RUNS = f.Series("x", "X", ("ppmvd",), limits=True)
CHOICE = f.Choice("x", "X", {"half_limit": "Half the limit"})
KEYED = f.Keyed("x", "X", f.Fraction("each", "Each"))
TABLE = f.Table("x", "X", (f.Number("n", "N", required=True),))


@pytest.mark.parametrize(
    ("field", "typed", "cell"),
    [
        (NUMBER, None, ""),
        (NUMBER, 0, "0"),
        (NUMBER, "Unknown", "unknown"),
        (NUMBER, "n/a", "NA"),
        (f.Number("x", "X", whole=True), "1,200.0", "1200"),
        (MASS, " 1,250 LBS ", "1,250 LBS"),
        (HEIGHT, 60, "60 ft"),
        (f.Amount("x", "X", ("lb",)), "60", "60"),
        (f.UnitName("x", "X", ("lb",)), "kg", "kg"),
        (RUNS, "1.2;1.4; <0.5 ppmvd", "1.2 ppmvd; 1.4 ppmvd; <0.5 ppmvd"),
        (RUNS, ["1 ppmvd", "2 ppbvd"], "1 ppmvd; 2 ppbvd"),
        (KEYED, {"CF4": 0.75}, "CF4: 0.75"),
        (TABLE, '[{"n": 1}]', [{"n": "1"}]),
        (f.Text("x", "X"), "n/a\r\nyet", "n/a yet"),
        (CHOICE, "HALF THE LIMIT", "half_limit"),
        (f.Flag("x", "X"), False, "no"),
        (f.Date("x", "X"), "3/15/2011", "2011-03-15"),
        (f.PeriodField("x", "X"), "Jan-25", "2025-01"),
        (f.Cas("x", "X"), "000067630", "67-63-0"),
        (f.Scc("x", "X"), "3-13-065-01", "31306501"),
        (f.ControlCode("x", "X"), "099", "99"),
        (f.SubstanceName("x", "X"), "67630", "67-63-0"),
        (f.Reference("x", "X", "sources"), "007", "007"),
    ],
)
def test_cell_is_stored_in_a_form_that_cleans_to_itself(field, typed, cell):
    assert field.clean(typed, US) == cell
    assert field.clean(cell, US) == cell


@pytest.mark.parametrize(
    ("field", "typed", "advice"),
    [
        (NUMBER, "-1", "negative"),
        (NUMBER, float("nan"), "finite"),
        (NUMBER, [1], "one value"),
        (NUMBER, "5 lb", "no unit"),
        (f.Number("x", "X", whole=True), "1.5", "whole"),
        (f.Number("x", "X", positive=True), "0", "more than 0"),
        (PERCENT, "101", "at most 100"),
        (PERCENT, "5 ppm", "not a percentage"),
        (f.Fraction("x", "X"), "95", "0 to 1"),
        (RANGE, "30-10", "backwards"),
        (RANGE, "90-110", "at most 100"),
        (MASS, "5", "no unit"),
        (MASS, "5 gal", "wrong kind of unit here. Use one like lb or kg"),
        (MASS, "5", "has no unit. Type one like lb or kg"),
        (f.Density("x", "X", ("lb/gal",)), "SG 1.03", "specific gravity of 1.03 as 1.03 kg/L"),
        (f.Density("x", "X", ("lb/gal",)), "0.79 (water = 1)", "specific gravity of 0.79 as 0.79 kg/L"),
        (MASS, "<5 lb", "not a number"),
        (f.Quantity("x", "X", ("%",)), "2 kg/kg", "at most 100"),
        (f.Quantity("x", "X", ("degF",), minimum=None), "-500 F", "absolute zero"),
        (f.UnitName("x", "X", ("lb",)), "hr", "wrong kind of unit here. Use one like lb or kg"),
        (RUNS, "1;; 2 ppmvd", "empty run"),
        (RUNS, "1 ppbvd; 2; 3 ppmvd", "no unit"),
        (RUNS, "1.2; ND; 1.4 ppmvd", "detection limit"),
        (KEYED, "CF4: 0.1; CF4: 0.2", "name of its own"),
        (TABLE, [{"n": 1}, {}], "Row 2, n"),
        (TABLE, "[" * 5000, "list of rows"),
        (f.Text("x", "X"), "a\x00b", "control character"),
        (f.Text("x", "X"), "a" * 201, "within 200"),
        (CHOICE, "half", "half_limit"),
        (f.Flag("x", "X"), "maybe", "yes or no"),
        (f.Date("x", "X"), "3/4/2011", "2011-03-04 or 2011-04-03"),
        (f.Date("x", "X"), "2011-02-30", "not a date"),
        (f.Cas("x", "X"), "67-63-1", "check digit"),
        (f.Scc("x", "X"), "313065", "not an SCC"),
        (f.ControlCode("x", "X"), "wet", "not a control code"),
    ],
)
def test_bad_value_is_refused_with_advice(field, typed, advice):
    with pytest.raises(InputError, match=advice):
        field.clean(typed, US)


@pytest.mark.parametrize(
    ("field", "cell", "value"),
    [
        (PERCENT, "25 wt%", 25),
        (f.Fraction("x", "X"), "50 %", 0.5),
        (RANGE, "10 to 30 %", (10, 30)),
        (RANGE, ">=10 - <20", (10, 20)),
        (RANGE, "<1", (0, 1)),
        (RANGE, ">99", (99, 100)),
        (RANGE, "1e-3", (0.001, 0.001)),
        (KEYED, "C2F6: 0.97; CF4: 75 %", {"C2F6": 0.97, "CF4": 0.75}),
    ],
)
def test_cell_gives_its_value(field, cell, value):
    assert field.parse(cell, US) == value


def test_bare_number_is_stored_with_its_programmes_unit():
    assert HEIGHT.clean("20", Context("au", 2025)) == "20 m"


def test_all_errors_of_a_form_come_at_once():
    form = (NUMBER, f.Number("needed", "Needed", required=True))
    with pytest.raises(InvalidInputsError) as raised:
        f.clean_cells(form, {"x": "-1", "stray": "5"}, US)
    assert set(raised.value.errors) == {"x", "needed", "stray"}


@pytest.mark.parametrize(("cell", "reason"), [("", "is blank"), ("unknown", "is unknown"), ("NA", "is NA")])
def test_needed_value_that_is_missing_is_never_zero(cell, reason):
    with pytest.raises(MissingInputError, match=reason):
        Values({"x": NUMBER}, {"x": cell}, US).need("x")
