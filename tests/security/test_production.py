import importlib
import ipaddress
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

from fabledger import health
from tests.stack import fabledger

ENVIRONMENT = {"FABLEDGER_SECRET_KEY": "0123456789abcdef" * 4, "FABLEDGER_ALLOWED_HOSTS": "air.example.gov"}


def production_settings(monkeypatch, **changes):
    for name, value in (ENVIRONMENT | {"FABLEDGER_URL": ""} | changes).items():
        monkeypatch.setenv(name, value)
    monkeypatch.delitem(sys.modules, "fabledger.production", raising=False)
    return importlib.import_module("fabledger.production")


@pytest.fixture
def behind_proxy(db, settings, monkeypatch):
    production = production_settings(monkeypatch)
    for name in ("ALLOWED_HOSTS", "SECURE_SSL_REDIRECT", "SECURE_HSTS_SECONDS", "CSRF_COOKIE_SECURE"):
        setattr(settings, name, getattr(production, name))
    settings.TRUSTED_PROXIES = [ipaddress.ip_network("10.0.0.0/24")]
    return Client(headers={"Host": "air.example.gov", "X-Forwarded-Proto": "https"}, REMOTE_ADDR="10.0.0.1")


def test_the_deployment_check_is_clean():
    environment = ENVIRONMENT | {"DJANGO_SETTINGS_MODULE": "fabledger.production", "FABLEDGER_DEBUG": "on"}
    done = fabledger("manage", "check", "--deploy", "--fail-level=DEBUG", **environment)
    assert "no issues (0 silenced)" in done.stdout, done.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FABLEDGER_SECRET_KEY", ""),
        ("FABLEDGER_SECRET_KEY", "change me"),
        ("FABLEDGER_ALLOWED_HOSTS", ""),
        ("FABLEDGER_ALLOWED_HOSTS", "air.example.gov,*"),
        ("FABLEDGER_URL", "http://air.example.gov"),
    ],
)
def test_production_refuses_to_start(monkeypatch, name, value):
    with pytest.raises(ImproperlyConfigured, match=f"Set {name}"):
        production_settings(monkeypatch, **{name: value})


def test_only_a_named_proxy_is_believed_about_the_scheme(behind_proxy):
    page = behind_proxy.get("/account/sign-in/")
    assert (page.status_code, page["Strict-Transport-Security"]) == (200, "max-age=31536000")
    assert page.cookies["csrftoken"]["secure"]
    # gunicorn has by now believed the header of any local process, which `secure` stands for.
    forged = behind_proxy.get("/account/sign-in/", REMOTE_ADDR="127.0.0.1", secure=True)
    assert (forged.status_code, forged.url) == (301, "https://air.example.gov/account/sign-in/")
    assert behind_proxy.get("/", headers={"Host": "elsewhere.example"}).status_code == 400


@pytest.mark.parametrize(
    ("peer", "forwarded", "client"),
    [
        ("10.0.0.1", "192.0.2.7", "192.0.2.7"),
        ("10.0.0.1", "198.51.100.1, 192.0.2.7, 10.0.0.2", "192.0.2.7"),
        ("::ffff:10.0.0.1", "2001:db8::1", "2001:db8::1"),
        ("10.0.0.1", "192.0.2.7, nonsense", "10.0.0.1"),
        ("10.0.0.1", "", "10.0.0.1"),
        ("192.0.2.9", "192.0.2.7", "192.0.2.9"),
    ],
)
def test_only_a_named_proxy_is_believed_about_the_address(behind_proxy, peer, forwarded, client):
    response = behind_proxy.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)
    assert response.wsgi_request.META["REMOTE_ADDR"] == client


def test_health_answers_inside_on_plain_http(behind_proxy, monkeypatch):
    monkeypatch.setattr(health, "_answers", lambda probe: True)
    assert Client().get("/healthz", headers={"Host": "10.0.0.8:8000"}).status_code == 200
