"""Refuses an oversized request by its stated length, before any of it is read."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from inventory.materials.services import LARGEST_ATTACHMENT_MB
from inventory.security.refusals import MB, refuse, too_large
from inventory.spreadsheets.files.grid import LARGEST_FILE_MB

# The packages whose views take files larger than any other request.
_UPLOADS_MB = {"inventory.spreadsheets": LARGEST_FILE_MB, "inventory.materials": LARGEST_ATTACHMENT_MB}
_MOST_DISCARDED_MB = 500


class SizeLimit(MiddlewareMixin):
    """Must come before the CSRF check, which reads the whole form."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        stated = str(request.META.get("CONTENT_LENGTH") or "")
        if "Transfer-Encoding" in request.headers and not stated:
            # Django reads such a body as empty, and an empty PATCH would seem to have been saved.
            return _then_discard(request, refuse(request, 411, "Send the body with a Content-Length header."))
        most_mb, room = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // MB, 0
        if request.content_type == "multipart/form-data":
            # Room for the form around the file. A file that is only just too large is refused beside its field.
            most_mb, room = _UPLOADS_MB.get(view.__module__.rpartition(".")[0], most_mb), MB
        if stated.isdecimal() and int(stated) > most_mb * MB + room:
            return _then_discard(request, refuse(request, 413, too_large(most_mb)))
        return None


def _then_discard(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """Once the refusal is sent, read on. A client that is cut off while it sends shows a reset, not our reason."""

    def discard() -> None:
        with suppress(OSError):
            for _ in range(_MOST_DISCARDED_MB):
                if not request.read(MB):
                    break

    response._resource_closers.append(discard)  # type: ignore[attr-defined]
    return response
