import pytest

from tests.estimation.helpers import outputs, refusal

BALANCE = {"material_in": "500 gal", "concentration": "6 lb/gal"}


@pytest.mark.parametrize(
    ("inputs", "lb"),
    [
        ({}, 3000),
        ({"material_out": "800 lb", "density": "8 lb/gal"}, (500 - 100) * 6),
        ({"material_in": "800 lb", "density": "8 lb/gal"}, 100 * 6),
        ({"material_in": "800 lb", "concentration": "", "weight_percent": 25}, 200),
        ({"material_in": "1 gal", "material_out": "3.785411784 L"}, 0),
    ],
)
def test_what_does_not_leave_goes_to_air(inputs, lb):
    assert outputs("material_balance", **BALANCE | inputs) == {"annual": pytest.approx(lb)}


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"material_out": "1 gal/hr"}, "material_out"),
        ({"material_out": "unknown"}, "material_out"),
        ({"weight_percent": 25}, "weight_percent"),
        ({"concentration": ""}, "concentration"),
        ({"material_in": "800 lb"}, "density"),
        ({"density": "5 lb/gal"}, "concentration"),
        ({"material_in": "500 scf"}, "concentration"),
        ({"material_in": "500 scf", "concentration": "800 g/L"}, "concentration"),
    ],
)
def test_balance_that_cannot_hold_is_refused(inputs, field):
    assert list(refusal("material_balance", **BALANCE | inputs)) == [field]
