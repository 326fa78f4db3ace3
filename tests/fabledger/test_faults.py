"""Faults against real processes. A run is held in mid-write by a lock on its table, so no test races it."""

import json
import os
import signal
from contextlib import ExitStack, closing, contextmanager

import psutil
import psycopg
import pytest
import redis
from celery import Celery

from fabledger.embedded.builds import redis_server
from tests.migrated import migrated_home
from tests.stack import Http, Stack, wait_for

# (1,500 - 500) lb of a pure VOC.
EXPECTED_KG = 1000 * 0.45359237


class Rig:
    """A stack of this module's own, and ways to break it."""

    def __init__(self, home, stacks):
        self.home, self.stacks = home, stacks
        self.stack = stacks.enter_context(Stack(home, "--no-demo"))
        self.first_passwords, self.client = self.stack.passwords, self.stack.client("admin@example.com")

    def start_again(self):
        self.stack = self.stacks.enter_context(Stack(self.home))
        self.client = Http(self.stack.url, self.client.token)

    @property
    def urls(self):
        return json.loads((self.home / "environment.json").read_text())

    def descendants(self):
        return psutil.Process(self.stack.process.pid).children(recursive=True)

    def add_inventory(self):
        facility = self.client.post("facilities/", {"name": "Faulty Fab"})
        base = f"inventories/{self.client.post('inventories/', {'facility': facility['id'], 'year': 2025})['id']}"
        self.client.post(f"{base}/materials/", {"material": "IPA", "voc_content": "100 %"})
        self.client.post(f"{base}/sources/", {"source": "S", "equipment_type": "other"})
        self.client.post(
            f"{base}/usage/", {"source": "S", "material": "IPA", "used": 1500, "reclaimed": 500, "unit": "lb"}
        )
        return base

    def query(self, sql, *values):
        with psycopg.connect(self.urls["DATABASE_URL"]) as database:
            return database.execute(sql, values).fetchone()[0]

    def processes(self, word):
        return [one for one in psutil.Process(self.stack.process.pid).children() if word in " ".join(one.cmdline())]

    @contextmanager
    def run_held_in_mid_write(self, base):
        # Closed whatever happens: a lock that a failed test kept would hang the next one.
        with closing(psycopg.connect(self.urls["DATABASE_URL"])) as holder:
            holder.execute("LOCK reporting_resulttotal IN SHARE MODE")
            run = self.client.post(f"{base}/runs/")["id"]
            wait_for(lambda: self.query("SELECT count(*) FROM pg_locks WHERE NOT granted"))
            assert self.client.get(f"runs/{run}/")["status"] == "running"
            assert self.client.request("GET", f"runs/{run}/lines/")[0] == 409
            yield run

    def assert_finishes_once(self, run):
        wait_for(lambda: self.client.request("GET", f"runs/{run}/")[0] == 200)
        assert self.client.finished(f"runs/{run}/")["status"] == "done"
        assert [line["kg"] for line in self.client.get(f"runs/{run}/lines/")["results"]] == [pytest.approx(EXPECTED_KG)]


@pytest.fixture(scope="module")
def rig():
    with migrated_home() as home, ExitStack() as stacks:
        yield Rig(home, stacks)


def alive(processes):
    return [process for process in processes if process.is_running() and process.status() != psutil.STATUS_ZOMBIE]


def test_a_first_start_without_the_demo_has_only_an_administrator(rig):
    assert list(rig.first_passwords) == ["admin@example.com"]
    assert rig.query("SELECT count(*) FROM inventory_facility WHERE name != 'Faulty Fab'") == 0


def test_workers_killed_in_mid_run(rig):
    with rig.run_held_in_mid_write(rig.add_inventory()) as run:
        for worker in rig.processes("celery"):
            os.killpg(worker.pid, signal.SIGKILL)
    rig.assert_finishes_once(run)


def test_a_task_delivered_twice_and_an_edit_during_the_run(rig):
    base = rig.add_inventory()
    with rig.run_held_in_mid_write(base) as run, Celery(broker=rig.urls["REDIS_URL"], set_as_current=False) as sender:
        sender.send_task("inventory.jobs.perform_job", ["reporting.Run", run], queue="quick")
        usage = rig.client.get(f"{base}/usage/")["results"][0]
        assert rig.client.request("PATCH", f"{base}/usage/{usage['id']}/", {"used": 9000})[0] == 200
    rig.assert_finishes_once(run)
    assert rig.client.get(f"runs/{run}/")["stale"]
    assert rig.query("SELECT attempts FROM reporting_run WHERE id = %s", run) == 1


def test_redis_emptied_while_a_run_waits(rig):
    base, broker = (
        rig.add_inventory(),
        redis.Redis(unix_socket_path=rig.urls["REDIS_URL"].removeprefix("redis+socket://")),
    )
    workers = rig.processes("celery")
    for worker in workers:
        worker.suspend()
    run = rig.client.post(f"{base}/runs/")["id"]
    # A stopped worker may already have been handed the message, so it is killed rather than resumed.
    broker.flushall()
    for worker in workers:
        os.killpg(worker.pid, signal.SIGKILL)
    rig.assert_finishes_once(run)


def test_redis_down_when_a_run_is_asked_for(rig):
    base, supervisor = rig.add_inventory(), psutil.Process(rig.stack.process.pid)
    supervisor.suspend()  # Or it would start Redis again at once.
    try:
        (broker,) = rig.processes(redis_server().name)
        broker.kill()
        wait_for(lambda: broker.status() == psutil.STATUS_ZOMBIE)
        assert rig.client.request("GET", "/healthz")[1] == {"database": True, "broker": False, "worker": False}
        refused = rig.client.get(f"runs/{rig.client.post(f'{base}/runs/')['id']}/")
        assert (refused["status"], "try again" in refused["error"]) == ("failed", True)
    finally:
        supervisor.resume()
    wait_for(lambda: rig.client.request("GET", "/healthz")[0] == 200)
    rig.assert_finishes_once(rig.client.post(f"{base}/runs/")["id"])


def test_postgres_restarted_in_mid_run(rig):
    with rig.run_held_in_mid_write(rig.add_inventory()) as run:
        (database,) = rig.processes("bin/postgres")
        database.send_signal(signal.SIGQUIT)
        wait_for(lambda: not database.is_running())
    rig.assert_finishes_once(run)


def test_long_jobs_do_not_hold_up_a_short_one(rig):
    slow, quick = rig.add_inventory(), rig.add_inventory()
    inventory = int(slow.rpartition("/")[2])
    with psycopg.connect(rig.urls["DATABASE_URL"]) as holder:
        # Printing waits for this lock, so it takes as long as we like.
        holder.execute("SELECT 1 FROM inventory_inventory WHERE id = %s FOR NO KEY UPDATE", [inventory])
        printouts = [rig.client.post("printouts/", {"inventory": inventory, "form": form})["id"] for form in "abd"]
        wait_for(lambda: rig.query("SELECT count(*) FROM pg_locks WHERE NOT granted") == 2)
        rig.assert_finishes_once(rig.client.post(f"{quick}/runs/")["id"])
    assert [rig.client.finished(f"printouts/{pk}/")["status"] for pk in printouts] == ["done"] * 3


def test_the_whole_stack_killed_in_mid_run(rig):
    with rig.run_held_in_mid_write(rig.add_inventory()) as run:
        for process in [rig.stack.process, *rig.descendants()]:
            process.kill()
    rig.start_again()
    rig.assert_finishes_once(run)


def test_data_survives_a_crash_that_leaves_orphans_and_a_signal_stops_everything(rig):
    """It leaves the stack stopped, so it comes last."""
    base, key, orphans = rig.add_inventory(), (rig.home / "secret_key").read_text(), rig.descendants()
    (database,) = rig.processes("bin/postgres")
    rig.stack.process.kill()
    database.kill()

    rig.start_again()
    assert alive(orphans) == []
    assert (rig.stack.passwords, (rig.home / "secret_key").read_text()) == ({}, key)
    assert rig.client.get(f"{base}/materials/")["results"][0]["material"] == "IPA"

    servers = rig.descendants()
    rig.stack.process.send_signal(signal.SIGINT)
    assert rig.stack.process.wait(90) == 0
    assert alive(servers) == []
