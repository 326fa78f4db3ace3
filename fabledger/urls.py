"""Each app's `urls.py` gives `urlpatterns` for pages and `api_urlpatterns` for what lies under /api/v1/."""

from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.generic import TemplateView

from fabledger.health import healthz
from inventory.api.reference import SchemaView
from inventory.extensions import declared_by_apps

handler400 = "inventory.security.refusals.bad_request"
handler404 = "inventory.security.refusals.not_found"
handler500 = "inventory.security.refusals.server_error"

api_urlpatterns = [
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", login_not_required(TemplateView.as_view(template_name="api_docs.html")), name="docs"),
    *declared_by_apps("urls", "api_urlpatterns"),
]

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("api/v1/", include((api_urlpatterns, "api"))),
    *declared_by_apps("urls", "urlpatterns"),
]
