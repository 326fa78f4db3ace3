"""An agency with its staff. Example Fab has yet to file; a small sensor plant has one year approved and one waiting."""

import datetime

from estimation.confidential.claims import CLAIMS, COMPOSITION, USAGE
from estimation.snapshot import Snapshot, clean_snapshot
from fabledger.demo import ESTIMATED, Demo
from fabledger.demo.example import add_inventory
from inventory.models import Agency, Inventory, Role
from inventory.records.services import add_record
from reporting.checks.services import checked_findings, explain
from reporting.models import Run
from reporting.review.models import StaffRole
from reporting.submissions.models import Status, Submission
from reporting.submissions.services import freeze, move

POSITION = ESTIMATED + 10
SIGNATURE = {"name": "Demo certifier", "title": "Plant manager"}
GROWTH = "A second product line started in March."
OTHER_EXPLANATION = "Checked against the purchasing and maintenance records."
# The second is weak, so that a reviewer has one to reject.
JUSTIFICATIONS = {
    COMPOSITION: "The blend was worked out here for our own sensor films, and only two engineers know it.",
    USAGE: "We would rather not say.",
}


def load(demo: Demo) -> None:
    agency = Agency.objects.create(name="Example Air Quality District", code="EXAMPLE")
    reviewer = demo.add_account("reviewer@example.com", "reviewer")
    agency.staff.create(user=reviewer, role=StaffRole.REVIEWER)
    agency.staff.create(
        user=demo.add_account("agency@example.com", "agency administrator"), role=StaffRole.ADMINISTRATOR
    )
    agency.due_dates.create(year=2025, due_on=datetime.date(2026, 4, 30))
    earlier = add_inventory(demo, _sensor_plant(2024, alcohol_gal=800, blend_gal=300, efficiency=95))
    later = add_inventory(demo, _sensor_plant(2025, alcohol_gal=1100, blend_gal=420, efficiency=96))
    for covers, justification in JUSTIFICATIONS.items():
        claim = {"material": "THINNER", "covers": covers, "justification": justification}
        add_record(inventory=later, kind=CLAIMS, values=claim, user=demo.users[Role.PREPARER], via="demo")
    agency.facilities.add(demo.inventories["example_fab"].facility, later.facility)

    # The steps themselves, not the services around them: nobody needs e-mail about the demo.
    approved = _submit(demo, earlier)
    move(approved, Status.IN_REVIEW, reviewer)
    move(approved, Status.APPROVED, reviewer)
    _submit(demo, later)
    demo.inventories |= {"sensor_plant_2024": earlier, "sensor_plant": later}


def _submit(demo: Demo, inventory: Inventory) -> Submission:
    preparer = demo.users[Role.PREPARER]
    run = Run.objects.create(inventory=inventory, requested_by=preparer)
    run.perform_here()
    for finding in checked_findings(run):
        if finding.blocks_submission:
            text = GROWTH if finding.code.endswith("changed_from_last_year") else OTHER_EXPLANATION
            explain(inventory=inventory, key=finding.key, text=text, user=preparer, via="demo")
    return freeze(inventory=inventory, run_id=run.pk, signature=SIGNATURE, user=demo.users[Role.CERTIFIER])


def _sensor_plant(year: int, *, alcohol_gal: int, blend_gal: int, efficiency: int) -> Snapshot:
    form_a = {
        "name": "Example Sensor Plant",
        "year": year,
        "sic": "3674",
        "naics": "334413",
        "address": "2 Example Way",
        "city": "Casa Grande",
        "county": "Pinal",
        "state": "AZ",
        "postal_code": "85122",
        "latitude": "32.8800",
        "longitude": "-111.7600",
        "contact_name": "unknown",
        "contact_phone": "520-555-0100",
        "agency_code": "EXAMPLE",
        "agency_facility_id": "0107",
    }
    schedule = {"hours_per_day": 16, "days_per_week": 5, "weeks_per_year": 50}
    seasons = dict.fromkeys(("dec_feb", "mar_may", "jun_aug", "sep_nov"), 25)
    station = {"equipment_type": "solvent_station", "description": "Solvent Station Hoods", **schedule, **seasons}
    stack = {"height": "40 ft", "diameter": "18 in", "temperature": "68 degF", "velocity": "30 ft/s"}
    return clean_snapshot(
        form_a,
        {
            "stacks": [{"stack": "ST-1", **stack}],
            "devices": [{"device": "TO-1", "code": "20", "description": "Catalytic oxidizer", **schedule}],
            "sources": [
                {"source": "CLEAN-1", "scc": "31306501", "stack": "ST-1", **station},
                {"source": "WIPE-1", "scc": "31306599", **station},
            ],
            "controls": [{"source": "CLEAN-1", "device": "TO-1", "pollutant": "VOC", "efficiency": efficiency}],
            "materials": [
                {"material": "IPA", "name": "Isopropyl alcohol", "density": "6.55 lb/gal"},
                {"material": "THINNER", "name": "Thinner", "density": "6.9 lb/gal"},
            ],
            "components": [
                {"material": "IPA", "substance": "Isopropyl alcohol", "weight": 100},
                {"material": "THINNER", "substance": "Toluene", "weight": 60},
                {"material": "THINNER", "substance": "Methanol", "weight": 40},
            ],
            "usage": [
                {"source": "CLEAN-1", "material": "IPA", "used": alcohol_gal, "to_waste": 300, "unit": "gal"},
                {"source": "CLEAN-1", "material": "THINNER", "used": blend_gal, "to_waste": 120, "unit": "gal"},
                {"source": "WIPE-1", "material": "IPA", "used": 40, "unit": "gal"},
            ],
        },
    )
