"""The tables of Forms B to E, and the log of changes to every record. Columns come from the declarations."""

from django.db import models
from django.db.models.functions import Concat

from estimation.records import equipment, estimates, materials, usage
from inventory.accounts.models import User
from inventory.records.storage import Record, stores


@stores(materials.MATERIALS)
class Material(Record):
    pass


@stores(materials.COMPONENTS)
class Component(Record):
    pass


@stores(materials.SUBSTANCES)
class OwnSubstance(Record):
    pass


@stores(equipment.STACKS)
class Stack(Record):
    pass


@stores(equipment.SOURCES)
class Source(Record):
    pass


@stores(equipment.DEVICES)
class Device(Record):
    pass


@stores(equipment.CONTROLS)
class Control(Record):
    pass


@stores(equipment.VENTS)
class Vent(Record):
    pass


@stores(usage.USAGE)
class Usage(Record):
    pass


@stores(estimates.ESTIMATES)
class Estimate(Record):
    pass


def _typed_text(column: str) -> models.Func:
    """The values of a logged row as a JSON array, without the names of its columns and the ids that it refers to."""
    template = """jsonb_path_query_array(%(expressions)s, 'strict $.** ? (@ > "")')::text"""
    return models.Func(column, template=template, output_field=models.TextField())


class Change(models.Model):
    """Written only by triggers. `before` and `after` hold columns, so a reference is the other record's id."""

    # No constraint: the triggers also fire while an inventory is being deleted.
    inventory = models.ForeignKey(
        "inventory.Inventory", on_delete=models.DO_NOTHING, db_constraint=False, db_index=False, related_name="changes"
    )
    sheet = models.TextField()
    record_id = models.BigIntegerField()
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    user = models.ForeignKey(User, null=True, on_delete=models.PROTECT, db_index=False, related_name="+")
    via = models.TextField()
    at = models.DateTimeField()
    # Stored, because taking it out of every entry's JSON would be most of the time of a search.
    typed_text = models.GeneratedField(
        expression=Concat(_typed_text("before"), _typed_text("after")), output_field=models.TextField(), db_persist=True
    )

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["inventory", "-id"], name="changes_of_an_inventory"),
            models.Index(fields=["inventory", "sheet", "record_id"], name="changes_of_a_record"),
        ]

    def __str__(self) -> str:
        return f"{self.sheet} {self.record_id} at {self.at}"
