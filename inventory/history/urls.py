from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from inventory.history import api, views

urlpatterns = [path(f"{UNDER_INVENTORY}/history/", views.history, name="history")]

_routes = router()
_routes.register(f"{UNDER_INVENTORY}/history", api.HistoryViewSet, "history")
api_urlpatterns = _routes.urls
