"""Attachments and property look-ups."""

import hashlib
from collections.abc import Collection
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from estimation.context import CALCULATOR
from estimation.errors import InvalidInputsError
from estimation.fields import Cas, clean_cells
from inventory.access import require_role
from inventory.models import EDITORS, Attachment, Inventory, Material, PropertyLookup, User
from inventory.records.editing import editing
from inventory.records.services import change_record

LARGEST_ATTACHMENT_MB = 20
ATTACHMENT_TYPES = (".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".txt", ".csv", ".doc", ".docx", ".xls", ".xlsx")
CAS = Cas("cas", "CAS number", required=True, example="67-63-0")


def attach(
    *, inventory: Inventory, material: Material | None, file: UploadedFile | None, user: User, via: str
) -> Attachment:
    if not isinstance(file, UploadedFile) or not file.size:
        raise InvalidInputsError({"file": ["Choose a file that is not empty."]})
    name = "".join(filter(str.isprintable, file.name or ""))[-200:]
    if PurePosixPath(name).suffix.lower() not in ATTACHMENT_TYPES:
        raise InvalidInputsError({"file": [f"Attach one of these kinds of file: {', '.join(ATTACHMENT_TYPES)}."]})
    if file.size > LARGEST_ATTACHMENT_MB * 2**20:
        raise InvalidInputsError({"file": [f"This file is over {LARGEST_ATTACHMENT_MB} MB. Split it or compress it."]})
    content = file.read()
    with editing(inventory, user, via):
        return inventory.attachments.create(
            material=material, name=name, size=len(content), sha256=hashlib.sha256(content).hexdigest(), content=content
        )


def detach(*, attachment: Attachment, user: User, via: str) -> None:
    with editing(attachment.inventory, user, via):
        attachment.delete()


@transaction.atomic
def start_lookup(*, material: Material, cas: object, user: User) -> PropertyLookup:
    require_role(user, material.inventory.facility, EDITORS)
    number = clean_cells([CAS], {"cas": cas}, CALCULATOR)["cas"]
    lookup = material.property_lookups.create(cas=number, requested_by=user)
    lookup.enqueue()
    return lookup


def adopt_properties(*, lookup: PropertyLookup, fields: Collection[str], user: User, via: str) -> None:
    """Copy the chosen values to the material, with their sources. Antoine's coefficients go together or not at all."""
    wants_antoine = any(name.startswith("antoine") for name in fields)
    chosen = [
        found
        for found in lookup.properties
        if found["field"] in fields or (wants_antoine and found["field"].startswith("antoine"))
    ]
    if not chosen:
        raise InvalidInputsError({"properties": ["Choose at least one of the values that were found."]})
    material = lookup.material
    sources = [
        f"{material.kind.by_name[found['field']].label} of {lookup.cas}: {found['source']}"
        for found in chosen
        if not found["field"].startswith("antoine")
    ]
    cited = dict.fromkeys(filter(None, [*sources, *material.cells().get("property_source", "").split(" | ")]))
    limit = material.kind.by_name["property_source"].max_length
    values = {found["field"]: found["text"] for found in chosen} | {"property_source": " | ".join(cited)[:limit]}
    change_record(record=material, values=values, user=user, via=via)
