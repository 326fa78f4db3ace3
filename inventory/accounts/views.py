"""Signing in, passwords, and the account page with its API tokens."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, PasswordResetForm, SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST
from knox.models import AuthToken

from estimation.errors import InvalidInputsError
from inventory.access import user_of
from inventory.accounts import services, tokens
from inventory.forms import Form, posted
from inventory.mail import is_mail_printed
from inventory.models import User
from inventory.navigation import starting_page
from inventory.security.second_factor import check_code, factor_of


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

    def get_default_redirect_url(self) -> str:
        return starting_page(user_of(self.request)) or super().get_default_redirect_url()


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
        services.send_password_reset(self.request, form)
        where = "the server's console" if is_mail_printed() else "your inbox"
        self.done = f"If that address has an account, a link to reset its password is in {where}."
        return redirect(self.get_success_url())


class ChoosePasswordForm(SetPasswordForm):
    """A mailbox alone must not open an account that has a second factor."""

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(user, *args, **kwargs)
        if factor_of(user):
            self.fields["code"] = forms.CharField(
                label="Code from your authenticator app, or a recovery code",
                widget=forms.TextInput({"autocomplete": "one-time-code"}),
            )

    def clean(self) -> Any:
        cleaned = super().clean()
        if not self.errors:  # A code works once, so it is not spent on a password that will be refused.
            try:
                check_code(user=self.user, code=self.cleaned_data.get("code", ""))
            except InvalidInputsError as wrong:
                self.add_error("code", wrong.errors["code"][0])
        return cleaned

    def save(self, commit: bool = True) -> Any:
        # Whoever knew the old password may have made tokens with it.
        AuthToken.objects.filter(user=self.user).delete()
        return super().save(commit)


class ChoosePassword(_AccountForm, auth_views.PasswordResetConfirmView):
    form_class = ChoosePasswordForm
    title = "Choose a new password"
    extra_context = {"button": "Set the password"}
    success_url = reverse_lazy("sign-in")
    done = "Your password is set, and any API tokens are revoked. Sign in with it."


class ChangePasswordForm(PasswordChangeForm):
    request: HttpRequest

    def clean_old_password(self) -> str:
        """Django's own check would let whoever has the session guess without limit."""
        typed: str = self.cleaned_data["old_password"]
        if services.user_with(self.request, self.user.get_username(), typed) is None:
            raise forms.ValidationError("This is not your present password.")
        return typed


class ChangePassword(_AccountForm, auth_views.PasswordChangeView):
    form_class = ChangePasswordForm
    title = "Change your password"
    extra_context = {"button": "Change it"}
    success_url = reverse_lazy("account")
    done = "Your password is changed."

    def get_form(self, form_class: Any = None) -> Any:
        form: Any = super().get_form(form_class)
        form.request = self.request
        return form


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user, new_token = user_of(request), ""
    form, wish = Form({"name": user.name}), Form({"days": settings.TOKEN_DAYS}, id="token")
    if "token" in request.POST:
        wish.values |= {"days": request.POST.get("days", ""), "read_only": "read_only" in request.POST}
        with wish.catching():
            _, new_token = tokens.make_token(user=user, code=request.POST.get("code", ""), **wish.values)
    elif request.method == "POST":
        form.values = posted([services.NAME], request.POST)
        with form.catching():
            services.rename_account(user=user, name=form.values.get("name"))
            messages.success(request, "Saved your name.")
            return redirect("account")
    working = AuthToken.objects.filter(user=user, expiry__gt=timezone.now()).order_by("created")
    context = {
        "form": form,
        "widgets": form.widgets([services.NAME]),
        "tokens": [(token, tokens.is_read_only(token)) for token in working],
        "wish": wish,
        "most_days": settings.TOKEN_MOST_DAYS,
        "factor": factor_of(user),
        "new_token": new_token,
    }
    return render(request, "accounts/account.html", context, status=max(form.status, wish.status))


@require_POST
def revoke_token(request: HttpRequest, token_key: str) -> HttpResponse:
    get_object_or_404(AuthToken, user=user_of(request), token_key=token_key).delete()
    messages.success(request, "The token no longer works.")
    return redirect("account")
