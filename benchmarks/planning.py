"""Times the dashboard and a scenario on the large fab, in a database of its own.

python -m benchmarks.planning [--scale 1]
"""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.import_usage import USER, measure
from benchmarks.large_fab import large_fab
from fabledger.commands import set_up_django
from fabledger.embedded.home import services


def timed(title: str, work: Callable[[], object], times: int = 1) -> None:
    costs = []
    for _ in range(times):
        start, start_cpu = time.perf_counter(), time.process_time()
        work()
        costs.append((time.perf_counter() - start, time.process_time() - start_cpu))
    wall, cpu = (statistics.median(seconds) * 1000 for seconds in zip(*costs, strict=True))
    print(f"{title:<38}{wall:7,.0f} ms {cpu:7,.0f} ms of Python CPU", flush=True)


def time_planning(scale: float) -> None:
    from django.test import Client

    from inventory.facilities.services import create_facility
    from inventory.models import User
    from inventory.records.snapshots import create_from_snapshot
    from reporting.checks.models import Checking
    from reporting.dashboard.models import Digest

    user = User.objects.get(email=USER)
    facility = create_facility(name="Large Fab", user=user)
    inventory = create_from_snapshot(facility=facility, snapshot=large_fab(scale), user=user, via="benchmark")
    run = inventory.runs.create(requested_by=user)
    run.perform_here()
    print(f"{run.line_count:,} lines")
    timed("Digest, on a worker", partial(Digest.of, run, wait=True))
    timed("Checks, on a worker", partial(Checking.of, run, wait=True))
    scenario = inventory.scenarios.create(name="More", changes=[{"kind": "scale_production", "production": "120"}])
    timed("Scenario, on a worker", scenario.trials.create(requested_by=user).perform_here)

    client = Client(headers={"host": "127.0.0.1"})
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    pages = {
        "Dashboard": f"/facilities/{facility.pk}/dashboard/",
        "Lines behind a quarter": f"/inventories/{inventory.pk}/dashboard/runs/{run.pk}/lines/?key=VOC&quarter=2025-Q1",
        "Scenario page": scenario.get_absolute_url(),
    }
    for title, url in pages.items():
        if (status := client.get(url).status_code) != 200:
            raise SystemExit(f"{url} gave {status}.")
        timed(f"{title}, median of 9", partial(client.get, url), 9)
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0)
    options = parser.parse_args()
    # Never the configured servers: the benchmark makes a facility.
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o711)
        with services(Path(folder) / "home", durable=False) as (_, environment):
            measure(environment, "fabledger", "prepare", "--no-demo", "--admin", USER)
            os.environ.update(environment)
            set_up_django()
            time_planning(options.scale)
