"""Times a Monte Carlo analysis of a 200-source fab, with a range on every input of its balances and controls.

python -m benchmarks.uncertainty [--scale 0.1] [--draws 1000] [--method automatic]
"""

import argparse
import time

from benchmarks.large_fab import large_fab
from estimation.snapshot import Snapshot, clean_snapshot
from estimation.uncertainty.analysis import analyze
from estimation.uncertainty.outcome import AUTOMATIC, METHODS_OF_DRAWING

_PLUS_MINUS = {
    ("usage", "used"): 5,
    ("usage", "reclaimed"): 10,
    ("usage", "to_waste"): 20,
    ("materials", "density"): 2,
    ("controls", "efficiency"): 1.5,
    ("controls", "uptime"): 0.5,
}
_LIMITS = [
    {"limit": "VOC", "measure": "total_voc", "allowed": "240 tpy", "window": "rolling_12_months"},
    {"limit": "HAP", "measure": "single_hap", "allowed": "9 tpy", "window": "rolling_4_quarters"},
]


def ranged_fab(scale: float) -> Snapshot:
    """Each component has a span of a tenth of its weight on either side."""
    fab = large_fab(scale)
    components = [
        row | {"weight": f"{int(row['weight']) * 0.9:g}-{min(int(row['weight']) * 1.1, 100):g}"}
        for row in fab.records["components"]
    ]
    ranges = [{"on_sheet": sheet, "input": name, "plus_minus": width} for (sheet, name), width in _PLUS_MINUS.items()]
    more = {"components": components, "input_ranges": ranges, "limits": _LIMITS}
    return clean_snapshot(fab.facility, {**fab.records, **more})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=0.1)
    parser.add_argument("--draws", type=int, default=1000)
    parser.add_argument("--method", choices=METHODS_OF_DRAWING, default=AUTOMATIC)
    options = parser.parse_args()
    snapshot = ranged_fab(options.scale)
    started, cpu_started = time.perf_counter(), time.process_time()
    outcome = analyze(snapshot, draws=options.draws, method=options.method)
    elapsed, cpu = time.perf_counter() - started, time.process_time() - cpu_started
    print(f"{len(snapshot.records['sources']):,} sources, {outcome.inputs:,} inputs, {options.draws:,} draws")
    print(f"{elapsed:.1f} s elapsed, {cpu:.1f} s of CPU time, method {outcome.method}")
    if outcome.checked_draws:
        worst = max(interval.error or 0 for interval in outcome.intervals)
        print(f"Largest miss in {outcome.checked_draws} whole estimates: {worst:.2%} of half an interval")
