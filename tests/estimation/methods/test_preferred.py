import pytest

from estimation.methods.preferred import suggest_method
from estimation.substances import find_listed


@pytest.mark.parametrize(
    ("substance", "equipment", "method"),
    [
        ("Toluene", "solvent_station", "material_balance"),
        ("HF", "wet_chemical_station", "source_test"),
        ("Methanol", "gaseous_operation", "source_test"),
    ],
)
def test_suggestion_follows_table_6_3_1_except_in_a_plasma(substance, equipment, method):
    assert suggest_method(find_listed(substance), equipment).method == method


def test_water_needs_no_method():
    assert suggest_method(find_listed("Water"), "solvent_station") is None
