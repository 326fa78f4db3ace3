"""Equations B-11 and B-12."""

import pytest

from tests.estimation.helpers import outputs, refusal

EACH = {"chemical_per_container": "100 kg", "days": 250}
BATCHES = {"process": "batch", "chemical_per_batch": "500 kg", "days": 250}


@pytest.mark.parametrize(
    ("inputs", "central", "high"),
    [
        ({"container": "bottle"}, 0.003, 0.006),
        ({"container_volume": "5 gal"}, 0.003, 0.006),
        ({"container_volume": "20 gal"}, 0.025, 0.03),
        ({"container": "drum", "emptying": "poured"}, 0.003, 0.006),
        ({"container": "tote"}, 0.0007, 0.002),
        ({"container": "tank_truck"}, 0.0007, 0.002),
        ({"container": "rail_car"}, 0.0007, 0.002),
        ({"form": "solid"}, 0.01, 0.01),
        ({"residue": "5 %"}, 0.05, 0.05),
    ],
)
def test_container_residue_takes_table_b3(inputs, central, high):
    for case, fraction in (("typical", central), ("worst", high)):
        # 500 containers over 250 days is two a day.
        assert outputs("container_residue", **EACH, **inputs, case=case, containers=500) == pytest.approx(
            {"daily": fraction * 200, "release_days": 250, "annual": fraction * 100 * 500}
        )


def test_fewer_containers_than_days_are_released_one_a_day():
    assert outputs("container_residue", **EACH, container="drum", containers=40) == pytest.approx(
        {"daily": 0.03 * 100, "release_days": 40, "annual": 0.03 * 100 * 40}
    )


def test_chemical_in_a_container_from_its_volume():
    found = outputs(
        "container_residue", container="drum", density="1.1 kg/L", weight_percent=20, containers=10, days=250
    )
    assert found["daily"] == pytest.approx(0.03 * 55 * 3.785411784 * 1.1 * 0.2)


@pytest.mark.parametrize(
    ("inputs", "daily", "days"),
    [
        (BATCHES | {"vessels": "single_pumped", "batches": 750}, 0.01 * 500 * 3, 250),
        (BATCHES | {"vessels": "single_drained", "batches": 40}, 0.002 * 500, 40),
        (BATCHES | {"vessels": "single_drained", "batches": 40, "case": "typical"}, 0.0007 * 500, 40),
        (BATCHES | {"vessels": "multiple", "batches": 40, "cleanings": 4}, 0.02 * 500, 4),
        (
            {"vessels": "multiple", "process": "continuous", "chemical_per_day": "36 kg/day", "days": 300},
            0.02 * 36,
            300,
        ),
    ],
)
def test_equipment_residue_takes_tables_b5_and_b6(inputs, daily, days):
    assert outputs("equipment_residue", **inputs) == pytest.approx(
        {"daily": daily, "release_days": days, "annual": daily * days}
    )


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        (BATCHES | {"batches": 40, "cleanings": 41}, "cleanings"),
        (BATCHES | {"batches": 40, "chemical_per_batch": "5 t/yr"}, "chemical_per_batch"),
        (BATCHES | {"batches": 40, "residue": "unknown"}, "residue"),
        (BATCHES, "batches"),
        ({"process": "continuous", "chemical_per_day": "2 kg/hr", "days": 300}, "chemical_per_day"),
    ],
)
def test_bad_equipment_input_is_refused(inputs, field):
    assert list(refusal("equipment_residue", vessels="multiple", **inputs)) == [field]
