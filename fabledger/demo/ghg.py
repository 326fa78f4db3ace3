"""The example fab's greenhouse gases. Its other records estimate none of these gases, so nothing counts twice."""

from estimation.fields import Cells
from fabledger.demo import Demo
from inventory.models import Role
from inventory.records.snapshots import add_records
from inventory.records.storage import stored_kinds

POSITION = 20

_ATTESTED = dict.fromkeys(("maintenance_plan", "uptime_documented", "designed_for_gases", "maker_verified"), "yes")
_GASES = {
    "C2F6": "Hexafluoroethane",
    "NF3": "Nitrogen trifluoride",
    "SF6": "Sulfur hexafluoride",
    "N2O": "Nitrous oxide",
}


def _rows(names: str, *rows: tuple[object, ...], **shared: object) -> list[Cells]:
    return [dict(zip(names.split(), row, strict=True)) | shared for row in rows]


def _ledger(gas: str, opening: int, acquired: int, closing: int, **more: object) -> Cells:
    stocks = {"opening": opening, "acquired": acquired, "closing": closing}
    return {"ledger": gas, "fab": "FAB-1", "gas": gas, "material": gas, **stocks, **more}


SHEETS: dict[str, list[Cells]] = {
    "materials": [
        {"material": gas, "name": name, "manufacturer": "unknown", "unit": "kg"} for gas, name in _GASES.items()
    ],
    "components": [{"material": gas, "substance": name, "weight": 100} for gas, name in _GASES.items()],
    "ghg_fabs": [
        {
            "fab": "FAB-1",
            "description": "Main building",
            "product": "semiconductor",
            "wafer_size": "300",
            "source": "ETCH-1",
            "apportioning": "model",
            "metric": "Wafer passes",
            "verified_from": "2025-04-01",
            "verified_to": "2025-06-30",
            "verified_gas": "NF3",
            "actual": 710,
            "modeled": 668,
            "capacity": 21_000,
            "production": 17_800,
            "substrate": "Silicon",
            "research_share": "under_5",
            "parent_companies": "Example Holdings (100 %)",
            **_ATTESTED,
        }
    ],
    "ghg_ledgers": [
        _ledger("C2F6", 172, 860, 129, etch=1),
        _ledger("NF3", 400, 3000, 420, etch=0.25, in_situ_plasma=0.6, in_situ_thermal=0.15),
        _ledger("SF6", 52, 52, 60, small_use="yes"),
        _ledger("N2O", 270, 2160, 243, cvd=0.9, other_n2o=0.1),
    ],
    "ghg_containers": _rows(
        "ledger container full heel_factor returned exceptional",
        ("C2F6", "44 L cylinder", 43, 0.08, 20, "14.5"),
        ("NF3", "Ton container", 200, 0.05, 14, ""),
        ("N2O", "44 L cylinder", 27, 0.1, 81, ""),
    ),
    "ghg_processes": _rows(
        "ledger process abated_fraction tools",
        ("C2F6", "etch", 0.75, 8),
        ("NF3", "etch", 0.75, 8),
        ("NF3", "in_situ_plasma", 1, 4),
    ),
    "ghg_systems": _rows(
        "system description installed certified_dre",
        ("AB-1", "Burn and wet scrub", "2016-01-11", 0.95),
        ("AB-2", "Burn and wet scrub", "2016-01-11", 0.95),
        ("AB-3", "Plasma and wet scrub", "2019-08-20", 0.97),
        fab="FAB-1",
    ),
    "ghg_connections": _rows(
        "system ledger process tools",
        *((system, gas, "etch", 3) for system in ("AB-1", "AB-2") for gas in ("C2F6", "NF3")),
        ("AB-3", "NF3", "in_situ_plasma", 4),
    ),
    "ghg_downtime": _rows(
        "system date duration reason",
        ("AB-1", "2025-02-17", "36 hr", "Burner replaced"),
        ("AB-2", "2025-07-09", "410 min", "Low water flow"),
        ("AB-3", "2025-10-21", "52 hr", "Torch replaced"),
    ),
    "ghg_dres": _rows(
        "gas process dre",
        ("C2F6", "etch", 0.96),
        ("CF4", "etch", 0.82),
        ("NF3", "etch", 0.95),
        ("NF3", "chamber_clean", 0.93),
        fab="FAB-1",
        basis="measured",
        tested_share=0.33,
        reference="Site test report, May 2025",
    ),
    "ghg_fluids": _rows(
        "fluid density opening acquired installed retired closing disbursed",
        ("Perfluorotripropylamine", 1.82, 120, 260, 60, 20, 110, 90),
        ("HFE-7500", 1.61, 80, 150, 0, 0, 70, 40),
        fab="FAB-1",
    ),
}


def load(demo: Demo) -> None:
    inventory, kinds = demo.inventories["example_fab"], stored_kinds()
    records = {sheet: [kinds[sheet].clean(raw, inventory.context) for raw in rows] for sheet, rows in SHEETS.items()}
    add_records(inventory=inventory, records=records, user=demo.users[Role.PREPARER], via="demo")
