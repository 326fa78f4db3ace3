import json

import psycopg
import pytest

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
