"""Settings come from the environment. docs/running.md and docs/security.md list the variables."""

import ipaddress
import secrets
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

import environ
import font_source_sans_pro
from django.core.exceptions import ImproperlyConfigured

from inventory.security.rates import parse_rate

env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
# The wheel holds templates and static files inside this package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent


def _apps_within(package: str) -> list[str]:
    """A package and each of its subjects that is an app of its own."""
    spec = find_spec(package)
    folder = Path(spec.origin or "").parent if spec else Path(package)
    return [package, *sorted(f"{package}.{path.parent.name}" for path in folder.glob("*/apps.py"))]


def listed_in(name: str) -> list[str]:
    return [one.strip() for one in env.list(name, default=[]) if one.strip()]


DEBUG = env.bool("FABLEDGER_DEBUG", default=False)
# Commands that sign nothing work without a key. The web server refuses to start without one: see wsgi.py.
HAS_SECRET_KEY = bool(env.str("FABLEDGER_SECRET_KEY", default=""))
SECRET_KEY = env.str("FABLEDGER_SECRET_KEY", default="") or secrets.token_urlsafe(50)
# Links in e-mail use this, never the Host header of a request.
SITE_URL = env.str("FABLEDGER_URL", default="").rstrip("/") or "http://127.0.0.1:8000"
if not SITE_URL.startswith(("http://", "https://")):
    raise ImproperlyConfigured("Set FABLEDGER_URL to a whole address, such as https://air.example.gov.")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname or "", "127.0.0.1", "localhost", *listed_in("FABLEDGER_ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https://")
try:
    TRUSTED_PROXIES = [ipaddress.ip_network(proxy, strict=False) for proxy in listed_in("FABLEDGER_TRUSTED_PROXIES")]
except ValueError as error:
    raise ImproperlyConfigured(f"Set FABLEDGER_TRUSTED_PROXIES to addresses or networks: {error}.") from None

PROJECT_APPS = [*_apps_within("inventory"), *_apps_within("reporting")]
INSTALLED_APPS = [
    *PROJECT_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.postgres",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "pgtrigger",
    "rest_framework",
]
MIDDLEWARE = [
    "fabledger.middleware.request_id",
    "fabledger.middleware.content_security_policy",
    "fabledger.middleware.health_on_any_host",
    "fabledger.proxies.trusted_proxies",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "fabledger.middleware.refuse_nul_in_address",
    "inventory.security.sizes.SizeLimit",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "fabledger.middleware.AppendSlash",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "inventory.security.gate.Gate",
    "inventory.security.gate.AnonymousLimit",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "fabledger.middleware.sign_in_as_whole_page",
    "fabledger.middleware.RefusalPage",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "fabledger.urls"
WSGI_APPLICATION = "fabledger.wsgi.application"

DATABASES = {"default": env.db_url_config(env.str("DATABASE_URL", default="") or "postgres:///fabledger")}
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = env.str("REDIS_URL", default="") or "redis://127.0.0.1:6379/0"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 3}
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1}
CELERY_TASK_QUEUES = {name: {"routing_key": name} for name in ("quick", "heavy")}
CELERY_TASK_DEFAULT_QUEUE = "heavy"
CELERY_TASK_SOFT_TIME_LIMIT = 3000
CELERY_TASK_TIME_LIMIT = 3300
# A process that a large job has swollen is replaced, which gives the memory back. In kilobytes.
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 450_000
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_IMPORTS = ["inventory.jobs"]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.static", "inventory.templatetags.pages"],
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("fonts", Path(font_source_sans_pro.__file__).parent / "files")]
# There are few files and no build step, so they are served from where they are installed.
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "inventory.User"
AUTHENTICATION_BACKENDS = [
    "inventory.security.throttles.AddressLimitBackend",
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = 0.25  # hours
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_FORM_FIELD = "username"
AXES_RESET_ON_SUCCESS = True
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_VERBOSE = False
# django-axes stores the form of each failed attempt, but for these fields and `password`.
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "old_password", "new_password1", "new_password2", "code"]
THROTTLE_RATES = {
    scope: parse_rate(name := f"FABLEDGER_RATE_{scope.upper()}", env.str(name, default="") or default)
    for scope, default in {
        "api": "20000/10m",
        "anonymous": "5000/10m",
        "sign_in": "100/15m",
        "code": "10/h",
        "reset": "100/h",
        "reset_account": "5/h",
    }.items()
}
TOKEN_MOST_DAYS = env.int("FABLEDGER_TOKEN_MOST_DAYS", default=365)
TOKEN_DAYS = min(env.int("FABLEDGER_TOKEN_DAYS", default=90), TOKEN_MOST_DAYS)
PASSWORD_RESET_TIMEOUT = 86_400

vars().update(env.email_url_config(env.str("EMAIL_URL", default="") or "consolemail://"))
DEFAULT_FROM_EMAIL = env.str("FABLEDGER_FROM_EMAIL", default="") or "fabledger@localhost"
# Mail is sent during a request, so a server that never answers would hold its thread for ever.
EMAIL_TIMEOUT = 10

USE_TZ = True
TIME_ZONE = "UTC"
USE_I18N = False
FORMAT_MODULE_PATH = "fabledger.formats"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 2**20

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "inventory.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["inventory.api.authentication.Throttle"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["inventory.api.protocol.ObjectParser"],
    "DEFAULT_PAGINATION_CLASS": "inventory.api.protocol.Pagination",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "inventory.api.schema.Schema",
    "EXCEPTION_HANDLER": "inventory.api.protocol.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Fabledger API",
    "DESCRIPTION": "Everything that the pages do. Send `Authorization: Token …`, with a token from `POST /tokens/`.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inline: many records have a `method` or a `role`, each with choices of its own.
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "inventory.logs.Formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "pint": {"level": "ERROR"}},
}
