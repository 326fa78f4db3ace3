"""PostgreSQL on a private socket, with no TCP port.

The wheel's own launcher is not used: as root it makes every folder above the data readable by everyone.
"""

import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path
from typing import Any
from urllib.parse import quote

import psutil
import psycopg

from fabledger.embedded.builds import postgres_server, postgres_wheel
from fabledger.embedded.processes import POSTGRES, Children, StartupError

DATABASE = "fabledger"


def start_postgres(children: Children, home: Path, sockets: Path, *, durable: bool = True) -> str:
    """Start the server, making its data folder first if there is none. Returns the database's URL."""
    folder, socket, log = home / "postgres", sockets / "postgres", home / "postgres.log"
    for private in (folder, socket):
        private.mkdir(mode=0o700, exist_ok=True)
    programs = postgres_server()
    identity = _identity(programs, folder, socket)
    data = folder / "data"
    if not data.exists():
        _initialize(programs, data, identity)
    _drop_stale_lock(data)

    settings = {"listen_addresses": "", "unix_socket_directories": socket, "max_connections": 100}
    if not durable:
        settings |= {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}
    command = [programs / "postgres", "-D", data, *(f"--{name}={value}" for name, value in settings.items())]
    children.start(POSTGRES, command, stop_with=signal.SIGINT, log=log, cwd=data, **identity)
    children.wait_until(POSTGRES, lambda: _has_database(socket), log)
    return f"postgres://postgres@/{DATABASE}?host={quote(str(socket))}"


def _identity(programs: Path, *owned: Path) -> dict[str, Any]:
    """PostgreSQL refuses to run as root, so root runs it as a user that can reach its files and no more."""
    if os.geteuid() != 0:
        return {}
    user = postgres_wheel.ensure_user_exists("pgserver")
    assert user is not None
    for folder in owned:
        os.chown(folder, user.pw_uid, user.pw_gid)
    for parent in {parent for path in (*owned, programs) for parent in path.resolve().parents}:
        mode = parent.stat().st_mode
        if not mode & stat.S_IXOTH:
            print(
                f"Letting other users pass through {parent}, so that PostgreSQL can reach its files.", file=sys.stderr
            )
            parent.chmod(mode | stat.S_IXOTH)
    return {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}


def _initialize(programs: Path, data: Path, identity: dict[str, Any]) -> None:
    # Made beside its place and then renamed, so that a crash never leaves half a database there.
    draft = data.with_name("draft")
    shutil.rmtree(draft, ignore_errors=True)
    command = [programs / "initdb", "--auth=trust", "--encoding=UTF8", "--locale=" + _locale(), "-U", "postgres", draft]
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, cwd=data.parent, **identity
    )
    if done.returncode:
        raise StartupError(f"PostgreSQL could not make its data folder.\n{done.stderr}")
    draft.rename(data)


def _locale() -> str:
    """One that knows the case of letters beyond ASCII, and that is always installed."""
    return "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"


def _drop_stale_lock(data: Path) -> None:
    """After a crash, PostgreSQL refuses to start while any process, even a dead one, has its old number."""
    lock = data / "postmaster.pid"
    if not lock.exists():
        return
    for process in psutil.process_iter(["name", "cwd", "status"]):
        if process.info["name"] == "postgres" and process.info["cwd"] == str(data.resolve()):
            # A backend that lost its server. It would soon end by itself, and must before a new server starts.
            try:
                process.send_signal(signal.SIGQUIT)
                process.wait(10)
            except (psutil.NoSuchProcess, psutil.TimeoutExpired):
                continue
    lock.unlink(missing_ok=True)


def _has_database(socket: Path) -> bool:
    try:
        with psycopg.connect(host=str(socket), user="postgres", dbname="postgres", autocommit=True) as server:
            if not server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [DATABASE]).fetchone():
                server.execute(f"CREATE DATABASE {DATABASE}")
    except psycopg.OperationalError:
        return False
    return True
