from django.urls import path

from inventory.api.base import UNDER_INVENTORY, router
from reporting.assessments import api, views
from reporting.assessments.printed_forms import FORM_ID
from reporting.printed.views import form

_REPORT = "assessments/<int:pk>/report.<slug:extension>"

urlpatterns = [
    path("assessments/", views.assessments, name="assessments"),
    path("assessments/new/", views.new_assessment, name="assessment-new"),
    path("assessments/<int:pk>/", views.assessment, name="assessment"),
    path("assessments/<int:pk>/edit/", views.edit_assessment, name="assessment-edit"),
    path("assessments/<int:pk>/copy/", views.new_assessment, name="assessment-copy"),
    path("assessments/<int:pk>/delete/", views.delete_assessment, name="assessment-delete"),
    path(_REPORT, views.assessment_file, name="assessment-file"),
    # The printed form's own address, under a name that a menu item can reverse with the inventory alone.
    path(f"{UNDER_INVENTORY}/forms/{FORM_ID}/", form, {"form_id": FORM_ID}, name="photoresist-releases"),
]

_routes = router()
_routes.register("assessments", api.AssessmentViewSet, "assessments")

api_urlpatterns = [path(_REPORT, api.AssessmentReport.as_view(), name="assessment-file"), *_routes.urls]
