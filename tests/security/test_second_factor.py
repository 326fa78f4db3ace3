import base64

import pytest
from django.core import mail
from django.core.management import CommandError, call_command
from django.test import Client

from inventory.facilities import members
from inventory.security.models import SecondFactor
from inventory.security.rates import Rate
from tests.facilities import PASSWORD, Site
from tests.security.people import Phone, ask_for_token, code_at, mailed_path, with_password, with_token
from tests.submissions import Office

CODE_PAGE, SETUP_PAGE, SETUP_API = "/account/sign-in/code/", "/account/second-factor/", "/api/v1/account/second-factor/"
NEW_PASSWORD = dict.fromkeys(("new_password1", "new_password2"), "another long password")


@pytest.fixture
def phone(site, clock):
    return Phone.set_up_for(site.viewer, clock)


def is_in(client):
    return client.get("/").status_code == 200


def test_the_phone_of_these_tests_agrees_with_the_rfc():
    # RFC 4226, Appendix D, as django-otp's documentation quotes it: counters 0 and 1.
    secret = base64.b32encode(b"12345678901234567890")
    assert [code_at(secret, 29), code_at(secret, 59)] == ["755224", "287082"]


def test_setting_up_on_the_page_takes_the_password_and_a_first_code(site, clock):
    here, elsewhere, script = with_password(site.viewer), with_password(site.viewer), with_token(site.viewer)
    assert "not your present password" in here.post(SETUP_PAGE, {"step": "begin", "password": "wrong"}).text
    phone = Phone(here.post(SETUP_PAGE, {"step": "begin", "password": PASSWORD}).context["secret"], clock)
    assert phone.secret in here.post(SETUP_PAGE, {"step": "confirm", "code": "x"}).text
    assert phone.secret not in elsewhere.post(SETUP_PAGE, {"step": "confirm", "code": "x"}).text
    assert is_in(elsewhere)

    codes = here.post(SETUP_PAGE, {"step": "confirm", "code": phone.next_code()}).context["recovery_codes"]
    assert len(set(codes)) == 10
    assert codes[0].replace("-", "") not in str(SecondFactor.objects.values().get())
    assert (is_in(here), is_in(elsewhere), script.get("/api/v1/account/").status_code) == (True, False, 401)
    assert "second factor was added" in mail.outbox[-1].subject
    assert here.post(SETUP_PAGE, {"step": "begin", "password": PASSWORD}).status_code == 422


def test_setting_up_renewing_and_removing_by_api(site, clock):
    script = with_token(site.viewer)
    assert script.post(SETUP_API, {"password": "wrong"}).status_code == 400
    phone = Phone(script.post(SETUP_API, {"password": PASSWORD}).json()["secret"], clock)
    old = script.post(f"{SETUP_API}confirm/", {"code": phone.next_code()}).json()["recovery_codes"]
    assert script.get(SETUP_API).json() == {"is_on": True, "recovery_codes_left": 10, "required_by": []}
    new = script.post(f"{SETUP_API}recovery-codes/", {"code": old[0]}).json()["recovery_codes"]
    assert script.post(f"{SETUP_API}remove/", {"password": PASSWORD, "code": old[1]}).status_code == 400
    assert script.post(f"{SETUP_API}remove/", {"password": "wrong", "code": new[0]}).status_code == 400
    assert script.post(f"{SETUP_API}remove/", {"password": PASSWORD, "code": new[0]}).status_code == 204
    assert is_in(with_password(site.viewer))


def test_signing_in_takes_a_code_and_goes_on_to_the_page_wanted(site, phone):
    client, wanted = with_password(site.viewer), site.facility.get_absolute_url()
    step, session = client.get(wanted).url, client.session.session_key
    assert "This code is wrong" in client.post(step, {"code": "000000"}).text
    assert client.post(step, {"code": phone.next_code()}).url == wanted
    assert is_in(client)
    assert client.session.session_key != session
    assert client.get(f"{CODE_PAGE}?next=//elsewhere.example/").url == "/"


def test_each_code_works_once_and_only_near_its_time(site, phone, clock):
    def works(code):
        return with_password(site.viewer).post(CODE_PAGE, {"code": code}).status_code == 302

    for code in (phone.next_code(), phone.recovery_codes[0].upper()):
        assert (works(code), works(code)) == (True, False)
    old, late = phone.next_code(), phone.next_code()
    clock.advance(seconds=30)
    assert (works(old), works(late)) == (False, True)


def test_guessing_codes_is_stopped_even_from_new_sessions_and_by_api(site, phone, settings, clock):
    settings.THROTTLE_RATES = settings.THROTTLE_RATES | {"code": Rate(3, 3600)}
    for _ in range(3):
        assert with_password(site.viewer).post(CODE_PAGE, {"code": "x"}).status_code == 422
    assert with_password(site.viewer).post(CODE_PAGE, {"code": phone.next_code()}).status_code == 429
    assert ask_for_token(site.viewer, code=phone.next_code()).status_code == 429
    clock.advance(hours=1)
    assert ask_for_token(site.viewer, code=phone.next_code()).status_code == 201


def test_making_a_token_takes_a_code(site, phone):
    assert list(ask_for_token(site.viewer).json()["errors"]) == ["code"]
    assert with_token(site.viewer, code=phone.next_code()).get("/api/v1/facilities/").status_code == 200
    client = with_password(site.viewer)
    client.post(CODE_PAGE, {"code": phone.next_code()})
    assert not client.post("/account/", {"token": ""}).context["new_token"]
    assert client.post("/account/", {"token": "", "code": phone.next_code()}).context["new_token"]


def test_resetting_a_password_takes_a_code_and_revokes_tokens(site, phone):
    client, script = Client(), with_token(site.viewer, code=phone.next_code())
    client.post("/account/reset/", {"email": site.viewer.email})
    page, code = client.get(mailed_path()).url, phone.recovery_codes[0]
    assert client.post(page, NEW_PASSWORD).status_code == 200
    assert "This code is wrong" in client.post(page, NEW_PASSWORD | {"code": "000000"}).text
    assert "too short" in client.post(page, dict.fromkeys(NEW_PASSWORD, "short") | {"code": code}).text
    assert client.post(page, NEW_PASSWORD | {"code": code}).status_code == 302
    assert (is_in(client), script.get("/api/v1/account/").status_code) == (False, 401)


def test_an_invitation_is_no_way_around_the_code(site, phone):
    other = Site("Other Plant")
    members.invite(facility=other.facility, email=site.viewer.email, role="viewer", user=other.certifier)
    client, link = with_password(site.viewer), mailed_path()
    assert client.post(link).url.startswith(CODE_PAGE)
    assert client.post(f"/api/v1{link}accept/").status_code == 403
    assert other.facility.role_of(site.viewer) == ""
    client.post(CODE_PAGE, {"code": phone.next_code()})
    assert client.post(link, follow=True).context["facility"] == other.facility


def test_an_agency_requires_it_of_its_facilities_members(site, clock):
    office, stranger = Office().take_on(site), Site("Other Plant").viewer
    client, script = with_password(site.viewer), with_token(site.viewer)
    with_password(office.administrator).post(f"/agencies/{office.agency.pk}/second-factor/", {"of_members": "on"})
    assert "AIR District requires a second factor" in client.get("/", follow=True).text
    assert client.get("/api/v1/facilities/").status_code == 403
    assert "AIR District requires a second factor" in script.get("/api/v1/facilities/").json()["detail"]
    assert is_in(with_password(office.reviewer))
    assert is_in(with_password(stranger))

    phone = Phone(script.post(SETUP_API, {"password": PASSWORD}).json()["secret"], clock)
    script.post(f"{SETUP_API}confirm/", {"code": phone.next_code()})
    assert script.get("/api/v1/facilities/").status_code == 200
    script.post(f"{SETUP_API}remove/", {"password": PASSWORD, "code": phone.next_code()})
    assert script.get("/api/v1/facilities/").status_code == 403

    members.invite(facility=site.facility, email="new@example.com", role="viewer", user=site.certifier)
    joined = Client().post(mailed_path(), {"password": PASSWORD}, follow=True)
    assert joined.request["PATH_INFO"] == SETUP_PAGE


def test_an_agency_requires_it_of_its_staff_once_its_administrator_has_one(site, clock):
    office, rule = Office().take_on(site), {"of_staff": True, "of_members": False}
    address = f"/api/v1/agencies/{office.agency.pk}/second-factor/"
    assert with_token(office.administrator).put(address, rule).status_code == 409
    script = with_token(office.administrator, code=Phone.set_up_for(office.administrator, clock).next_code())
    assert script.put(address, rule).json() == rule | {"staff_without": 1, "members_without": 3}
    assert (is_in(with_password(office.reviewer)), is_in(with_password(site.viewer))) == (False, True)


def test_the_operator_removes_a_lost_second_factor(site, phone):
    call_command("remove_second_factor", site.viewer.email.upper())
    assert is_in(with_password(site.viewer))
    assert mail.outbox[-1].to == [site.viewer.email]
    with pytest.raises(CommandError, match="no account"):
        call_command("remove_second_factor", site.viewer.email)
