from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from inventory.ghg import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/ghg-tables/", views.inventory_tables, name="ghg-tables"),
    path(f"{UNDER_INVENTORY}/ghg-tables/shared/<int:shared_id>/", views.adopt, name="ghg-adopt"),
    path("ghg-library/", views.library, name="ghg-library"),
    path("ghg-library/<int:pk>/withdraw/", views.withdraw, name="ghg-withdraw"),
]

_routes = router()
_routes.register("ghg-library", api.LibraryViewSet, "ghg-library")

api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/ghg-tables/", api.LoadTable.as_view(), name="ghg-tables"),
    path(f"{UNDER_INVENTORY}/ghg-tables/shared/<int:shared_id>/", api.AdoptTable.as_view(), name="ghg-adopt"),
    path(f"{UNDER_INVENTORY}/ghg/carry-stocks/", api.CarryStocks.as_view(), name="ghg-carry-stocks"),
    *_routes.urls,
]
