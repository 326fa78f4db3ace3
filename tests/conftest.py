import gc
import os

import environ
import pytest
from django.conf import settings
from django.db import transaction
from django.test import Client
from rest_framework.test import APIClient

import fabledger.celery  # noqa: F401
from fabledger.commands.shared.archives import restore
from fabledger.embedded.postgres import start_postgres
from fabledger.embedded.processes import Children
from tests.facilities import Site
from tests.migrated import migrated_backup
from tests.plants import example_fab
from tests.scheduling import pytest_collection_modifyitems  # noqa: F401
from tests.stack import Stack, open_folder, outside_servers, unpacked_wheel


def pytest_collection_finish():
    """All that is loaded by now stays, so the garbage collector need not walk it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb):
    return django_db_keepdb or not os.environ.get("DATABASE_URL")


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """A PostgreSQL server for this test process, with the tables in it, unless DATABASE_URL names one."""
    if os.environ.get("DATABASE_URL"):
        yield
        return
    with open_folder() as folder, open_folder() as sockets:
        children = Children(folder / "processes.json")
        try:
            url = start_postgres(children, folder, sockets, durable=False)
            restore(url, migrated_backup())
            database = settings.DATABASES["default"]
            database.update(environ.Env.db_url_config(url))
            database.setdefault("TEST", {})["NAME"] = database["NAME"]
            yield
        finally:
            children.stop()


@pytest.fixture
def jobs_at_once(db, monkeypatch):
    """A test's transaction never commits, so a job would otherwise never be queued."""
    monkeypatch.setattr(transaction, "on_commit", lambda callback, **_: callback())


@pytest.fixture
def site(jobs_at_once):
    """A facility with a member in each role, and no inventory yet."""
    return Site("Example Fab")


@pytest.fixture
def fab(site):
    """The example fab's inventory at `site`, not yet estimated."""
    return site.load(example_fab())


@pytest.fixture
def pages(site):
    """A browserless client, signed in as the preparer."""
    client = Client()
    client.force_login(site.preparer, backend="django.contrib.auth.backends.ModelBackend")
    return client


@pytest.fixture
def api(site):
    """An API client, as the preparer."""
    client = APIClient()
    client.force_authenticate(site.preparer)
    return client


@pytest.fixture(scope="session")
def stack():
    """The whole product in real processes, with the demo. Tests share it, so each makes a facility of its own.

    It runs from the built wheel, outside the checkout, so that whatever the wheel lacks fails a test.
    """
    with (
        unpacked_wheel() as code,
        open_folder() as home,
        outside_servers() as urls,
        Stack(home, code=code, **urls) as running,
    ):
        yield running
