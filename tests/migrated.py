"""Migrating takes several times as long as restoring, so tests restore a backup of a newly migrated database.

It is made once for each state of the migrations. The `stack` fixture migrates for itself, as a first start does.
"""

import fcntl
import hashlib
from contextlib import contextmanager

from fabledger.commands.shared.archives import back_up
from tests.stack import ROOT, embedded_servers, fabledger, open_folder

CACHE = ROOT / ".pytest_cache/migrated"
SHAPED_BY = (
    "requirements.txt",
    "fabledger/settings.py",
    "inventory/**/migrations/*.py",
    "reporting/**/migrations/*.py",
)


def migrated_backup():
    files = sorted(file for pattern in SHAPED_BY for file in ROOT.glob(pattern))
    digest = hashlib.sha256(b"".join(bytes(file) + file.read_bytes() for file in files)).hexdigest()
    backup = CACHE / f"{digest}.backup"
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not backup.exists():
            for outdated in CACHE.glob("*.backup"):
                outdated.unlink()
            with embedded_servers() as (_, urls):
                done = fabledger("manage", "migrate", "--skip-checks", **urls)
                assert done.returncode == 0, done.stderr
                back_up(urls["DATABASE_URL"], backup)
    return backup


@contextmanager
def migrated_home():
    """A `FABLEDGER_HOME` with its tables, and no account yet."""
    with open_folder() as home:
        done = fabledger("restore", migrated_backup(), FABLEDGER_HOME=str(home))
        assert done.returncode == 0, done.stderr
        yield home
