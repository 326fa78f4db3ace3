from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.dars import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/dars/", views.dars, name="dars"),
    path(f"{UNDER_INVENTORY}/dars/adjust/", views.adjust, name="dars-adjust"),
    path("runs/<int:pk>/dars/", views.run_dars, name="run-dars"),
]

api_urlpatterns = [
    path("runs/<int:run_id>/dars/totals/", api.DarsTotals.as_view(), name="dars-totals"),
    path("runs/<int:run_id>/dars/estimates/", api.DarsEstimates.as_view(), name="dars-estimates"),
]
