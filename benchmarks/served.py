"""The running product with a large fab in it, measured over HTTP on this machine, in a home of its own.

python -m benchmarks.served [runs] [pages] [pdf] [people] [signing]
"""

import json
import os
import random
import statistics
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import psutil

from benchmarks.figures import machine, percentile_95, report, timed
from benchmarks.person import PASSWORD, Person
from fabledger.commands import set_up_django
from tests.plants import example_fab
from tests.stack import Stack, open_folder

PEOPLE, SECONDS_OF_WORK, SECONDS_BETWEEN_CLICKS = 50, 60, 4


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


def wait_for_workers() -> None:
    from django.apps import apps

    from inventory.jobs import Job

    jobs = [model._default_manager for model in apps.get_models() if issubclass(model, Job)]
    while any(kind.filter(status__in=Job.UNFINISHED).exists() for kind in jobs):
        time.sleep(0.3)
    assert not any(kind.filter(status=Job.Status.FAILED).exists() for kind in jobs)


def runs(stack: Stack, small: Person, large: Person) -> None:
    costs = [with_worker_memory(stack, large.estimate) for _ in range(5)]
    report("Estimate to Form F, large fab, median of 5, s", statistics.median(cost[0] for cost in costs), at_most=5)
    report("Its worker's memory, MB", max(cost[1] for cost in costs), at_most=500)
    seconds = statistics.median(timed(small.estimate)[0] for _ in range(9))
    report("Estimate to Form F, example fab, median of 9, s", seconds, at_most=0.5)


def pages(stack: Stack, small: Person, large: Person) -> None:
    """Some pages are worked out once for each run, so the first view is timed apart."""
    from reporting.what_if.services import add_scenario

    chance, base, run = random.Random(1), large.base, large.run
    more = {"name": "More", "changes": [{"kind": "scale_production", "production": "120"}]}
    scenario = add_scenario(inventory=large.inventory, values=more, user=large.user)
    report("A scenario, on a worker, s", timed(wait_for_workers)[0])
    # Each address, and the highest number that may stand for its {}.
    addresses = {
        "Overview": (f"{base}/", 1),
        "Usage": (f"{base}/records/usage/?page={{}}", 400),
        "Usage, searched": (f"{base}/records/usage/?q=TOOL-{{:05}}", 2000),
        "Usage, by amount": (f"{base}/records/usage/?sort=-used&page={{}}", 400),
        "Usage, by material": (f"{base}/records/usage/?sort=material&page={{}}", 400),
        "Usage, searched and sorted": (f"{base}/records/usage/?q=gal&sort=reclaimed&page={{}}", 400),
        "History, searched": (f"{base}/history/?search=TOOL-{{:05}}", 2000),
        "Sources": (f"{base}/records/sources/?page={{}}", 40),
        "Controls": (f"{base}/records/controls/?page={{}}", 40),
        "Components": (f"{base}/records/components/?page={{}}", 20),
        "History": (f"{base}/history/?page={{}}", 40),
        "Form F": (f"{run}?page={{}}", 100),
        "The lines behind total VOC": (f"{run}total/?key=VOC&page={{}}", 700),
        "Trace": (f"{run}lines/{{}}/", 69_000),
        "Usage by API": (f"/api/v1{base}/usage/?page={{}}", 200),
        "Usage by API, by amount": (f"/api/v1{base}/usage/?ordering=used&page={{}}", 200),
        "Lines by API": (f"/api/v1{run}lines/?page={{}}", 690),
        "Dashboard": (f"/facilities/{large.inventory.facility_id}/dashboard/", 1),
        "Checks": (f"{base}/checks/", 1),
        "DARS": (f"{base}/dars/", 1),
        "Compliance": (f"{base}/compliance/", 1),
        "Scenario": (scenario.get_absolute_url(), 1),
        "Form B as printed": (f"{base}/forms/b/?page={{}}", 100),
        "Form F as printed": (f"{base}/forms/f/?page={{}}", 70),
    }
    for title, (address, highest) in addresses.items():
        first, _ = timed(partial(large.open, address.format(1)))
        wait_for_workers()
        paths = [address.format(chance.randint(1, highest)) for _ in range(43)]
        seconds = [timed(partial(large.open, path))[0] for path in paths][3:]
        report(
            f"{title}: first view {first:.1f} s; 95th percentile of 40, ms", percentile_95(seconds) * 1000, at_most=200
        )


def pdf(stack: Stack, small: Person, large: Person) -> None:
    """The example is printed from a new run each time, and is estimated again while the large packet is printed."""
    seconds = []
    for _ in range(5):
        small.estimate()
        seconds.append(timed(partial(small.open, f"{small.run}forms/packet.pdf"))[0])
    report(f"PDF packet, example fab: first {seconds[0]:.2f} s; median of 5, s", statistics.median(seconds), at_most=1)

    def print_large() -> None:
        job, _ = large.open(f"{large.run}print/", {"form": "packet"})
        other, _ = large.open(f"{large.base}/estimate/", {})
        report("The example's estimate, behind a large packet and a large run, s", timed(small.estimate)[0])
        large.wait_for(other)
        large.wait_for(job)

    took, memory = with_worker_memory(stack, print_large)
    report(f"PDF packet, large fab: {took:.0f} s; worker's memory, MB", memory, at_most=1024)


def signing(stack: Stack, small: Person, large: Person) -> None:
    """This locks the large fab, so it goes last."""
    from django.test import RequestFactory

    from benchmarks.cloned_state import ready_run
    from inventory.models import Agency
    from reporting.submissions.services import submit

    inventory, user = large.inventory, large.user
    Agency.objects.create(name="State Air Agency", code="STATE").facilities.add(inventory.facility)
    signed = {"values": {"name": "Certifier", "title": "Manager"}, "password": PASSWORD, "user": user}
    submit(inventory=inventory, run_id=ready_run(inventory, user).pk, request=RequestFactory().post("/"), **signed)
    took, memory = with_worker_memory(stack, wait_for_workers)
    size = sum(inventory.submissions.get().files.values_list("size", flat=True)) / 2**20
    report(f"Signing, large fab: {took:.0f} s, {size:.0f} MB of files; worker's memory, MB", memory, at_most=1024)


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
            large.estimate()
        list(working)
    report(f"{PEOPLE} people, {len(seconds)} clicks, 95th percentile, ms", percentile_95(seconds) * 1000, at_most=500)
    report("Their errors", len(errors), at_most=0)


def main() -> None:
    benchmarks = {"runs": runs, "pages": pages, "pdf": pdf, "people": people, "signing": signing}
    with open_folder() as home, Stack(home, "--no-demo") as stack:
        os.environ.update(json.loads((home / "environment.json").read_text()))
        set_up_django()
        from benchmarks.cloned_state import plant

        small, large = (
            Person(stack.url, "small@example.com", example_fab()),
            Person(stack.url, "large@example.com", plant(2025, scale=1)),
        )
        small.estimate()
        large.estimate()
        for chosen in sys.argv[1:] or benchmarks:
            benchmarks[chosen](stack, small, large)
    print(machine())


if __name__ == "__main__":
    main()
