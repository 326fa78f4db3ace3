from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from inventory.site_factors import api, views

_EXAMPLE = f"{UNDER_INVENTORY}/example-factors/"

urlpatterns = [
    path(f"{UNDER_INVENTORY}/records/tool_tests/<int:pk>/adopt/", views.adopt, name="tool-test-adopt"),
    path(_EXAMPLE, views.example_library, name="example-factors"),
]
api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/tool_tests/<int:pk>/factor/", api.ToolTestFactor.as_view(), name="tool-test-factor"),
    path(_EXAMPLE, api.ExampleLibrary.as_view(), name="example-factors"),
]
