from concurrent.futures import ThreadPoolExecutor

import pytest
from axes.models import AccessAttempt
from django.core import mail
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.test import Client
from rest_framework.test import APIClient

from inventory.security import throttles
from inventory.security.models import Counter
from inventory.security.rates import Rate, parse_rate
from inventory.security.refusals import ThrottledError
from tests.facilities import PASSWORD
from tests.security.people import ask_for_token, with_password, with_token


@pytest.fixture
def limit(settings):
    def set_limits(**most):
        settings.THROTTLE_RATES = settings.THROTTLE_RATES | {scope: Rate(count, 600) for scope, count in most.items()}

    return set_limits


def test_rates_are_read_from_text():
    assert [parse_rate("X", text) for text in ("100/15m", "5/h", "off")] == [(100, 900), (5, 3600), None]
    with pytest.raises(ImproperlyConfigured, match="X is '0/h'"):
        parse_rate("X", "0/h")


def test_the_api_counts_each_user_whatever_the_token_and_starts_afresh(site, limit, clock):
    first, second, colleague = with_token(site.viewer), with_token(site.viewer), with_token(site.preparer)
    limit(api=2)
    assert [script.get("/api/v1/account/").status_code for script in (first, second, colleague)] == [200] * 3
    clock.advance(minutes=4)
    refusal = first.get("/api/v1/account/")
    assert (refusal.status_code, refusal["Retry-After"]) == (429, "360")
    assert "Try again in 6 minutes" in refusal.json()["detail"]
    clock.advance(minutes=6)
    assert first.get("/api/v1/account/").status_code == 200
    assert Counter.objects.count() == 1


def test_visitors_count_by_address_on_pages_and_api_whatever_they_forward(db, limit):
    def status(address, **headers):
        return APIClient().get("/api/v1/methods/direct/", REMOTE_ADDR=address, **headers).status_code

    limit(anonymous=1)
    assert [status("192.0.2.1"), status("192.0.2.2"), status("2001:db8::1")] == [200] * 3
    assert [status("192.0.2.1", HTTP_X_FORWARDED_FOR="192.0.2.3"), status("2001:db8::2")] == [429] * 2
    assert Client().post("/calculators/direct/", REMOTE_ADDR="192.0.2.1").status_code == 429


def test_one_address_cannot_try_a_password_on_account_after_account(site, limit):
    def sign_in(email, address="127.0.0.1"):
        return Client().post("/account/sign-in/", {"username": email, "password": PASSWORD}, REMOTE_ADDR=address)

    limit(sign_in=3)
    assert [sign_in(site.viewer.email).status_code for _ in range(4)] == [302] * 4
    assert [sign_in(f"{number}@example.com").status_code for number in range(4)] == [200, 200, 200, 429]
    assert ask_for_token(site.viewer).status_code == 429
    assert sign_in(site.viewer.email, "192.0.2.1").status_code == 302


def test_wrong_passwords_count_together_wherever_they_are_typed_and_are_not_stored(site):
    client = with_password(site.viewer)
    for _ in range(3):
        ask_for_token(site.viewer, password="a near miss")
        client.post("/account/second-factor/", {"step": "begin", "password": "a near miss"})
        client.post("/account/password/", {"old_password": "a near miss", "new_password1": "a near miss"})
    assert ask_for_token(site.viewer, password="a near miss").status_code == 429
    assert ask_for_token(site.viewer).status_code == 429
    assert "near" not in str(list(AccessAttempt.objects.values()))


def test_resets_are_limited_by_mailbox_and_by_address_without_telling_who_has_an_account(site, limit):
    def by_page(email):
        return Client().post("/account/reset/", {"email": email}).status_code

    def by_api(email):
        return APIClient().post("/api/v1/account/password-reset/", {"email": email}).status_code

    limit(reset=6, reset_account=2)
    for email in (site.viewer.email, "nobody@example.com"):
        assert [by_page(email), by_api(email.upper()), by_page(email)] == [302, 204, 429]
    assert by_api(site.preparer.email) == 429
    assert len(mail.outbox) == 2


def test_connections_that_count_at_once_share_one_limit(db, limit):
    def on_own_connection(work):
        try:
            return work()
        finally:
            connection.close()

    def passed():
        for count in range(30):
            try:
                throttles.spend("api", "crowd")
            except ThrottledError:
                return count
        return 30

    limit(api=25)
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(on_own_connection, [passed] * 4))
        pool.submit(on_own_connection, lambda: throttles.forget("api", "crowd")).result()
    assert sum(counts) == 25
