from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.exports import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/exports/", views.exports, name="exports"),
    path("runs/<int:pk>/exports/", views.run_exports, name="run-exports"),
    path("runs/<int:pk>/exports/<str:name>", views.run_export, name="run-export"),
]

api_urlpatterns = [
    path("runs/<int:run_id>/exports/", api.ExportSummary.as_view(), name="run-exports"),
    path("runs/<int:run_id>/exports/<str:name>", api.Export.as_view(), name="run-export"),
]
