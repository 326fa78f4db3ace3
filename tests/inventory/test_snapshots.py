import json

from estimation import catalog
from estimation.fields import Reference, Table
from estimation.records.estimates import MethodInputs
from estimation.records.facility import FACILITY
from estimation.snapshot import Snapshot
from inventory.models import Inventory
from inventory.records.editing import revision_of
from inventory.records.snapshots import add_records, take_snapshot
from inventory.records.storage import model_of, stored_kinds
from tests.plants import example_fab

BOOKKEEPING = {"id", "inventory", "version"}


def test_every_declared_record_has_a_table_and_every_column_is_declared():
    assert set(stored_kinds()) == set(catalog.record_types())
    for sheet, kind in stored_kinds().items():
        assert {field.name for field in model_of(sheet)._meta.fields} - BOOKKEEPING == set(kind.by_name)
    assert {field.name for field in Inventory._meta.fields} - BOOKKEEPING - {"facility", "locked"} == set(
        FACILITY.by_name
    )


def test_a_record_refers_only_to_kinds_that_load_before_it():
    order = list(stored_kinds())
    assert [
        (sheet, field.name)
        for sheet, kind in stored_kinds().items()
        for field in kind.references
        if order.index(field.sheet) >= order.index(sheet)
    ] == []


def test_every_field_survives_postgres_and_json(site):
    def marker(sheet, field):
        if isinstance(field, Reference):
            return f"{field.sheet} {stored_kinds()[field.sheet].key}"
        return (
            [{"a": "b"}]
            if isinstance(field, Table)
            else {"a": "b"}
            if isinstance(field, MethodInputs)
            else f"{sheet} {field.name}"
        )

    records = {
        sheet: [{field.name: marker(sheet, field) for field in kind.fields}] for sheet, kind in stored_kinds().items()
    }
    form_a = {name: f"facility {name}" for name in FACILITY.by_name} | {"year": "2025", "programme": "us"}
    inventory = site.empty()
    Inventory.objects.filter(pk=inventory.pk).update(**form_a)
    add_records(inventory=inventory, records=records, user=site.preparer, via="test")
    assert Snapshot.from_json(json.loads(json.dumps(take_snapshot(inventory).as_json()))) == Snapshot(form_a, records)


def test_the_example_fab_comes_back_as_it_went_in(fab):
    assert take_snapshot(fab).records == example_fab().records


def test_even_a_bulk_write_moves_the_revision_but_a_save_that_changes_nothing_does_not(fab):
    stacks, before = model_of("stacks").objects.filter(inventory=fab), revision_of(fab)
    stacks.first().save()
    assert revision_of(fab) == before
    stacks.update(height="99 ft")
    assert revision_of(fab) > before
