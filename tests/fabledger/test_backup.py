import json

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from fabledger.commands import CommandError
from fabledger.commands.shared.archives import back_up, restore
from tests.stack import embedded_servers, fabledger

# Sessions are left out on purpose, and the rest change with every request to the running site.
PASSING = ("django_session", "axes_", "security_")


def contents(url):
    """A count and a hash of every row, by table."""
    with psycopg.connect(url) as database:
        tables = [name for (name,) in database.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")]
        summed = "SELECT count(*), md5(string_agg(md5(t::text), '' ORDER BY md5(t::text) COLLATE \"C\")) FROM {} t"
        database.execute("SET TIME ZONE 'UTC'")
        return {
            name: database.execute(summed.format(name)).fetchone() for name in tables if not name.startswith(PASSING)
        }


def test_a_backup_of_the_running_site_restores_whole_into_another_server(stack, tmp_path):
    source, file = json.loads((stack.home / "environment.json").read_text())["DATABASE_URL"], tmp_path / "site.backup"
    with psycopg.connect(source) as database:
        database.execute(
            "INSERT INTO inventory_attachment (inventory_id, name, size, sha256, content, uploaded_at) "
            "SELECT max(id), 'sheet.pdf', 256, '', %s, now() FROM inventory_inventory",
            [bytes(range(256))],
        )
    assert fabledger("backup", file, FABLEDGER_HOME=str(stack.home)).returncode == 0
    assert "already exists" in fabledger("backup", file, FABLEDGER_HOME=str(stack.home)).stderr

    with embedded_servers() as (_, urls):
        target = urls["DATABASE_URL"]
        (tmp_path / "cut.backup").write_bytes(file.read_bytes()[: file.stat().st_size * 3 // 4])
        assert "Nothing was changed" in fabledger("restore", tmp_path / "cut.backup", DATABASE_URL=target).stderr
        assert contents(target) == {}

        assert fabledger("restore", file, DATABASE_URL=target).returncode == 0
        restored = contents(target)
        assert restored == contents(source)
        assert min(restored[name][0] for name in ("inventory_attachment", "submissions_submissionfile")) > 0
        assert "already has tables" in fabledger("restore", file, DATABASE_URL=target).stderr
        with psycopg.connect(target) as database, pytest.raises(psycopg.Error, match="submi"):
            database.execute("UPDATE submissions_submission SET digest = ''")


@pytest.fixture
def two_databases():
    with embedded_servers() as (_, urls), psycopg.connect(urls["DATABASE_URL"], autocommit=True) as database:
        database.execute("CREATE DATABASE target")
        yield database, urls["DATABASE_URL"], make_conninfo(urls["DATABASE_URL"], dbname="target")


def test_a_later_servers_column_versions_do_not_stop_a_restore(two_databases, tmp_path):
    database, source, target = two_databases
    notes = ["ALTER TABLE ONLY public.notes ALTER COLUMN text SET (pg_attver=7);", "\\.", "\\q", "a\r\n:b É"]
    database.execute("CREATE TABLE notes (text text)")
    database.execute("INSERT INTO notes SELECT unnest(%s::text[])", [notes])
    # As PostgreSQL 15.20 marks every column.
    database.execute("UPDATE pg_attribute SET attoptions = '{pg_attver=7}' WHERE attrelid = 'notes'::regclass")
    back_up(source, tmp_path / "site.backup")
    restore(target, tmp_path / "site.backup")
    with psycopg.connect(target) as restored:
        assert [text for (text,) in restored.execute("SELECT text FROM notes")] == notes


def test_a_statement_that_the_server_refuses_undoes_the_restore(two_databases, tmp_path):
    database, source, target = two_databases
    database.execute("CREATE TABLE early AS SELECT md5(n::text) FROM generate_series(1, 50000) n")
    database.execute("CREATE TABLE taken ()")
    back_up(source, tmp_path / "site.backup")
    with psycopg.connect(target) as empty:
        empty.execute("CREATE VIEW taken AS SELECT 1")
    with pytest.raises(CommandError, match=r'(?s)Nothing was changed.*"taken" already exists'):
        restore(target, tmp_path / "site.backup")
    assert contents(target) == {}
