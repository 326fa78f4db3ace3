"""Signing in, passwords, and the account page with its API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import AuthenticationForm, PasswordResetForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST
from knox.models import AuthToken

from inventory.access import user_of
from inventory.accounts import services
from inventory.forms import Form, posted
from inventory.mail import is_mail_printed


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": "That address and password do not match."}
    username = forms.CharField(
        label="E-mail address", max_length=254, widget=forms.EmailInput({"autofocus": True, "autocomplete": "username"})
    )

    def clean_username(self) -> str:
        """One spelling, so that failed attempts are counted together."""
        return str(self.cleaned_data["username"]).lower()


class SignIn(auth_views.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"


class _AccountForm:
    template_name: Any = "accounts/form.html"
    done = ""

    def get_success_url(self: Any) -> str:
        messages.success(self.request, self.done)
        return str(self.success_url)


class ResetPassword(_AccountForm, auth_views.PasswordResetView):
    title = "Reset your password"
    extra_context = {"button": "Send me a link"}
    success_url = reverse_lazy("sign-in")

    def form_valid(self, form: PasswordResetForm) -> HttpResponse:
        services.send_password_reset(form)
        where = "the server's console" if is_mail_printed() else "your inbox"
        self.done = f"If that address has an account, a link to reset its password is in {where}."
        return redirect(self.get_success_url())


class ChoosePassword(_AccountForm, auth_views.PasswordResetConfirmView):
    title = "Choose a new password"
    extra_context = {"button": "Set the password"}
    success_url = reverse_lazy("sign-in")
    done = "Your password is set. Sign in with it."


class ChangePassword(_AccountForm, auth_views.PasswordChangeView):
    title = "Change your password"
    extra_context = {"button": "Change it"}
    success_url = reverse_lazy("account")
    done = "Your password is changed."


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, new_token = user_of(request), ""
    form = Form({"name": user.name})
    if "token" in request.POST:
        _, new_token = AuthToken.objects.create(user)
    elif request.method == "POST":
        form.values = posted([services.NAME], request.POST)
        with form.catching():
            services.rename_account(user=user, name=form.values.get("name"))
            messages.success(request, "Saved your name.")
            return redirect("account")
    context = {
        "form": form,
        "widgets": form.widgets([services.NAME]),
        "tokens": AuthToken.objects.filter(user=user).order_by("created"),
        "new_token": new_token,
    }
    return render(request, "accounts/account.html", context, status=form.status)


@require_POST
def revoke_token(request: HttpRequest, token_key: str) -> HttpResponse:
    get_object_or_404(AuthToken, user=user_of(request), token_key=token_key).delete()
    messages.success(request, "The token no longer works.")
    return redirect("account")
