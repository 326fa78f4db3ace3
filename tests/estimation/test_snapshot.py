import json

import pytest

from estimation.engine import estimate
from estimation.snapshot import Snapshot, SnapshotError, clean_snapshot
from tests.estimation.helpers import entered, lb, use
from tests.plants import example_fab, snapshot


def test_snapshot_survives_json():
    fab = example_fab()
    assert Snapshot.from_json(json.loads(json.dumps(fab.as_json()))) == fab


def test_snapshot_of_another_version_is_refused():
    with pytest.raises(ValueError, match="version 1"):
        Snapshot.from_json(snapshot().as_json() | {"version": 2})


def test_every_problem_is_reported_with_its_place():
    with pytest.raises(SnapshotError) as raised:
        snapshot(materials=[{"material": "M"}, {"material": "m"}], usage=[use(-1)], tanks=[])
    assert {problem[:3] for problem in raised.value.problems} == {
        ("materials", 1, "material"),
        ("usage", 0, "source"),
        ("usage", 0, "used"),
        ("tanks", 0, "non_field_errors"),
    }


@pytest.mark.parametrize("year", ["", "unknown", "25", "2025.5"])
def test_inventory_needs_a_real_year(year):
    with pytest.raises(SnapshotError, match="year"):
        snapshot(year=year)


@pytest.mark.parametrize(("key", "reference"), [("S-1", "s-1"), (101.0, 101.0), (101.0, "101"), ("A\nB", "A\nB")])
def test_reference_finds_its_record_however_a_sheet_typed_the_id(key, reference):
    plant = snapshot(
        sources=[{"source": key, "equipment_type": "other"}], estimates=[entered("5 lb", source=reference)]
    )
    assert lb(estimate(plant)) == pytest.approx(5)


def test_an_own_substance_must_say_whether_it_is_a_hap_only_in_the_us():
    own = {"substances": [{"substance": "Solvent X", "voc": "yes"}]}
    assert clean_snapshot({"name": "Plant", "year": 2025, "programme": "au"}, own).records == own
    with pytest.raises(SnapshotError, match="hap: Fill this in"):
        clean_snapshot({"name": "Fab", "year": 2025}, own)
