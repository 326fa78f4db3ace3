"""Runs `fabledger serve` as a user would, and talks to it over HTTP."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
import zipfile
from contextlib import contextmanager
from pathlib import Path
from unittest import mock
from urllib.parse import urlsplit

import psycopg

from fabledger.embedded.home import services

ROOT = Path(__file__).parent.parent


@contextmanager
def open_folder():
    """A temporary folder that PostgreSQL's own user can pass through, which pytest's is not."""
    folder = Path(tempfile.mkdtemp(prefix="fabledger-", dir="/tmp"))
    folder.chmod(0o711)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def embedded_servers():
    """The URLs of a new PostgreSQL and Redis, whatever servers the environment names, and their `Children`."""
    with (
        open_folder() as home,
        mock.patch.dict(os.environ, DATABASE_URL="", REDIS_URL=""),
        services(home, durable=False) as running,
    ):
        yield running


@contextmanager
def unpacked_wheel():
    with open_folder() as folder:
        build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
        subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
        with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
            wheel.extractall(folder / "unpacked")
        yield folder / "unpacked"


def clean_environment(**extra):
    """Without this process's test settings or servers."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL")
    }
    return inherited | extra


@contextmanager
def outside_servers():
    """A new database and a Redis database of this process's own, on whichever servers the environment names."""
    urls, worker = {}, int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    if broker := os.environ.get("REDIS_URL"):
        urls["REDIS_URL"] = urlsplit(broker)._replace(path=f"/{15 - worker}").geturl()
    if not (server := os.environ.get("DATABASE_URL")):
        yield urls
        return
    name = f"test_fabledger_stack_{os.getpid()}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield urls | {"DATABASE_URL": re.sub(r"(://[^/]*/)[^?]*", rf"\g<1>{name}", server, count=1)}
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def fabledger(*arguments, stdin=None, code=ROOT, **environment):
    command = [sys.executable, "-m", "fabledger", *map(str, arguments)]
    return subprocess.run(
        command,
        cwd=code,
        env=clean_environment(**environment),
        input=stdin,
        capture_output=True,
        text=True,
        check=False,
    )


def wait_for(condition, seconds=180, pause=0.1):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(pause)
    return outcome


class Stack:
    """`code` is the folder that the packages are imported from."""

    def __init__(self, home, *arguments, code=ROOT, **environment):
        self.home, self.arguments, self.code, self.environment = home, arguments, code, environment
        self._clients = {}

    def __enter__(self):
        self.log = self.home / "output.log"
        with self.log.open("w") as output:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "fabledger", "serve", "--port", "0", *self.arguments],
                cwd=self.code,
                env=clean_environment(FABLEDGER_HOME=str(self.home), **self.environment),
                stdout=output,
                stderr=output,
            )
        try:
            self.url = wait_for(self._address)
        except BaseException:
            self.__exit__()
            raise
        self.passwords = dict(re.findall(r"^  (\S+@\S+) +(\S+)  \(", self.output, flags=re.MULTILINE))
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGTERM)
        self.process.wait(90)

    @property
    def output(self):
        return self.log.read_text()

    def client(self, email="certifier@example.com", password=None):
        if email not in self._clients:
            token = Http(self.url).post("tokens/", {"email": email, "password": password or self.passwords[email]})
            self._clients[email] = Http(self.url, token["token"])
        return self._clients[email]

    def _address(self):
        assert self.process.poll() is None, self.output
        match = re.search(r"running at (\S+)/ ", self.output)
        return match and match[1]


class Http:
    """A small API client. Paths are below /api/v1/, unless they start with a slash."""

    def __init__(self, url, token=None):
        self.url, self.token = url, token

    def request(self, method, path, body=None):
        headers = {"Content-Type": "application/json"} | (
            {"Authorization": f"Token {self.token}"} if self.token else {}
        )
        address = self.url + (path if path.startswith("/") else f"/api/v1/{path}")
        request = urllib.request.Request(address, body and json.dumps(body).encode(), headers, method=method)
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            content = response.read()
        return response.status, json.loads(content) if "json" in response.headers.get("Content-Type", "") else content

    def get(self, path):
        return self._ok("GET", path)

    def post(self, path, body=None):
        return self._ok("POST", path, body)

    def finished(self, path):
        """A job, once it is done or has failed."""
        return wait_for(lambda: (job := self.get(path))["status"] in ("done", "failed") and job)

    def _ok(self, method, path, body=None):
        status, content = self.request(method, path, body)
        assert status < 300, (status, content)
        return content
