"""A plant small enough to work out by eye, for the dashboard and what-if."""

from tests.plants import snapshot

HOSTILE = '<b>"A&B"</b>'


def planned_plant(year=2025, times=1, *, programme="us", **more):
    """In kg, all uncontrolled: 400 of IPA for the year at WIPE, and 100 to 400 of toluene by quarter at HOOD."""
    first = year - 1 if programme == "au" else year
    quarters = [f"{first}-Q3", f"{first}-Q4", f"{year}-Q1", f"{year}-Q2"]
    sheets = {
        "materials": [{"material": key, "name": key} for key in ("TOL", HOSTILE)],
        "components": [
            {"material": "TOL", "substance": "Toluene", "weight": 100},
            {"material": HOSTILE, "substance": "Isopropyl alcohol", "weight": 100},
        ],
        "sources": [{"source": key, "equipment_type": "solvent_station"} for key in ("HOOD", "WIPE")],
        "usage": [
            {"source": "WIPE", "material": HOSTILE, "used": 400 * times, "unit": "kg"},
            *(
                {"source": "HOOD", "material": "TOL", "period": period, "used": 100 * number * times, "unit": "kg"}
                for number, period in enumerate(sorted(quarters), start=1)
            ),
        ],
        "limits": [{"limit": "CAP", "measure": "total_voc", "allowed": "2000 kg", "window": "rolling_4_quarters"}],
    }
    merged = {sheet: sheets.get(sheet, []) + more.get(sheet, []) for sheet in sheets | more}
    return snapshot(year=year, programme=programme, **merged)
