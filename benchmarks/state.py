"""Times an agency's pages on a state, and the re-estimating of one of its years, in a database of its own.

    python -m benchmarks.state [--facilities 500] [--requests 20]

A state is 500 facilities of 50 sources, with three years submitted. Pages and the API are asked over HTTP, one request
at a time, and each figure is the 95th percentile.
A year's runs are queued first, and timed from the first that ends to the last, so starting a worker is not
counted. The exit status is 1 if a target is missed.
"""

import argparse
import http.client
import os
import socket
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import django

from benchmarks.figures import machine, percentile_95, report
from fabledger.embedded.home import services
from fabledger.embedded.processes import Children

if TYPE_CHECKING:
    from inventory.models import User

MOST_MS, LEAST_SPEED_UP = 200, 1.6
HOST = "127.0.0.1"
PYTHON = [sys.executable, "-W", "ignore", "-m"]
QUEUE_QUERIES = ("", "status=waiting&late=yes&q=fab")
TOTALS_QUERIES = (
    *(f"versions=current&by={by}" for by in ("pollutant", "county", "scc", "county_scc", "facility")),
    "versions=current&by=facility&page=3",
    "by=county_scc&year=2024&medium=air&pollutant=VOC",
)


@contextmanager
def running(ledger: Path, *command: str, pass_fds: tuple[int, ...] = ()) -> Iterator[Children]:
    children = Children(ledger)
    try:
        children.start(command[0], [*PYTHON, *command], env=os.environ | {"C_FORCE_ROOT": "1"}, pass_fds=pass_fds)
        yield children
    finally:
        children.stop()


def percentile_95_ms(port: int, cookie: str, path: str, requests: int) -> float:
    """The first request, which loads code and templates, is left out."""
    times = []
    for _ in range(requests + 1):
        with closing(http.client.HTTPConnection(HOST, port, timeout=120)) as server:
            start = time.perf_counter()
            server.request("GET", path, headers={"Cookie": cookie})
            response = server.getresponse()
            response.read()
            times.append((time.perf_counter() - start) * 1000)
        if response.status != 200:
            raise SystemExit(f"{path} was answered with {response.status}.")
    return percentile_95(times[1:])


def time_pages(folder: Path, agency_id: int, reviewer: "User", requests: int) -> bool:
    from django.conf import settings
    from django.test import Client

    client = Client()
    client.force_login(reviewer, backend="django.contrib.auth.backends.ModelBackend")
    cookie = f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"
    page, api = f"/agencies/{agency_id}/", f"/api/v1/agencies/{agency_id}/"
    paths = [f"{base}?{query}" for base in (page, f"{api}queue/") for query in QUEUE_QUERIES]
    paths += [f"{base}totals/?{query}" for base in (page, api) for query in TOTALS_QUERIES]
    slowest = 0.0
    with socket.create_server((HOST, 0)) as listener:
        web = ("gunicorn", "fabledger.wsgi", f"--bind=fd://{listener.fileno()}", "--threads=4", "--no-control-socket")
        with running(folder / "web.json", *web, "--log-level=warning", pass_fds=(listener.fileno(),)):
            for path in paths:
                ms = percentile_95_ms(listener.getsockname()[1], cookie, path, requests)
                report(f"{path.removesuffix('?')}, ms", ms, at_most=MOST_MS)
                slowest = max(slowest, ms)
    return slowest <= MOST_MS


def seconds_to_estimate(folder: Path, year: int, user: "User", processes: int) -> float:
    from inventory.models import Inventory
    from reporting.runs.models import Run
    from reporting.runs.services import start_run

    ids = [start_run(inventory=one, user=user).pk for one in Inventory.objects.filter(year=year)]
    runs = Run.objects.filter(pk__range=(ids[0], ids[-1]))
    worker = ("celery", "--quiet", "--app", "fabledger.celery", "worker", "--loglevel=WARNING")
    alone = ("--without-gossip", "--without-mingle", "--without-heartbeat")
    with running(folder / "worker.json", *worker, *alone, f"--concurrency={processes}") as children:
        while runs.filter(status__in=Run.UNFINISHED).exists():
            if children.ended():
                raise SystemExit("The worker stopped.")
            time.sleep(1)
    ends = sorted(end for end in runs.filter(status=Run.Status.DONE).values_list("finished_at", flat=True) if end)
    if len(ends) < len(ids):
        raise SystemExit(f"{len(ids) - len(ends)} runs failed.")
    # Each process's first run also loads its code. The pace of the rest stands for those.
    return (ends[-1] - ends[processes - 1]).total_seconds() * len(ends) / (len(ends) - processes)


def measure(folder: Path, facilities: int, requests: int) -> bool:
    from django.core.management import call_command

    import fabledger.celery  # noqa: F401
    from benchmarks.cloned_state import YEARS, build_state
    from reporting.runs.models import ResultLine

    call_command("migrate", verbosity=0)
    start = time.perf_counter()
    agency, reviewer, certifier = build_state(facilities)
    built = time.perf_counter() - start
    print(f"{facilities} facilities, {ResultLine.objects.count():,} result lines, built in {built:.0f} s", flush=True)
    are_pages_quick = time_pages(folder, agency.pk, reviewer, requests)
    one, two = (seconds_to_estimate(folder, YEARS[-1], certifier, processes) for processes in (1, 2))
    about = f"Re-estimating {YEARS[-1]}: {one:.1f} s with one worker, {two:.1f} s with two; times as fast"
    does_scale = report(about, one / two, at_least=LEAST_SPEED_UP)
    print(machine())
    return are_pages_quick and does_scale


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--facilities", type=int, default=500)
    parser.add_argument("--requests", type=int, default=20, help="for each page")
    options = parser.parse_args()
    if options.facilities < 4 or options.requests < 1:
        parser.error("It takes at least 4 facilities and 1 request.")
    # Never the configured database or broker: the benchmark fills the one and works off the other.
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o711)
        with services(folder / "home") as (_, environment):
            os.environ.update(environment, DJANGO_SETTINGS_MODULE="fabledger.settings")
            django.setup()
            return int(not measure(folder, options.facilities, options.requests))


if __name__ == "__main__":
    sys.exit(main())
