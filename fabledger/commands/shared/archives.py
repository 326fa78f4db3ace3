"""Backups, as PostgreSQL's own archives. Attachments, results and submissions are all in the database."""

import os
import re
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from fabledger.commands import CommandError
from fabledger.embedded.builds import postgres_tools

# Recent servers, such as 15.20, note a version on each column. A pg_dump as recent leaves the note out. An earlier one
# copies it as an option, which an earlier server then refuses.
COLUMN_VERSION = re.compile(rb"ALTER TABLE ONLY \S+ ALTER COLUMN \S+ SET \(pg_attver=\d+\);\n")


def back_up(url: str, file: Path) -> None:
    """Consistent as of its start, while people go on working. `file` appears only once it is whole."""
    version, has_tables = _inspect(url)
    if not has_tables:
        raise CommandError("This database is empty. Check FABLEDGER_HOME or DATABASE_URL.")
    if file.exists():
        raise CommandError(f"{file} already exists. Choose another name.")
    draft = file.with_name(f"{file.name}.part")
    target, environment = _connection(url)
    # Sessions are left out: whoever reads a backup should not be able to sign in with it.
    options = ["--format=custom", "--exclude-table-data=django_session", f"--file={draft}"]
    try:
        draft.touch(mode=0o600)
        command = [str(postgres_tools(version) / "pg_dump"), target, *options]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if done.returncode:
            raise CommandError(f"Nothing was changed. {done.stderr.strip()}")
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
    tools, (target, environment) = postgres_tools(version), _connection(url)
    # The script has its own BEGIN and COMMIT, so one that is cut short is rolled back.
    read = [str(tools / "pg_restore"), "--single-transaction", "--no-owner", "--no-privileges", "--file=-"]
    load = [str(tools / "psql"), target, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", f"--output={os.devnull}"]
    with TemporaryFile() as errors:
        with (
            suppress(BrokenPipeError),  # psql has stopped at an error, and says which.
            subprocess.Popen([*read, "--", str(file)], stdout=subprocess.PIPE, stderr=errors) as reader,
            subprocess.Popen(load, env=environment, stdin=subprocess.PIPE, stderr=errors) as loader,
        ):
            assert reader.stdout
            assert loader.stdin
            _copy_without_column_versions(reader.stdout, loader.stdin)
        if reader.wait() or loader.wait():
            errors.seek(0)
            raise CommandError(f"Nothing was changed. {errors.read().decode(errors='replace').strip()}")


def _copy_without_column_versions(script: IO[bytes], into: IO[bytes]) -> None:
    """Tables are defined before the first COPY. What follows it has people's text in it, and is not looked at."""
    for line in script:
        if not COLUMN_VERSION.fullmatch(line):
            into.write(line)
        if line.startswith(b"COPY "):
            break
    shutil.copyfileobj(script, into)


def _inspect(url: str) -> tuple[int, bool]:
    try:
        with psycopg.connect(url) as database:
            table = database.execute("SELECT 1 FROM pg_tables WHERE schemaname = current_schema()").fetchone()
            return database.info.server_version // 10_000, table is not None
    except psycopg.Error as error:
        raise CommandError(f"Cannot reach the database. Check DATABASE_URL.\n{error}") from None


def _connection(url: str) -> tuple[str, dict[str, str]]:
    """A tool's argument and environment. The password goes by the environment, since anyone can read a command line."""
    target = {name: str(value) for name, value in conninfo_to_dict(url).items()}
    secret = {"PGPASSWORD": target.pop("password")} if "password" in target else {}
    return f"--dbname={make_conninfo(**target)}", os.environ | secret
