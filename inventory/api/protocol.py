"""How every API request is parsed, paged and refused. The settings name these, so they import no DRF view."""

from collections.abc import Iterator, Mapping
from typing import IO, Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from rest_framework import exceptions
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import JSONParser
from rest_framework.response import Response

from estimation.errors import WHOLE_RECORD, InvalidInputsError
from inventory.errors import ConflictError
from inventory.security.refusals import ThrottledError

DEEPEST_JSON = 20
_TOO_DEEP = f"This JSON is nested too deeply. No request needs more than {DEEPEST_JSON} levels."
NOT_FOUND = "There is no such thing, or it is not yours to see."
# The end of what `get_object_or_404` says.
_NAMES_A_MODEL = "matches the given query."
_HOW_TO_SIGN_IN = "Send the header `Authorization: Token …` (not Bearer), with a token from `POST /api/v1/tokens/`."


class ObjectParser(JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> dict[str, Any]:
        try:
            body = super().parse(stream, media_type, parser_context)
        except RecursionError:
            raise exceptions.ParseError(_TOO_DEEP) from None
        if not isinstance(body, dict):
            raise exceptions.ParseError("Send a JSON object.")
        level: list[Any] = [body]
        for _ in range(DEEPEST_JSON):
            inside = (item for holder in level for item in (holder.values() if isinstance(holder, dict) else holder))
            level = [item for item in inside if isinstance(item, dict | list)]
        if level:
            raise exceptions.ParseError(_TOO_DEEP)
        return body


class AnyAccept(DefaultContentNegotiation):
    """For a route that answers with a file, which a client may well ask for by its type. Refusals stay JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every 400 is `{"errors": {field: [messages]}}`. Any other refusal is `{"detail": message}`."""
    from rest_framework.views import exception_handler  # That module reads the settings that name this one.

    if isinstance(error, InvalidInputsError):
        return Response({"errors": _printable(error.errors)}, status=400)
    if isinstance(error, exceptions.ValidationError | exceptions.ParseError):
        detail = error.detail if isinstance(error.detail, dict) else {WHOLE_RECORD: error.detail}
        return Response({"errors": {name: list(_messages(value)) for name, value in detail.items()}}, status=400)
    if isinstance(error, ThrottledError):
        return Response({"detail": str(error)}, status=429, headers=error.headers)
    if isinstance(error, ConflictError):
        return Response({"detail": str(error)}, status=409)
    if isinstance(error, PermissionDenied) and error.args:
        return Response({"detail": str(error)}, status=403)
    if isinstance(error, Http404) and (not error.args or str(error).endswith(_NAMES_A_MODEL)):
        return Response({"detail": NOT_FOUND}, status=404)
    if isinstance(error, exceptions.NotAuthenticated):
        error.detail = exceptions.ErrorDetail(_HOW_TO_SIGN_IN)
    return exception_handler(error, context)


def _printable(errors: Mapping[str, list[str]]) -> dict[str, list[str]]:
    """The name of an unknown field is the client's own text, and may be half a surrogate pair."""
    return {name.encode(errors="replace").decode(): messages for name, messages in errors.items()}


def _messages(detail: Any) -> Iterator[str]:
    if isinstance(detail, dict | list):
        for item in detail.values() if isinstance(detail, dict) else detail:
            yield from _messages(item)
    else:
        yield str(detail)
