from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from reporting.printing import views
from reporting.printing.api import PrintoutViewSet

urlpatterns = [
    path(f"{UNDER_INVENTORY}/print/", views.start, name="print-inventory"),
    path("runs/<int:run_id>/print/", views.start, name="print-run"),
    path("printouts/<int:pk>/", views.printout, name="printout"),
    path("printouts/<int:pk>/content/", views.content, name="printout-content"),
]

_routes = router()
_routes.register("printouts", PrintoutViewSet, "printouts")
api_urlpatterns = _routes.urls
