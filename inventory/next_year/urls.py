from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from inventory.next_year import api, views

urlpatterns = [path(f"{UNDER_INVENTORY}/next-year/", views.next_year, name="next-year")]
api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/next-year/", api.NextYear.as_view(), name="next-year"),
    path(f"{UNDER_INVENTORY}/last-year/<slug:sheet>/", api.LastYearViewSet.as_view({"get": "list"}), name="last-year"),
]
