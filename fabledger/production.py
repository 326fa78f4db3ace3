"""Settings for a site behind TLS: `DJANGO_SETTINGS_MODULE=fabledger.production`. See docs/security.md."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from fabledger.settings import *  # noqa: F403
from fabledger.settings import env, listed_in

SECRET_KEY = env.str("FABLEDGER_SECRET_KEY", default="")
if len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 5:
    raise ImproperlyConfigured("Set FABLEDGER_SECRET_KEY to 50 or more random characters: openssl rand -hex 32")

ALLOWED_HOSTS = listed_in("FABLEDGER_ALLOWED_HOSTS")
if not ALLOWED_HOSTS or "*" in ALLOWED_HOSTS:
    raise ImproperlyConfigured("Set FABLEDGER_ALLOWED_HOSTS to the site's host names, such as air.example.gov.")

SITE_URL = env.str("FABLEDGER_URL", default="").rstrip("/") or f"https://{ALLOWED_HOSTS[0].lstrip('.')}"
if urlsplit(SITE_URL).scheme != "https":
    raise ImproperlyConfigured("Set FABLEDGER_URL to the https:// address that users see, or leave it out.")
CSRF_TRUSTED_ORIGINS = [SITE_URL]

DEBUG = False
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
SECURE_HSTS_SECONDS = 365 * 86_400
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
