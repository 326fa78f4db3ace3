from django.urls import path
from django.views.decorators.http import require_safe

from inventory.api.base import UNDER_INVENTORY, router
from reporting.uncertainty import api, views

_BASE = f"{UNDER_INVENTORY}/uncertainty"
_FILE = f"{_BASE}/<int:pk>/report.<slug:extension>"
_routes = router()
_routes.register(_BASE, api.Analyses, basename="analyses")

urlpatterns = [
    path(f"{_BASE}/", views.latest, name="uncertainty"),
    path(f"{_BASE}/<int:pk>/", views.analysis, name="analysis"),
    path(_FILE, require_safe(views.analysis_file), name="analysis-file"),
]
api_urlpatterns = [*_routes.urls, path(_FILE, api.AnalysisFile.as_view(), name="analysis-file")]
