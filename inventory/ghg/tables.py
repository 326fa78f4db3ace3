"""Reading a table of the rule, and loading it into an inventory or the shared library."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile

from estimation.context import CALCULATOR
from estimation.errors import ErrorCollector, InputError
from estimation.fields import Field, Text, clean_cells
from estimation.ghg.factors import Factor
from estimation.ghg.pasted import Reading, read_pasted
from estimation.ghg.records.common import EDITION
from estimation.ghg.records.factors import CITATION, FACTOR_SETS, FACTORS, TABLE
from estimation.ghg.rule import EDITIONS, edition_of
from inventory.errors import ConflictError
from inventory.ghg.models import GhgFactorSet, SharedFactorSet
from inventory.models import Inventory, User
from inventory.records.editing import editing
from inventory.records.services import add_record, find_by_key
from inventory.records.snapshots import add_records
from inventory.spreadsheets.files.grid import text_of
from inventory.spreadsheets.files.opening import File, Opener
from inventory.spreadsheets.issues import Issues, UnreadableFileError

_LARGEST_FILE = 2**20
TEXT = Text(
    "text",
    "The table",
    multiline=True,
    max_length=100_000,
    help="Copy it whole from the eCFR, with its row of gases and its headings, and paste it here.",
)
# An inventory's year picks the edition.
OWN_FIELDS = (TABLE, CITATION, TEXT)
SHARED_FIELDS = (TABLE, replace(EDITION, help=""), CITATION, TEXT)


@dataclass
class Draft:
    """A table that has been read and not yet loaded."""

    cells: dict[str, str]
    reading: Reading


def read_table(fields: Iterable[Field], values: Mapping[str, object], file: "UploadedFile[Any] | None" = None) -> Draft:
    """From the first sheet of `file` if there is one, or else from the pasted text. Raises `InvalidInputsError`."""
    collector, place = ErrorCollector(), "file" if file else "text"
    with collector.at(place):
        values = {**values, "text": _text_of(file)} if file else values
    with collector.at():
        cells = clean_cells(fields, values, CALCULATOR)
    collector.raise_any()
    with collector.at(place):
        if "text" not in cells:
            raise InputError("Paste the table, or choose a spreadsheet that holds it.")
        reading = read_pasted(cells["table"], cells["text"])
    collector.raise_any()
    return Draft(cells, reading)


def _text_of(file: "UploadedFile[Any]") -> str:
    if (file.size or 0) > _LARGEST_FILE:
        raise InputError("This is larger than 1 MB. Save the table by itself and choose that file.")
    try:
        grids = [grid for grid in Opener("", Issues()).open(File(file.name or "", file.read())).grids if grid.rows]
    except UnreadableFileError as error:
        raise InputError(str(error)) from None
    if len(grids) != 1:
        raise InputError(f"This file has {len(grids)} sheets with anything on them. Save the table by itself.")
    return "\n".join("\t".join(" ".join(text_of(cell).split()) for cell in cells) for _, cells in grids[0].rows)


def load_into(
    *, inventory: Inventory, table: str, citation: str, factors: list[Factor], user: User, via: str
) -> GhgFactorSet:
    """It replaces any earlier copy of that table in this edition."""
    edition = edition_of(inventory.year)
    with editing(inventory, user, via):
        GhgFactorSet.objects.filter(inventory=inventory, table=table, edition=edition).delete()
        key = f"{table} {EDITIONS[edition].lower()}"
        if find_by_key(inventory.pk, FACTOR_SETS.sheet, key):
            raise ConflictError(f"Another table has the ID {key}. Rename it under Factor sets.")
        values = {"factor_set": key, "table": table, "edition": edition, "citation": citation}
        loaded = add_record(inventory=inventory, kind=FACTOR_SETS, values=values, user=user, via=via)
        rows = [FACTORS.clean({"factor_set": key, **factor._asdict()}, inventory.context) for factor in factors]
        add_records(inventory=inventory, records={FACTORS.sheet: rows}, user=user, via=via)
    assert isinstance(loaded, GhgFactorSet)
    return loaded


def load_draft(*, inventory: Inventory, draft: Draft, user: User, via: str) -> GhgFactorSet:
    table, citation = draft.cells["table"], draft.cells["citation"]
    return load_into(
        inventory=inventory, table=table, citation=citation, factors=draft.reading.factors, user=user, via=via
    )


def adopt(*, inventory: Inventory, shared: SharedFactorSet, user: User, via: str) -> GhgFactorSet:
    if shared.edition != edition_of(inventory.year):
        raise ConflictError(f"{shared} is not of the edition for {inventory.year}.")
    return load_into(
        inventory=inventory, table=shared.table, citation=shared.citation, factors=shared.factors, user=user, via=via
    )


def require_administrator(user: User) -> None:
    if not user.is_administrator:
        raise PermissionDenied("Only an administrator can change the tables that every facility is offered.")


def share(*, draft: Draft, user: User) -> SharedFactorSet:
    require_administrator(user)
    named = {name: draft.cells[name] for name in ("table", "edition", "citation")}
    return SharedFactorSet.objects.create(**named, cells=draft.reading.factors, loaded_by=user)


def withdraw(*, shared: SharedFactorSet, user: User) -> None:
    require_administrator(user)
    shared.delete()
