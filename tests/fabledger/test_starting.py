"""Mistakes in starting and stopping that need no running product."""

import os
import subprocess
import sys

import pytest

from fabledger.cli import main
from fabledger.embedded import processes
from tests.stack import fabledger


def test_children_are_stopped_though_the_clock_was_set_meanwhile(tmp_path, monkeypatch):
    children = processes.Children(tmp_path / "processes.json")
    children.start("child", ["sleep", 20])
    child = children.running["child"]
    monkeypatch.setattr(processes, "_birth", lambda pid: 0)
    children.stop()
    assert child.returncode == -15


def test_a_child_that_gives_way_does_so_after_a_restart_too(tmp_path):
    children = processes.Children(tmp_path / "processes.json")
    children.start("web", ["sleep", 20])
    children.start("worker", ["sleep", 20], gives_way=True)
    first = children.running["worker"]
    children.restart("worker")
    first.wait()
    niceness = {name: os.getpriority(os.PRIO_PROCESS, child.pid) for name, child in children.running.items()}
    children.stop()
    own = os.getpriority(os.PRIO_PROCESS, 0)
    assert niceness == {"web": own, "worker": max(own, 10)}


def test_a_program_that_has_the_number_of_a_former_child_is_left_alone(tmp_path):
    ledger = tmp_path / "processes.json"
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        ledger.write_text(f'[{{"name": "child", "pid": {other.pid}, "born": 1, "signal": 15}}]')
        processes.Children(ledger)
        other.communicate(b"\n")
    assert other.returncode == 0


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setenv("FABLEDGER_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


def test_a_backup_makes_no_database_where_there_is_none(home, capsys):
    assert main(["backup", str(home.with_name("site.backup"))]) == 2
    assert "There is no database in" in capsys.readouterr().err
    assert list(home.parent.iterdir()) == []


def test_a_home_that_cannot_be_made_is_named(home, capsys):
    home.touch()
    assert main(["prepare"]) == 2
    assert f"Cannot keep data in {home}" in capsys.readouterr().err


def test_an_administrator_needs_an_address(home, capsys):
    with pytest.raises(SystemExit):
        main(["prepare", "--admin", "root"])
    assert "root is not an e-mail address" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "value"), [("FABLEDGER_TRUSTED_PROXIES", "nginx"), ("FABLEDGER_URL", "air.example")])
def test_a_wrong_setting_is_named_without_a_traceback(name, value):
    done = fabledger("manage", "check", **{name: value})
    assert (done.returncode, done.stderr.startswith(f"Set {name} to")) == (2, True)
