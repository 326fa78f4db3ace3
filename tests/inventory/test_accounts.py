from datetime import timedelta

import pytest
from django.core import mail
from django.test import Client
from django.utils import timezone
from knox.models import AuthToken
from rest_framework.test import APIClient

from inventory.errors import ConflictError
from inventory.facilities import members
from inventory.models import Change, Invitation, User
from tests.facilities import PASSWORD, Site
from tests.security.people import mailed_path

NEW_PASSWORD = "another long password"


def sign_in(client, email, password=PASSWORD):
    return client.post("/account/sign-in/", {"username": email, "password": password})


def invite(site, email, role="viewer"):
    members.invite(facility=site.facility, email=email, role=role, user=site.certifier)
    return mailed_path()


def test_sign_in_ignores_the_case_of_the_address_and_locks_after_ten_failures(client, site):
    assert sign_in(Client(), site.viewer.email.upper()).status_code == 302
    for _ in range(10):
        sign_in(client, site.viewer.email, "wrong")
    assert sign_in(client, site.viewer.email).status_code == 429


def test_a_reset_link_points_at_this_site_and_works_once(client, site):
    client.post("/account/reset/", {"email": "nobody@example.com"})
    assert mail.outbox == []
    client.post("/account/reset/", {"email": site.viewer.email}, HTTP_HOST="localhost")
    link = mailed_path()
    client.post(client.get(link).url, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD})
    assert sign_in(client, site.viewer.email, NEW_PASSWORD).status_code == 302
    assert "has been used" in Client().get(link).text


def test_an_invitation_makes_an_account_with_its_role_once(client, site):
    link = invite(site, "New@Example.com", "preparer")
    assert "too short" in client.post(link, {"password": "short"}).text
    assert client.post(link, {"name": "Engineer", "password": NEW_PASSWORD}).url == site.facility.get_absolute_url()
    assert site.facility.role_of(User.objects.get(email="new@example.com")) == "preparer"
    assert Client().get(link).status_code == 404


def test_an_invitation_to_an_account_is_for_that_account_alone(client, site):
    other = Site("Other Plant")
    link = invite(site, other.viewer.email)
    assert "/sign-in/" in client.post(link, {"password": NEW_PASSWORD}).url
    assert APIClient().post(f"/api/v1{link}accept/", {"password": NEW_PASSWORD}).status_code == 403
    sign_in(client, other.preparer.email)
    assert client.post(link).status_code == 403
    sign_in(client, other.viewer.email)
    client.post(link)
    assert (site.facility.role_of(other.viewer), site.facility.role_of(other.preparer)) == ("viewer", "")


def test_an_invitation_expires_and_its_token_is_not_stored(client, site):
    link = invite(site, "new@example.com")
    assert link.split("/")[2] not in str(Invitation.objects.values().get())
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get(link).status_code == 404


def test_a_facility_name_cannot_add_a_mail_header(site):
    site.facility.name = "Fab\nBcc: someone@example.com"
    invite(site, "new@example.com")
    assert mail.outbox[-1].message()["Bcc"] is None


def test_the_last_certifier_stays(site):
    membership = site.facility.memberships.get(user=site.certifier)
    with pytest.raises(ConflictError, match="needs a certifier"):
        members.remove_member(membership=membership, user=site.certifier)
    with pytest.raises(ConflictError, match="needs a certifier"):
        members.change_role(membership=membership, role="viewer", user=site.certifier)


def test_a_token_is_stored_as_a_hash_and_stops_when_revoked(site):
    client = APIClient()
    assert client.post("/api/v1/tokens/", {"email": site.viewer.email, "password": "wrong"}).status_code == 401
    made = client.post("/api/v1/tokens/", {"email": site.viewer.email, "password": PASSWORD}).json()
    assert made["token"] not in str(AuthToken.objects.values().get())
    client.credentials(HTTP_AUTHORIZATION=f"Token {made['token']}")
    assert client.get("/api/v1/account/").json()["email"] == site.viewer.email
    assert client.delete(f"/api/v1/tokens/{made['token_key']}/").status_code == 204
    assert client.get("/api/v1/account/").status_code == 401


def test_the_account_page_shows_a_new_token_once(pages):
    token = pages.post("/account/", {"token": ""}).context["new_token"]
    assert APIClient().get("/api/v1/account/", HTTP_AUTHORIZATION=f"Token {token}").status_code == 200
    assert token not in pages.get("/account/").text


def test_changing_a_password_by_api_takes_the_old_one(api, site):
    address = "/api/v1/account/password/"
    assert list(api.post(address, {"old_password": "wrong", "password": NEW_PASSWORD}).json()["errors"]) == [
        "old_password"
    ]
    assert api.post(address, {"old_password": PASSWORD, "password": NEW_PASSWORD}).status_code == 204
    assert User.objects.get(pk=site.preparer.pk).check_password(NEW_PASSWORD)


def test_a_certifier_deletes_an_inventory_with_all_that_is_in_it(site, fab):
    site.estimate(fab)
    client = APIClient()
    client.force_authenticate(site.certifier)
    assert client.delete(f"/api/v1/facilities/{site.facility.pk}/").status_code == 409
    assert client.delete(f"/api/v1/inventories/{fab.pk}/").status_code == 204
    assert not Change.objects.exists()
    assert client.delete(f"/api/v1/facilities/{site.facility.pk}/").status_code == 204


def test_a_certifier_who_is_made_a_viewer_leaves_no_invitation_behind(client, site):
    link, memberships = invite(site, "own.alias@example.com", "certifier"), site.facility.memberships
    members.change_role(membership=memberships.get(user=site.preparer), role="certifier", user=site.certifier)
    members.change_role(membership=memberships.get(user=site.certifier), role="viewer", user=site.preparer)
    assert client.get(link).status_code == 404
