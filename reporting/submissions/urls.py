from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from reporting.submissions import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/submission/", views.submit, name="submit"),
    path(f"{UNDER_INVENTORY}/submission/amend/", views.amend, name="amend"),
    path("submissions/<int:pk>/", views.submission, name="submission"),
    path("submissions/<int:pk>/copy/", views.copy, name="submission-copy"),
    path("submissions/<int:pk>/files/<int:file_id>/", views.file, name="submission-file"),
    path("submissions/<int:pk>/verify/", views.verify, name="submission-verify"),
]

_routes = router()
_routes.register("submissions", api.SubmissionViewSet, "submissions")

api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/submission/", api.Filing.as_view(), name="submit"),
    path(f"{UNDER_INVENTORY}/submission/amend/", api.Amendment.as_view(), name="amend"),
    *_routes.urls,
]
