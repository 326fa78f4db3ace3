"""Stack tests: what the fab consumed during each, and what was measured in each stack system."""

from estimation import spellings
from estimation.errors import InputError
from estimation.fields import Date, Fraction, Quantity, Reference, Series, SubstanceName, Text
from estimation.ghg.records.common import FAB, ghg_record
from estimation.records.common import COMMENT
from estimation.records.declaration import Row, key_field

_TEST = Reference("test", "Test", "ghg_tests", required=True)
_GAS = SubstanceName("gas", "Gas", required=True, example="CF4")


def flow_suits_readings(row: Row) -> None:
    flow, readings = row.get("flow"), row.get("readings") or []
    if flow and flow.unit.basis in (spellings.ACTUAL, spellings.NORMAL):
        raise InputError("Give the flow at standard conditions, 68 °F and 1 atm, as in 20000 scfm.", "flow")
    if flow and "dry" not in flow.unit.basis and any("dry" in reading.unit.basis for reading in readings):
        raise InputError("The readings are of dry gas. Give the flow dry too, as in 20000 dscfm.", "flow")


TESTS = ghg_record(
    "ghg_tests",
    "Stack test",
    "Stack tests",
    help="From 2025, for a fab on the stack test method: 8 hours or more, in every stack system.",
    identity=("test",),
    keyed=True,
    parent="fab",
    fields=(
        key_field("test", "Test ID", "T-2025"),
        FAB,
        Date("date", "Date", required=True, example="2025-06-10"),
        Fraction("uptime", "Abatement uptime in the test", example="1", help="Of the whole fab, by Equation I-23."),
        COMMENT,
    ),
    columns=("test", "fab", "date", "uptime"),
    position=230,
)

TEST_GASES = ghg_record(
    "ghg_test_gases",
    "Gas used in a test",
    "Gases used in tests",
    help="What the whole fab consumed while the test ran. A gas with no row was idle.",
    identity=("test", "gas"),
    parent="test",
    fields=(_TEST, _GAS, Quantity("consumed", "Consumed", ("kg",), bare="kg", required=True)),
    columns=("test", "gas", "consumed"),
    position=232,
)

READINGS = ghg_record(
    "ghg_readings",
    "Stack reading",
    "Stack readings",
    help="For each stack system, every gas that was used and the nine by-products of Table I-17.",
    identity=("test", "stack_system", "gas"),
    parent="test",
    fields=(
        _TEST,
        Text("stack_system", "Stack system", required=True, example="ST-2"),
        _GAS,
        Quantity("flow", "Flow", ("m3/min",), positive=True, required=True, example="20000 scfm"),
        Series(
            "readings",
            "Readings",
            ("ppbv",),
            bare="ppbv",
            limits=True,
            required=True,
            example="120; 135; <20",
            help="One for each interval, on the same wet or dry basis as the flow. Type < and the detection limit.",
        ),
        Quantity("interval", "Interval", ("min",), bare="min", positive=True, maximum=60, required=True, example="60"),
    ),
    columns=("test", "stack_system", "gas", "flow", "readings", "interval"),
    rules=(flow_suits_readings,),
    position=234,
)

RECORD_TYPES = (TESTS, TEST_GASES, READINGS)
