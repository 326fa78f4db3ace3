"""Two people open one record, and the other one saves first."""

import re
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection
from rest_framework.test import APIClient

from inventory.errors import EditedMeanwhileError
from inventory.models import Inventory
from inventory.records.services import change_record
from tests.facilities import Site


def version_on(response):
    return re.search(r'name="version"[^>]* value="(\d+)"', response.text)[1]


class Editors:
    def __init__(self, site, place):
        self.inventory = site.empty()
        self.record = site.add(self.inventory, "stacks", stack="ST-1")
        base = f"/inventories/{self.inventory.pk}"
        self.field, self.api_url = "height", f"/api/v1{base}/stacks/{self.record.pk}/"
        self.url = f"{base}/records/stacks/" + (
            f"?edit={self.record.pk}" if place == "row" else f"{self.record.pk}/edit/"
        )
        if place == "form_a":
            self.field, self.api_url, self.url = "latitude", f"/api/v1{base}/", f"{base}/form-a/"
        self.other = APIClient()
        self.other.force_authenticate(site.certifier)

    def other_saves(self, value):
        assert self.other.patch(self.api_url, {self.field: value}, format="json").status_code == 200

    def saved(self):
        return self.other.get(self.api_url).json()[self.field].removesuffix(" ft")


@pytest.fixture(params=["row", "form", "form_a"])
def editors(request, site):
    return Editors(site, request.param)


def test_the_second_to_save_sees_both_values_and_may_then_choose(editors, pages):
    opened = pages.get(editors.url)
    editors.other_saves("41.25")
    clash = pages.post(editors.url, {editors.field: "52.75", "version": version_on(opened)})
    assert (clash.status_code, editors.saved()) == (422, "41.25")
    assert all(text in clash.text for text in ("Someone else changed", "41.25", 'value="52.75"'))

    editors.other_saves("43.5")
    again = pages.post(editors.url, {editors.field: "52.75", "version": version_on(clash)})
    assert (again.status_code, editors.saved()) == (422, "43.5")
    pages.post(editors.url, {editors.field: "52.75", "version": version_on(again)})
    assert editors.saved() == "52.75"


@pytest.mark.parametrize("editors", ["form", "form_a"], indirect=True)
def test_a_refusal_for_another_reason_does_not_hide_the_clash(editors, pages):
    opened = pages.get(editors.url)
    editors.other_saves("41.25")
    Inventory.objects.update(locked="It has been submitted.")
    refused = pages.post(editors.url, {editors.field: "52.75", "version": version_on(opened)})
    Inventory.objects.update(locked="")
    retried = pages.post(editors.url, {editors.field: "52.75", "version": version_on(refused)})
    assert "Someone else changed" in retried.text
    assert editors.saved() == "41.25"


@pytest.mark.parametrize("editors", ["form", "form_a"], indirect=True)
@pytest.mark.parametrize("method", ["put", "patch"])
def test_the_api_refuses_what_was_read_before_another_change(editors, api, method):
    read = api.get(editors.api_url).json()
    editors.other_saves("41.25")
    response = getattr(api, method)(editors.api_url, read | {editors.field: "52.75"}, format="json")
    assert (response.status_code, editors.saved()) == (409, "41.25")


@pytest.mark.parametrize("editors", ["form"], indirect=True)
def test_a_delete_of_what_has_changed_since_is_refused(editors, api, pages):
    editors.other_saves("41.25")
    assert api.delete(f"{editors.api_url}?version=1").status_code == 409
    assert pages.post(f"{editors.record.get_absolute_url()}delete/", {"version": 1}).status_code == 409
    assert editors.saved() == "41.25"
    assert api.delete(f"{editors.api_url}?version=2").status_code == 204


@pytest.mark.django_db(transaction=True)
def test_of_two_saves_at_one_moment_exactly_one_is_kept():
    site = Site("Busy Fab")
    stack, together = site.add(site.empty(), "stacks", stack="ST-1"), Barrier(2)

    def save(height):
        try:
            own = type(stack).objects.get()
            together.wait(30)
            return change_record(
                record=own, values={"height": height}, version=1, user=site.preparer, via="test"
            ).height
        except EditedMeanwhileError:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        kept = list(filter(None, pool.map(save, ["10", "20"])))
    stack.refresh_from_db()
    assert kept == [stack.height]
