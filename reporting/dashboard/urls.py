from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.dashboard import api, views

urlpatterns = [
    path("facilities/<int:pk>/dashboard/", views.dashboard, name="dashboard"),
    path(f"{UNDER_INVENTORY}/dashboard/", views.of_inventory, name="inventory-dashboard"),
    path(f"{UNDER_INVENTORY}/dashboard/runs/<int:run_id>/lines/", views.lines, name="dashboard-lines"),
]
api_urlpatterns = [path("facilities/<int:facility_id>/dashboard/", api.FacilityDashboard.as_view(), name="dashboard")]
