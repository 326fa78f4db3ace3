"""Someone who uses the running product over HTTP."""

import json
import time
import urllib.parse
import urllib.request
from typing import Any

PASSWORD = "Only for a benchmark"


class Person:
    """Someone signed in, with a facility of their own."""

    def __init__(self, url: str, email: str, snapshot: Any) -> None:
        from django.test import Client

        from inventory.facilities.services import create_facility
        from inventory.models import User
        from inventory.records.snapshots import create_from_snapshot

        user, client = User.objects.create_user(email, PASSWORD), Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        facility = create_facility(name=snapshot.facility["name"], user=user)
        self.inventory = create_from_snapshot(facility=facility, snapshot=snapshot, user=user, via="benchmark")
        self.url, self.user, self.base = url, user, f"/inventories/{self.inventory.pk}"
        token = "a" * 32
        self.headers = {
            "Cookie": f"sessionid={client.cookies['sessionid'].value}; csrftoken={token}",
            "X-CSRFToken": token,
        }
        self.run = ""

    def open(self, path: str, form: dict[str, object] | None = None) -> tuple[str, bytes]:
        """The path that it ends at, and what is there."""
        body = None if form is None else urllib.parse.urlencode(form).encode()
        with urllib.request.urlopen(
            urllib.request.Request(self.url + path, body, self.headers), timeout=120
        ) as response:
            return urllib.parse.urlsplit(response.url).path, response.read()

    def wait_for(self, job: str) -> None:
        while (status := json.loads(self.open(f"/api/v1{job}")[1])["status"]) != "done":
            assert status != "failed"
            time.sleep(1)

    def estimate(self) -> None:
        """From the click on Estimate until Form F has loaded, asking as often as the progress page does."""
        (run, page), start = self.open(f"{self.base}/estimate/", {}), time.monotonic()
        while b"data-watch" in page:
            time.sleep(min(0.1 + (time.monotonic() - start) / 20, 2))
            page = self.open(run)[1]
        assert b"Facility totals" in self.open(run)[1]
        self.run = run
