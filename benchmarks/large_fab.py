"""A large fab, made up but valid: 2,000 sources, 300 materials and 20,000 usage rows, which give about 70,000 lines.

python -m benchmarks.large_fab OUTPUT.xlsx [--scale 0.1]
"""

import argparse
import random
from pathlib import Path

from estimation.fields import Cells
from estimation.snapshot import Snapshot, clean_snapshot
from estimation.substances import listed_substances
from fabledger.commands.shared.files import write_export

SOURCES, MATERIALS = 2000, 300


def large_fab(scale: float = 1.0, *, year: int = 2025, seed: int = 1) -> Snapshot:
    """`scale` multiplies the number of every kind of record. The same arguments give the same snapshot."""
    chance = random.Random(seed)
    source_count, material_count = max(round(SOURCES * scale), 1), max(round(MATERIALS * scale), 4)
    stacks = [f"ST-{number:03}" for number in range(1, (source_count - 1) // 40 + 2)]
    materials = [f"M-{number:04}" for number in range(1, material_count + 1)]
    sources = [f"TOOL-{number:05}" for number in range(1, source_count + 1)]
    vented = {source: stacks[number // 40] for number, source in enumerate(sources)}
    records = {
        "materials": [
            {"material": key, "name": f"Solvent blend {key}", "density": f"{chance.uniform(6.5, 8.5):.2f} lb/gal"}
            for key in materials
        ],
        "components": [row for number, key in enumerate(materials) for row in _components(key, 2 + number % 4, chance)],
        "stacks": [
            {"stack": key, "height": 60, "diameter": 36, "temperature": 300, "velocity": 45, "flow": 790_000}
            for key in stacks
        ],
        "devices": [{"device": f"TO-{key}", "code": "22", "description": "Thermal oxidizer"} for key in stacks],
        "sources": [_source(key, vented[key]) for key in sources],
        "controls": [
            {"source": key, "device": f"TO-{vented[key]}", "pollutant": "VOC", "efficiency": 97, "uptime": 99}
            for key in sources
        ],
        "usage": [row for key in sources for row in _usage(key, materials, year, chance)],
    }
    return clean_snapshot({"name": "Large Fab", "year": year, "naics": "334413", "state": "AZ"}, records)


def _components(material: str, count: int, chance: random.Random) -> list[Cells]:
    solvents = [one for one in listed_substances() if one.cas and one.is_volatile and one.is_voc("us")][:60]
    cuts = [0, *sorted(chance.sample(range(1, 100), count - 1)), 100]
    return [
        {"material": material, "substance": one.name, "cas": one.cas, "weight": cuts[at + 1] - cuts[at]}
        for at, one in enumerate(chance.sample(solvents, count))
    ]


def _source(key: str, stack: str) -> Cells:
    return {
        "source": key,
        "equipment_type": "solvent_station",
        "description": "Solvent Station Hoods",
        "scc": "3-13-065-01",
        "installed": "2016-01-11",
        "hours_per_day": 24,
        "days_per_week": 7,
        "weeks_per_year": 50,
        **dict.fromkeys(("dec_feb", "mar_may", "jun_aug", "sep_nov"), 25),
        "stack": stack,
    }


def _usage(source: str, materials: list[str], year: int, chance: random.Random) -> list[Cells]:
    """Two materials by the quarter and two by the year."""
    first, second, third, fourth = chance.sample(materials, 4)
    quarters = [(material, f"{year}-Q{quarter}") for material in (first, second) for quarter in range(1, 5)]
    rows = []
    for material, period in (*quarters, (third, str(year)), (fourth, str(year))):
        used = chance.randrange(50, 5000)
        fates = {"reclaimed": round(used * chance.uniform(0.3, 0.6), 1), "to_waste": round(used * 0.1, 1)}
        rows.append({"source": source, "material": material, "period": period, "used": used, "unit": "gal", **fates})
    return rows


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="a .xlsx, .zip or .json file")
    parser.add_argument("--scale", type=float, default=1.0)
    options = parser.parse_args()
    write_export(large_fab(options.scale), options.output, "")
