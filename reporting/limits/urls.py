from django.urls import path
from django.views.decorators.http import require_safe

from inventory.api.base import UNDER_INVENTORY
from reporting.limits import api, views

_PAGE = f"{UNDER_INVENTORY}/compliance/"
_FILE = f"{UNDER_INVENTORY}/compliance.<slug:extension>"

urlpatterns = [
    path(_PAGE, views.compliance, name="compliance"),
    path(_FILE, require_safe(views.report_file), name="compliance-file"),
    path(f"{_PAGE}carry/", views.carry, name="compliance-carry"),
]
api_urlpatterns = [
    path(_PAGE, api.LiveCompliance.as_view(), name="compliance"),
    path(_FILE, api.ComplianceFile.as_view(), name="compliance-file"),
    path(f"{_PAGE}carry/", api.CarryLastYear.as_view(), name="compliance-carry"),
]
