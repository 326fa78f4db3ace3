"""Takes the client's address and scheme from the proxies that the operator named, and from nobody else."""

import ipaddress
import logging
from functools import lru_cache

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from fabledger.middleware import Handler

logger = logging.getLogger(__name__)
# gunicorn believes these from any process on this machine, whether or not the operator named it.
_SCHEME_HEADERS = ("HTTP_X_FORWARDED_PROTO", "HTTP_X_FORWARDED_PROTOCOL", "HTTP_X_FORWARDED_SSL")


def trusted_proxies(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        meta = request.META
        peer = meta.get("REMOTE_ADDR") or "127.0.0.1"  # A Unix socket has no address.
        if any(header in meta for header in _SCHEME_HEADERS):
            is_https = _is_named(peer) and meta.get(_SCHEME_HEADERS[0], "").rpartition(",")[2].strip() == "https"
            meta["wsgi.url_scheme"] = "https" if is_https else "http"
            if not _is_named(peer):
                _warn_once(peer)
        meta["REMOTE_ADDR"] = _client(peer, meta.get("HTTP_X_FORWARDED_FOR", ""))
        return get_response(request)

    return middleware


def _client(peer: str, forwarded: str) -> str:
    """Each proxy appends the address that it saw. Left of the last that a named proxy wrote, the client may lie."""
    client = peer
    for hop in reversed(forwarded.split(",")):
        if not _is_named(client) or not (address := _address(hop.strip())):
            break
        client = str(address)
    return client


def _is_named(text: str) -> bool:
    address = _address(text)
    return address is not None and any(address in network for network in settings.TRUSTED_PROXIES)


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


@lru_cache(maxsize=100)
def _warn_once(peer: str) -> None:
    logger.warning(
        "Ignoring the forwarded headers of %s. If it is your proxy, add it to FABLEDGER_TRUSTED_PROXIES.", peer
    )
