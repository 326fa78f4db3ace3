"""Gives a model the columns of a declared kind of record, so that a field is written down only once."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, ClassVar, TypeVar

import pgtrigger
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse

from estimation.fields import Cells, Field, Reference, Table
from estimation.records.declaration import RecordType
from estimation.records.estimates import MethodInputs

_MODELS: dict[str, type["Record"]] = {}
M = TypeVar("M", bound="Record")


class Versioned(models.Model):
    """Holds the cells of one record. `version` goes up with each save, so that no edit overwrites another unseen."""

    kind: ClassVar[RecordType]
    version = models.PositiveIntegerField(default=1)

    class Meta:
        abstract = True

    def cells(self, names: Iterable[str] = ()) -> Cells:
        """Those that are filled: all of them, or only those named."""
        cells: Cells = {}
        for name in names or self.kind.by_name:
            if value := getattr(self, name):
                cells[name] = (
                    value.key if isinstance(value, Record) else str(value) if isinstance(value, int) else value
                )
        return cells

    def set_cells(self, cells: Cells, referenced: "dict[str, Record | None]") -> None:
        for field in self.kind.fields:
            value = referenced.get(field.name) if isinstance(field, Reference) else cells.get(field.name, "")
            setattr(self, field.name, value)


class Record(Versioned):
    inventory = models.ForeignKey("inventory.Inventory", on_delete=models.CASCADE, related_name="+")

    objects: ClassVar[models.Manager[Any]] = models.Manager()

    class Meta:
        abstract = True
        ordering = ["id"]

    def __str__(self) -> str:
        return self.kind.label(self.cells(self.kind.identity))

    def get_absolute_url(self) -> str:
        return f"{records_url(self.inventory_id, self.kind.sheet)}{self.pk}/"

    @property
    def key(self) -> str:
        return str(getattr(self, self.kind.key))


def stores(kind: RecordType) -> Callable[[type[M]], type[M]]:
    """Class decorator for the model of a kind. Define it after the models that it refers to."""

    def decorate(model: type[M]) -> type[M]:
        _MODELS[kind.sheet] = model
        add_columns(model, kind)
        if kind.keyed:
            unique = models.UniqueConstraint("inventory", Lower(kind.key), name=f"{kind.sheet}_ids_are_unique")
            model._meta.constraints = model._meta.original_attrs["constraints"] = [*model._meta.constraints, unique]
        return model

    return decorate


def model_of(sheet: str) -> type[Record]:
    return _MODELS[sheet]


def stored_kinds() -> dict[str, RecordType]:
    """By sheet, each after those that it refers to."""
    return {model.kind.sheet: model.kind for model in sorted(_MODELS.values(), key=lambda model: model.kind.position)}


def records_of(inventory_id: int, kind: RecordType) -> models.QuerySet[Any]:
    """With what they refer to, so that reading their cells takes no query a row."""
    records = model_of(kind.sheet).objects.filter(inventory_id=inventory_id)
    # Not joined: a page deep in a long list would join every row before it too.
    return records.prefetch_related(*(field.name for field in kind.references))


@lru_cache(maxsize=4096)
def records_url(inventory_id: int, sheet: str) -> str:
    """Remembered, since a page of a list has hundreds of links under it."""
    return reverse("records", args=[inventory_id, sheet])


def cell_path(field: Field) -> str:
    """The query path of a field's cell: for a reference, the ID of the record that it refers to."""
    return f"{field.name}__{model_of(field.sheet).kind.key}" if isinstance(field, Reference) else field.name


def add_columns(
    model: type[Versioned], kind: RecordType, *, inventory_column: str = "inventory_id", untracked: tuple[str, ...] = ()
) -> None:
    model.kind = kind
    written_out = {field.name for field in model._meta.local_fields}
    for field in kind.fields:
        if field.name not in written_out:
            model.add_to_class(field.name, _column(kind, field))
    pgtrigger.register(change_log(kind.sheet, inventory_column, untracked))(model)


def _column(kind: RecordType, field: Field) -> "models.Field[Any, Any]":
    if isinstance(field, Reference):
        # Clearing a reference would quietly change a figure, so only an owner takes records with it.
        on_delete = models.CASCADE if field.name == kind.parent else models.RESTRICT
        return models.ForeignKey(model_of(field.sheet), on_delete, null=not field.required, related_name="+")
    if isinstance(field, Table | MethodInputs):
        return models.JSONField(blank=True, default=str)
    return models.TextField(blank=True, default="")


def change_log(
    sheet: str, inventory_column: str = "inventory_id", untracked: tuple[str, ...] = ()
) -> pgtrigger.Trigger:
    """A trigger that writes each real change to `Change`, whether a page, an import or raw SQL made it."""
    ignored = ", ".join(f"'{name}'" for name in ("id", "inventory_id", "version", *untracked))
    return pgtrigger.Trigger(
        name="log_changes",
        when=pgtrigger.After,
        operation=pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete,
        declare=[("old_cells", "jsonb"), ("new_cells", "jsonb")],
        func=f"""
            old_cells := to_jsonb(OLD) - ARRAY[{ignored}];
            new_cells := to_jsonb(NEW) - ARRAY[{ignored}];
            IF old_cells IS DISTINCT FROM new_cells THEN
                INSERT INTO inventory_change (inventory_id, sheet, record_id, before, after, user_id, via, at)
                VALUES (
                    COALESCE(NEW.{inventory_column}, OLD.{inventory_column}), '{sheet}', COALESCE(NEW.id, OLD.id),
                    old_cells, new_cells, NULLIF(current_setting('fabledger.user', true), '')::bigint,
                    COALESCE(current_setting('fabledger.via', true), ''), now()
                );
            END IF;
            RETURN NULL;
        """,
    )
