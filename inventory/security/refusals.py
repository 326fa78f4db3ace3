"""Refusals made outside any view. The API gets them as JSON, in its usual shapes, and a browser as a page."""

import math
import sys
from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from estimation.errors import WHOLE_RECORD

MB = 2**20
# SQLSTATE prefixes: the connection failed; the server is short of resources; it is starting or stopping.
_AWAY_STATES = ("08", "53", "57P")
_HEADINGS = {413: "That is too large", 429: "Too many attempts", 503: "Fabledger is not available just now"}


class ThrottledError(Exception):
    def __init__(self, seconds: int) -> None:
        wait = f"{seconds} seconds" if seconds <= 90 else f"{math.ceil(seconds / 60)} minutes"
        super().__init__(f"There have been too many attempts. Try again in {wait}.")
        self.headers = {"Retry-After": str(seconds)}


def is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/") and request.path_info != "/api/v1/docs/"


def refuse(request: HttpRequest, status: int, reason: str, headers: dict[str, str] | None = None) -> HttpResponse:
    """Reads neither the database nor the request's body."""
    if is_api(request):
        body = {"errors": {WHOLE_RECORD: [reason]}} if status == HTTPStatus.BAD_REQUEST else {"detail": reason}
        return JsonResponse(body, status=status, headers=headers)
    context = {"heading": _HEADINGS.get(status, "That request was refused"), "exception": reason}
    return HttpResponse(render_to_string("security/refused.html", context), status=status, headers=headers)


def too_large(megabytes: int) -> str:
    return f"This request is larger than {megabytes} MB, so nothing was saved. Split it, and send one part at a time."


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig):
        return refuse(request, 413, too_large(settings.DATA_UPLOAD_MAX_MEMORY_SIZE // MB))
    reasons: dict[type[Exception], str] = {
        TooManyFieldsSent: f"This request has more than {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields. Send fewer.",
        TooManyFilesSent: f"This request has more than {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Send fewer.",
        DisallowedHost: "This site does not go by that host name. Its operator can add it to FABLEDGER_ALLOWED_HOSTS.",
    }
    return refuse(request, 400, reasons.get(type(exception), "This request is malformed, so nothing was saved."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_api(request):
        return refuse(request, 404, "There is no such route. They are listed at /api/v1/docs/.")
    return defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """Here rather than in a middleware, since reading the session can fail before any view is reached."""
    if _is_database_away(sys.exception()):
        reason = "The database is not answering. What was saved before is safe. Try again in a minute."
        return refuse(request, 503, reason, {"Retry-After": "30"})
    if is_api(request):
        return refuse(request, 500, "Something went wrong on our side. It is logged under this X-Request-ID.")
    return defaults.server_error(request)


def _is_database_away(error: BaseException | None) -> bool:
    state = getattr(error and error.__cause__, "sqlstate", None)
    return isinstance(error, OperationalError | InterfaceError) and (state is None or state.startswith(_AWAY_STATES))
