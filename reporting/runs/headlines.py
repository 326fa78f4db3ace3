"""Total VOC and total HAP, as they stand at the top of a page."""

from typing import Any

from estimation.media import AIR
from reporting.runs.models import Run
from reporting.runs.services import run_data


def headlines_of(run: Run) -> dict[str, Any]:
    """What `runs/headlines.html` needs."""
    data = run_data(run, {})
    assert data.results is not None
    groups = [total for total in data.results.totals() if total.is_group and total.medium == AIR]
    return {
        "units": data.units,
        "headlines": [
            (total, data.units.of(total.kg), data.units.of(total.uncontrolled_kg), data.links.total(total))
            for total in groups
        ],
    }
