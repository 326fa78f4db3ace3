from django.urls import path
from django.views.decorators.http import require_safe

from inventory.api.base import UNDER_INVENTORY, router
from reporting.what_if import api, views

_LIST = f"{UNDER_INVENTORY}/scenarios"
_ONE = f"{_LIST}/<int:pk>"

urlpatterns = [
    path(f"{_LIST}/", views.scenarios, name="scenarios"),
    path(f"{_ONE}/", views.scenario, name="scenario"),
    path(f"{_ONE}/report.<slug:extension>", require_safe(views.scenario_file), name="scenario-file"),
    path(f"{_ONE}/add/<slug:kind>/", views.add_change, name="scenario-add"),
    path(f"{_ONE}/changes/<int:number>/", views.edit_change, name="scenario-change"),
    path(f"{_ONE}/trial/", views.work_out, name="scenario-trial"),
    path(f"{_ONE}/delete/", views.delete, name="scenario-delete"),
]

_routes = router()
_routes.register(_LIST, api.ScenarioViewSet, "scenarios")
api_urlpatterns = [
    path(f"{_ONE}/report.<slug:extension>", api.ScenarioFile.as_view(), name="scenario-file"),
    path(
        f"{UNDER_INVENTORY}/sources/<int:pk>/control-technologies/",
        api.ControlTechnologies.as_view(),
        name="control-technologies",
    ),
    *_routes.urls,
]
