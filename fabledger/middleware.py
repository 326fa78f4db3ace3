"""Rules for every response."""

import secrets
from collections.abc import Callable
from urllib.parse import unquote

from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware
from django.shortcuts import render
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh

from estimation.errors import InvalidInputsError
from fabledger import health
from inventory.errors import ConflictError
from inventory.logs import logging_as
from inventory.security.refusals import ThrottledError, refuse

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def request_id(get_response: Handler) -> Handler:
    """Each log line and each response carries an id, by which a user's report is found in the logs."""

    def middleware(request: HttpRequest) -> HttpResponse:
        identifier = secrets.token_hex(6)
        with logging_as(f"request:{identifier}"):
            response = get_response(request)
        response["X-Request-ID"] = identifier
        return response

    return middleware


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def health_on_any_host(get_response: Handler) -> Handler:
    """A load balancer asks over plain HTTP, and by whatever address this process happens to have."""

    def middleware(request: HttpRequest) -> HttpResponse:
        return health.healthz(request) if request.path_info == "/healthz" else get_response(request)

    return middleware


def refuse_nul_in_address(get_response: Handler) -> Handler:
    """Postgres cannot compare text that holds a NUL, so no filter or search may be given one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if "\x00" in request.path or "\x00" in unquote(request.META.get("QUERY_STRING", "")):
            return refuse(request, 400, "The address holds a NUL character. Take it out.")
        return get_response(request)

    return middleware


class AppendSlash(CommonMiddleware):
    """With a 301, a client would send its POST again as a GET, get a 200 and have saved nothing."""

    response_redirect_class = type("Redirect308", (HttpResponsePermanentRedirect,), {"status_code": 308})


def sign_in_as_whole_page(get_response: Handler) -> Handler:
    """Once a session has ended, htmx would otherwise put the sign-in page inside a table."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        target = response.get("Location", "")
        if "HX-Request" in request.headers and target.startswith((reverse("sign-in"), reverse("second-factor"))):
            return HttpResponseClientRefresh()
        return response

    return middleware


class RefusalPage(MiddlewareMixin):
    """Shows the reason for a refusal that a page has no better place for."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, ThrottledError):
            return refuse(request, 429, str(exception), exception.headers)
        if isinstance(exception, ConflictError | InvalidInputsError):
            status = 409 if isinstance(exception, ConflictError) else 400
            return render(request, "refused.html", {"exception": str(exception)}, status=status)
        return None
