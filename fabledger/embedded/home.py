"""`FABLEDGER_HOME`: the data, the secret key, and the servers that run on them."""

import fcntl
import json
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fabledger.embedded.postgres import start_postgres
from fabledger.embedded.processes import Children, StartupError
from fabledger.embedded.redis import start_redis


class HomeInUseError(StartupError):
    pass


def home_folder() -> Path:
    if chosen := os.environ.get("FABLEDGER_HOME"):
        return Path(chosen).expanduser().resolve()
    # PostgreSQL runs as another user under root, and should not need a way into root's own folder.
    return Path("/var/lib/fabledger") if os.geteuid() == 0 else Path.home() / ".local/share/fabledger"


@contextmanager
def services(home: Path, *, durable: bool = True) -> Iterator[tuple[Children, dict[str, str]]]:
    """Start whichever of Postgres and Redis the environment does not name. Gives the variables that reach them."""
    try:
        home.mkdir(mode=0o711, parents=True, exist_ok=True)
        lock = (home / "lock").open("w")
    except OSError as error:
        raise StartupError(f"Cannot keep data in {home}: {error.strerror}. Set another FABLEDGER_HOME.") from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise HomeInUseError(
                f"Fabledger is already running from {home}. Stop it, or set another FABLEDGER_HOME."
            ) from None
        children = Children(home / "processes.json")
        sockets = _new_socket_folder(home)
        try:
            environment = {
                "FABLEDGER_SECRET_KEY": os.environ.get("FABLEDGER_SECRET_KEY") or _secret_key(home),
                "DATABASE_URL": os.environ.get("DATABASE_URL")
                or start_postgres(children, home, sockets, durable=durable),
                "REDIS_URL": os.environ.get("REDIS_URL") or start_redis(children, home, sockets),
            }
            _write_private(home / "environment.json", json.dumps(environment))
            yield children, environment
        finally:
            (home / "environment.json").unlink(missing_ok=True)
            children.stop()
            shutil.rmtree(sockets, ignore_errors=True)
            (home / "sockets").unlink(missing_ok=True)


@contextmanager
def reaching_servers(*, may_create: bool = True) -> Iterator[None]:
    """For a command: the servers that are configured, or already running from the home, or started for it alone."""
    if os.environ.get("DATABASE_URL"):
        yield
        return
    home = home_folder()
    if not may_create and not os.access(home / "lock", os.F_OK):
        raise StartupError(f"There is no database in {home}. Set DATABASE_URL or FABLEDGER_HOME, or start Fabledger.")
    try:
        with services(home) as (_, environment):
            os.environ.update(environment)
            yield
    except HomeInUseError:
        if not (home / "environment.json").exists():
            raise StartupError("Fabledger is still starting. Try again in a moment.") from None
        os.environ.update(json.loads((home / "environment.json").read_text()))
        yield


def _new_socket_folder(home: Path) -> Path:
    """In the system's temporary folder, since the path of a socket may be only about 100 characters long."""
    link = home / "sockets"
    if link.is_symlink():
        if link.resolve().name.startswith("fabledger-"):
            shutil.rmtree(link.resolve(), ignore_errors=True)
        link.unlink()
    folder = Path(tempfile.mkdtemp(prefix="fabledger-", dir="/tmp"))
    folder.chmod(0o711)  # Each server keeps its socket in a private folder inside.
    link.symlink_to(folder)
    return folder


def _secret_key(home: Path) -> str:
    file = home / "secret_key"
    if not (file.exists() and file.read_text()):
        _write_private(file, secrets.token_urlsafe(50))
    return file.read_text()


def _write_private(file: Path, text: str) -> None:
    file.touch(mode=0o600)
    file.write_text(text)
