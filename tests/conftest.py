import os

import environ
import pytest
from django.conf import settings
from django.db import transaction
from django.test import Client
from rest_framework.test import APIClient

import fabledger.celery  # noqa: F401
from fabledger.embedded.postgres import start_postgres
from fabledger.embedded.processes import Children
from tests.facilities import Site
from tests.plants import example_fab
from tests.stack import Stack, open_folder, outside_servers


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix):
    """A PostgreSQL server for this test process, unless DATABASE_URL names one."""
    if os.environ.get("DATABASE_URL"):
        yield
        return
    with open_folder() as folder, open_folder() as sockets:
        children = Children(folder / "processes.json")
        try:
            url = start_postgres(children, folder, sockets, durable=False)
            settings.DATABASES["default"].update(environ.Env.db_url_config(url))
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
    """The whole product in real processes, with the demo. Tests share it, so each makes a facility of its own."""
    with open_folder() as home, outside_servers() as urls, Stack(home, **urls) as running:
        yield running
