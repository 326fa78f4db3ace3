import re

import pytest
from django.core import mail
from rest_framework.test import APIClient

from inventory.models import Agency, Facility, User
from reporting.review.models import JoinRequest
from tests.facilities import PASSWORD, Site
from tests.submissions import Office, as_user, post_form


@pytest.fixture
def office(jobs_at_once):
    return Office()


def last_link():
    return re.search(r"/agency-invitations/\w+/", mail.outbox[-1].body)[0]


def settings_of(office):
    return f"/agencies/{office.agency.pk}/settings/"


def test_the_installation_makes_an_agency_and_then_has_no_way_in(jobs_at_once):
    root = as_user(User.objects.create_superuser("root@example.com"))
    new = {"name": "Valley Air", "code": "val", "email": "typo@example.com"}
    post_form(root, "/agencies/", **new)
    agency, astray = Agency.objects.get(code="VAL"), last_link()
    assert "Valley Air has this code" in post_form(root, "/agencies/", **new).text
    post_form(root, f"/agencies/{agency.pk}/first-administrator/", email="Head@example.com")
    assert APIClient().get(astray).status_code == 404
    assert post_form(APIClient(), last_link(), password="short").status_code == 422
    assert post_form(APIClient(), last_link(), password=PASSWORD).redirect_chain[-1][0] == f"/agencies/{agency.pk}/"
    assert list(agency.staff.values_list("user__email", "role")) == [("head@example.com", "administrator")]
    assert APIClient().get(last_link()).status_code == 404
    assert post_form(root, f"/agencies/{agency.pk}/first-administrator/", email="root@example.com").status_code == 403


def test_an_administrator_invites_promotes_and_removes_staff(site, office):
    pages, agency = as_user(office.administrator), f"/agencies/{office.agency.pk}/"
    post_form(pages, settings_of(office), form="staff", email=site.viewer.email, role="reviewer")
    assert post_form(as_user(site.preparer), last_link()).status_code == 403
    assert as_user(site.viewer).post(f"/api/v1{last_link()}accept/").status_code == 204
    new, own = (f"{agency}staff/{office.agency.staff.get(user=one).pk}/" for one in (site.viewer, office.administrator))
    assert "needs an administrator" in post_form(pages, own, remove="").text
    post_form(pages, new, role="administrator")
    post_form(pages, settings_of(office), form="staff", email="way.back@example.com", role="administrator")
    assert as_user(site.viewer).delete(f"/api/v1{own}").status_code == 204
    assert pages.get(agency).status_code == APIClient().get(last_link()).status_code == 404


def test_a_facility_joins_only_when_both_sides_agree(site, office):
    certifier, manager = as_user(site.certifier), as_user(office.administrator)
    own, agency = f"/api/v1/facilities/{site.facility.pk}/agency/", f"/agencies/{office.agency.pk}/"
    assert certifier.put(own, {"agency": "NONE"}).status_code == 400
    assert certifier.put(own, {"agency": "AIR"}).json() == {"agency": "AIR", "accepted": False}
    assert mail.outbox[-1].to == [office.administrator.email]
    post_form(manager, f"{agency}requests/{JoinRequest.objects.get().pk}/", decline="")
    assert certifier.get(own).json() == {"agency": None, "accepted": False}
    post_form(certifier, own.removeprefix("/api/v1"), agency="AIR")
    manager.post(f"/api/v1{agency}requests/{JoinRequest.objects.get().pk}/accept/")
    assert certifier.get(own).json() == {"agency": "AIR", "accepted": True}
    assert certifier.put(own, {"agency": Office("OTHER").agency.code}).status_code == 409
    post_form(manager, f"{agency}facilities/{site.facility.pk}/remove/")
    assert certifier.get(own).json()["agency"] is None


def test_an_invited_certifier_brings_only_a_facility_of_their_own(site, office):
    invited = {"role": "facility", "facility_name": "Fab 7", "email": site.certifier.email}
    assert as_user(office.administrator).post(f"/api/v1/agencies/{office.agency.pk}/invitations/", invited).json()["id"]
    assert post_form(as_user(site.certifier), last_link(), facility=Site("Not Theirs").facility.pk).status_code == 422
    assert not office.agency.facilities.exists()
    post_form(as_user(site.certifier), last_link(), facility=site.facility.pk)
    assert list(office.agency.facilities.all()) == [site.facility]


def test_an_invited_newcomer_gets_an_account_and_a_facility(office):
    post_form(
        as_user(office.administrator), settings_of(office), form="facility", facility_name="Fab 7", email="a@b.example"
    )
    post_form(APIClient(), last_link(), password=PASSWORD)
    facility = Facility.objects.get(name="Fab 7", agency=office.agency)
    assert list(facility.memberships.values_list("user__email", "role")) == [("a@b.example", "certifier")]


def test_a_due_date_replaces_the_last_and_bad_ones_are_refused(site, office):
    client, url = as_user(office.administrator), f"/api/v1/agencies/{office.agency.pk}/due-dates/"
    for day in ("2026-03-01", "Apr 30 2026"):
        post_form(client, settings_of(office), form="due", year=2025, due_on=day, facility="")
    for field, value in (
        ("due_on", "unknown"),
        ("due_on", "2024-01-01"),
        ("year", "NA"),
        ("facility", site.facility.pk),
    ):
        refused = client.post(url, {"year": 2025, "due_on": "2026-05-01", field: value})
        assert list(refused.json()["errors"]) == [field]
    assert [(one["year"], one["due_on"]) for one in client.get(url).json()["results"]] == [(2025, "2026-04-30")]
