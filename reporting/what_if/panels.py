"""Control technologies on a source's page."""

from estimation.substances import TOTAL_VOC, find_listed
from estimation.what_if.technologies import Technology, suggest_technologies
from inventory.records.models import Component, Estimate, Material, Source, Usage
from inventory.records.panels import RecordPanel


def technologies_for(source: Source) -> list[Technology]:
    """By the substances that it uses or has estimates of."""
    used = Usage.objects.filter(source=source).values("material")
    named = [
        *Component.objects.filter(material__in=used).values_list("substance", "cas"),
        *Estimate.objects.filter(source=source).values_list("pollutant", "cas"),
    ]
    substances = [found for name, cas in named if (found := find_listed(cas) or find_listed(name))]
    if Material.objects.filter(pk__in=used, voc_content__regex="^[0.]*[1-9]").exists():
        substances.append(TOTAL_VOC)
    cells = source.cells()
    return suggest_technologies(
        cells.get("equipment_type", "other"), cells.get("description", ""), substances, source.inventory.programme
    )


RECORD_PANELS = (
    RecordPanel("what_if/panel.html", lambda source: {"technologies": technologies_for(source)}, 60, "sources"),
)
