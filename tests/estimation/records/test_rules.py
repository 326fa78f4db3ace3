import pytest

from estimation import catalog
from estimation.context import Context
from estimation.errors import InvalidInputsError
from tests.estimation.helpers import by_method, control, entered, use

US = Context("us", 2025)
SOURCE = {"source": "S", "equipment_type": "other"}
COMPONENT = {"material": "M", "substance": "Toluene"}


def faults(sheet, raw, **options):
    kind = catalog.record_types()[sheet]
    try:
        kind.check(kind.clean(raw, US), US, **options)
    except InvalidInputsError as invalid:
        return list(invalid.errors)
    return []


@pytest.mark.parametrize(
    ("sheet", "raw", "field"),
    [
        ("usage", use(""), "used"),
        ("usage", use(unit=""), "unit"),
        ("usage", use(reclaimed=600, to_waste="200 kg"), "to_waste"),
        ("usage", use(unit="lb/yr", period="Q1"), "used"),
        ("sources", SOURCE | {"installed": "2010-01-01", "modified": "2009-01-01"}, "modified"),
        ("sources", SOURCE | {"hours_per_day": 25}, "hours_per_day"),
        ("materials", {"material": "M", "density": "7 lb/gal", "voc_content": "8 lb/gal"}, "voc_content"),
        ("materials", {"material": "M", "antoine_a": 8, "antoine_b": 1500, "antoine_c": 230}, "antoine_log"),
        ("components", COMPONENT, "weight"),
        ("components", COMPONENT | {"weight": 5, "ppmv": 5}, "ppmv"),
        ("components", {"material": "M", "weight": 5}, "substance"),
        ("controls", control(90, "HAPs"), "pollutant"),
        ("estimates", entered("5 lb", "Total HAP"), "pollutant"),
        ("estimates", entered("5 lb", medium="landfill"), "medium"),
        ("estimates", entered("5 gal"), "inputs.emissions"),
        ("estimates", by_method("guess", {}), "method"),
        ("estimates", by_method("emission_factor", {"factor": "1 lb/lb"}), "inputs.activity"),
        ("estimates", by_method("emission_factor", {"control_efficiency": 90}), "inputs.control_efficiency"),
    ],
)
def test_broken_rule_points_at_its_field(sheet, raw, field):
    assert faults(sheet, raw) == [field]


@pytest.mark.parametrize(
    ("sheet", "raw"),
    [
        ("usage", use("unknown", unit="")),
        ("usage", use(0.3, reclaimed=0.1, to_waste=0.2)),
        ("usage", use(to_wastewater=5000, wastewater_composition="W")),
        ("estimates", by_method("emission_factor", {"factor": "1 lb/lb"}, material="M")),
        ("estimates", by_method("source_test", {"concentration": "1 ppmvd", "flow": "5 dscfm"})),
        ("estimates", entered("unknown")),
    ],
)
def test_record_that_is_sound_or_that_others_complete_may_be_saved(sheet, raw):
    assert faults(sheet, raw) == []


def test_gap_is_let_through_only_on_request():
    assert faults("usage", use(""), allow_gaps=True) == []


def test_like_records_get_distinct_labels():
    assert list(catalog.record_types()["usage"].labels([use(), use()])) == ["S / M", "S / M #2"]
