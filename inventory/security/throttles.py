"""Counts requests in Postgres, so that a limit holds across web processes and does not depend on Redis."""

import hashlib
import ipaddress
import math
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import connection
from django.utils import timezone

from inventory.security.models import Counter
from inventory.security.rates import Rate
from inventory.security.refusals import ThrottledError

# One statement, so that two processes cannot both read the same count. Each new window clears out those that ended.
_COUNT = """
WITH counted AS (
    INSERT INTO security_counter AS old (key, count, ends_at) VALUES (%(key)s, 1, %(end)s)
    ON CONFLICT (key) DO UPDATE SET
        count = CASE WHEN old.ends_at > %(now)s THEN old.count + 1 ELSE 1 END,
        ends_at = CASE WHEN old.ends_at > %(now)s THEN old.ends_at ELSE %(end)s END
    RETURNING count, ends_at
), cleared AS (
    DELETE FROM security_counter WHERE (SELECT count FROM counted) = 1 AND key IN (
        SELECT key FROM security_counter WHERE ends_at <= %(now)s AND key <> %(key)s FOR UPDATE SKIP LOCKED
    )
)
SELECT count, ends_at FROM counted
"""


def spend(scope: str, who: object) -> None:
    """Count one more, and refuse it if it is one too many. Call it outside any transaction that may roll back."""
    if rate := settings.THROTTLE_RATES[scope]:
        count, ends_at = _count(_key(scope, who), rate)
        if count > rate.most:
            raise _refusal(ends_at)


def forget(scope: str, who: object) -> None:
    Counter.objects.filter(key=_key(scope, who)).delete()


def address_of(request: Any) -> str:
    """An IPv6 subscriber has a whole /64 to choose addresses from, so that counts as one."""
    given = str(request.META.get("REMOTE_ADDR", ""))
    try:
        address = ipaddress.IPv6Address(given)
    except ValueError:
        return given
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))


class AddressLimitBackend:
    """Stops one address from trying a few passwords on each of many accounts. django-axes guards each account."""

    def authenticate(self, request: Any, **credentials: Any) -> None:
        if request is not None and (rate := settings.THROTTLE_RATES["sign_in"]):
            key = _key("sign_in", address_of(request))
            if spent := Counter.objects.filter(key=key, count__gte=rate.most, ends_at__gt=timezone.now()).first():
                raise _refusal(spent.ends_at)


def count_wrong_password(request: Any = None, **signal: Any) -> None:
    if request is not None and (rate := settings.THROTTLE_RATES["sign_in"]):
        _count(_key("sign_in", address_of(request)), rate)


def _count(key: str, rate: Rate) -> tuple[int, datetime]:
    now = timezone.now()
    end = now + timedelta(seconds=rate.seconds)
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, {"key": key, "now": now, "end": end})
        count, ends_at = cursor.fetchone()
    return count, ends_at


def _key(scope: str, who: object) -> str:
    return f"{scope}:{hashlib.sha256(str(who).encode(errors='replace')).hexdigest()[:32]}"


def _refusal(ends_at: datetime) -> ThrottledError:
    return ThrottledError(max(1, math.ceil((ends_at - timezone.now()).total_seconds())))
