"""Run the whole product: the database, the broker, the workers and the web server."""

import argparse
import os
import signal
import socket
import sys
import time
import urllib.request
from types import FrameType
from typing import TYPE_CHECKING, NoReturn

from fabledger.commands import CommandError, prepare

if TYPE_CHECKING:
    from fabledger.embedded.processes import Children

HOST = "127.0.0.1"
MOST_RESTARTS_A_MINUTE = 15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="8000 unless given; 0 takes any free port")
    prepare.add_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from fabledger.embedded.home import home_folder, services

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, _stop)
    home = home_folder()
    try:
        with services(home) as (children, environment), _listen(options.port) as listener:
            address = f"http://{HOST}:{listener.getsockname()[1]}"
            os.environ.update(environment, PYTHONUNBUFFERED="1")
            os.environ["FABLEDGER_URL"] = os.environ.get("FABLEDGER_URL") or address
            prepare.prepare_database(options)
            _start_servers(children, listener)
            children.wait_until("The web server", lambda: _is_healthy(address))
            print(f"Fabledger is running at {address}/ with its data in {home}. Ctrl-C stops it.", flush=True)
            _keep_running(children)
    except OSError as error:
        raise CommandError(str(error)) from None
    except KeyboardInterrupt:
        return 0


def _keep_running(children: "Children") -> NoReturn:
    restarts: list[float] = []
    while True:
        time.sleep(1)
        if ended := children.ended():
            restarts = [when for when in restarts if when > time.monotonic() - 60] + [time.monotonic()]
            if len(restarts) > MOST_RESTARTS_A_MINUTE:
                raise CommandError(f"{ended} keeps stopping, so everything was stopped. See {children.ledger.parent}.")
            print(f"{ended} stopped. Starting it again.", flush=True)
            children.restart(ended)


def _stop(number: int, frame: FrameType | None) -> None:
    # A second Ctrl-C must not cut the shutdown short and leave servers behind.
    for ignored in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(ignored, signal.SIG_IGN)
    raise KeyboardInterrupt


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port), backlog=256)
    except (OSError, OverflowError):
        raise CommandError(f"Port {port} is in use or not allowed. Choose another with --port.") from None


def _start_servers(children: "Children", listener: socket.socket) -> None:
    python = [sys.executable, "-W", "ignore", "-m"]
    worker = ["celery", "--quiet", "--app", "fabledger.celery", "worker", "--loglevel=WARNING"]
    worker += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    general = ["--hostname=any@%h", "--concurrency=2"]
    quick = ["--hostname=quick@%h", "--concurrency=1", "--queues=quick"]
    environment = os.environ | {"C_FORCE_ROOT": "1"}
    # On few cores, a large run would otherwise slow everyone's pages.
    children.start("The worker", [*python, *worker, *general], env=environment, gives_way=True)
    children.start("The quick worker", [*python, *worker, *quick], env=environment)
    web = ["gunicorn", "fabledger.wsgi", f"--bind=fd://{listener.fileno()}", "--workers=2", "--threads=4", "--preload"]
    tuning = ["--log-level=warning", "--timeout=120", "--graceful-timeout=3", "--no-control-socket"]
    children.start("The web server", [*python, *web, *tuning], pass_fds=[listener.fileno()])


def _is_healthy(address: str) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"{address}/healthz", timeout=10):
            return True
    except OSError:
        return False
