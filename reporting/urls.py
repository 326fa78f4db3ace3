from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from reporting.overview.api import Overview
from reporting.overview.views import overview
from reporting.printed import api as printed_api
from reporting.printed import views as printed
from reporting.runs import api as runs_api
from reporting.runs import views as runs

_FILE = "forms/<slug:form_id>.<slug:extension>"

urlpatterns = [
    path(f"{UNDER_INVENTORY}/", overview, name="overview"),
    path(f"{UNDER_INVENTORY}/estimate/", runs.estimate, name="estimate"),
    path(f"{UNDER_INVENTORY}/results/", runs.results, name="results"),
    path(f"{UNDER_INVENTORY}/forms/", printed.forms, name="forms"),
    path(f"{UNDER_INVENTORY}/forms/<slug:form_id>/", printed.form, name="form"),
    path(f"{UNDER_INVENTORY}/{_FILE}", printed.form, name="form-file"),
    path("runs/<int:pk>/", runs.run, name="run"),
    path("runs/<int:pk>/total/", runs.total, name="run-total"),
    path("runs/<int:pk>/lines/<int:number>/", runs.line, name="run-line"),
    path("runs/<int:pk>/forms/<slug:form_id>/", printed.run_form, name="run-form"),
    path(f"runs/<int:pk>/{_FILE}", printed.run_form, name="run-form-file"),
]

_routes = router()
_routes.register(f"{UNDER_INVENTORY}/runs", runs_api.InventoryRunViewSet, "inventory-runs")
_routes.register("runs", runs_api.RunViewSet, "runs")
_routes.register("runs/<int:run_id>/totals", runs_api.TotalViewSet, "totals")
_routes.register("runs/<int:run_id>/source-totals", runs_api.SourceTotalViewSet, "source-totals")
_routes.register("runs/<int:run_id>/lines", runs_api.LineViewSet, "lines")
_routes.register("runs/<int:run_id>/findings", runs_api.FindingViewSet, "findings")

api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/overview/", Overview.as_view(), name="overview"),
    path(f"{UNDER_INVENTORY}/{_FILE}", printed_api.InventoryForm.as_view(), name="form-file"),
    path(f"runs/<int:run_id>/{_FILE}", printed_api.RunForm.as_view(), name="run-form-file"),
    *_routes.urls,
]
