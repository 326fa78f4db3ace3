"""Times `fabledger import` of the large fab's workbook, with its 20,000 usage rows, into a database of its own.

    python -m benchmarks.import_usage [--scale 1] [--format xlsx]

Each figure is for the whole command: starting Python, reading, checking, previewing and writing to PostgreSQL.
The exit status is 1 if the first import takes more than 10 s or 500 MB.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.figures import machine
from fabledger.embedded.home import services

MOST_SECONDS, MOST_MB = 10, 500
USER = "admin@example.com"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float


def measure(environment: dict[str, str], *arguments: object) -> Cost:
    start = time.perf_counter()
    command = [sys.executable, "-m", *map(str, arguments)]
    process = subprocess.Popen(command, env=os.environ | environment, stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed.")
    peak_bytes = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, used.ru_utime + used.ru_stime, peak_bytes / 2**20)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--format", choices=["xlsx", "zip", "json"], default="xlsx")
    options = parser.parse_args()
    # Never the configured database: the benchmark makes a facility.
    os.environ.pop("DATABASE_URL", None)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o711)
        file = folder / f"large_fab.{options.format}"
        with services(folder / "home") as (_, environment):
            measure(environment, "benchmarks.large_fab", file, "--scale", options.scale)
            measure(environment, "fabledger", "prepare", "--no-demo", "--admin", USER)
            importing = ("fabledger", "import", file, "--user", USER)
            costs = {
                "import": measure(environment, *importing, "--new-facility"),
                "import again": measure(environment, *importing, "--inventory", 1),
                "export": measure(environment, "fabledger", "export", 1, folder / f"again.{options.format}"),
            }
    for title, cost in costs.items():
        print(f"{title:<13}{cost.seconds:6.1f} s  {cost.cpu_seconds:5.1f} s of Python CPU  {cost.peak_mb:4.0f} MB")
    print(machine())
    return int(costs["import"].seconds > MOST_SECONDS or costs["import"].peak_mb > MOST_MB)


if __name__ == "__main__":
    sys.exit(main())
