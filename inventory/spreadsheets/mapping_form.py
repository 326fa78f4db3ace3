"""The form on which a purchasing export is mapped."""

from typing import Any

from django.http import QueryDict

from inventory.models import Inventory
from inventory.records.snapshots import ids_by_key
from inventory.spreadsheets.matching import Ids
from inventory.spreadsheets.purchasing import PERIODS, ROLES


def posted_mapping(posted: QueryDict, purchases: dict[str, Any]) -> dict[str, Any]:
    """The mapping with the form's entries put in. Parts that this file does not have keep theirs."""
    known = purchases["mapping"]
    parts = {
        part: {name: posted.get(f"part-{number}-{name}", "") for name in ("material", "size", "source", "skip")}
        for number, part in enumerate(sorted(purchases["parts"]))
    }
    places = {place: posted.get(f"place-{number}", "") for number, place in enumerate(purchases["places"])}
    return {
        "columns": {role: posted.get(f"column-{role}", "") for role in ROLES},
        "parts": known["parts"] | parts,
        "places": known["places"] | places,
        **{name: posted.get(name, "") for name in ("source", "unit", "period")},
    }


def mapping_form(inventory: Inventory, purchases: dict[str, Any], typed: dict[str, Any] | None) -> dict[str, Any]:
    """What the template shows. `typed` is a mapping that was refused, so that nothing typed is lost."""
    mapping = typed or purchases["mapping"]
    materials, sources = (sorted(ids_by_key(inventory, sheet)) for sheet in ("materials", "sources"))
    material_ids, source_ids = Ids(materials), Ids(sources)
    return {
        "mapping": mapping,
        "headers": [header for header in purchases["headers"] if header],
        "roles": [(role, title, mapping["columns"].get(role, "")) for role, (title, _) in ROLES.items()],
        "periods": list(PERIODS),
        "parts": [
            (part, description, mapping["parts"].get(part) or {"material": material_ids.find(part) or ""})
            for part, description in sorted(purchases["parts"].items())
        ],
        "places": [
            (place, mapping["places"].get(place) or source_ids.find(place) or "") for place in purchases["places"]
        ],
        "materials": materials,
        "sources": sources,
    }
