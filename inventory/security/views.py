"""The second step of signing in, and the page on which a second factor is set up."""

from typing import Any

import segno
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from inventory.access import user_of
from inventory.accounts.services import check_password
from inventory.facilities.views import GET_OR_POST
from inventory.forms import Form
from inventory.security import second_factor
from inventory.security.gate import mark_passed, owes_code


def _next_page(request: HttpRequest) -> str:
    wanted = request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/"


@never_cache
@sensitive_post_parameters()
@GET_OR_POST
def sign_in_code(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), Form()
    if not owes_code(request, user):
        return redirect(_next_page(request))
    if request.method == "POST":
        with form.catching():
            second_factor.check_code(user=user, code=request.POST.get("code", ""))
            mark_passed(request, user)
            return redirect(_next_page(request))
    return render(request, "security/sign_in_code.html", {"form": form}, status=form.status)


@never_cache
@sensitive_post_parameters()
@GET_OR_POST
def setup(request: HttpRequest) -> HttpResponse:
    """A POST names its `step`. The secret is shown only in answer to the password, and to a wrong first code."""
    user, step, code = user_of(request), request.POST.get("step", ""), request.POST.get("code", "")
    form, recovery_codes = Form(id=step), []
    with form.catching():
        if step in ("begin", "remove"):
            check_password(request, user, request.POST.get("password", ""))
        if step == "begin":
            request.session["pending_factor"] = second_factor.begin(user=user).pk
        elif step == "confirm":
            recovery_codes = second_factor.confirm(user=user, code=code)
            mark_passed(request, user)
        elif step == "renew":
            recovery_codes = second_factor.renew_recovery_codes(user=user, code=code)
        elif step == "remove":
            second_factor.remove(user=user, code=code)
            messages.success(request, "Your second factor is removed.")
            return redirect("second-factor")
    context: dict[str, Any] = {
        "form": form,
        "factor": second_factor.factor_of(user),
        "required_by": second_factor.required_by(user),
        "recovery_codes": recovery_codes,
        "next": _next_page(request),
    }
    pending = second_factor.pending_factor_of(user) if step in ("begin", "confirm") else None
    if pending and pending.pk == request.session.get("pending_factor"):
        picture = segno.make(second_factor.setup_uri(pending)).svg_data_uri(scale=4, light="white")
        context |= {"secret": pending.secret, "picture": picture}
    return render(request, "security/setup.html", context, status=form.status)
