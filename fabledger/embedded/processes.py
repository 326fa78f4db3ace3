"""Child processes that never outlive their owner for long, even after a crash."""

import json
import os
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from fabledger.commands import CommandError

POSTGRES, REDIS = _SERVERS = ("PostgreSQL", "Redis")
# After this long a process is killed. A job that is cut short is taken up again at the next start.
_SECONDS_TO_STOP = 8
_NICENESS = 10


class StartupError(CommandError):
    """The product cannot start, for a reason that the message explains."""


class Children:
    """The two servers are stopped after their clients. `ledger` lets the next start clear up after a kill -9."""

    def __init__(self, ledger: Path) -> None:
        self.ledger = ledger
        self.running: dict[str, subprocess.Popen[bytes]] = {}
        self._entries: dict[str, dict[str, Any]] = {}
        self._recipes: dict[str, Callable[[], None]] = {}
        left = json.loads(ledger.read_text() or "[]") if ledger.exists() else []
        # After a reboot, a number may be another program's.
        self._stop_all([entry for entry in left if _birth(entry["pid"]) == entry["born"]])

    def start(self, name: str, command: Sequence[object], *, stop_with: int = signal.SIGTERM, **options: Any) -> None:
        """With a `log` among the options, the child's output is added to that file. With `gives_way`, it yields
        the processor to the other children."""
        self._recipes[name] = partial(self.start, name, command, stop_with=stop_with, **options)
        gives_way = options.pop("gives_way", False)
        with ExitStack() as files:
            if log := options.pop("log", None):
                log.touch(mode=0o600)
                options["stdout"] = options["stderr"] = files.enter_context(log.open("ab"))
            # In a session of its own, Ctrl-C reaches only us, and the database outlasts its clients.
            process = subprocess.Popen(
                list(map(str, command)), stdin=subprocess.DEVNULL, start_new_session=True, **options
            )
        if gives_way:
            _lower_priority(process.pid)
        self.running[name] = process
        self._entries[name] = {
            "name": name,
            "pid": process.pid,
            "born": _birth(process.pid),
            "signal": int(stop_with),
        }
        self.ledger.write_text(json.dumps(list(self._entries.values())))

    def restart(self, name: str) -> None:
        """Start again a child that has ended, once the processes that it left behind are gone."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.running[name].pid, signal.SIGKILL)
        self._recipes[name]()

    def wait_until(
        self, name: str, is_ready: Callable[[], bool], log: Path | None = None, seconds: float = 120
    ) -> None:
        deadline = time.monotonic() + seconds
        while not is_ready():
            if (ended := self.ended()) or time.monotonic() > deadline:
                tail = log.read_text(errors="replace")[-2000:] if log else ""
                raise StartupError(
                    f"{ended} stopped.\n{tail}" if ended else f"{name} did not answer in {seconds} s.\n{tail}"
                )
            time.sleep(0.1)

    def ended(self) -> str:
        """The name of a child that has stopped, if there is one."""
        return next((name for name, process in self.running.items() if process.poll() is not None), "")

    def stop(self) -> None:
        # Our own children need no check of their birth, which would fail if the clock had been set meanwhile.
        alive = [name for name, process in self.running.items() if process.poll() is None]
        self._stop_all([self._entries[name] for name in alive])
        for process in self.running.values():
            process.wait()
        self.running, self._entries = {}, {}

    def _stop_all(self, entries: list[dict[str, Any]]) -> None:
        for is_server in (False, True):
            _stop([entry for entry in entries if (entry["name"] in _SERVERS) == is_server])
        self.ledger.unlink(missing_ok=True)


def _lower_priority(pid: int) -> None:
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, pid, _NICENESS)
        # Linux may share the processors by session first, and a process's own value then counts only within it.
        Path(f"/proc/{pid}/autogroup").write_text(str(_NICENESS))


def _birth(pid: int) -> int | None:
    try:
        return round(psutil.Process(pid).create_time())
    except psutil.NoSuchProcess:
        return None


def _stop(entries: list[dict[str, Any]]) -> None:
    family = []
    for entry in entries:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(entry["pid"])
            family += [process, *process.children(recursive=True)]
            process.send_signal(entry["signal"])
    deadline = time.monotonic() + _SECONDS_TO_STOP
    while any(map(_is_alive, family)) and time.monotonic() < deadline:
        time.sleep(0.05)
    for member in filter(_is_alive, family):
        with suppress(psutil.NoSuchProcess):
            member.kill()


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
