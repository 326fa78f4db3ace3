from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.checks import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/checks/", views.checks, name="checks"),
    path(f"{UNDER_INVENTORY}/checks/history/", views.history, name="explanation-history"),
]

api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/checks/", api.Checks.as_view(), name="checks"),
    path(f"{UNDER_INVENTORY}/checks/history/", api.ExplanationHistory.as_view(), name="explanation-history"),
    path(f"{UNDER_INVENTORY}/checks/<slug:key>/explanation/", api.WarningExplanation.as_view(), name="explanation"),
]
