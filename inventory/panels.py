"""What the pages of sources and materials show beyond their own records."""

from typing import Any

from estimation.methods.preferred import Suggestion, suggest_method
from estimation.substances import find_listed
from inventory.forms import Form
from inventory.materials.services import ATTACHMENT_TYPES, CAS
from inventory.models import Material, Source
from inventory.records.models import Component, Usage
from inventory.records.panels import RecordPanel


def method_suggestions(source: Source) -> list[tuple[Suggestion, list[str]]]:
    """The preferred method for what a source uses, with the substances that it is preferred for."""
    materials = Usage.objects.filter(source=source).values("material")
    components = Component.objects.filter(material__in=materials).exclude(volatile="no")
    suggestions: dict[Suggestion, dict[str, None]] = {}
    equipment_type, programme = source.cells()["equipment_type"], source.inventory.programme
    for name, cas in components.values_list("substance", "cas"):
        substance = find_listed(cas) or find_listed(name)
        if substance and (suggestion := suggest_method(substance, equipment_type, programme)):
            suggestions.setdefault(suggestion, {})[substance.name] = None
    return [(suggestion, list(names)) for suggestion, names in suggestions.items()]


def material_papers(material: Material) -> dict[str, Any]:
    numbers = list(Component.objects.filter(material=material).values_list("cas", flat=True)[:2])
    form = Form({"cas": numbers[0] if len(numbers) == 1 else ""}, id="lookup")
    return {
        "attachments": material.attachments.defer("content"),
        "attachment_types": ",".join(ATTACHMENT_TYPES),
        "cas_widget": form.widgets([CAS])[0],
    }


RECORD_PANELS = (
    RecordPanel("records/suggestions.html", lambda source: {"suggestions": method_suggestions(source)}, 10, "sources"),
    RecordPanel("materials/papers.html", material_papers, 10, "materials"),
)
