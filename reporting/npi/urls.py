from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.npi import api
from reporting.printed.views import form

# The same pages as any printed form's, under names that the menu can reverse from the inventory alone.
urlpatterns = [
    path(f"{UNDER_INVENTORY}/forms/npi/", form, {"form_id": "npi"}, name="npi-report"),
    path(f"{UNDER_INVENTORY}/forms/closure/", form, {"form_id": "closure"}, name="closure"),
]
api_urlpatterns = [
    path("runs/<int:run_id>/closure/", api.Closure.as_view(), name="run-closure"),
    path("runs/<int:run_id>/npi/", api.NpiReport.as_view(), name="run-npi"),
]
