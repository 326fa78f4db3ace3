"""Inviting, accepting, and changing who is a member."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from inventory.access import CERTIFIERS, facility_for, user_of
from inventory.accounts.services import NAME
from inventory.facilities import members
from inventory.facilities.views import GET_OR_POST, facility_page
from inventory.forms import Form, posted
from inventory.mail import is_mail_printed
from inventory.models import User


@require_POST
def invite(request: HttpRequest, pk: int) -> HttpResponse:
    facility, form = facility_for(request, pk), Form(posted(members.INVITATION_FIELDS, request.POST), id="invite")
    with form.catching():
        email, role = form.values.get("email"), form.values.get("role")
        invitation = members.invite(facility=facility, email=email, role=role, user=user_of(request))
        where = " No mail server is set up, so the link is in the server's console." if is_mail_printed() else ""
        messages.success(request, f"Invited {invitation.email}.{where}")
        return redirect(facility)
    return facility_page(request, facility, invite=form)


@require_POST
def withdraw(request: HttpRequest, pk: int, invitation_id: int) -> HttpResponse:
    facility = facility_for(request, pk, CERTIFIERS)
    members.withdraw_invitation(
        invitation=get_object_or_404(facility.invitations, pk=invitation_id), user=user_of(request)
    )
    return redirect(facility)


@require_POST
def member(request: HttpRequest, pk: int, member_id: int) -> HttpResponse:
    facility, user, form = facility_for(request, pk), user_of(request), Form()
    membership = get_object_or_404(facility.memberships, pk=member_id)
    with form.catching():
        if "remove" in request.POST:
            members.remove_member(membership=membership, user=user)
            return redirect("home" if membership.user == user else facility)
        members.change_role(membership=membership, role=request.POST.get("role"), user=user)
        messages.success(request, f"{membership.user} is now a {membership.role}.")
    for message in form.other_errors:
        messages.error(request, message)
    return redirect(facility)


@login_not_required
@sensitive_post_parameters("password")
@GET_OR_POST
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    found, form = members.open_invitation(token), Form(posted([NAME], request.POST))
    user = request.user if isinstance(request.user, User) else None
    has_account = User.objects.filter(email=found.email).exists()
    if has_account and user is None:
        return redirect_to_login(request.path)
    if request.method == "POST":
        with form.catching():
            name, password = form.values.get("name"), request.POST.get("password")
            membership = members.accept_invitation(invitation=found, user=user, name=name, password=password)
            login(request, membership.user, backend="django.contrib.auth.backends.ModelBackend")
            return redirect(membership.facility)
    context = {"invitation": found, "has_account": has_account, "form": form, "widgets": form.widgets([NAME])}
    return render(request, "accounts/invitation.html", context, status=form.status)
