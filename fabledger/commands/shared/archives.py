"""Backups, as PostgreSQL's own archives. Attachments, results and submissions are all in the database."""

import os
import subprocess
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from fabledger.commands import CommandError
from fabledger.embedded.builds import postgres_tools


def back_up(url: str, file: Path) -> None:
    """Consistent as of its start, while people go on working. `file` appears only once it is whole."""
    version, has_tables = _inspect(url)
    if not has_tables:
        raise CommandError("This database is empty. Check FABLEDGER_HOME or DATABASE_URL.")
    if file.exists():
        raise CommandError(f"{file} already exists. Choose another name.")
    draft = file.with_name(f"{file.name}.part")
    try:
        draft.touch(mode=0o600)
        # Sessions are left out: whoever reads a backup should not be able to sign in with it.
        _run("pg_dump", version, url, "--format=custom", "--exclude-table-data=django_session", f"--file={draft}")
        draft.rename(file)
    except OSError as error:
        raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
    finally:
        draft.unlink(missing_ok=True)


def restore(url: str, file: Path) -> None:
    """All or nothing, and only into an empty database."""
    version, has_tables = _inspect(url)
    if has_tables:
        raise CommandError("This database already has tables. Restore into a new FABLEDGER_HOME or an empty database.")
    _run("pg_restore", version, url, "--single-transaction", "--no-owner", "--no-privileges", "--", str(file))


def _inspect(url: str) -> tuple[int, bool]:
    try:
        with psycopg.connect(url) as database:
            table = database.execute("SELECT 1 FROM pg_tables WHERE schemaname = current_schema()").fetchone()
            return database.info.server_version // 10_000, table is not None
    except psycopg.Error as error:
        raise CommandError(f"Cannot reach the database. Check DATABASE_URL.\n{error}") from None


def _run(tool: str, version: int, url: str, *arguments: str) -> None:
    # The password goes by the environment, since anyone on the machine can read a command line.
    target = {name: str(value) for name, value in conninfo_to_dict(url).items()}
    secret = {"PGPASSWORD": target.pop("password")} if "password" in target else {}
    command = [str(postgres_tools(version) / tool), f"--dbname={make_conninfo(**target)}", *arguments]
    done = subprocess.run(command, env=os.environ | secret, capture_output=True, text=True, check=False)
    if done.returncode:
        raise CommandError(f"Nothing was changed. {done.stderr.strip()}")
