from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.workbooks import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/audit/", views.latest, name="audit"),
    path("runs/<int:pk>/audit/", views.audit, name="run-audit"),
    path("runs/<int:pk>/audit.xlsx", views.audit_file, name="run-audit-file"),
]
api_urlpatterns = [
    path("runs/<int:run_id>/audit/", api.Audit.as_view(), name="run-audit"),
    path("runs/<int:run_id>/audit.xlsx", api.AuditFile.as_view(), name="run-audit-file"),
]
