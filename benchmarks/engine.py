"""The engine on a large fab: against per-row pint Quantities, against LibreOffice, and at ten times the size.

python -m benchmarks.engine [pint] [libreoffice] [scaling]
"""

import json
import math
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import pint

from benchmarks.figures import machine, report, timed
from benchmarks.large_fab import large_fab
from estimation.engine import estimate
from estimation.snapshot import Snapshot


def in_quantities(snapshot: Snapshot, units: Any) -> list[float]:
    """The large fab's lines as one would first write them: Quantities made from each row, with no trace or check."""
    records, quantity = snapshot.records, units.Quantity
    densities = {row["material"]: row["density"].split() for row in records["materials"]}
    controls = {row["source"]: row for row in records["controls"]}
    components: dict[str, list[dict[str, str]]] = {}
    for row in records["components"]:
        components.setdefault(row["material"], []).append(row)
    lines = []
    for row in records["usage"]:
        used, reclaimed, wasted = (
            quantity(float(row[name]), row["unit"]) for name in ("used", "reclaimed", "to_waste")
        )
        density, control = densities[row["material"]], controls[row["source"]]
        net = (used - reclaimed - wasted) * quantity(float(density[0]), density[1])
        removed = quantity(float(control["efficiency"]), "percent") * quantity(float(control["uptime"]), "percent")
        for component in components[row["material"]]:
            emitted = net * quantity(float(component["weight"]), "percent") * (1 - removed)
            lines.append(emitted.to("kg").magnitude)
    return lines


def against_pint() -> None:
    snapshot, units = large_fab(), pint.UnitRegistry()
    theirs, lines = timed(lambda: in_quantities(snapshot, units))
    ours, results = timed(lambda: estimate(snapshot))
    assert len(lines) == len(results.lines)
    assert math.isclose(math.fsum(lines), math.fsum(line.kg or 0 for line in results.lines), rel_tol=1e-9)
    report(f"{len(lines):,} lines: engine {ours:.2f} s, pint {theirs:.2f} s; times faster", theirs / ours, at_least=10)


def against_libreoffice() -> None:
    def run(*command: object) -> float:
        return timed(lambda: subprocess.run(list(map(str, command)), check=True, capture_output=True))[0]

    if not shutil.which("soffice"):
        sys.exit("Install LibreOffice for this benchmark.")
    with tempfile.TemporaryDirectory() as name:
        folder, python = Path(name), (sys.executable, "-m")
        run(*python, "benchmarks.large_fab", folder / "fab.xlsx")
        run(*python, "fabledger", "audit", folder / "fab.xlsx", folder / "audit.xlsx")
        office = ("soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless")
        run(*office, "--terminate_after_init")  # Making its profile is not part of the work.
        theirs = run(*office, "--convert-to", "csv", "--outdir", folder, folder / "audit.xlsx")
        ours = run(*python, "fabledger", "estimate", folder / "fab.xlsx")
    report(f"fabledger estimate {ours:.1f} s, LibreOffice {theirs:.1f} s; times faster", theirs / ours, at_least=1)


def cost_at(scale: float) -> None:
    snapshot, start = large_fab(scale), time.perf_counter()
    results = estimate(snapshot)
    assert results.totals
    assert results.source_totals
    seconds = time.perf_counter() - start
    print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))


def scaling() -> None:
    def in_a_new_process(scale: int) -> list[float]:
        command = [sys.executable, "-c", f"from benchmarks.engine import cost_at; cost_at({scale})"]
        return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)

    one, ten = sorted(in_a_new_process(1) for _ in range(3))[1], in_a_new_process(10)
    report(f"Ten times the fab: {one[0]:.2f} s to {ten[0]:.1f} s; times the time", ten[0] / one[0], at_most=12)
    report(f"Ten times the fab: {one[1]:.0f} MB to {ten[1]:.0f} MB; times the memory", ten[1] / one[1], at_most=12)


if __name__ == "__main__":
    benchmarks = {"pint": against_pint, "libreoffice": against_libreoffice, "scaling": scaling}
    for chosen in sys.argv[1:] or benchmarks:
        benchmarks[chosen]()
    print(machine())
