"""Who is asking, whether their token reaches this far, and whether they ask too often."""

from typing import Any

from knox import auth
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.throttling import BaseThrottle

from inventory.accounts.tokens import is_read_only
from inventory.security import throttles
from inventory.security.gate import why_setup_is_owed

# A POST to these changes no record: it calculates, or makes a file that takes too long for a GET to wait for.
_READING_POSTS = ("api:calculate-", "api:printouts-list", "api:run-audit")


class TokenAuthentication(auth.TokenAuthentication):
    """The limits are checked here and not in a permission class, which a view may replace with its own."""

    def authenticate(self, request: Any) -> Any:
        if found := super().authenticate(request):
            (user, token), route = found, request.resolver_match.view_name
            if is_read_only(token) and request.method not in SAFE_METHODS and not route.startswith(_READING_POSTS):
                raise PermissionDenied("This token is read-only.")
            if reason := why_setup_is_owed(user, route):
                raise PermissionDenied(reason)
        return found

    def authenticate_credentials(self, token: bytes) -> Any:
        try:
            # Knox would raise something else on bytes that it cannot decode or look up.
            if token.isalnum():
                return super().authenticate_credentials(token)
        except AuthenticationFailed:
            pass
        raise AuthenticationFailed("This token is wrong, has expired or was revoked.")


class Throttle(BaseThrottle):
    """By user, so that neither more tokens nor colleagues at the same address change anyone's share."""

    def allow_request(self, request: Any, view: Any) -> bool:
        if request.user.is_authenticated:
            throttles.spend("api", request.user.pk)
        else:
            throttles.spend("anonymous", throttles.address_of(request))
        return True
