from django.urls import path

from inventory.api.base import UNDER_INVENTORY
from reporting.confidential import api, views

urlpatterns = [
    path(f"{UNDER_INVENTORY}/confidentiality/", views.confidentiality, name="confidentiality"),
    path(f"{UNDER_INVENTORY}/public-copy/", views.preview, name="public-preview"),
    path(f"{UNDER_INVENTORY}/public-copy.<slug:extension>", views.preview, name="public-preview-file"),
    path("submissions/<int:pk>/claims/", views.submission_claims, name="submission-claims"),
    path("submissions/<int:pk>/public-copy/", views.public_copy, name="public-copy"),
    path("submissions/<int:pk>/public-copy.<slug:extension>", views.public_copy, name="public-copy-file"),
]

_SUBMISSION = "submissions/<int:submission_id>"
api_urlpatterns = [
    path(f"{UNDER_INVENTORY}/confidentiality/", api.Confidentiality.as_view(), name="confidentiality"),
    path(f"{UNDER_INVENTORY}/public-copy.<slug:extension>", api.Preview.as_view(), name="public-preview"),
    path(f"{_SUBMISSION}/claims/", api.SubmissionClaims.as_view(), name="submission-claims"),
    path(f"{_SUBMISSION}/public-copy.<slug:extension>", api.SubmissionPublicCopy.as_view(), name="public-copy"),
]
