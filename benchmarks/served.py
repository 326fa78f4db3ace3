"""The running product with a large fab in it, measured over HTTP on this machine, in a home of its own.

python -m benchmarks.served [runs] [pages] [pdf] [people]
"""

import json
import os
import random
import statistics
import sys
import threading
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import psutil

from benchmarks.figures import machine, percentile_95, report, timed
from benchmarks.large_fab import large_fab
from fabledger.commands import set_up_django
from tests.plants import example_fab
from tests.stack import Stack, open_folder

PEOPLE, SECONDS_OF_WORK, SECONDS_BETWEEN_CLICKS = 50, 60, 4


class Person:
    """Someone signed in, with a facility of their own."""

    def __init__(self, url: str, email: str, snapshot: Any) -> None:
        from django.test import Client

        from inventory.facilities.services import create_facility
        from inventory.models import User
        from inventory.records.snapshots import create_from_snapshot

        user, client = User.objects.create_user(email), Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        facility = create_facility(name=snapshot.facility["name"], user=user)
        self.url, self.facility = url, facility.pk
        self.base = f"/inventories/{create_from_snapshot(facility=facility, snapshot=snapshot, user=user, via='').pk}"
        token = "a" * 32
        self.headers = {
            "Cookie": f"sessionid={client.cookies['sessionid'].value}; csrftoken={token}",
            "X-CSRFToken": token,
        }
        self.run = ""

    def open(self, path: str, form: dict[str, object] | None = None) -> tuple[str, bytes]:
        """The path that it ends at, and what is there."""
        body = None if form is None else urllib.parse.urlencode(form).encode()
        with urllib.request.urlopen(
            urllib.request.Request(self.url + path, body, self.headers), timeout=120
        ) as response:
            return urllib.parse.urlsplit(response.url).path, response.read()

    def wait_for(self, job: str, pause: float = 0.05) -> None:
        while (status := json.loads(self.open(f"/api/v1{job}")[1])["status"]) != "done":
            assert status != "failed"
            time.sleep(pause)

    def estimate(self, pause: float = 0.05) -> None:
        """From the click on Estimate until Form F has been read."""
        run, _ = self.open(f"{self.base}/estimate/", {})
        self.wait_for(run, pause)
        assert b"Facility totals" in self.open(run)[1]
        self.run = run


def with_worker_memory(stack: Stack, work: Callable[[], object]) -> tuple[float, float]:
    """Seconds, and the most resident memory in MB that any one worker process held meanwhile."""
    peak, is_over = 0, threading.Event()
    masters = [one for one in psutil.Process(stack.process.pid).children() if "celery" in one.cmdline()]

    def watch() -> None:
        nonlocal peak
        while not is_over.wait(0.1):
            with suppress(psutil.Error):
                peak = max([peak, *(one.memory_info().rss for master in masters for one in master.children())])

    threading.Thread(target=watch, daemon=True).start()
    seconds, _ = timed(work)
    is_over.set()
    return seconds, peak / 2**20


def runs(stack: Stack, small: Person, large: Person) -> None:
    costs = [with_worker_memory(stack, lambda: large.estimate(0.2)) for _ in range(5)]
    report("Estimate to Form F, large fab, median of 5, s", statistics.median(cost[0] for cost in costs), at_most=5)
    report("Its worker's memory, MB", max(cost[1] for cost in costs), at_most=500)
    seconds = statistics.median(timed(small.estimate)[0] for _ in range(9))
    report("Estimate to Form F, example fab, median of 9, s", seconds, at_most=0.5)


def pages(stack: Stack, small: Person, large: Person) -> None:
    chance, base, run = random.Random(1), large.base, large.run
    addresses: dict[str, Callable[[], str]] = {
        "Overview": lambda: f"{base}/",
        "Usage": lambda: f"{base}/records/usage/?page={chance.randint(1, 400)}",
        "Usage, searched": lambda: f"{base}/records/usage/?q=TOOL-{chance.randint(1, 2000):05}",
        "Sources": lambda: f"{base}/records/sources/?page={chance.randint(1, 40)}",
        "Controls": lambda: f"{base}/records/controls/?page={chance.randint(1, 40)}",
        "Components": lambda: f"{base}/records/components/?page={chance.randint(1, 20)}",
        "History": lambda: f"{base}/history/?page={chance.randint(1, 40)}",
        "Form F": lambda: f"{run}?page={chance.randint(1, 100)}",
        "The lines behind total VOC": lambda: f"{run}total/?key=VOC&page={chance.randint(1, 700)}",
        "Trace": lambda: f"{run}lines/{chance.randint(1, 69_000)}/",
        "Usage by API": lambda: f"/api/v1{base}/usage/?page={chance.randint(1, 200)}",
        "Lines by API": lambda: f"/api/v1{run}lines/?page={chance.randint(1, 690)}",
    }
    for title, address in addresses.items():
        seconds = [timed(lambda path=address(): large.open(path))[0] for _ in range(44)][4:]  # noqa: B008
        report(f"{title}, 95th percentile of 40, ms", percentile_95(seconds) * 1000, at_most=200)


def pdf(stack: Stack, small: Person, large: Person) -> None:
    seconds = statistics.median(timed(lambda: small.open(f"{small.run}forms/packet.pdf"))[0] for _ in range(5))
    report("PDF packet, example fab, median of 5, s", seconds, at_most=1)
    job, _ = large.open(f"{large.run}print/", {"form": "packet"})
    seconds, memory = with_worker_memory(stack, lambda: large.wait_for(job, 1))
    size = len(large.open(f"{job}content/")[1]) / 2**20
    report(
        f"PDF packet, large fab, {seconds:.0f} s, a file of {size:.0f} MB; worker's memory, MB", memory, at_most=1024
    )


def people(stack: Stack, small: Person, large: Person) -> None:
    """Each has an example fab. Of their clicks, 20 % add a row and 5 % estimate. The large fab is estimated nonstop."""
    everyone = [Person(stack.url, f"person{number}@example.com", example_fab()) for number in range(PEOPLE)]
    for person in everyone:
        person.estimate()
    seconds: list[float] = []
    errors: list[OSError] = []
    end = time.monotonic() + SECONDS_OF_WORK

    def work(number: int) -> None:
        person, chance = everyone[number], random.Random(number)
        row = {"source": "SOLV-2", "material": "IPA", "used": 5, "unit": "gal", "role": "separate"}
        reads = [f"{person.base}/", f"{person.base}/records/usage/", f"{person.base}/records/sources/", person.run]
        clicks = [(path, None) for path in [*reads, f"{person.run}lines/1/"]] * 3
        clicks += [(f"{person.base}/records/usage/", row)] * 4 + [(f"{person.base}/estimate/", {})]
        while time.monotonic() + (pause := chance.uniform(0, 2 * SECONDS_BETWEEN_CLICKS)) < end:
            time.sleep(pause)
            try:
                seconds.append(timed(lambda: person.open(*chance.choice(clicks)))[0])
            except OSError as error:
                errors.append(error)

    with ThreadPoolExecutor(PEOPLE) as pool:
        working = pool.map(work, range(PEOPLE))
        while time.monotonic() < end:
            large.estimate(0.5)
        list(working)
    report(f"{PEOPLE} people, {len(seconds)} clicks, 95th percentile, ms", percentile_95(seconds) * 1000, at_most=500)
    report("Their errors", len(errors), at_most=0)


def main() -> None:
    benchmarks = {"runs": runs, "pages": pages, "pdf": pdf, "people": people}
    with open_folder() as home, Stack(home, "--no-demo") as stack:
        os.environ.update(json.loads((home / "environment.json").read_text()))
        set_up_django()
        small, large = (
            Person(stack.url, "small@example.com", example_fab()),
            Person(stack.url, "large@example.com", large_fab()),
        )
        small.estimate()
        large.estimate()
        for chosen in sys.argv[1:] or benchmarks:
            benchmarks[chosen](stack, small, large)
    print(machine())


if __name__ == "__main__":
    main()
