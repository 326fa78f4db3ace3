"""What a tool test's page shows beyond its runs."""

from typing import Any

from inventory.errors import ConflictError
from inventory.forms import Form
from inventory.records.panels import RecordPanel
from inventory.records.storage import Record
from inventory.site_factors import services


def tool_test_result(test: Record, form: Form | None = None) -> dict[str, Any]:
    form = form or Form({}, test.inventory, "adopt")
    try:
        return {"tested": services.tested(test), "adoption": form, "adoption_widgets": form.widgets(services.ADOPTION)}
    except ConflictError as conflict:
        return {"why_no_factor": str(conflict)}


RECORD_PANELS = (RecordPanel("site_factors/tool_test.html", tool_test_result, 10, "tool_tests"),)
