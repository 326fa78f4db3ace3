from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.ghg import api, views
from reporting.printed.views import form

urlpatterns = [
    path(f"{UNDER_INVENTORY}/ghg/", views.summary, name="ghg"),
    path(f"{UNDER_INVENTORY}/forms/ghg/", form, {"form_id": "ghg"}, name="ghg-report"),
]
api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/ghg/", api.InventorySummary.as_view(), name="ghg"),
    path("runs/<int:run_id>/ghg/", api.RunSummary.as_view(), name="run-ghg"),
]
