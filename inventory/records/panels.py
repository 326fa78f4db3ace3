"""An app adds to the pages of records with `RECORD_PANELS` in its `panels.py`."""

from collections.abc import Callable
from typing import Any, NamedTuple

from inventory.extensions import declared_by_apps


class RecordPanel(NamedTuple):
    """`context` gives the template's values for one record. With no `sheet`, it is on the page of every kind."""

    template: str
    context: Callable[[Any], dict[str, Any]]
    position: int
    sheet: str = ""


def panels_of(sheet: str) -> list[RecordPanel]:
    panels = (panel for panel in declared_by_apps("panels", "RECORD_PANELS") if panel.sheet in ("", sheet))
    return sorted(panels, key=lambda panel: panel.position)
