"""Holds back a user who owes a second factor. It stands before every view, so no way of signing in goes around it."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from inventory.models import User
from inventory.security import throttles
from inventory.security.refusals import ThrottledError, is_api, refuse
from inventory.security.second_factor import factor_of, required_by

_PASSED = "second_factor"
_ALWAYS_OPEN = {"sign-in", "sign-out", "sign-in-code", "password-reset", "password-choose"}
# What someone needs in order to set one up.
_OPEN_FOR_SETUP = {
    "second-factor",
    "api:account",
    "api:docs",
    "api:schema",
    "api:second-factor",
    "api:second-factor-confirm",
    "api:tokens-detail",
    "api:tokens-list",
}


def mark_passed(request: HttpRequest, user: User) -> None:
    """The session has shown a code from the user's present second factor."""
    factor = factor_of(user)
    request.session.cycle_key()
    request.session[_PASSED] = factor and factor.pk


def owes_code(request: HttpRequest, user: User) -> bool:
    factor = factor_of(user)
    return factor is not None and request.session.get(_PASSED) != factor.pk


def why_setup_is_owed(user: User, route: str) -> str:
    """Empty where the user may go on to that route."""
    if route in _OPEN_FOR_SETUP or not (names := required_by(user)) or factor_of(user):
        return ""
    return f"{names[0]} requires a second factor. Set one up on your account page, or at account/second-factor/."


class Gate(MiddlewareMixin):
    """For sessions. A token is checked when it is made, and by `inventory.api.authentication` when it is used."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        user, route = request.user, request.resolver_match.view_name if request.resolver_match else ""
        if not isinstance(user, User) or route in _ALWAYS_OPEN:
            return None
        if owes_code(request, user):
            reason, page = "Finish signing in with your code first.", "sign-in-code"
        elif reason := why_setup_is_owed(user, route):
            page = "second-factor"
        else:
            return None
        if is_api(request):
            return refuse(request, 403, reason)
        return redirect_to_login(request.get_full_path() if request.method == "GET" else "/", page)


class AnonymousLimit(MiddlewareMixin):
    """The pages that work without an account share the API's limit for an address."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if request.method == "POST" and not is_api(request) and not request.user.is_authenticated:
            try:
                throttles.spend("anonymous", throttles.address_of(request))
            except ThrottledError as error:
                return refuse(request, 429, str(error), error.headers)
        return None
