"""A purchasing export with its mapping, previewed but not imported, and the example fab's audit workbook."""

from pathlib import Path

from fabledger.demo import Demo
from inventory.models import Role
from inventory.spreadsheets.files.opening import load_path
from inventory.spreadsheets.services import start_preview
from reporting.runs.services import latest_results

# Last, so that no later step changes the inventory under the preview.
POSITION = 200
RECEIPTS = Path(__file__).parent / "goods_receipts.csv"
MAPPING = {
    "columns": {
        "part": "Item No",
        "description": "Item Text",
        "quantity": "Qty",
        "unit": "UoM",
        "date": "Posting Date",
        "source": "Cost Center",
    },
    "parts": {
        "000451": {"material": "BLEND", "size": "50 gal"},
        "000452": {"material": "BLEND"},
        "000900": {"skip": True},
    },
    "places": {"4100": "SOLV-1"},
    "period": "quarter",
}


def load(demo: Demo) -> None:
    inventory, user = demo.inventories["example_fab"], demo.users[Role.PREPARER]
    inventory.refresh_from_db()
    if run := latest_results(inventory):
        run.audit_workbooks.create(requested_by=user).perform_here()
    inventory.facility.purchase_mappings.create(name=RECEIPTS.name, mapping=MAPPING)
    if not inventory.locked:
        start_preview(file=load_path(RECEIPTS), inventory=inventory, options={}, user=user, queue=False).perform_here()
