from django.urls import path

from inventory.security import api, views

urlpatterns = [
    path("account/sign-in/code/", views.sign_in_code, name="sign-in-code"),
    path("account/second-factor/", views.setup, name="second-factor"),
]
api_urlpatterns = [
    path("account/second-factor/", api.SecondFactor.as_view(), name="second-factor"),
    path("account/second-factor/confirm/", api.Confirm.as_view(), name="second-factor-confirm"),
    path("account/second-factor/recovery-codes/", api.RecoveryCodes.as_view(), name="second-factor-renew"),
    path("account/second-factor/remove/", api.Remove.as_view(), name="second-factor-remove"),
]
